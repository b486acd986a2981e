/* What is known of f on an interval, apart from its values. Every list is in ascending order. */
#ifndef FILON_FINDINGS_H
#define FILON_FINDINGS_H

#include "base/twofold.h"
#include "filon.h"

#include <stdbool.h>
#include <stddef.h>

/* f is analytic on each side of a break, up to and including it. */
typedef struct {
    twofold_real x;
    bool singular; /* or else a break */
} feature_point;

typedef struct {
    double low, high;
} stretch;

typedef struct {
    feature_point *points; /* the ends of the interval may be among them */
    size_t point_count, point_room;
    /* Marks crowd where f can change quickly: samples that have no two marks between them see all.
     */
    double *marks;
    size_t mark_count, mark_room;
    /* Where the search gave up. Anything may lie there, and their ends are among the points. */
    stretch *unsearched;
    size_t unsearched_count, unsearched_room;
} features;

/* These return false if memory has run out. */
bool filon_features_add_point(features *f, twofold_real x, bool singular);
bool filon_features_add_mark(features *f, double x);
bool filon_features_add_unsearched(features *f, double from, double to);
/* Sorts the lists and merges what is repeated. `low` and `high` are the ends of the interval. */
bool filon_features_settle(features *f, twofold_real low, twofold_real high);

void filon_features_free(features *f);
size_t filon_features_bytes(const features *f);

static inline bool is_before(twofold_real x, twofold_real y)
{
    return x.hi < y.hi || (x.hi == y.hi && x.lo < y.lo);
}

#endif
