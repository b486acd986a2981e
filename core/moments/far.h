/* The amplitude H_v(z) exp(-iz) in lanes, for v = 0 or 1 and z >= FAR_ARGUMENT, by Hankel's series
 * (DLMF 10.17.5):
 *
 *     sqrt(2/(pi z)) exp(-i (2v + 1) pi/4) (P + iQ),    P + iQ = sum of i^n a_n/z^n.
 *
 * Term n is about (n - 1)!/(pi (2z)^n), and the error is two roundings of the modulus. */
#ifndef FILON_FAR_H
#define FILON_FAR_H

#include "base/lanes.h"

/* The first term that is left out is 5e-18 at the one argument, and 7e-19 at the other. */
static const double FAR_ARGUMENT = 20, REMOTE_ARGUMENT = 64;
enum { FAR_TERMS = 28, REMOTE_TERMS = 12 };

/* a_n/a_{n-1} */
INLINE double hankel_ratio(int order, int n)
{
    return (4 * order - (2 * n - 1) * (2 * n - 1)) / (8.0 * n);
}

/* P + iQ. The order and the even number of terms must be constants, so that the ratios are. */
INLINE clanes hankel_series(int order, int terms, lanes inverse)
{
    lanes w = -inverse * inverse, P = splat(1), Q = splat(1);
#pragma GCC unroll 13
    for (int n = terms - 2; n > 0; n -= 2) {
        P = mul_add(hankel_ratio(order, n - 1) * hankel_ratio(order, n) * w, P, splat(1));
        Q = mul_add(hankel_ratio(order, n) * hankel_ratio(order, n + 1) * w, Q, splat(1));
    }
    return (clanes){P, hankel_ratio(order, 1) * inverse * Q};
}

INLINE clanes far_amplitude(int order, lanes z)
{
    lanes inverse = 1 / z;
    clanes sum = any(z < REMOTE_ARGUMENT) ? hankel_series(order, FAR_TERMS, inverse)
                                          : hankel_series(order, REMOTE_TERMS, inverse);
    clanes turned = c_sub(sum, times_i(sum));
    return c_scale(root(M_1_PI * inverse), order ? (clanes){turned.im, -turned.re} : turned);
}

#endif
