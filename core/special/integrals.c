/* Functions that are defined by integrals: Si, Ci, E1, Ei, erfcx and the complete elliptic ones.
 *
 * Boost.Math has no Si or Ci, and GSL's have only a double's digits, or fewer at large x. They come
 * from their power series (DLMF 6.6.5-6) and from the continued fraction of E1(-ix) (DLMF 6.9.1).
 * All here are good to some tens of roundings. */
#include "library.h"
#include "turns.h"

/* Up to here the power series loses less than a digit, and its last term is below 1e-23. */
enum { SERIES_END = 4, SERIES_TERMS = 38 };

/* From here on, a term of relative size 1/x or x^-1 log x is below a rounding. */
#define VAST 1e22L

/* Ci + i Si, for 0 <= x <= SERIES_END. */
static special_complex sici_series(long double x)
{
    long double sums[2] = {0, 0}, term = 1;
    for (int n = 1; n <= SERIES_TERMS && fabsl(term) > x * LDBL_EPSILON / 16; n++) {
        term *= (n % 2 ? x : -x) / n;
        sums[n % 2] += term / n;
    }
    return (special_complex){EULER + logl(x) + sums[0], x < 1 / VAST ? x : sums[1]};
}

/* -exp(z) E1(z) = -1/(z + 1 - 1/(z + 3 - 4/(z + 5 - ...))), at z = -ix. */
static special_complex sici_fraction(long double x)
{
    if (x > VAST)
        return (special_complex){-1 / x / x, -1 / x};
    special_complex tail = {0, 0};
    /* After n levels the error is near exp(-sqrt(8 n x)), or n!^2 / x^2n for large x. */
    for (int n = 6 + (int)(280 / x); n >= 0; n--) {
        special_complex level = {2 * n + 1 - tail.re, -x - tail.im};
        tail = scaled(reciprocal(level), n ? n * n : -1);
    }
    return tail;
}

special_complex filon_sici_amplitude(long double x)
{
    if (x > SERIES_END)
        return sici_fraction(x);
    special_complex sum = sici_series(x > 0 ? x : NAN);
    return product((special_complex){sum.re, sum.im - PI / 2}, turn(-x));
}

/* Ci + i Si, for x >= 0. */
static special_complex sici(long double x)
{
    if (!(x > SERIES_END))
        return sici_series(x);
    special_complex wave = product(sici_fraction(x), turn(isinf(x) ? 0 : x));
    return (special_complex){wave.re, wave.im + PI / 2};
}

long double filon_sine_integral(long double x)
{
    return isnan(x) ? x : copysignl(sici(fabsl(x)).im, x);
}

long double filon_cosine_integral(long double x)
{
    return x >= 0 ? sici(x).re : NAN;
}

long double filon_exponential_integral_ei(long double x)
{
    if (isnan(x))
        return x;
    if (fabsl(x) < 1 / VAST)
        return EULER + logl(fabsl(x));
    /* Far beyond the range of exp. */
    if (fabsl(x) > LDBL_MAX_EXP)
        return x > 0 ? INFINITY : 0;
    return filon_boost_ei(x);
}

long double filon_exponential_integral(long double x)
{
    return x >= 0 ? -filon_exponential_integral_ei(-x) : NAN;
}

long double filon_erfcx(long double x)
{
    /* From 10 on, the asymptotic series (DLMF 7.12.1) is within 1e-22 after 20 terms. */
    if (x >= 10) {
        long double sum = 1, step = 0.5L / x / x;
        for (int k = 20; k > 0; k--)
            sum = 1 - (2 * k - 1) * step * sum;
        return sum / sqrtl(PI) / x;
    }
    long double square = x * x, growth = expl(square);
    return isinf(growth) ? growth : erfcl(x) * (1 + fmal(x, x, -square)) * growth;
}

long double filon_elliptic_k(long double complement)
{
    if (!(complement > 0))
        return complement == 0 ? INFINITY : NAN;
    return isinf(complement) ? 0 : filon_boost_rf(complement);
}

long double filon_elliptic_e(long double complement)
{
    if (!(complement >= 0))
        return NAN;
    /* Boost's sum cancels more and more toward both ends. */
    if (complement < 1 / VAST || complement > VAST)
        return sqrtl(fmaxl(1, complement));
    return 2 * filon_boost_rg(complement);
}

/* The series of the integral has no cancellation, and the asymptotic one reaches 1e-21 from 7 on.
 */
long double filon_dawson(long double x)
{
    long double square = x * x, term = 1, sum = 1;
    if (square >= 49) {
        for (int k = 1; k < 49 && term > LDBL_EPSILON / 16; k++)
            sum += term *= (k - 0.5L) / square;
        return sum / 2 / x;
    }
    for (int k = 1; term > LDBL_EPSILON * sum; k++) {
        term *= square / k;
        sum += term / (2 * k + 1);
    }
    return x * sum * expl(-square);
}
