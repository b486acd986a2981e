/* The gamma function on one vector, from its reciprocal near 1. */
#ifndef FILON_LANES_GAMMA_H
#define FILON_LANES_GAMMA_H

#include "fits.h"
#include "real.h"

/* Two chains, which halves the wait. The count is even. */
INLINE lanes polynomial(const double *terms, int count, lanes t)
{
    lanes square = t * t, even = splat(0), odd = splat(0);
#pragma GCC unroll 20
    for (int k = count - 2; k > 0; k -= 2) {
        even = mul_add(even, square, splat(terms[k]));
        odd = mul_add(odd, square, splat(terms[k + 1]));
    }
    return mul_add(mul_add(even, t, mul_add(odd, square, splat(terms[1]))), t, splat(terms[0]));
}

/* For |x| < 2^51. */
INLINE lanes nearest_whole(lanes x)
{
    return (x + ROUNDER) - ROUNDER;
}

/* 1/gamma(1 + m) = even - m odd */
typedef struct {
    lanes even, odd;
} gamma_parts;

INLINE gamma_parts parts_of_gamma(lanes m)
{
    const gamma_fit *fit = filon_gamma_fit();
    lanes t = 8 * m * m - 1;
    return (gamma_parts){polynomial(fit->even, GAMMA_TERMS, t),
                         polynomial(fit->odd, GAMMA_TERMS, t)};
}

/* (m + 1) (m + 2) ... (m + n), where no n is above `most`. */
INLINE lanes rising(lanes m, lanes n, int most)
{
    lanes product = splat(1);
    for (int k = 1; k <= most; k++)
        product *= choose(n >= (double)k, m + (double)k, splat(1));
    return product;
}

/* The greatest size of an argument whose gamma is in range. */
#define GAMMA_UP_TO 170.0

/* The error is relative here. x is m + n, and the factors that take 1 + m there are exact. */
INLINE cell gamma_in_range(lanes x)
{
    mask is_inside = magnitude(x) <= GAMMA_UP_TO, overflows = x > GAMMA_UP_TO;
    x = choose(is_inside, x, splat(1));
    lanes n = nearest_whole(x), m = x - n, down = rising(-m, -n, (int)largest_lane(-n));
    gamma_parts parts = parts_of_gamma(m);
    down *= choose(n > 0, splat(1), choose((to_bits(n + ROUNDER) & 1) != 0, -m, m));
    lanes y = rising(m, n - 1, (int)largest_lane(n - 1)) / (down * (parts.even - m * parts.odd));
    return (cell){choose(overflows, splat(INFINITY), only_if(is_inside, y)),
                  (3 + magnitude(n) / 2) * ULP + FIT_ERROR};
}

/* What the argument's error does to log|gamma|, given a bound on the logarithm of its size. */
INLINE lanes change_of_gamma(cell a, lanes log_size)
{
    lanes to_pole = choose(a.value > 0, a.value, magnitude(a.value - nearest_whole(a.value)));
    return if_small(a.error * log_size + a.error / to_pole);
}

INLINE cell gamma_of(cell a)
{
    cell y = gamma_in_range(a.value);
    lanes relative = y.error + change_of_gamma(a, 3 + magnitude(a.value) / 32);
    return (cell){y.value, mul_add(magnitude(y.value), relative, splat(DBL_MIN))};
}

/* From 12 on, Stirling's series leaves out less than 2e-18. */
INLINE cell log_gamma_of(cell a)
{
    static const double STIRLING[] = {1.0 / 12,   -1.0 / 360,      1.0 / 1260, -1.0 / 1680,
                                      1.0 / 1188, -691.0 / 360360, 1.0 / 156,  -3617.0 / 122400};
    lanes x = a.value;
    mask is_large = x >= 12;
    cell y = {x, splat(0)};
    if (any(is_large == 0))
        y = gamma_in_range(choose(is_large, splat(1), x));
    lanes log_size = log_abs((twofold){choose(is_large, x, y.value), splat(0)}), inverse = 1 / x;
    lanes large = mul_add(x - 0.5, log_size - 1, splat(0.41893853320467274178)) +
                  inverse * polynomial(STIRLING, 8, inverse * inverse);
    lanes change = change_of_gamma(a, choose(is_large, log_size, splat(6)));
    return rounded_cell(choose(is_large, large, log_size),
                        only_if(magnitude(y.value) <= DBL_MAX, y.error + change), 4 * ULP);
}

#endif
