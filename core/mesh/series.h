/* The Chebyshev series of one term of f, and how far it can be believed. */
#ifndef FILON_MESH_SERIES_H
#define FILON_MESH_SERIES_H

#include "integrand/integrand.h"
#include "rule/series.h"

enum {
    LEAST_DEGREE = 4,  /* only when max_evaluations allows no more */
    SPLIT_DEGREE = 16, /* of the panels from a cut */
    FIRST_DEGREE = 32,
    TOP_DEGREE = FILON_RESIDENT_DEGREE
};

typedef enum {
    RESOLVED, /* down to the noise in f */
    DECAYING, /* geometrically */
    FAINT,    /* not decaying, but at a level that may be noise */
    ROUGH     /* not decaying, or contradicted by a check point */
} series_shape;

/* One term on a panel. Where the panel is spread in the logarithm, the amplitudes have been
 * multiplied by |offset|, so that they are the integrand in that variable. */
typedef struct {
    _Alignas(bend)
        term term; /* at the nodes from high to low, then at the checks; or at a tail's rungs */
    filon_complex *coefficients;
    spectrum spectrum;
    series_shape shape;
    double mass;        /* about the integral of |amplitude| */
    double roughness;   /* about the largest error of the series */
    double known_noise; /* the root mean square of the errors that f has declared */
    double noise;       /* with what the rounding of the nodes and of the transform would explain */
} series;

static inline bool has_phase(const term *t)
{
    return t->curved || t->rate.hi != 0;
}

static inline double decay_of(const series *s)
{
    return s->spectrum.top / s->spectrum.third;
}

static inline bool is_lopsided(const series *s, double extent)
{
    return 8 * s->mass < s->spectrum.total * extent;
}

static inline bool is_infinite(filon_complex z)
{
    return isinf(z.re) || isinf(z.im);
}

static inline double distance_between(filon_complex a, filon_complex b)
{
    return size_of((filon_complex){a.re - b.re, a.im - b.im});
}

/* Without a branch for each, since they nearly always are. */
static inline bool are_finite(size_t count, const filon_complex *z)
{
    filon_complex sums[2] = {{0, 0}, {0, 0}};
    for (size_t j = 0; j + 1 < count; j += 2)
        for (size_t i = 0; i < 2; i++)
            sums[i] = (filon_complex){sums[i].re + z[j + i].re * 0, sums[i].im + z[j + i].im * 0};
    return size_of(sums[0]) + size_of(sums[1]) == 0 && is_finite(z[count - 1]);
}

/* The weight of node j in a sum over a grid of degree N. */
static inline double end_weight(size_t j, size_t N)
{
    return j > 0 && j < N ? 1 : 0.5;
}

/* In all of these, `work` is scratch space for a transform at the grid's degree. */

/* Fills in all but the term, from N + 1 finite values whose errors have s->known_noise. `reach` is
 * the error in the nodes over what rounding t would cause. */
filon_status filon_analyse(void *work, series *s, const grid *g, const filon_complex *values,
                           double extent, double reach);

/* Replaces the coefficients up to `top` by the values of their derivative at the nodes. */
void filon_differentiate(void *work, const grid *g, size_t top, filon_complex *c);

/* The size at each node of the upper half of the series. Returns the index of the largest. */
size_t filon_high_pass(void *work, const series *s, const grid *g, double *size);

#endif
