/* exp(ix) and log|x| on lanes, for arguments in twofold precision, exp(x) and the angle.
 *
 * libm has neither the vectors nor the extra precision, and a phase k x that is rounded to a double
 * keeps only 7 digits at k = 1e9. Each function reduces the argument and sums a Taylor series. */
#ifndef FILON_ELEMENTARY_H
#define FILON_ELEMENTARY_H

#include "lanes.h"

static const double FACTORIAL[] = {
    1.0,
    1.0,
    2.0,
    6.0,
    24.0,
    120.0,
    720.0,
    5040.0,
    40320.0,
    362880.0,
    3628800.0,
    39916800.0,
    479001600.0,
    6227020800.0,
    87178291200.0,
    1307674368000.0,
    20922789888000.0,
    355687428096000.0,
    6402373705728000.0,
    121645100408832000.0,
    2432902008176640000.0,
    51090942171709440000.0,
    1124000727777607680000.0,
    25852016738884976640000.0,
    620448401733239439360000.0,
    15511210043330985984000000.0,
    403291461126605635584000000.0,
    10888869450418352160768000000.0,
    304888344611713860501504000000.0,
    8841761993739701954543616000000.0,
    265252859812191058636308480000000.0,
    8222838654177922817725562880000000.0,
};

static const double HALF_PI = 0x1.921fb54442d18p+0;
static const double HALF_PI_LO = 0x1.1a62633145c07p-54;
static const double LN2 = 0x1.62e42fefa39efp-1, LN2_LO = 0x1.abc9e3b39803fp-56;

/* Adding this rounds |x| < 2^51 to an integer, and leaves that integer in the low bits. */
static const double ROUNDER = 0x1.8p52;

/* exp(ix) for |x| <= 2e15, with an absolute error of about one rounding.
 *
 * x = n pi/2 + r. The first fused step is exact, and the third part of pi/2 would add 2e-18 at
 * most. n can be off by a fraction at the top of the range, so the series allows |r| <= 1.2. */
INLINE clanes cis(twofold x)
{
    lanes shifted = x.hi * (1 / HALF_PI) + ROUNDER;
    lanes n = shifted - ROUNDER;
    lanes r = fused(n, splat(-HALF_PI), x.hi) + mul_add(n, splat(-HALF_PI_LO), x.lo);

    lanes w = -r * r, odd = splat(0), even = splat(0);
#pragma GCC unroll 9
    for (int m = 18; m >= 2; m -= 2) {
        odd = mul_add(odd, w, splat(1 / FACTORIAL[m + 1]));
        even = mul_add(even, w, splat(1 / FACTORIAL[m]));
    }
    clanes z = {mul_add(even, w, splat(1)), mul_add(odd * w, r, r)};

    lane_ints quadrant = to_bits(shifted);
    z = c_choose((quadrant & 1) != 0, times_i(z), z);
    return c_scale(choose((quadrant & 2) != 0, splat(-1), splat(1)), z);
}

/* log|x| for finite x, to about one ulp, also where |x| is close to 1. It gives 0 at x = 0, where
 * every caller multiplies the logarithm by something that vanishes.
 *
 * |x| = 2^e (1 + f) with 1 + f in [1/sqrt(2), sqrt(2)), and log(1 + f) = 2 atanh(f/(2 + f)). */
INLINE lanes log_abs(twofold x)
{
    static const int64_t MANTISSA = (INT64_C(1) << 52) - 1;

    lanes hi = choose(x.hi == 0, splat(1), x.hi);
    mask subnormal = magnitude(hi) < 0x1p-1022;
    lane_ints bits = to_bits(magnitude(choose(subnormal, hi * 0x1p54, hi)));
    lanes m = from_bits((bits & MANTISSA) | to_bits(splat(1)));
    lanes e = from_bits((bits >> 52) | to_bits(splat(ROUNDER))) - (ROUNDER + 1023);
    mask high = m > 1.4142135623730951;
    e += choose(high, splat(1), splat(0)) - choose(subnormal, splat(54), splat(0));

    lanes f = choose(high, m * 0.5, m) - 1;
    lanes s = f / (2 + f), w = s * s, series = splat(0);
#pragma GCC unroll 11
    for (int j = 11; j >= 1; j--)
        series = mul_add(series, w, splat(2.0 / (2 * j + 1)));
    lanes small = mul_add(e, splat(LN2_LO), x.lo / hi) - s * (f - w * series);
    return fused(e, splat(LN2), f + small);
}

/* exp(x) = scale (1 + rest) for x from -708 to 709. x = n log 2 + r, and r^14/14! is under 5e-18.
 */
typedef struct {
    lanes scale, rest;
} exp_parts;

INLINE exp_parts parts_of_exp(lanes x)
{
    lanes shifted = x * (1 / LN2) + (ROUNDER + 1023), n = shifted - (ROUNDER + 1023);
    lanes r = mul_add(n, splat(-LN2_LO), fused(n, splat(-LN2), x)), square = r * r;
    /* In three short chains, which the processor can run side by side. */
    lanes parts[3];
    for (int m = 2; m <= 10; m += 4)
        parts[m / 4] =
            mul_add(mul_add(r, splat(1 / FACTORIAL[m + 3]), splat(1 / FACTORIAL[m + 2])), square,
                    mul_add(r, splat(1 / FACTORIAL[m + 1]), splat(1 / FACTORIAL[m])));
    lanes fourth = square * square,
          series = mul_add(mul_add(parts[2], fourth, parts[1]), fourth, parts[0]);
    return (exp_parts){from_bits((to_bits(shifted) & 2047) << 52), mul_add(series, square, r)};
}

/* To about one ulp. */
INLINE lanes exponential(lanes x)
{
    exp_parts e = parts_of_exp(x);
    return (1 + e.rest) * e.scale;
}

/* The angle of x + iy, to three ulps, for finite parts that are not both 0. By symmetry it comes to
 * atan(t) with |t| <= tan(pi/8), where t^42/43 is under 2e-18. */
INLINE lanes angle_of(lanes y, lanes x)
{
    mask is_steep = magnitude(y) > magnitude(x);
    lanes low = magnitude(choose(is_steep, x, y)), high = magnitude(choose(is_steep, y, x));
    mask is_middle = low > 0.41421356237309503 * high;
    lanes t = choose(is_middle, low - high, low) / choose(is_middle, low + high, high);
    lanes w = -t * t, series = splat(0);
#pragma GCC unroll 20
    for (int j = 20; j >= 1; j--)
        series = mul_add(series, w, splat(1.0 / (2 * j + 1)));
    lanes angle = mul_add(series * w, t, t);
    angle = choose(is_middle, HALF_PI / 2 + (angle + HALF_PI_LO / 2), angle);
    angle = choose(is_steep, HALF_PI - (angle - HALF_PI_LO), angle);
    angle = choose(x < 0, 2 * HALF_PI - (angle - 2 * HALF_PI_LO), angle);
    return choose(y < 0, -angle, angle);
}

#endif
