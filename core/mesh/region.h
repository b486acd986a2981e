/* Where a panel lies. Its ends are offsets from an origin, so that it can lie nearer to a singular
 * point than the doubles do, and end at one that is not a double. */
#ifndef FILON_REGION_H
#define FILON_REGION_H

#include "integrand/integrand.h"
#include "rule/series.h"

enum { LOW, HIGH };

typedef enum {
    END_PLAIN,    /* f goes on smoothly, as far as is known */
    END_NAMED,    /* an end of the interval, one of `points`, or a place found by sampling */
    END_BREAK,    /* f jumps or has a kink */
    END_SINGULAR, /* f is not to be sampled here, but closed in on */
    END_POWER     /* at the origin, where f goes like a known power of the offset */
} end_kind;

/* A region that is SPREAD_TO_LIMIT is a tail: it ends at its origin or at infinity. */
typedef struct {
    twofold_real origin, ends[2];
    end_kind kinds[2];
    spread_kind spread;
    double
        slivers[2]; /* a jump found by sampling is only known to a rounding: that times its size */
    double power;   /* at an END_POWER. The series is of f over (offset/width)^power */
    bool unprobed[2]; /* a named end that no probes have closed in on yet */
} region;

/* Offsets that differ by less than this part of x are the same. Pairs of doubles hold 2^-106. */
static const double SAME_PLACE = 0x1p-100;
/* A region is spread in the logarithm only if its ends are in a greater ratio than this. */
static const double EVEN_RATIO = 4.5;

/* The node at an END_POWER is at this part of the width. */
static const double POWER_DEPTH = 0x1p-100;

static inline bool is_tail(const region *r)
{
    return r->spread == SPREAD_TO_LIMIT;
}

static inline double width_of(const region *r)
{
    return (r->ends[HIGH].hi - r->ends[LOW].hi) + (r->ends[HIGH].lo - r->ends[LOW].lo);
}

static inline double ratio_of(const region *r)
{
    double ratio = r->ends[HIGH].hi / r->ends[LOW].hi;
    return ratio < 1 ? 1 / ratio : ratio;
}

/* Its length in the variable that its series is in. */
static inline double extent_of(const region *r)
{
    return r->spread == SPREAD_EVENLY ? width_of(r) : log(ratio_of(r));
}

static inline twofold_real place_of(const region *r, twofold_real offset)
{
    twofold_real x = r->origin.hi == 0 ? offset : twofold_sum(r->origin, offset);
    return (twofold_real){x.hi, fabs(x.lo) <= SAME_PLACE * fabs(x.hi) ? 0 : x.lo};
}

static inline twofold_real offset_of(const region *r, twofold_real x)
{
    twofold_real offset = r->origin.hi == 0 ? x : twofold_difference(x, r->origin);
    return fabs(offset.hi) <= SAME_PLACE * fabs(x.hi) ? twofold_of(0) : offset;
}

static inline bool is_same_place(twofold_real x, twofold_real y)
{
    return fabs(twofold_difference(x, y).hi) <= SAME_PLACE * fabs(x.hi);
}

/* x at an end, rounded. */
static inline double end_x(const region *r, int end)
{
    return r->origin.hi == 0 ? r->ends[end].hi : twofold_sum(r->origin, r->ends[end]).hi;
}

/* The greatest |x|. */
static inline double reach_of(const region *r)
{
    return greater(fabs(end_x(r, LOW)), fabs(end_x(r, HIGH)));
}

static inline bool holds(const region *r, twofold_real offset)
{
    return is_before(r->ends[LOW], offset) && is_before(offset, r->ends[HIGH]);
}

/* The spacing of the doubles there, or the least that the library takes. */
static inline double resolution_of(const region *r)
{
    return greater(DBL_EPSILON / 2 * reach_of(r), FILON_MIN_WIDTH);
}

static inline bool has_power(const region *r)
{
    return r->kinds[LOW] == END_POWER || r->kinds[HIGH] == END_POWER;
}

/* A power of -1 is a pole, whose finite part is taken. Its series is of f times the offset. */
static inline bool has_pole(const region *r)
{
    return has_power(r) && r->power == -1;
}

/* The end of a tail at which its limit is, or of a region with a power at which that is. */
static inline int limit_end(const region *r)
{
    return isinf(r->ends[HIGH].hi) || r->ends[HIGH].hi == 0 ? HIGH : LOW;
}

static inline region without_power(const region *r)
{
    region plain = *r;
    plain.kinds[limit_end(r)] = END_SINGULAR;
    return plain;
}

static inline bool goes_outward(const region *r)
{
    return isinf(r->ends[limit_end(r)].hi);
}

static inline double start_of_tail(const region *r)
{
    return r->ends[!limit_end(r)].hi;
}

/* The tail that closes in on one end of a region, from the other. */
static inline region tail_toward(const region *r, int end)
{
    region tail = *r;
    tail.origin = place_of(r, r->ends[end]);
    tail.ends[end] = twofold_of(0);
    tail.ends[!end] = twofold_difference(r->ends[!end], r->ends[end]);
    tail.spread = SPREAD_TO_LIMIT;
    return tail;
}

/* An offset toward its start of four doubles, where the origin is not 0. */
static inline double nearest_offset(const region *r)
{
    return copysign(4 * DBL_EPSILON * exp2(logb(r->origin.hi)), start_of_tail(r));
}

/* What the series of a region with a power leaves out of f, at an offset. */
static inline double power_at(const region *r, double offset)
{
    return has_pole(r) ? 1 / offset : pow(offset / start_of_tail(r), r->power);
}

/* The offset of a tail at depth t. The depth is the logarithm of the offset, less that at its
 * start.
 */
static inline double offset_at_depth(const region *r, double t)
{
    return start_of_tail(r) * exp(goes_outward(r) ? t : -t);
}

/* The offset at t in [-1, 1]. */
static inline twofold_real offset_at(const region *r, double t)
{
    if (r->spread != SPREAD_EVENLY) {
        double length = log(r->ends[HIGH].hi / r->ends[LOW].hi);
        return twofold_of(t < 0 ? r->ends[LOW].hi * exp(length * (1 + t) / 2)
                                : r->ends[HIGH].hi * exp(length * (t - 1) / 2));
    }
    twofold_real end = r->ends[t < 0 ? LOW : HIGH];
    return twofold_exact_sum(end.hi, width_of(r) / 2 * (t < 0 ? 1 + t : t - 1) + end.lo);
}

/* The reverse. */
static inline double position_of(const region *r, twofold_real offset)
{
    if (r->spread != SPREAD_EVENLY)
        return 2 * log(offset.hi / r->ends[LOW].hi) / log(r->ends[HIGH].hi / r->ends[LOW].hi) - 1;
    double above = (offset.hi - r->ends[LOW].hi) + (offset.lo - r->ends[LOW].lo);
    double below = (r->ends[HIGH].hi - offset.hi) + (r->ends[HIGH].lo - offset.lo);
    return (above - below) / (above + below);
}

/* The offset of the nearest double. */
static inline twofold_real on_doubles(const region *r, twofold_real offset)
{
    return offset_of(r, twofold_of(place_of(r, offset).hi));
}

/* The same, unless the doubles are too coarse there. Moments are
 * exact between doubles. */
static inline twofold_real rounded(const region *r, twofold_real offset)
{
    twofold_real near = on_doubles(r, offset);
    double moved = fabs(twofold_difference(near, offset).hi);
    return moved <= lesser(fabs(offset.hi), width_of(r)) / 64 ? near : offset;
}

/* The part on one side of a cut. */
static inline region part_of(const region *r, int side, twofold_real cut, end_kind kind)
{
    region part = *r;
    part.ends[!side] = cut;
    part.kinds[!side] = kind;
    part.slivers[!side] = 0;
    part.unprobed[!side] = kind == END_NAMED;
    if (r->spread != SPREAD_EVENLY && !(is_tail(r) && side == limit_end(r)))
        part.spread = ratio_of(&part) > EVEN_RATIO ? SPREAD_IN_LOG : SPREAD_EVENLY;
    return part;
}

static inline sites sites_in(const region *r, size_t count, const twofold_real *offsets)
{
    return (sites){{r->origin, count, offsets}, r->spread, r->ends[LOW].hi, r->ends[HIGH].hi, 0};
}

#endif
