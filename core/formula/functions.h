/* The functions that a formula can call. Each is one row of a table, which says how to compute it
 * and what it can do to an integrand. The texts in a row are formulas in its arguments u, v, w. */
#ifndef FILON_FUNCTIONS_H
#define FILON_FUNCTIONS_H

#include "operation.h"
#include "special/arb.h"
#include "wide.h"

#include <complex.h>
#include <stdbool.h>

/* How an error e in the argument shows in the value y. */
typedef enum {
    BY_TRIAL,    /* evaluate again at u + e */
    AT_MOST_ONE, /* e */
    LIKE_EXP,    /* e |y| */
    LIKE_ROOT,   /* e |y/u| */
    LIKE_LOG,    /* 1.5 e/|u| */
    BY_STEPS     /* not at all, unless a step is within e */
} sensitivity;

enum {
    REAL_VALUED = 1 << 0,
    BREAKS = 1 << 1,      /* its singularities are only jumps or kinks */
    GROWS = 1 << 2,       /* it is like exp along the real axis, and so a wave across it */
    TURNS = 1 << 3,       /* it is a wave along the real axis */
    KEEPS_ZEROS = 1 << 4, /* it is small exactly where its argument is */
    CUT_ON_REAL = 1 << 5, /* its branch cuts lie on the real axis */
    CUT_ON_IMAGINARY = 1 << 6,
    UNIT_WAVE = 1 << 7 /* it is exp(iu), as a factor that has been split off */
};

typedef struct {
    const char *names; /* with a space after each; those that begin with _ are for these texts */
    unsigned more;     /* the arguments after the first */
    unsigned traits;
    sensitivity sensitivity;
    operation operation; /* its form in lanes and on boxes */

    /* Any of these may be absent. The definition serves where no implementation does. */
    const char *definition;
    const char *off_axis; /* takes its place if an argument is complex */
    double (*real)(double);
    wide (*precise)(wide);
    double complex (*of_complex)(double complex);
    wide_complex (*precise_complex)(wide_complex);
    long double (*special)(long double);
    long double (*of_order)(long double, long double);
    special_complex (*amplitude)(long double order, long double x);
    /* For any arguments. In the texts u is then the first, v the last, and w has those between as
     * its real and imaginary parts. */
    arb_function arb;

    /* It is singular where this is 0, and changes quickly where this is near 0. */
    const char *singular;
    /* About the logarithm of its size, where that is large. */
    const char *exponent;

    /* It oscillates as `angle` turns. Where `where` is positive (or absent) it equals `is`, in
     * which _cis(t) stands for exp(it), and nothing else oscillates. */
    const char *angle;
    struct {
        const char *where, *is;
    } waves[2];
} function;

/* By name in lower case, or NULL. If no row has that many arguments, another of that name. */
const function *filon_function_named(const char *name, unsigned arguments);

/* For a row that has `special`, `of_order` or `amplitude`. */
special_complex filon_function_special(const function *f, long double order, long double x);

static inline bool is_special(const function *f)
{
    return f->special || f->of_order || f->amplitude;
}

#endif
