/* Where the interval is cut. Singular points, kinks and peaks most often lie at the root of a line,
 * as in |x - c| or exp(-(x - c)^2), so each such root is an anchor, like the limits. Panels are
 * placed from the anchors, and so they move with a peak that moves from item to item. */
#ifndef FILON_LAYOUT_H
#define FILON_LAYOUT_H

#include "integrand.h"
#include "side.h"

/* The limits and up to six roots. A pole adds two more, and each turned tail one. */
enum { MOST_ANCHORS = 8, MOST_SEGMENTS = MOST_ANCHORS + 3 };

typedef struct {
    enum {
        FINITE,    /* u goes from 0 to 1, from either end */
        UNBOUNDED, /* u goes from 0 to infinity */
        POLE       /* u goes from -1 to 1, for a principal value at 0 */
    } kind;
    side near;
    /* Of a finite segment: the side from its other end. It has no body until it is needed. */
    side far;
} segment;

typedef struct {
    anchor anchors[MOST_ANCHORS]; /* a, b, and the roots, of which the first may be a pole */
    size_t count;
    bool has_pole;
} anchor_set;

/* Which anchors lie in an item's interval, and in what order. Items can share a plan if theirs are
 * equal. */
typedef uint64_t arrangement;
#define NO_ARRANGEMENT ((arrangement)0)    /* rounding hides where a limit or the pole lies */
#define EMPTY_ARRANGEMENT ((arrangement)1) /* a = b */

typedef struct {
    segment segments[MOST_SEGMENTS];
    size_t count;
    double sign;    /* of b - a */
    bool is_turned; /* see turned.h */
} layout;

/* Adds the roots to the tape. */
void filon_find_anchors(anchor_set *set, whole_integrand *w, const body *b);
arrangement filon_arrange(const anchor_set *set, const fixed_values *v, size_t row);

/* For rows that all have this arrangement. Each returns false if memory has run out. */
bool filon_lay_out(layout *l, const anchor_set *set, arrangement order, const body *b,
                   fixed_values *v);
bool filon_open_far_side(segment *s, fixed_values *v);

#endif
