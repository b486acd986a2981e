/* Integrals of a formula with a rigorous bound on the error.
 *
 * If f is analytic and at most M in size inside an ellipse around a panel, the error of Gauss's
 * rule there has a bound in M. An enclosure of f proves both. This is the method of Petras (J.
 * Comput. Appl. Math. 145, 2002), as Johansson built it into Arb (arXiv 1802.07942). Here the
 * enclosure also spans a range of a sweep's items, so that one plan serves them all, and an item
 * costs only its values of f, in lanes.
 *
 *     bounded.c     a chunk of items: their order, and their results
 *     integrand.c   the formula, its kernel and its wave, as one tape
 *     fixed.c       the values, for each item, of the steps that do not depend on x
 *     layout.c      the points where the interval is cut, and the segments between them
 *     side.c        a segment as seen from one end, ready to be enclosed and evaluated
 *     group.c       which items share a plan, and when a result is good enough
 *     survey.c      a first look at f, for the size of the integral
 *     plan.c        panels that cover the segments; fit.c bounds the error on one
 *     sum.c         a plan's values and sums, in lanes; precise.c does a panel in more precision
 *     turned.c      a tail that oscillates, along a ray into the complex plane
 *     limits.c      items that differ only in a limit
 *     mass.c        a bound on the integral of |f| alone, for the mesh
 *     gauss.c       the rules */
#ifndef FILON_BOUNDED_H
#define FILON_BOUNDED_H

#include "filon.h"

#include <stdbool.h>

/* The problem, the batch and the options are valid, and of the present size. */
typedef struct {
    const filon_problem *problem;
    const filon_batch *batch;
    const filon_formula *formula;
    const filon_options *options;
    size_t max_bytes;
    int (*interrupt)(void *context);
    void *context;
    filon_result *results;
} bounded_sweep;

/* The most items that are taken together. */
enum { CHUNK_ITEMS = 1024 };

/* An item that this method leaves to another has this `convergence`, and the evaluations that were
 * spent on it: at most half of max_evaluations. */
#define LEFT_OVER ((filon_convergence)3)

/* Whether the method is worth trying. Where moments take the kernel and the wave exactly, and the
 * items share one mesh, those are the faster. */
bool filon_bounds_suit(const bounded_sweep *s);

/* Fills the results of up to CHUNK_ITEMS items. Each that is not LEFT_OVER is rigorous. */
filon_status filon_bound_items(const bounded_sweep *s, size_t first, size_t count);

#endif
