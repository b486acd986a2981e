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

static bool within_limits(long double order, long double x)
{
    long double v = fabsl(order);
    if (!isfinite(v) || !(x >= 0))
        return false;
    return v <= SPECIAL_MAX_ORDER || x <= v / 2 || v / x <= SPECIAL_MAX_ORDER / v;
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
    return (bessel_pair){wanted & FIRST ? filon_boost_j(v, x) : 0,
                         wanted & SECOND ? filon_boost_y(v, x) : 0};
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
    bessel_pair pair = ordinary(-order, x, is_whole(order) ? wanted : BOTH);
    special_complex t = half_turns(-order);
    return (special_complex){t.re * pair.first - weighted(t.im, pair.second),
                             t.im * pair.first + weighted(t.re, pair.second)};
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
    bessel_pair pair = ordinary(fabsl(order), x, BOTH);
    special_complex t = order < 0 ? product(turn(-x), half_turns(-order)) : turn(-x);
    return (special_complex){t.re * pair.first - weighted(t.im, pair.second),
                             t.im * pair.first + weighted(t.re, pair.second)};
}

/* I exp(-shift) and K exp(shift), where the shift is 0 or x. */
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
    bessel_pair pair = modified(-order, x, shift, BOTH);
    /* K exp(shift) may overflow where K exp(-shift) does not. */
    long double k = shift == 0 ? pair.second : modified(-order, x, 0, SECOND).second;
    return pair.first + 2 / PI * half_turns(-order).im * k * expl(-shift);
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
