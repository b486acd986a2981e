/* The digamma function, and the gamma function of a complex argument, which Boost.Math lacks.
 *
 * Gamma comes from Stirling's series (DLMF 5.11.1), after steps to the right, and is reflected into
 * the left half-plane (DLMF 5.5.3). Its size is kept as a logarithm until the end, so nothing
 * overflows on the way. The error is a few roundings of z log z. */
#include "library.h"
#include "turns.h"

/* From here the first term left out of the series is below 1e-21. */
enum { STIRLING_START = 16 };
/* Here the roundings of z log z come to 1e-13, and to a hundredth of a radian. */
#define LAST_DIGITS 2e4L
#define LAST_PHASE 1e15L

/* factor exp(exponent). */
typedef struct {
    special_complex factor, exponent;
} exponential;

/* For Re z >= 0. */
static special_complex stirling(special_complex z)
{
    /* B(2k) / (2k (2k - 1)). */
    static const long double terms[] = {1 / 12.0L,    -1 / 360.0L,       1 / 1260.0L,
                                        -1 / 1680.0L, 1 / 1188.0L,       -691 / 360360.0L,
                                        1 / 156.0L,   -3617 / 122400.0L, 43867 / 244188.0L};
    special_complex inverse = reciprocal(z), square = product(inverse, inverse), sum = {0, 0};
    for (int k = sizeof terms / sizeof *terms - 1; k >= 0; k--) {
        sum = product(sum, square);
        sum.re += terms[k];
    }
    sum = product(sum, inverse);
    special_complex log_less_one = {logl(hypotl(z.re, z.im)) - 1, atan2l(z.im, z.re)};
    special_complex lead = product((special_complex){z.re - 0.5L, z.im}, log_less_one);
    return (special_complex){lead.re + ((logl(2 * PI) - 1) / 2 + sum.re), lead.im + sum.im};
}

/* 1 / gamma(z), for Re z >= 0. */
static exponential inverse_gamma(special_complex z)
{
    special_complex factor = {1, 0};
    for (; z.re < STIRLING_START && fabsl(z.im) < STIRLING_START; z.re++)
        factor = product(factor, z);
    return (exponential){factor, scaled(stirling(z), -1)};
}

/* 1 / value, for a factor of any size but 0. */
static exponential inverted(exponential value)
{
    long double size = hypotl(value.factor.re, value.factor.im);
    special_complex unit = {value.factor.re / size, -value.factor.im / size};
    /* The logarithm costs digits, so it is kept for a factor that has no reciprocal. */
    if (size < LDBL_MIN)
        return (exponential){unit, {-value.exponent.re - logl(size), -value.exponent.im}};
    return (exponential){scaled(unit, 1 / size), scaled(value.exponent, -1)};
}

/* gamma(z) = pi / (-z gamma(-z) sin(pi z)), for Re z < 0. Unlike 1 - z, -z is exact. */
static exponential reflected(special_complex z)
{
    long double height = PI * fabsl(z.im), fall = expm1l(-2 * height);
    special_complex t = half_turns(z.re), opposite = {-z.re, -z.im};
    special_complex sine = {t.im * (1 + fall / 2), t.re * copysignl(fall / 2, z.im)};
    exponential a = inverted((exponential){sine, {height, 0}});
    exponential b = inverted((exponential){opposite, {0, 0}}), c = inverse_gamma(opposite);
    return (exponential){scaled(product(a.factor, product(b.factor, c.factor)), PI),
                         {a.exponent.re + b.exponent.re + c.exponent.re, c.exponent.im}};
}

static long double real_gamma(long double x)
{
    if (x <= 0 && x == rintl(x))
        return half_turns(x).re * INFINITY;
    return tgammal(x);
}

special_complex filon_complex_gamma(special_complex z)
{
    if (z.im == 0)
        return (special_complex){real_gamma(z.re), 0};
    if (isnan(z.re) || isnan(z.im))
        return (special_complex){NAN, NAN};
    long double modulus = hypotl(z.re, z.im);
    /* 1/z - Euler's constant, to within |z|. */
    if (modulus < LDBL_EPSILON)
        return (special_complex){z.re / modulus / modulus - EULER, -z.im / modulus / modulus};
    /* Only the sign of the real part of z (log z - 1) matters, if rounding leaves no doubt of it.
     */
    if (modulus > LAST_PHASE) {
        long double rise = z.re * (logl(fminl(modulus, LDBL_MAX)) - 1);
        long double fall = z.im * atan2l(z.im, z.re);
        if (rise < 0.999L * fall)
            return (special_complex){0, 0};
        return (special_complex){rise > 1.001L * fall ? INFINITY : NAN, NAN};
    }
    exponential value = z.re < 0 ? reflected(z) : inverted(inverse_gamma(z));
    long double root = expl(value.exponent.re / 2);
    special_complex result =
        scaled(scaled(product(value.factor, turn(value.exponent.im)), root), root);
    long double size = hypotl(result.re, result.im);
    if (modulus > LAST_DIGITS && size > 0 && isfinite(size))
        return (special_complex){NAN, NAN};
    return result;
}

long double filon_digamma(long double x)
{
    if (!isfinite(x))
        return x > 0 ? x : NAN;
    if (x > 0)
        return filon_boost_digamma(x);
    if (x == rintl(x))
        return -INFINITY;
    /* DLMF 5.5.4. Boost would round x to 1 - x first, and lose its distance from the pole. */
    special_complex t = half_turns(x);
    return filon_boost_digamma(1 - x) - PI * t.re / t.im;
}
