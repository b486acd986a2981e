/* The orthogonal polynomials on one vector, by their recurrences.
 *
 * A rounding on the way spreads as a solution of the recurrence does. So the error is a few
 * roundings for each degree, times the envelope, times a gain that is large only near the ends of
 * the range where the polynomial oscillates. */
#ifndef FILON_LANES_POLYNOMIALS_H
#define FILON_LANES_POLYNOMIALS_H

#include "gamma.h"

INLINE lanes next_degree(operation kind, double k, lanes x, lanes now, lanes before)
{
    if (kind == OP_CHEBYSHEV)
        return mul_add(k > 0 ? 2 * x : x, now, -before);
    if (kind == OP_HERMITE)
        return mul_add(2 * x, now, -2 * k * before);
    lanes factor = kind == OP_LEGENDRE ? (2 * k + 1) * x : (2 * k + 1) - x;
    return mul_add(factor, now, -k * before) * (1 / (k + 1));
}

INLINE cell polynomial_of(operation kind, cell degree, cell a)
{
    mask is_whole = (degree.value >= 0) & (degree.value <= SPECIAL_MAX_DEGREE) &
                    (degree.error == 0) & (degree.value == nearest_whole(degree.value));
    lanes n = choose(is_whole, degree.value, splat(0)), x = a.value;
    lanes before = splat(0), now = splat(1), envelope = now, y = now, size = now;
    for (int k = 0, most = (int)largest_lane(n); k < most; k++) {
        lanes next = next_degree(kind, k, x, now, before);
        before = now, now = next;
        envelope =
            larger(kind == OP_HERMITE ? sqrt(2 * k + 2) * envelope : envelope, magnitude(now));
        y = choose(n > (double)k, now, y), size = choose(n > (double)k, envelope, size);
    }
    /* The slope is at most n gain times the envelope for the first two, by Bernstein and Markov. */
    lanes gain = kind == OP_HERMITE ? root(n) : n, slope = kind == OP_HERMITE ? 1.5 * gain : n;
    if (kind == OP_LEGENDRE || kind == OP_CHEBYSHEV) {
        gain = smaller(larger(magnitude(x), splat(1)) / root(magnitude((1 - x) * (1 + x))), n);
        slope = n * gain;
    }
    lanes relative = if_small(a.error * slope) + 2 * ULP * n * gain + 0 * x;
    return (cell){only_if(is_whole, y), size * relative};
}

#endif
