/* The error, exponential, circular and elliptic integrals on one vector. */
#ifndef FILON_LANES_INTEGRALS_H
#define FILON_LANES_INTEGRALS_H

#include "gamma.h"

#define FIT_ACCURACY (6 * ULP + FIT_ERROR)

/* For x >= 0. A vector pays for each piece that has one of its lanes. */
static lanes fitted(fit_kind kind, lanes x)
{
    const piecewise_fit *fit = filon_piecewise_fit(kind);
    lanes y = x, t = 2 * x;
    mask is_left = x >= 0, is_here = x < 1;
    for (int piece = 0; piece < FIT_PIECES - 1; piece++, t /= 2, is_here = is_left & (t < 4)) {
        if (any(is_here))
            y = choose(is_here, polynomial(fit->terms[piece], PIECE_TERMS, t - (piece ? 3 : 1)), y);
        is_left &= ~is_here;
        if (!any(is_left))
            return y;
        t *= piece ? 1 : 2;
    }
    lanes inverse = 1 / x, last = polynomial(fit->terms[FIT_PIECES - 1], PIECE_TERMS,
                                             2 * LAST_PIECE_FROM * inverse - 1);
    return choose(is_left, last * inverse, y);
}

/* exp(sign x^2), to two ulps, from the exact square. It is 0 or infinite out of range. */
INLINE lanes bell_of(lanes x, double sign)
{
    twofold square = exact_product(x, sign * x);
    lanes y = exponential(square.hi) * (1 + square.lo);
    return overflowing(square.hi, choose(square.hi < -708, splat(0), y));
}

/* erfc|x|, with its error. Its logarithm has a slope under 2|x| + 1.2. */
INLINE cell error_beyond(cell a)
{
    lanes size = magnitude(a.value), y = fitted(FIT_ERFCX, size) * bell_of(size, -1);
    lanes change = choose(size - a.error > 27, splat(0), if_small(a.error * (2 * size + 1.2)));
    return rounded_cell(y, mul_add(y, change, splat(DBL_MIN)), FIT_ACCURACY + 3 * ULP);
}

INLINE cell erfc_of(cell a)
{
    cell y = error_beyond(a);
    return (cell){choose(a.value < 0, 2 - y.value, y.value),
                  y.error + choose(a.value < 0, splat(ULP), splat(0))};
}

INLINE cell erf_of(cell a)
{
    lanes size = magnitude(a.value);
    mask is_near = size < 1;
    cell y = {size, a.error};
    if (any(is_near == 0))
        y = error_beyond(a);
    y = (cell){1 - y.value, y.error + ROUNDING};
    if (any(is_near)) {
        lanes near = size * fitted(FIT_ERF, choose(is_near, size, splat(0)));
        y.value = choose(is_near, near, y.value);
        y.error = choose(is_near, rounded_cell(near, 1.13 * a.error, FIT_ACCURACY).error, y.error);
    }
    return (cell){with_sign_of(y.value, a.value), y.error};
}

INLINE cell erfcx_of(cell a)
{
    lanes x = a.value, y = fitted(FIT_ERFCX, magnitude(x));
    if (any(x < 0))
        y = choose(x < 0, 2 * bell_of(x, 1) - y, y);
    lanes slope = choose(x < 0, 1.2 - 2 * x, 1.2 / larger(x, splat(1)));
    return rounded_cell(y, y * if_small(a.error * slope), FIT_ACCURACY + 4 * ULP);
}

INLINE cell dawson_of(cell a)
{
    lanes size = magnitude(a.value), y = fitted(FIT_DAWSON, size) * smaller(size, splat(1));
    lanes moved = choose(size < 1, a.error, 1.5 * y * if_small(a.error / size));
    return rounded_cell(with_sign_of(y, a.value), moved, FIT_ACCURACY);
}

/* E1 if `sign` is -1, and Ei if it is 1, at an x above 0. The slope is exp(sign x)/x. */
INLINE cell exponential_integral(cell a, double sign)
{
    lanes x = a.value, part = fitted(sign < 0 ? FIT_EXP1 : FIT_EXPI, x);
    cell factor = exp_of((cell){sign * x, splat(0)});
    lanes y = part * factor.value, size = y;
    if (any(x < 1)) {
        lanes logarithm = log_abs((twofold){x, splat(0)});
        y = choose(x < 1, part + sign * logarithm, y);
        size = choose(x < 1, 1 - logarithm + magnitude(part), size);
    }
    lanes change = choose(sign * x + a.error < -709, splat(0), if_small(a.error + a.error / x));
    lanes error = size * (FIT_ACCURACY + 2 * ULP) + factor.value / larger(x, splat(1)) * change;
    return (cell){y, only_if(x > 0, error + 2 * DBL_MIN)};
}

INLINE cell exp1_of(cell a)
{
    return exponential_integral(a, -1);
}

INLINE cell expi_of(cell a)
{
    mask is_left = a.value < 0;
    cell left = a, right = a;
    if (any(is_left))
        left = exp1_of(negate(a));
    if (any(is_left == 0))
        right = exponential_integral(a, 1);
    return (cell){choose(is_left, -left.value, right.value),
                  choose(is_left, left.error, right.error)};
}

/* Ci + i (Si - pi/2) from 1 on, and below that the fits as they are. */
INLINE clanes circular_integrals(lanes x)
{
    clanes amplitude = {fitted(FIT_COSINT, x), fitted(FIT_SININT, x)};
    return any(x >= 1) ? c_choose(x < 1, amplitude, c_mul(amplitude, unit_turn(x))) : amplitude;
}

INLINE cell sinint_of(cell a)
{
    lanes x = magnitude(a.value), part = circular_integrals(x).im;
    lanes y = choose(x < 1, x * part, HALF_PI + part);
    return rounded_cell(with_sign_of(y, a.value),
                        only_if(x <= 2e15, a.error / larger(x - a.error, splat(1))),
                        2 * FIT_ACCURACY);
}

INLINE cell cosint_of(cell a)
{
    lanes x = a.value, y = circular_integrals(x).re, size = 1 / x;
    if (any(x < 1)) {
        lanes logarithm = log_abs((twofold){x, splat(0)});
        y = choose(x < 1, y + logarithm, y);
        size = choose(x < 1, 1 - logarithm, size);
    }
    return (cell){
        y, only_if((x > 0) & (x <= 2e15), size * (3 * FIT_ACCURACY) + if_small(a.error / x))};
}

/* K and E of the complement x, by the arithmetic-geometric mean (DLMF 19.8.5-6). Once two terms
 * agree to 2^-14, the mean of their successors is the limit to 2^-60. */
INLINE clanes elliptic_integrals(lanes x)
{
    lanes a = splat(1), b = root(choose(x > 0, x, a)), sum = (1 + x) / 2;
    double weight = 1;
    for (bool goes_on = true; goes_on; weight *= 2) {
        lanes gap = (a - b) / 2, mean = (a + b) / 2;
        goes_on = any(magnitude(gap) > 0x1p-15 * mean);
        sum -= weight * gap * gap;
        b = root(a * b), a = mean;
    }
    lanes gap = (a - b) / 2, k = 2 * HALF_PI / (a + b);
    return (clanes){k, k * (sum - weight * gap * gap)};
}

/* For both, x f'/f is at most 1/2 in size. */
INLINE lanes change_of_elliptic(cell a)
{
    return only_if((a.value > 0) & (a.value < 1e150), if_small(a.error / a.value) / 2);
}

INLINE cell elliptic_k_of(cell a)
{
    lanes y = elliptic_integrals(a.value).re;
    return rounded_cell(y, y * change_of_elliptic(a), 8 * ULP);
}

INLINE cell elliptic_e_of(cell a)
{
    clanes y = elliptic_integrals(a.value);
    lanes cancelled = y.re * (1 + a.value) * (4 * ULP);
    return rounded_cell(y.im, mul_add(y.im, change_of_elliptic(a), cancelled), 8 * ULP);
}

#endif
