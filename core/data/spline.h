/* The spline of a table, and the parts that make and integrate it.
 *
 *     spline.c    the slopes at the knots
 *     doubt.c     how far the function behind the data may be from each piece
 *     blocks.c    runs of pieces condensed to a few weights
 *     envelope.c  the part of the integrand that is smooth on a stretch
 *     integral.c  the walk over blocks and pieces
 *     items.c     checks and batches
 *     cost.c      bounds on the time */
#ifndef FILON_SPLINE_H
#define FILON_SPLINE_H

#include "base/parts.h"
#include "moments/engine.h"

#include <float.h>
#include <string.h>

enum {
    /* Below this many pieces, a block would save too little to repay its memory. */
    BLOCK_PIECES = 16,
    BLOCK_NODES = 16,
    /* The most nodes at which an envelope is interpolated, and the degree of that times a cubic. */
    ENVELOPE_NODES = 20,
    STRETCH_DEGREE = ENVELOPE_NODES + 2
};

typedef struct {
    double complex y, slope; /* the slope is for a table of width 1 */
    double doubt;            /* an estimate of |f - spline| on the piece that begins here */
} knot;

/* For g of a degree below BLOCK_NODES, the mean of g times the spline over the block is the sum of
 * weights[j] g(node j). */
typedef struct {
    double complex weights[BLOCK_NODES];
    double doubt; /* the mean */
} piece_block;

/* One row of samples. Block i of level l covers BLOCK_PIECES 2^l pieces, or as many as remain. */
typedef struct {
    const double *x; /* rising; 0, 1, 2, ... for even steps */
    size_t pieces;
    bool linear;
    knot *knots;
    piece_block *blocks; /* level by level, from 0 */
} curve;

struct filon_spline {
    size_t count, rows;
    bool even, linear;
    double *x;
    knot *knots;
    piece_block *blocks;
};

/* A Chebyshev series on [-1, 1]. */
typedef struct {
    double complex c[4];
} cubic;

/* From the values and derivatives at -1 and 1. */
static inline cubic hermite(double complex y0, double complex d0, double complex y1,
                            double complex d1)
{
    double complex rise = (y1 - y0) / 2, c2 = (d1 - d0) / 8, c3 = ((d0 + d1) / 2 - rise) / 8;
    return (cubic){{(y0 + y1) / 2 - c2, rise - c3, c2, c3}};
}

static inline double complex cubic_at(const cubic *s, double t)
{
    return s->c[0] + t * s->c[1] + (2 * t * t - 1) * s->c[2] + t * (4 * t * t - 3) * s->c[3];
}

static inline cubic piece_of(const curve *s, size_t i)
{
    const knot *from = &s->knots[i], *to = from + 1;
    if (s->linear)
        return (cubic){{(from->y + to->y) / 2, (to->y - from->y) / 2, 0, 0}};
    double half = (s->x[i + 1] - s->x[i]) / (s->x[s->pieces] - s->x[0]) / 2;
    return hermite(from->y, half * from->slope, to->y, half * to->slope);
}

/* The blocks that cover so many pieces, each `span` long. */
static inline size_t blocks_across(size_t pieces, size_t span)
{
    return (pieces + span - 1) / span;
}

/* The blocks on all levels with a span below this one. */
static inline size_t blocks_below(size_t pieces, size_t span)
{
    size_t count = 0;
    for (size_t lower = BLOCK_PIECES; lower < span; lower *= 2)
        count += blocks_across(pieces, lower);
    return count;
}

/* The span of the one block that covers everything. */
static inline size_t top_span(size_t pieces)
{
    size_t span = BLOCK_PIECES;
    while (span < pieces)
        span *= 2;
    return span;
}

static inline size_t blocks_in_all(size_t pieces)
{
    return blocks_below(pieces, top_span(pieces)) + 1;
}

static inline curve curve_of(const filon_spline *spline, size_t row)
{
    size_t pieces = spline->count - 1;
    return (curve){spline->x, pieces, spline->linear, spline->knots + row * spline->count,
                   spline->blocks + row * blocks_in_all(pieces)};
}

/* Each needs what the one before has made, and the first needs the values and slopes. */
void filon_measure_doubt(const curve *s);
void filon_condense_blocks(const curve *s);

/* The zeros of T_count, falling, and T_n there. */
typedef struct {
    double t[ENVELOPE_NODES];
    double T[ENVELOPE_NODES][ENVELOPE_NODES]; /* [n][node] */
} gauss_grid;

const gauss_grid *filon_gauss_grid(size_t count);

/* For a valid problem within the table. `work` has filon_engine_bytes(STRETCH_DEGREE). */
filon_integral filon_curve_integral(const curve *s, bool even, const filon_problem *problem,
                                    void *work);

#endif
