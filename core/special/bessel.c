/* The Bessel functions of real order and argument.
 *
 * For an order v >= 0 and x > 0 they come from Debye's expansions where those hold, and otherwise
 * from Boost.Math, which is left with small v and x and with the turning point x = v. There its
 * time grows like v, and everywhere near it the error does: hence SPECIAL_MAX_ORDER. Negative
 * orders and arguments are reflected (DLMF 10.4.7-8, 10.11.1, 10.27.2-3 and 10.34.1). */
#include "debye.h"
#include "library.h"
#include "turns.h"

/* Boost overflows on the way at tiny x. From here down, only the leading powers of x count. */
#define TINY 0x1p-70L

/* Which of a pair is wanted, since Boost works out each apart. The other may be left 0. */
enum { FIRST = 1, SECOND = 2, BOTH = FIRST | SECOND };

/* Roundings count v times near the turning point, and v^2 / x times above it. Well below it, large
 * orders only overflow or underflow. */
static bool within_limits(long double order, long double x)
{
    long double v = fabsl(order);
    if (!isfinite(v) || !(x >= 0))
        return false;
    return v <= SPECIAL_MAX_ORDER || x <= v / 4 || v / x <= SPECIAL_MAX_ORDER / v;
}

static bool is_whole(long double v)
{
    return v == rintl(v);
}

/* Takes a pair from TINY down to x. The first goes as x^v. The second goes as x^-v, but for a part
 * mix / sin(pi v) of the first, which gives the logarithm at v = 0 and is nothing from v = 1/2. */
static bessel_pair descend(bessel_pair pair, long double v, long double x, long double mix)
{
    if (x == 0)
        return (bessel_pair){v == 0, pair.second * INFINITY};
    long double ratio = TINY / x, growth = powl(ratio, v), span = logl(ratio), part = 0;
    if (v < 0.5L)
        part = mix * (v < TINY * TINY ? span / PI : sinhl(v * span) / sinl(PI * v));
    return (bessel_pair){pair.first / growth, pair.second * growth + part * pair.first};
}

/* Where x^v is nothing beside x^-v, Y is the finite sum in DLMF 10.8.1. There Boost sums two series
 * whose poles at a whole order should cancel, and stops one of them short of its pole. */
static long double neumann(long double v, long double x)
{
    long double square = x * x / 4, term = 1, sum = 1;
    if (x >= 1 || v == 0 || v * logl(square / v) > logl(LDBL_EPSILON))
        return filon_boost_y(v, x);
    /* A term within 1/32 of its pole cancels against the series in x^v, to some hundred roundings.
     */
    for (int k = 1; k < v - 1 / 32.0L && term > LDBL_EPSILON; k++) {
        term *= square / (k * (v - k));
        sum += term;
    }
    return -tgammal(v) / PI * powl(x / 2, -v) * sum;
}

static bessel_pair ordinary(long double v, long double x, int wanted)
{
    bessel_pair pair = {0, 0};
    special_complex amplitude;
    if (isinf(x) || (x > 0 && filon_debye_ordinary(v, x, &pair)))
        return pair;
    if (filon_debye_amplitude(v, x, &amplitude)) {
        special_complex hankel = product(amplitude, turn(x));
        return (bessel_pair){hankel.re, hankel.im};
    }
    if (x < TINY)
        return descend(ordinary(v, TINY, BOTH), v, x, -2 * half_turns(v).re);
    /* Boost's recurrences divide by a function of lower order, which next to one of its zeros may
     * round to exactly 0. Nothing overflows here otherwise, and a neighbour of x serves as well. */
    for (int tries = 0; tries < 4; tries++) {
        pair.first = wanted & FIRST ? filon_boost_j(v, x) : 0;
        pair.second = wanted & SECOND ? neumann(v, x) : 0;
        if (isfinite(pair.first + pair.second))
            break;
        x = nextafterl(x, INFINITY);
    }
    return pair;
}

/* (J + iY) t, where Y may have overflowed. */
static special_complex rotated(bessel_pair pair, special_complex t)
{
    return (special_complex){t.re * pair.first - weighted(t.im, pair.second),
                             t.im * pair.first + weighted(t.re, pair.second)};
}

/* J + iY, which turns by pi v when the order changes sign. */
static special_complex hankel(long double order, long double x, int wanted)
{
    if (!within_limits(order, x))
        return (special_complex){NAN, NAN};
    if (order >= 0) {
        bessel_pair pair = ordinary(order, x, wanted);
        return (special_complex){pair.first, pair.second};
    }
    return rotated(ordinary(-order, x, is_whole(order) ? wanted : BOTH), half_turns(-order));
}

/* J or I at x, over its value at |x|. */
static long double parity(long double order, long double x)
{
    if (x >= 0)
        return 1;
    return is_whole(order) ? half_turns(order).re : NAN;
}

long double filon_bessel_j(long double order, long double x)
{
    return parity(order, x) * hankel(order, fabsl(x), FIRST).re;
}

long double filon_bessel_y(long double order, long double x)
{
    return hankel(order, x, SECOND).im;
}

special_complex filon_hankel_amplitude(long double order, long double x)
{
    special_complex amplitude = {0, 0};
    if (!within_limits(order, x))
        return (special_complex){NAN, NAN};
    if (isinf(x))
        return amplitude;
    if (filon_debye_amplitude(fabsl(order), x, &amplitude))
        return order < 0 ? product(amplitude, half_turns(-order)) : amplitude;
    special_complex t = order < 0 ? product(turn(-x), half_turns(-order)) : turn(-x);
    return rotated(ordinary(fabsl(order), x, BOTH), t);
}

/* I exp(-shift) and K exp(shift), where the shift is 0, x or -x. */
static bessel_pair modified(long double v, long double x, long double shift, int wanted)
{
    bessel_pair pair;
    if (!within_limits(v, x))
        return (bessel_pair){NAN, NAN};
    if (isinf(x))
        return (bessel_pair){shift == 0 ? INFINITY : 0, 0};
    if (x > 0 && filon_debye_modified(v, x, shift, &pair))
        return pair;
    if (x < TINY)
        return descend(modified(v, TINY, 0, BOTH), v, x, PI);
    long double scale = expl(shift);
    return (bessel_pair){wanted & FIRST ? filon_boost_i(v, x) / scale : 0,
                         wanted & SECOND ? filon_boost_k(v, x) * scale : 0};
}

static long double shifted_i(long double order, long double x, long double shift)
{
    if (order >= 0 || is_whole(order))
        return parity(order, x) * modified(fabsl(order), fabsl(x), shift, FIRST).first;
    return modified(-order, x, shift, FIRST).first +
           2 / PI * half_turns(-order).im * modified(-order, x, -shift, SECOND).second;
}

long double filon_bessel_i(long double order, long double x)
{
    return shifted_i(order, x, 0);
}

long double filon_bessel_i_scaled(long double order, long double x)
{
    return shifted_i(order, x, fabsl(x));
}

long double filon_bessel_k(long double order, long double x)
{
    return modified(fabsl(order), x, 0, SECOND).second;
}

long double filon_bessel_k_scaled(long double order, long double x)
{
    return modified(fabsl(order), x, x, SECOND).second;
}
