/* Enclosures of the special functions of a real step, on the terms of functions.h.
 *
 *     bessel.c    J, Y, I and K
 *     special.c   what they have in common, and the choice among them */
#ifndef FILON_ENCLOSE_SPECIAL_H
#define FILON_ENCLOSE_SPECIAL_H

#include "functions.h"

enclosure filon_enclose_special(const domain *d, operation op, const enclosure *argument,
                                interval order);

enclosure filon_enclose_bessel(const domain *d, operation op, const enclosure *argument,
                               interval order);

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

#endif
