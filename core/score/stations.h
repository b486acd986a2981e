/* A term times the kernel and the wave, at a panel's nodes or a tail's rungs. */
#ifndef FILON_SCORE_STATIONS_H
#define FILON_SCORE_STATIONS_H

#include "mesh/mesh.h"
#include "task.h"

/* The integrand of one term is factor values[j] exp(i phases[j]) at its site j. */
typedef struct {
    size_t count;
    filon_complex factor;
    filon_complex values[TOP_DEGREE + 1];
    twofold_real phases[TOP_DEGREE + 1];
    long double slopes[TOP_DEGREE + 1]; /* of the phase, in the variable of the extent */
    double errors[TOP_DEGREE + 1], phase_errors[TOP_DEGREE + 1], slope_blurs[TOP_DEGREE + 1];
    double largest_kernel;
} stations;

static inline filon_complex times(filon_complex a, filon_complex b)
{
    return (filon_complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline filon_complex scaled(double factor, filon_complex z)
{
    return (filon_complex){factor * z.re, factor * z.im};
}

/* exp(i phase), for a phase of any size. It is 0 if that is not finite. */
filon_complex filon_turn(twofold_real phase);

/* The frequency of the linear part of a term's phase, k included. */
twofold_real filon_frequency(const mesh *m, const task *t, const term *own);

void filon_stations(const mesh *m, const task *t, const panel *p, const series *s, bool with_kernel,
                    stations *out);

/* Whether the kernel's singular point is too near for its samples to be trusted. */
bool filon_kernel_is_near(const task *t, const region *r);

/* Whether the logarithm at j is near the line through its neighbours (at an end, through the next
 * two). */
bool filon_is_steady(size_t count, const double *t, const double *logs, size_t j);

static inline double log_of_size(long double x)
{
    return fabsl(x) < DBL_MAX ? log(fabs((double)x)) : (double)logl(fabsl(x));
}

/* The most of its mass that a stretch can give, between two places where the phase has these
 * slopes, if a stationary point of up to the eighth order lies there (van der Corput). */
static inline double share_let_through(long double slope, long double other)
{
    long double least = fminl(fabsl(slope), fabsl(other));
    return least > 65536 ? 4 * (double)(1 / sqrtl(sqrtl(sqrtl(least)))) : 1;
}

#endif
