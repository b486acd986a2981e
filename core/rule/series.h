/* A Chebyshev series of f, its integral, and the estimate of that integral's error. */
#ifndef FILON_SERIES_H
#define FILON_SERIES_H

#include "base/order.h"
#include "grid.h"
#include "moments/engine.h"

#include <math.h>

static inline double size_of(filon_complex z)
{
    return fabs(z.re) + fabs(z.im);
}

static inline bool is_finite(filon_complex z)
{
    return isfinite(z.re) && isfinite(z.im);
}

/* How the coefficients c_n decay. Each field is a sum of their sizes. */
typedef struct {
    size_t N;
    double total;
    double steepness; /* of n |c_n| / N, about the variation of f over N */
    double third;     /* the third quarter, */
    double top;       /* the top quarter, */
    double last;      /* and the top eighth */
    double level;     /* the mean of the top quarter */
} spectrum;

/* A series that falls by less than this from its third quarter to its fourth is taken to decay
 * like a power of n, as for a kink, and not geometrically. */
static const double SLOW_DECAY = 0.1;

/* The N + 1 coefficients of the samples' interpolant, and their spectrum. On FILON_NOT_FINITE,
 * *bad is the first such sample. `buffer` is as for filon_grid_transform. */
filon_status filon_series_expand(const grid *g, const void *samples, filon_dtype dtype,
                                 filon_complex *buffer, filon_complex *coefficients, spectrum *s,
                                 size_t *bad);

/* The sum of coefficients[n] moments[n]. */
filon_complex filon_series_sum(size_t N, const filon_complex *coefficients,
                               const filon_complex *moments);

/* The two parts of the error estimate. */
double filon_truncation_error(const spectrum *s, const filon_problem *problem,
                              const moment_sizes *sizes);
double filon_rounding_error(const spectrum *s, const filon_problem *problem,
                            const moment_sizes *sizes);

/* Their sum, which is finite; or FILON_OVERFLOW if the value is not. */
filon_status filon_series_error(const spectrum *s, const filon_problem *problem,
                                const moment_sizes *sizes, filon_complex value, double *error);

#endif
