/* Complex products and rotations in long double. */
#ifndef FILON_TURNS_H
#define FILON_TURNS_H

#include "special.h"

#include <math.h>

#define PI 3.141592653589793238462643383279502884L
#define EULER 0.577215664901532860606512090082402431L

/* In which zero absorbs an infinity, as it should if that stands for an overflow. */
static inline long double weighted(long double weight, long double value)
{
    return weight == 0 ? 0 : weight * value;
}

static inline special_complex scaled(special_complex z, long double factor)
{
    return (special_complex){weighted(z.re, factor), weighted(z.im, factor)};
}

static inline special_complex product(special_complex a, special_complex b)
{
    return (special_complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* For z whose square is in range. */
static inline special_complex reciprocal(special_complex z)
{
    long double square = z.re * z.re + z.im * z.im;
    return (special_complex){z.re / square, -z.im / square};
}

/* exp(i angle). */
static inline special_complex turn(long double angle)
{
    return (special_complex){cosl(angle), sinl(angle)};
}

/* exp(i pi t), with each part accurate near its zeros, and exactly zero at them. */
static inline special_complex half_turns(long double t)
{
    t -= 2 * rintl(t / 2);
    long double quarters = rintl(2 * t);
    special_complex z = turn(PI * (t - quarters / 2));
    if (fabsl(quarters) == 1)
        return (special_complex){-quarters * z.im, quarters * z.re};
    return quarters == 0 ? z : (special_complex){-z.re, -z.im};
}

#endif
