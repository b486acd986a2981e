/* Enclosures of the special functions of a real step, on the terms of functions.h.
 *
 *     bessel.c      J, Y, I and K, and the Airy functions
 *     gamma.c       gamma and its logarithm
 *     integrals.c   the error, exponential, circular and elliptic integrals
 *     polynomials.c the orthogonal polynomials
 *     special.c     what they have in common, and the choice among them */
#ifndef FILON_ENCLOSE_SPECIAL_H
#define FILON_ENCLOSE_SPECIAL_H

#include "functions.h"

enclosure filon_enclose_special(const domain *d, operation op, const enclosure *argument,
                                interval order);

enclosure filon_enclose_bessel(const domain *d, operation op, const enclosure *argument,
                               interval order);

enclosure filon_enclose_polynomial(const domain *d, operation op, const enclosure *argument,
                                   interval degree);
enclosure filon_enclose_gamma(const domain *d, const enclosure *argument);
enclosure filon_enclose_log_gamma(const domain *d, const enclosure *argument);
enclosure filon_enclose_integral(const domain *d, operation op, const enclosure *argument);

/* The function's values in lanes at two points, each with its order. False if either has no bound.
 */
bool filon_special_values(operation op, const double x[2], const double order[2], interval y[2]);

/* Of a bound that has taken a few dozen roundings, in sums and products of positive numbers. */
static inline double safely_above(double x)
{
    return x * (1 + 0x1p-40);
}

static inline double exp_above(double x)
{
    return x == 0 ? 1 : safely_above(exp(greater(x + fabs(x) * 0x1p-40, -700)));
}

/* Any value up to this size that a real step can have on the box z. */
static inline box at_most(double size, const box *z)
{
    return is_real_box(z) ? real_box(within(size)) : ring((interval){0, size});
}

/* The same for a value that is also within exp(spread) - 1 of 1. */
static inline box near_one(double size, double spread, const box *z)
{
    box all = at_most(size, z), change = at_most(round_up(exp_above(lesser(spread, 1)) - 1), z);
    change = filon_box_plus(&change, 1);
    return spread < 1 ? box_meet(&all, &change) : all;
}

/* f(a) on a sliver, from f's values at a's factor, and the range of x f'/f in between. */
static inline enclosure by_slope(const enclosure *a, interval values, interval slope)
{
    return (enclosure){real_box(values), .power = interval_product(a->power, slope)};
}

static inline enclosure times_box(const enclosure *a, box z)
{
    enclosure factor = plain(z);
    return filon_scaled_product(a, &factor);
}

static inline enclosure plus_box(const domain *d, const enclosure *a, box z)
{
    enclosure term = plain(z);
    return filon_scaled_sum(d, a, &term);
}

/* y exp(a), or y exp(-a) */
static inline enclosure times_exp(const domain *d, const enclosure *y, const enclosure *a,
                                  bool falls)
{
    enclosure exponent = falls ? filon_scaled_negative(a) : *a;
    exponent = filon_scaled_exp(d, &exponent);
    return filon_scaled_product(y, &exponent);
}

/* The logarithm of a value whose factor is to the right of 0. */
static inline enclosure log_on_right(const domain *d, const enclosure *a)
{
    interval angle;
    if (a->verdict || !(a->factor.re.lo > 0))
        return a->verdict ? *a : refused(TOO_WIDE);
    filon_box_angle(&a->factor, FROM_NEITHER, &angle);
    return filon_scaled_log(d, a, angle);
}

/* Whether, on a sliver, the value grows without bound, and is nowhere below x. */
static inline bool rises_from(const domain *d, const enclosure *a, double x)
{
    return d->kind == SLIVER && diverges(a) && a->power.hi <= 0 && a->factor.re.lo >= x;
}

#endif
