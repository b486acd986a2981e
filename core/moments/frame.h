/* A problem mapped to t in [-1, 1] by x = (a + b)/2 + h t.
 *
 * The kernel L = log((x - alpha)^2) and the wave E = exp(ikx) are not rescaled: their values at the
 * ends come from the caller's own doubles, so they are exact to a rounding however tiny or remote
 * the interval is. The rounded kappa = k h then enters the recurrences as a coefficient only. */
#ifndef FILON_FRAME_H
#define FILON_FRAME_H

#include "base/elementary.h"
#include "engine.h"

typedef struct {
    lanes x;      /* the coordinate */
    lanes offset; /* x - alpha */
    lanes L;      /* 0 where x = alpha */
    clanes E;
} frame_end;

/* The ends are swapped where that puts alpha at tau >= 0, nearer to `top` (t = 1) than to `bottom`.
 * The moment of order n is then `scale` times that of the frame, times `parity` if n is odd. */
typedef struct {
    lanes alpha, k, kappa;
    lanes tau; /* alpha, in t */
    lanes gap; /* 1 - tau, to full relative precision: 0 at the end, negative beyond it */
    frame_end top, bottom;
    lanes scale, parity;
    bool off_line; /* in any lane. L is then not the kernel */
} frame;

INLINE frame_end frame_end_at(lanes x, const frame *fr, bool has_point)
{
    twofold offset = exact_sum(x, -fr->alpha);
    lanes L = has_point ? 2 * log_abs(offset) : splat(0);
    return (frame_end){x, offset.hi, L, cis(exact_product(fr->k, x))};
}

/* Lanes past `count` repeat the first problem. An empty interval gets a stand-in, and scale 0. */
INLINE void frame_load(frame *fr, const filon_problem *problems, size_t count)
{
    bool has_point = kernel_of(problems)->recurrence != PLAIN_RECURRENCE;
    lanes a = splat(0), b = a, alpha = a, k = a, offset = a;
    for (size_t i = 0; i < LANES; i++) {
        const filon_problem *problem = &problems[i < count ? i : 0];
        bool empty = problem->a == problem->b;
        LANE(a, i) = empty ? -1 : problem->a;
        LANE(b, i) = empty ? 1 : problem->b;
        LANE(k, i) = empty ? 0 : problem->k;
        LANE(alpha, i) = has_point && !empty ? problem->alpha : LANE(b, i);
        LANE(offset, i) = problem->offset;
        LANE(fr->scale, i) = (problem->b - problem->a) / 2;
    }
    twofold centre = exact_sum(a / 2, b / 2);
    lanes h = (b - a) / 2;
    lanes tau = ((alpha - centre.hi) - centre.lo) / h;
    mask swap = tau < 0;

    fr->off_line = any(offset != 0);
    fr->alpha = alpha;
    fr->k = k;
    fr->parity = choose(swap, splat(-1), splat(1));
    fr->kappa = k * h * fr->parity;
    fr->top = frame_end_at(choose(swap, a, b), fr, has_point);
    fr->bottom = frame_end_at(choose(swap, b, a), fr, has_point);

    /* From 1e100 half-widths away the kernel is flat to any precision, and squares stay finite. */
    fr->gap = larger(fr->top.offset / h * fr->parity, splat(-1e100));
    fr->tau = choose(fr->gap < 0, 1 - fr->gap, magnitude(tau));
}

#endif
