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
    mask is_vast = (magnitude(b.value) > 4 * SATURATED_STEP) & (b.error == b.error) &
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
 */
INLINE cell like_exp(lanes y, lanes slope, cell a)
{
    return rounded_cell(y, (slope + DBL_MIN) * if_small(a.error), ULP);
}

/* Far to the left the operand's error does no harm, however large. */
INLINE cell exponential(cell a)
{
    lanes y = SLEEF(exp, u10)(a.value);
    return like_exp(y, y, (cell){a.value, choose(a.value + a.error < -709, splat(0), a.error)});
}

INLINE cell exponential_less_one(cell a)
{
    lanes y = SLEEF(expm1, u10)(a.value);
    return like_exp(y, y + (1 + 2 * ULP), a);
}

INLINE cell logarithm(cell a)
{
    return rounded_cell(SLEEF(log, u10)(a.value), if_small(a.error / a.value), ULP);
}

INLINE cell absolute(cell a)
{
    return (cell){magnitude(a.value), a.error};
}

INLINE cell logarithm_of_one_plus(cell a)
{
    return rounded_cell(SLEEF(log1p, u10)(a.value), if_small(a.error / (1 + a.value)), ULP);
}

/* A negative base needs an exponent that is known to be whole. */
INLINE cell power(cell base, cell exponent, cell log_size)
{
    cell y = exponential(multiply(exponent, log_size));
    if (!any(base.value < 0))
        return y;
    for (int i = 0; i < LANES; i++) {
        double parity = exponent.error[i] == 0 ? fabs(fmod(exponent.value[i], 2)) : NAN;
        if (base.value[i] < 0)
            y.value[i] *= parity == 0 ? 1 : parity == 1 ? -1 : NAN;
    }
    return y;
}

INLINE cell sine(cell a)
{
    return rounded_cell(SLEEF(sin, u35)(a.value), a.error, 3.5 * ULP);
}

INLINE cell cosine(cell a)
{
    return rounded_cell(SLEEF(cos, u35)(a.value), a.error, 3.5 * ULP);
}

/* Its slope is under 1/2, and under 2/|a|. */
INLINE cell sine_over(cell a)
{
    lanes size = magnitude(a.value);
    lanes y = choose(size < 1e-9, splat(1), SLEEF(sin, u35)(a.value) / a.value);
    return rounded_cell(y, 2 * a.error / larger(size - a.error, splat(4)), 4 * ULP);
}

/* SLEEF's overflow a little early, from 709.78, where they are still beyond SATURATED_STEP. */
INLINE cell hyperbolic_sine(cell a)
{
    lanes y = SLEEF(sinh, u10)(a.value);
    return like_exp(y, magnitude(y) + 1, a);
}

INLINE cell hyperbolic_cosine(cell a)
{
    lanes y = SLEEF(cosh, u10)(a.value);
    return like_exp(y, y, a);
}

INLINE cell hyperbolic_tangent(cell a)
{
    lanes y = SLEEF(tanh, u10)(a.value), slope = 1 - y * y + 4 * ULP;
    lanes moved =
        choose(magnitude(a.value) - a.error > 20, splat(1e-17), slope * if_small(2 * a.error) / 2);
    return rounded_cell(y, moved, ULP);
}

/* 1 + a^2 at its least, within the error. */
INLINE lanes one_plus_square(cell a)
{
    lanes least = smaller(larger(magnitude(a.value) - a.error, splat(0)), splat(1e150));
    return mul_add(least, least, splat(1));
}

INLINE cell inverse_tangent(cell a)
{
    return rounded_cell(SLEEF(atan, u10)(a.value), a.error / one_plus_square(a), ULP);
}

INLINE cell inverse_hyperbolic_sine(cell a)
{
    return rounded_cell(SLEEF(asinh, u10)(a.value), a.error / root(one_plus_square(a)), ULP);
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
