/* Intervals of real numbers, rounded outward (Moore, Interval Analysis, 1966).
 *
 * An end may be infinite, and is never NaN. The processor rounds to nearest, so each result is
 * moved outward by a unit in its last place. An exact 0 stays one, and an end keeps its sign. */
#ifndef FILON_INTERVAL_H
#define FILON_INTERVAL_H

#include "base/order.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

typedef struct {
    double lo, hi;
} interval;

#define WHOLE_LINE ((interval){-INFINITY, INFINITY})
#define UNIT_INTERVAL ((interval){0, 1})

/* A bound on the relative error of the C library's functions that are used on ends. */
#define LIBM_ERROR (8 * DBL_EPSILON)

static inline double lowered_by(double x, double relative)
{
    x = lesser(x, DBL_MAX);
    return x - fabs(x) * relative;
}

static inline double round_down(double x)
{
    return lowered_by(x, DBL_EPSILON);
}

static inline double round_up(double x)
{
    return -round_down(-x);
}

static inline interval outward(double lo, double hi)
{
    return (interval){round_down(lo), round_up(hi)};
}

/* For ends from the C library, which may also have underflowed. */
static inline interval outward_of_libm(double lo, double hi)
{
    return (interval){lowered_by(lo, LIBM_ERROR) - (lo < 0 ? DBL_MIN : 0),
                      -lowered_by(-hi, LIBM_ERROR) + (hi > 0 ? DBL_MIN : 0)};
}

static inline interval exactly(double x)
{
    return (interval){x, x};
}

static inline interval within(double radius)
{
    return (interval){-radius, radius};
}

static inline bool is_nil(interval x)
{
    return x.lo == 0 && x.hi == 0;
}

static inline bool has_zero(interval x)
{
    return x.lo <= 0 && x.hi >= 0;
}

/* The greatest and the least size. */
static inline double most_of(interval x)
{
    return greater(-x.lo, x.hi);
}

static inline double least_of(interval x)
{
    return greater(greater(x.lo, -x.hi), 0);
}

static inline interval hull(interval x, interval y)
{
    return (interval){lesser(x.lo, y.lo), greater(x.hi, y.hi)};
}

/* Of two intervals that hold the same number. */
static inline interval meet(interval x, interval y)
{
    return (interval){greater(x.lo, y.lo), lesser(x.hi, y.hi)};
}

static inline interval negated(interval x)
{
    return (interval){-x.hi, -x.lo};
}

static inline interval interval_sum(interval x, interval y)
{
    return outward(x.lo + y.lo, x.hi + y.hi);
}

static inline interval interval_difference(interval x, interval y)
{
    return interval_sum(x, negated(y));
}

/* A product of 0 and an infinite end is NaN, which `lesser` and `greater` pass over when it comes
 * first. An end that may have underflowed goes out to DBL_MIN, or in to 0. */
static inline interval interval_product(interval x, interval y)
{
    if (is_nil(x) || is_nil(y))
        return exactly(0);
    double p = x.lo * y.lo, q = x.lo * y.hi, r = x.hi * y.lo, s = x.hi * y.hi;
    interval z = outward(lesser(p, lesser(q, lesser(r, lesser(s, INFINITY)))),
                         greater(p, greater(q, greater(r, greater(s, -INFINITY)))));
    if (fabs(z.lo) < DBL_MIN)
        z.lo = (x.lo < 0 && y.hi > 0) || (x.hi > 0 && y.lo < 0) ? -DBL_MIN : 0;
    if (fabs(z.hi) < DBL_MIN)
        z.hi = (x.hi > 0 && y.hi > 0) || (x.lo < 0 && y.lo < 0) ? DBL_MIN : 0;
    return z;
}

/* The same where neither has a negative number. */
static inline interval product_of_sizes(interval x, interval y)
{
    if (x.hi == 0 || y.hi == 0)
        return exactly(0);
    double lo = x.lo * y.lo;
    return outward(lo < DBL_MIN ? 0 : lo, greater(x.hi * y.hi, DBL_MIN));
}

static inline interval sizes_of(interval x)
{
    return (interval){least_of(x), most_of(x)};
}

static inline interval interval_square(interval x)
{
    return product_of_sizes(sizes_of(x), sizes_of(x));
}

static inline interval inverse_of_size(interval x)
{
    double lo = 1 / x.hi;
    return outward(lo < DBL_MIN ? 0 : lo, greater(1 / fabs(x.lo), DBL_MIN));
}

static inline interval interval_exp(interval x)
{
    if (is_nil(x))
        return exactly(1);
    double lo = x.lo < -708 ? 0 : exp(lesser(x.lo, 709));
    return outward_of_libm(lo, x.hi < -708 ? 2 * DBL_MIN : x.hi > 709 ? INFINITY : exp(x.hi));
}

/* Of sizes, the greatest of which is not 0. */
static inline interval interval_log(interval x)
{
    return outward_of_libm(x.lo > 0 ? log(x.lo) : -INFINITY, log(x.hi));
}

#endif
