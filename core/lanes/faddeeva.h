/* erfcx of a complex argument on one vector, by the rule of special/error.c with the step 1/2. Its
 * error is then 7e-18, and the first term left out 5e-19. */
#ifndef FILON_LANES_FADDEEVA_H
#define FILON_LANES_FADDEEVA_H

#include "complex.h"
#include "gamma.h"

INLINE complex_cell complex_choose(mask holds, complex_cell yes, complex_cell no)
{
    return (complex_cell){choose(holds, yes.re, no.re), choose(holds, yes.im, no.im),
                          choose(holds, yes.error, no.error)};
}

/* 2 exp(z^2), which far from the real axis is 0 whatever its phase. */
INLINE complex_cell twice_bell(complex_cell z)
{
    complex_cell square = complex_multiply(z, z);
    square.im = choose(square.re + square.error < -709, splat(0), square.im);
    complex_cell y = complex_exponential(square);
    return (complex_cell){2 * y.re, 2 * y.im, 2 * y.error};
}

/* For an exact z right of 0. */
INLINE complex_cell erfcx_on_right(lanes x, lanes y)
{
    lanes place = 2 * y - nearest_whole(2 * y), across = 2 * x * y, re = splat(0), im = splat(0);
    mask has_middle = magnitude(place) > 0.25;
#pragma GCC unroll 13
    for (int k = 12; k >= 0; k--) {
        double first = k / 2.0, second = first + 0.25;
        lanes t = choose(has_middle, splat(first), splat(second));
        lanes weight =
            choose(has_middle, splat(k ? exp(-first * first) : 0.5), splat(exp(-second * second)));
        lanes along = mul_add(t - y, t + y, x * x),
              share = weight / mul_add(along, along, across * across);
        re = mul_add(share, along, re), im -= share;
    }
    clanes sum = c_mul((clanes){re, im * across}, (clanes){x / (2 * HALF_PI), y / (2 * HALF_PI)});
    complex_cell value =
        rounded_complex(sum.re, sum.im, only_if(x + magnitude(y) < 1e70, splat(0)), 8 * ULP);
    mask has_residue = (x < 4 * HALF_PI) & ((x - y) * (x + y) - 8 * HALF_PI * x > -45);
    if (!any(has_residue))
        return value;
    lanes rise = 8 * HALF_PI * x,
          size = exponential(rise) * choose(has_middle, splat(-1), splat(1));
    clanes turn = unit_turn(4 * HALF_PI * place);
    complex_cell below = {mul_add(size, turn.re, splat(1)), size * turn.im,
                          magnitude(size) * (6 + rise) * ULP};
    complex_cell residue = complex_divide(twice_bell((complex_cell){x, y, splat(0)}), below);
    return complex_choose(has_residue, complex_add(value, residue), value);
}

/* Right of 0 its logarithm has a slope under 4/(1 + |z|). */
INLINE complex_cell complex_erfcx(complex_cell a)
{
    mask is_left = a.re < 0;
    complex_cell y = erfcx_on_right(magnitude(a.re), choose(is_left, -a.im, a.im));
    y.error +=
        size_of_parts(y.re, y.im) * if_small(4 * a.error) / (1 + 0.7 * size_of_parts(a.re, a.im));
    return any(is_left) ? complex_choose(is_left, complex_add(twice_bell(a), complex_negate(y)), y)
                        : y;
}

#endif
