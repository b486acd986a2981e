/* The Airy functions on one vector: their series within 1 of 0, and beyond that the Bessel
 * functions of order 1/3 (DLMF 9.6.2-8). */
#ifndef FILON_LANES_AIRY_H
#define FILON_LANES_AIRY_H

#include "bessel.h"

#define ROOT_OF_THREE 1.7320508075688772

/* The two sides need different fits. */
typedef struct {
    bessel_order left, right;
} airy_orders;

INLINE cell times_rounded(cell a, double factor)
{
    return multiply(a, (cell){splat(factor), splat(fabs(factor) * ULP)});
}

/* Neither has a slope above 1 here. */
INLINE cell airy_near(cell a, bool is_second)
{
    lanes x = a.value, cube = x * x * x, even = splat(1), odd = splat(1);
#pragma GCC unroll 8
    for (int k = 24; k > 0; k -= 3) {
        even = mul_add(even, cube * (1.0 / (k * (k - 1))), splat(1));
        odd = mul_add(odd, cube * (1.0 / (k * (k + 1))), splat(1));
    }
    even *= 0.35502805388781723926, odd *= 0.25881940379280679840 * x;
    return (cell){is_second ? ROOT_OF_THREE * (even + odd) : even - odd,
                  if_small(a.error) + (is_second ? 4 : 2) * ULP};
}

/* Over sqrt(x/3), of the variable 2/3 x^(3/2). */
INLINE cell airy_right(bessel_order *o, cell u, bool is_second)
{
    cell k = times_rounded(multiply(bessel_k_scaled(o, u), exp_of(negate(u))), 0.5 / HALF_PI);
    return is_second ? add(times_rounded(bessel_i(o, u, false), 2), times_rounded(k, ROOT_OF_THREE))
                     : k;
}

INLINE cell airy_left(bessel_order *o, cell u, bool is_second)
{
    return add(times_rounded(bessel_j(o, u), is_second ? -0.5 : ROOT_OF_THREE / 2),
               times_rounded(bessel_y(o, u), is_second ? -ROOT_OF_THREE / 2 : -0.5));
}

static cell airy_of(airy_orders *o, cell a, bool is_second)
{
    mask is_right = a.value > 1, is_left = a.value < -1;
    cell y = airy_near(a, is_second), x = {larger(magnitude(a.value), splat(1)), a.error};
    cell r = square_root(x), u = times_rounded(multiply(x, r), 2.0 / 3);
    r = times_rounded(r, 1 / ROOT_OF_THREE);
    for (int side = 0; side < 2; side++) {
        mask is_here = side ? is_right : is_left;
        if (!any(is_here))
            continue;
        cell far = multiply(r, side ? airy_right(&o->right, u, is_second)
                                    : airy_left(&o->left, u, is_second));
        y = (cell){choose(is_here, far.value, y.value), choose(is_here, far.error, y.error)};
    }
    return y;
}

#endif
