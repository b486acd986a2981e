/* The whole integrand at the rungs of a tail, as a function G of the depth t. */
#ifndef FILON_LADDER_H
#define FILON_LADDER_H

#include "mesh/tail.h"
#include "stations.h"

/* A departure at the horizon may be the start of a power as slow as this, and of twice the size. */
static const double SLOWEST_RATE = 0.005;

typedef struct {
    size_t count;
    double t[MAX_RUNGS], sizes[MAX_RUNGS];
    double size_noise[MAX_RUNGS], noise[MAX_RUNGS]; /* without the phase's, and with it */
    double complex G[MAX_RUNGS];                    /* with the phase, less that at the start */
    double turned[MAX_RUNGS];                       /* the argument of G, unwrapped */
    bool rippled;                                   /* the amplitude may oscillate */
    bool too_fast; /* such a phase turns too much for that, and for any law */
    double wave;   /* a phase wave (exp(-t) - 1) has been left out of those two */
} ladder;

static inline double modulus_of(double complex z)
{
    double square = creal(z) * creal(z) + cimag(z) * cimag(z);
    return square > 1e-290 && square < 1e290 ? sqrt(square) : cabs(z);
}

/* The rung nearest to this part of the whole depth, and before rung `before`. */
static inline size_t rung_near(const ladder *d, double part, size_t before)
{
    size_t j = before - 1;
    while (j > 1 && d->t[j] > 1.2 * part * d->t[d->count - 1])
        j--;
    return j;
}

static inline double mass_between(const ladder *d, size_t j)
{
    return greater(d->sizes[j], d->sizes[j + 1]) * (d->t[j + 1] - d->t[j]);
}

/* ladder.c: by parts or by a law, whichever has the smaller error. */
score filon_score_tail(const mesh *m, const task *t, const panel *p, const series *s);

/* law.c. With `noisy`, f's noise grows with the depth, so peeling cannot reduce what it causes.
 * *contradicted says whether the error comes from well below the start. */
score filon_score_by_laws(const ladder *d, bool noisy, bool *contradicted);

#endif
