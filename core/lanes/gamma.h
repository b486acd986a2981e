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

#endif
