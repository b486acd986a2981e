/* The real operations on one vector. An operand's error e reaches the result through a bound on the
 * derivative within e of the operand. Most of those bounds hold only while e is small, and give NaN
 * beyond that. */
#ifndef FILON_LANES_REAL_H
#define FILON_LANES_REAL_H

#include "cells.h"

/* A relative change r up to this has exp(r) - 1, -log(1 - r) and r/(1 - r) under WIDER r. */
#define SMALL 0x1p-10
#define WIDER (1 + 2 * SMALL)

INLINE lanes if_small(lanes change)
{
    return only_if(change <= SMALL, change * WIDER);
}

INLINE cell negate(cell a)
{
    return (cell){-a.value, a.error};
}

INLINE cell add(cell a, cell b)
{
    lanes y = a.value + b.value;
    return (cell){y, mul_add(magnitude(y), splat(ROUNDING), a.error + b.error)};
}

/* The same with the rounding as it is, so that whole numbers stay exact. */
INLINE cell add_closely(cell a, cell b)
{
    twofold y = exact_sum(a.value, b.value);
    return (cell){y.hi, a.error + b.error + magnitude(y.lo)};
}

INLINE lanes product_error(lanes size_a, lanes error_a, lanes size_b, lanes error_b)
{
    return mul_add(error_a, size_b + error_b, error_b * size_a);
}

INLINE cell multiply(cell a, cell b)
{
    return rounded_cell(a.value * b.value,
                        product_error(magnitude(a.value), a.error, magnitude(b.value), b.error),
                        ROUNDING);
}

/* The same, for which a factor that is exactly 0 gives exactly 0. */
INLINE cell multiply_closely(cell a, cell b)
{
    twofold y = exact_product(a.value, b.value);
    mask vanishes = ((a.value == 0) & (a.error == 0)) | ((b.value == 0) & (b.error == 0));
    lanes error = product_error(magnitude(a.value), a.error, magnitude(b.value), b.error);
    mask underflows = (magnitude(y.hi) < 1e-290) & (vanishes == 0);
    return (cell){y.hi, error + magnitude(y.lo) + choose(underflows, splat(DBL_MIN), splat(0))};
}

INLINE cell line(cell start, cell rate, cell u)
{
    return add(start, multiply(rate, u));
}

/* One division serves the value and its error. */
INLINE cell divide(cell a, cell b)
{
    lanes inverse = 1 / b.value, y = a.value * inverse, size = magnitude(inverse);
    lanes moved = mul_add(magnitude(y), if_small(b.error * size), a.error * size * WIDER);
    return rounded_cell(y, only_if(size >= DBL_MIN, moved), 2 * ROUNDING);
}

/* The same from the exact remainder, so that 1/2 is exact. */
INLINE cell divide_closely(cell a, cell b)
{
    lanes y = a.value / b.value, size = magnitude(b.value);
    lanes left = magnitude(fused(-y, b.value, a.value)) + a.error;
    lanes moved = mul_add(magnitude(y), if_small(b.error / size), left / size * WIDER);
    mask underflows = (smaller(magnitude(y), magnitude(a.value)) < 1e-290) & (a.value != 0);
    return (cell){
        y, moved + choose(underflows, mul_add(magnitude(y), splat(ULP), splat(DBL_MIN)), splat(0))};
}

/* For a divisor that saturates: see tape.h. */
INLINE cell divide_by_saturating(cell a, cell b)
{
    cell y = divide(a, b);
    mask is_vast = (magnitude(b.value) > 4 * SATURATED_STEP) & (b.error >= 0) &
                   ((b.error < magnitude(b.value) / 2) | (magnitude(b.value) > DBL_MAX));
    if (!any(is_vast))
        return y;
    lanes bound = (magnitude(a.value) + a.error) / SATURATED_STEP + DBL_MIN;
    return (cell){choose(is_vast, splat(0), y.value), choose(is_vast, bound, y.error)};
}

INLINE cell where(cell condition, cell yes, cell no)
{
    mask holds = condition.value != 0;
    mask is_sure = (condition.error == 0) | (magnitude(condition.value) > condition.error);
    return (cell){choose(holds, yes.value, no.value),
                  only_if(is_sure, choose(holds, yes.error, no.error))};
}

/* A change of e moves the root by at most e/sqrt(a). */
INLINE cell square_root(cell a)
{
    lanes y = root(a.value);
    lanes moved = choose(a.error == 0, splat(0), only_if(a.error <= a.value, a.error / y));
    return (cell){y, mul_add(y, splat(ROUNDING), moved)};
}

/* y, with the error of a function whose slope is at most `slope`, which grows no faster than exp.
 * Far to the left y may be 0, for up to twice DBL_MIN. */
INLINE cell like_exp(lanes y, lanes slope, lanes error, double ulps)
{
    return rounded_cell(y, mul_add(slope, if_small(error), splat(DBL_MIN)), ulps * ULP);
}

/* The result overflows a little early, where it is still beyond SATURATED_STEP. */
INLINE lanes overflowing(lanes x, lanes y)
{
    return choose(x > 709, splat(INFINITY), y);
}

/* Far to the left the operand's error does no harm, however large. */
INLINE cell exp_of(cell a)
{
    lanes y = overflowing(a.value, choose(a.value < -708, splat(0), exponential(a.value)));
    return like_exp(y, y, choose(a.value + a.error < -709, splat(0), a.error), 1.5);
}

/* To three ulps. */
INLINE lanes exp_less_one(lanes x)
{
    exp_parts e = parts_of_exp(larger(splat(-700), x));
    return overflowing(x, mul_add(e.scale, e.rest, e.scale - 1));
}

INLINE cell exponential_less_one(cell a)
{
    lanes y = exp_less_one(a.value);
    return like_exp(y, y + (1 + 4 * ULP), a.error, 3);
}

INLINE cell log_of_sum(twofold x, lanes error)
{
    mask is_inside = (x.hi > 0) & (x.hi <= DBL_MAX);
    return rounded_cell(only_if(is_inside, log_abs(x)), if_small(error / x.hi), 1.5 * ULP);
}

INLINE cell logarithm(cell a)
{
    return log_of_sum((twofold){a.value, splat(0)}, a.error);
}

INLINE cell absolute(cell a)
{
    return (cell){magnitude(a.value), a.error};
}

INLINE cell logarithm_of_one_plus(cell a)
{
    cell y = log_of_sum(exact_sum(splat(1), a.value), a.error);
    return (cell){y.value, mul_add(magnitude(y.value), splat(ULP), y.error)};
}

/* A negative base needs an exponent that is known to be whole. */
INLINE cell power(cell base, cell exponent, cell log_size)
{
    cell y = exp_of(multiply(exponent, log_size));
    if (!any(base.value < 0))
        return y;
    for (int i = 0; i < LANES; i++) {
        double parity = exponent.error[i] == 0 ? fabs(fmod(exponent.value[i], 2)) : NAN;
        if (base.value[i] < 0)
            y.value[i] *= parity == 0 ? 1 : parity == 1 ? -1 : NAN;
    }
    return y;
}

/* A part of exp(ia). Reducing the argument loses 2^-100 of it, and fails beyond 2e15. */
INLINE cell circular(lanes part, cell a)
{
    lanes size = magnitude(a.value);
    return rounded_cell(part, only_if(size <= 2e15, mul_add(size, splat(0x1p-100), a.error)),
                        2 * ULP);
}

INLINE clanes unit_turn(lanes angle)
{
    return cis((twofold){angle, splat(0)});
}

INLINE cell sine(cell a)
{
    return circular(unit_turn(a.value).im, a);
}

INLINE cell cosine(cell a)
{
    return circular(unit_turn(a.value).re, a);
}

/* Its slope is under 1/2, and under 2/|a|. */
INLINE cell sine_over(cell a)
{
    lanes size = magnitude(a.value);
    cell y = circular(choose(size < 1e-9, splat(1), unit_turn(a.value).im / a.value),
                      (cell){a.value, splat(0)});
    lanes moved = 2 * a.error / larger(size - a.error, splat(4));
    return rounded_cell(y.value, y.error + moved, ROUNDING);
}

INLINE cell hyperbolic_sine(cell a)
{
    lanes e = exp_less_one(magnitude(a.value)), y = e * (0.5 + 0.5 / (e + 1));
    return like_exp(with_sign_of(y, a.value), y + 1, a.error, 5);
}

INLINE cell hyperbolic_cosine(cell a)
{
    lanes e = overflowing(magnitude(a.value), exponential(magnitude(a.value))),
          y = 0.5 * e + 0.5 / e;
    return like_exp(y, y, a.error, 2.5);
}

INLINE cell hyperbolic_tangent(cell a)
{
    lanes size = magnitude(a.value), e = exp_less_one(2 * smaller(splat(20), size)),
          y = e / (e + 2);
    lanes moved = (1 - y * y + 8 * ULP) * if_small(2 * a.error) / 2;
    return rounded_cell(with_sign_of(y, a.value), choose(size - a.error > 20, splat(1e-17), moved),
                        4 * ULP);
}

/* 1 + a^2 at its least, within the error. */
INLINE lanes one_plus_square(cell a)
{
    lanes least = smaller(larger(magnitude(a.value) - a.error, splat(0)), splat(1e150));
    return mul_add(least, least, splat(1));
}

INLINE cell inverse_tangent(cell a)
{
    return rounded_cell(angle_of(a.value, splat(1)), a.error / one_plus_square(a), 3 * ULP);
}

INLINE cell inverse_hyperbolic_sine(cell a)
{
    lanes size = magnitude(a.value), square = size * size;
    cell y = logarithm_of_one_plus((cell){size + square / (1 + root(1 + square)), splat(0)});
    return rounded_cell(with_sign_of(y.value, a.value),
                        y.error + a.error / root(one_plus_square(a)), 2 * ULP);
}

/* A step function is exact, unless its step lies within the error. */
INLINE cell stepped(lanes y, lanes distance, cell a)
{
    mask is_sure = (distance > a.error) | ((a.error == 0) & (distance == 0));
    return (cell){y, choose(is_sure, splat(0), 2 + a.error + 0 * a.value)};
}

INLINE cell sign_of(cell a)
{
    return stepped(choose(a.value == 0, splat(0), with_sign_of(splat(1), a.value)),
                   magnitude(a.value), a);
}

INLINE cell is_positive(cell a)
{
    return stepped(choose(a.value > 0, splat(1), splat(0)), magnitude(a.value), a);
}

INLINE cell whole_part(cell a)
{
    lanes y = a.value;
    for (int i = 0; i < LANES; i++)
        y[i] = floor(y[i]);
    return stepped(y, smaller(a.value - y, y + 1 - a.value) * (1 - ULP), a);
}

#endif
