/* Debye's expansions (Math. Ann. 67, 1909; DLMF 10.19 and 10.41), which hold where Boost.Math would
 * take time in proportion to x, or overflow on the way. With s^2 = |v^2 - x^2| for J, Y and H, and
 * s^2 = v^2 + x^2 for I and K, each is an elementary factor times
 *
 *     sum over k of c^k P_k(q) / s^k,    c = 1, -1 or -i,    q = v^2 / s^2, or its negative for H,
 *
 * where P_k(p^2) = U_k(p) / p^k. At q = 0 this is Hankel's series. The terms fall like
 * (k - 1)! / (2 reach)^k, where the reach is s, or less near the turning point x = v. The error is
 * that of the factor: a few roundings of its exponent or phase. */
#include "debye.h"

#include "base/locks.h"
#include "turns.h"

/* At the least reach, the last term is below 1e-19. */
enum { TERMS = 26, LEAST_REACH = 32 };

static long double polynomials[TERMS][TERMS];

/* DLMF 10.41.9, for the coefficient of p^(k + 2j) in U_k. */
static void tabulate(void)
{
    polynomials[0][0] = 1;
    for (int k = 0; k + 1 < TERMS; k++) {
        for (int j = 0; j <= k; j++) {
            long double n = k + 2 * j, c = polynomials[k][j];
            polynomials[k + 1][j] += c * (n / 2 + 1 / (8 * (n + 1)));
            polynomials[k + 1][j + 1] -= c * (n / 2 + 5 / (8 * (n + 3)));
        }
    }
}

typedef struct {
    long double even, odd;
} halves;

/* The terms of even and of odd k apart, with c^2 = sign. */
static halves sum_terms(long double q, long double s, long double reach, int sign)
{
    static atomic_bool done;
    run_once(&done, tabulate);
    long double sums[2] = {0, 0}, power = 1, size = 1;
    /* A term may vanish by chance, so it is a bound on it that ends the sum. */
    for (int k = 0; k < TERMS && size > LDBL_EPSILON / 4; k++) {
        long double value = 0;
        for (int j = k; j >= 0; j--)
            value = value * q + polynomials[k][j];
        sums[k % 2] += value * power;
        power *= (k % 2 ? sign : 1) / s;
        size *= 0.6L * (k ? k : 1) / reach;
    }
    return (halves){sums[0], sums[1]};
}

/* sqrt(a^2 - b^2) for a > b, without overflow. */
static long double leg(long double a, long double b)
{
    return a * sqrtl((a - b) / a * (1 + b / a));
}

/* Exact in its leading term both far from the turning point and next to it. */
static long double reach_of(long double s, long double q)
{
    return s / (1 + 3 * q);
}

/* The pair (first exp(-exponent), second exp(exponent)), which overflows only if it must. */
static bessel_pair spread(long double first, long double second, long double exponent)
{
    long double root = expl(exponent / 2);
    return (bessel_pair){first / root / root, second * root * root};
}

bool filon_debye_amplitude(long double v, long double x, special_complex *amplitude)
{
    if (x <= v)
        return false;
    long double s = leg(x, v), q = (v / s) * (v / s), reach = reach_of(s, q);
    if (reach < LEAST_REACH)
        return false;
    halves sum = sum_terms(-q, s, reach, -1);
    /* The phase, s - x - v acos(v/x) - pi/4, is taken in parts that lose nothing to cancellation.
     */
    special_complex drift = turn(v * (atanl(v / s) - v / x / (1 + s / x)));
    special_complex start = product(half_turns(-v / 2), (special_complex){1, -1});
    special_complex series = {sum.even, -sum.odd};
    *amplitude = scaled(product(product(start, drift), series), 1 / (sqrtl(PI) * sqrtl(s)));
    return true;
}

bool filon_debye_ordinary(long double v, long double x, bessel_pair *pair)
{
    if (x >= v)
        return false;
    long double s = leg(v, x), q = (v / s) * (v / s), reach = reach_of(s, q);
    if (reach < LEAST_REACH)
        return false;
    halves sum = sum_terms(q, s, reach, 1);
    long double factor = 1 / (sqrtl(2 * PI) * sqrtl(s));
    *pair = spread(factor * (sum.even + sum.odd), -2 * factor * (sum.even - sum.odd),
                   v * asinhl(s / x) - s);
    return true;
}

bool filon_debye_modified(long double v, long double x, long double shift, bessel_pair *pair)
{
    long double s = fminl(hypotl(v, x), LDBL_MAX);
    if (s < LEAST_REACH)
        return false;
    halves sum = sum_terms((v / s) * (v / s), s, s, 1);
    long double factor = 1 / (sqrtl(2 * PI) * sqrtl(s));
    long double excess = v / s / (1 + x / s); /* (s - x) / v */
    *pair = spread(factor * (sum.even + sum.odd), PI * factor * (sum.even - sum.odd),
                   v * (asinhl(v / x) - excess) - (x - shift));
    return true;
}
