/* A grid is all that depends on the degree alone: the points cos(j pi/N) and the FFTW plan of the
 * cosine transform. Grids are immutable, and shared between threads through a bounded cache. */
#ifndef FILON_GRID_H
#define FILON_GRID_H

#include "filon.h"

#include <fftw3.h>
#include <stdbool.h>

typedef struct grid {
    size_t N;
    fftw_plan plan; /* a complex FFT of length 2N */
    /* Guarded by the cache's lock, and unused in resident grids: */
    struct grid *next;
    size_t users;
    double cosines[];
} grid;

/* FFTW is faster out of place until the arrays leave the processor's cache. */
static inline bool transforms_in_place(size_t N)
{
    return N > 4096;
}

/* The size of the buffer that a transform works in. */
static inline size_t transform_bytes(size_t N)
{
    return (transforms_in_place(N) ? 2 : 4) * N * sizeof(filon_complex);
}

/* An upper bound on a grid's memory. Plans hold the most where N has a large prime factor. */
static inline size_t grid_bytes(size_t N)
{
    return 16384 + 88 * N;
}

static inline bool all_real(size_t N, const filon_complex *z)
{
    size_t j = 0;
    while (j <= N && z[j].im == 0)
        j++;
    return j > N;
}

/* A private grid, with one user. NULL if memory has run out. */
grid *filon_grid_create(size_t N);
void filon_grid_free(grid *g); /* accepts NULL */

/* The N + 1 nodes from b to a. */
void filon_grid_nodes(const grid *g, double a, double b, double *nodes);

/* out_n = (2/N) e_n sum_j e_j in_j cos(j n pi/N), with e = 1/2 at both ends and 1 between.
 *
 * This takes samples to Chebyshev coefficients and, being symmetric, moments to weights. `out` may
 * be `in`. `buffer` holds transform_bytes(N), on an ALIGNMENT boundary. */
void filon_grid_transform(const grid *g, const void *in, filon_dtype dtype, filon_complex *buffer,
                          filon_complex *out);

/* ---- plans.c: the cache ---- */

/* NULL if memory has run out. */
grid *filon_grid_acquire(size_t N);
void filon_grid_release(grid *g); /* accepts NULL */

#endif
