/* Everyday work: one formula for a thousand values of a parameter c. */
#ifndef BENCH_JOBS_H
#define BENCH_JOBS_H

#include "filon.h"

/* GSL's routine, as an expert would choose it. */
typedef enum {
    GAUSS_21,    /* QAG */
    GAUSS_61,    /* QAG, for a wave */
    HALF_LINE,   /* QAGIU */
    PEAK_AT_C,   /* QAGP */
    POLE_AT_C,   /* QAWC; Filon takes the Cauchy kernel */
    ROOT_AT_END, /* QAWS, with the weight (b - x)^-0.5 */
    COSINE       /* QAWF, with the weight cos(cx) */
} routine;

enum { MOST_HELPERS = 4 };

typedef struct {
    const char *name, *formula;
    double a, b;        /* b is c if it is NaN */
    double first, last; /* of c, which goes in even ratios */
    routine routine;
    double (*compiled)(double x, void *c); /* less the routine's weight */
    double reach;                          /* where GSL may stop, in place of infinity */
    filon_parameter helpers[MOST_HELPERS]; /* that the formula uses */
} job;

extern const job JOBS[], *const JOBS_END;

#endif
