/* What the rest of the library may ask about a kernel K. Each kernel is one file here and one row
 * in table.c, and no code outside this folder knows a kernel by name.
 *
 * With d = x - alpha and r = hypot(d, offset), every kernel has the form
 *
 *     K = r^(order + exponent) factor(d, r) exp(i wavenumber r),
 *
 * where the factor does not oscillate, is analytic in x except at r = 0, and grows there no faster
 * than log r. A field that a kernel does not take is 0.
 *
 * Every function takes a valid problem of the present size, and none looks at its `ends`. */
#ifndef FILON_KERNEL_H
#define FILON_KERNEL_H

#include "base/twofold.h"
#include "filon.h"

#include <stdbool.h>

/* The recurrence in moments/ that gives a kernel's moments exactly. */
typedef enum {
    NO_RECURRENCE,
    PLAIN_RECURRENCE,
    LOGARITHMIC_RECURRENCE,
    POLE_RECURRENCE
} kernel_recurrence;

/* The factors that the composite rule can form in lanes. Any other is asked for node by node. */
typedef enum {
    ANY_FACTOR,
    UNIT_FACTOR,
    LOG_FACTOR,     /* log(r^2) */
    HANKEL0_FACTOR, /* H0(z) exp(-iz), with z = wavenumber r */
    HANKEL1_FACTOR  /* r H1(z) exp(-iz) */
} factor_form;

typedef struct {
    const char *name;
    unsigned fields; /* the FILON_FIELD bits that it takes */
    kernel_recurrence recurrence;
    double order;
    /* K has the sign of d at r = 0 and order -1, so that principal values exist. */
    bool odd_pole;
    filon_complex (*factor)(const filon_problem *problem, double d, twofold_real r);
    factor_form form;
    /* B, where K = A + B log r with A and B analytic at r = 0. NULL if there is no logarithm, or if
     * the order keeps r from being 0. */
    filon_complex (*logarithmic_part)(const filon_problem *problem, double r);
    double (*mean)(const filon_problem *piece);
} kernel_row;

enum { KERNEL_COUNT = FILON_KERNEL_H1_OVER_R + 1 };
extern const kernel_row *const filon_kernel_table[KERNEL_COUNT];

static inline const kernel_row *kernel_of(const filon_problem *problem)
{
    return filon_kernel_table[problem->kernel];
}

/* The power of r in K. */
static inline double kernel_power(const filon_problem *problem)
{
    return kernel_of(problem)->order + problem->exponent;
}

/* 1 + p + q, which is positive where u^p u^q is integrable at 0. It keeps its digits when small. */
static inline double integrable_order(double p, double q)
{
    return twofold_sum(twofold_exact_sum(p, q), twofold_of(1)).hi;
}

/* Whether alpha means anything. */
bool filon_kernel_has_point(const filon_problem *problem);

/* Whether K is 1/(x - alpha) on the line, so that integrals are principal values or finite parts.
 */
bool filon_kernel_has_pole(const filon_problem *problem);

/* K = amplitude exp(i phase), where the amplitude does not oscillate. */
typedef struct {
    filon_complex amplitude;
    twofold_real phase; /* 0 if K does not oscillate */
    double slope;       /* of the phase, in x */
} kernel_wave;

/* K at x = alpha + d, for |d| from 1e-280 to 1e280, or from 0 with an offset. */
kernel_wave filon_kernel_at(const filon_problem *problem, twofold_real d);

/* A bound on the mean of |K| between a and b, which must differ. A pole has none, and gets what
 * serves as one: the integral of e K is at most about this times |b - a| max |e|, where e is an
 * interpolation error of modest degree. */
double filon_kernel_mean(const filon_problem *piece);

/* The least and the greatest r between a and b. */
double filon_least_radius(const filon_problem *piece);
double filon_greatest_radius(const filon_problem *piece);

/* A bound on the mean of (scale r)^power between a and b. */
double filon_mean_power(const filon_problem *piece, double scale, double power);

#endif
