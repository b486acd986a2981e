/* The order of a Bessel function, and the expansions that J, Y, I and K have in common.
 *
 * An order v is m + n, with |m| <= 1/2 and n whole. Whatever depends on it alone is worked out when
 * a vector first needs it, and serves the rest of the column. */
#ifndef FILON_LANES_ORDER_H
#define FILON_LANES_ORDER_H

#include "gamma.h"

enum { LARGEST_ORDER = 160, HANKEL_TERMS = 24, POWER_TERMS = 64 };

/* A series stops at a term this small. */
#define NEGLIGIBLE 0x1p-57
/* Hankel's expansion gets there within HANKEL_TERMS from this x on, if x is at least v^2/2 too. */
#define HANKEL_FROM 25.0

typedef struct {
    lanes v, m, n, error; /* the error is NaN where the order is out of range */
    lanes hankel_from;
    int most;    /* the largest n */
    bool is_low; /* no order is above 3/2 */

    bool has_ratios, has_turns, has_gammas, has_amplitudes;
    lanes ratios[HANKEL_TERMS];
    clanes turn, first_turn; /* exp(-i pi (v/2 + 1/4)), and the same of m */
    gamma_parts gammas;
    lanes over_factorial;
    lanes amplitudes[4][AMPLITUDE_TERMS];
    int divisors_known;
    lanes divisors[POWER_TERMS];
} bessel_order;

/* A value, and a size against which its error is measured: the envelope, where it oscillates. */
typedef struct {
    lanes value, size, ulps;
} estimate;

/* A function at two orders in a row. */
typedef struct {
    lanes at, next;
} neighbours;

INLINE estimate estimate_where(mask holds, estimate yes, estimate no)
{
    return (estimate){choose(holds, yes.value, no.value), choose(holds, yes.size, no.size),
                      choose(holds, yes.ulps, no.ulps)};
}

static void set_order(bessel_order *o, cell order)
{
    mask is_inside = (order.value >= 0) & (order.value <= LARGEST_ORDER);
    o->v = choose(is_inside, order.value, splat(0));
    o->n = nearest_whole(o->v);
    o->m = o->v - o->n;
    o->error = only_if(is_inside, order.error);
    o->hankel_from = larger(o->v * o->v / 2, splat(HANKEL_FROM));
    o->most = (int)largest_lane(o->n);
    o->is_low = !any(o->v > 1.5);
    o->has_ratios = o->has_turns = o->has_gammas = o->has_amplitudes = false;
    o->divisors_known = 0;
}

static void need_gammas(bessel_order *o)
{
    if (o->has_gammas)
        return;
    o->gammas = parts_of_gamma(o->m);
    o->over_factorial = (o->gammas.even - o->m * o->gammas.odd) / rising(o->m, o->n, o->most);
    o->has_gammas = true;
}

/* The terms in t of each fit at m and at m + 1; or at v alone, in their place, if `at_order`. */
static void need_amplitudes(bessel_order *o, const amplitude_fit *fits, int count, bool at_order)
{
    for (int i = 0; i < (at_order ? count : 2 * count); i++) {
        lanes v = at_order ? o->v : o->m + (double)(i >= count), s = v * v * (8.0 / 9) - 1;
        for (int k = 0; k < AMPLITUDE_TERMS; k++)
            o->amplitudes[i][k] = polynomial(fits[i % count][k], ORDER_TERMS, s);
    }
    o->has_amplitudes = true;
}

INLINE lanes amplitude_at(const lanes *terms, lanes t)
{
    lanes square = t * t, even = splat(0), odd = splat(0);
#pragma GCC unroll 16
    for (int k = AMPLITUDE_TERMS - 2; k > 0; k -= 2) {
        even = mul_add(even, square, terms[k]);
        odd = mul_add(odd, square, terms[k + 1]);
    }
    return mul_add(mul_add(even, t, mul_add(odd, square, terms[1])), t, terms[0]);
}

/* The even and the odd terms of Hankel's expansion (DLMF 10.17.3 and 10.40.2), as the two parts of
 * a number. Each alternates if `sign` is -1. What is left out is within a few times the last. */
INLINE clanes hankel_sums(bessel_order *o, lanes inverse, double sign)
{
    if (!o->has_ratios) {
#pragma GCC unroll 24
        for (int k = 0; k < HANKEL_TERMS; k++)
            o->ratios[k] = (o->v - (k + 0.5)) * (o->v + (k + 0.5)) * (0.5 / (k + 1));
        o->has_ratios = true;
    }
    lanes term = splat(1), even = splat(0), odd = splat(0), turned = sign * inverse;
    for (int k = 0; k < HANKEL_TERMS && any(magnitude(term) > NEGLIGIBLE); k += 2) {
        lanes first = o->ratios[k] * inverse;
        odd = mul_add(term, first, odd);
        term *= first * (o->ratios[k + 1] * turned);
        even += term;
    }
    return (clanes){1 + even, odd};
}

/* (x/2)^v / gamma(v + 1) */
INLINE estimate leading_power(bessel_order *o, lanes x)
{
    need_gammas(o);
    lanes power = splat(1), square = x / 2, ulps = 2 + 1.5 * o->n;
    if (any(o->m != 0)) {
        lanes exponent = o->m * (log_abs((twofold){x, splat(0)}) - LN2);
        power = exponential(exponent);
        ulps += 3 + 2 * magnitude(exponent);
    }
    lane_ints bits = to_bits(o->n + ROUNDER);
    for (int bit = 1; bit <= o->most; bit *= 2, square *= square)
        power = choose((bits & bit) != 0, power * square, power);
    power = choose((x == 0) & (o->v > 0), splat(0), power * o->over_factorial);
    return (estimate){power, power, ulps};
}

/* J if `sign` is -1, and I if it is 1 (DLMF 10.2.2 and 10.25.2). Term k has about 2k roundings. */
INLINE estimate power_series(bessel_order *o, lanes x, double sign)
{
    lanes square = x * x * (sign / 4), term = splat(1), sum = term, size = term, lost = splat(0);
    for (int k = 1; k < POWER_TERMS && any(magnitude(term) > NEGLIGIBLE * size); k++) {
        if (k > o->divisors_known)
            o->divisors[o->divisors_known = k] = 1 / ((double)k * (o->v + (double)k));
        term *= square * o->divisors[k];
        sum += term;
        size += magnitude(term);
        lost += mul_add(magnitude(term), splat(2 * k), magnitude(sum) / 4);
    }
    estimate y = leading_power(o, x);
    return (estimate){y.value * sum, y.size * size, y.ulps + lost / size};
}

/* Y if `sign` is -1, and K if it is 1, at m and m + 1, by Temme's series (J. Comput. Phys. 19, 1975
 * and 21, 1976), which stay regular as m goes to 0. `ulps` gets their accuracy as x goes to 0. */
INLINE neighbours temme_series(bessel_order *o, lanes x, double sign, lanes *ulps)
{
    need_gammas(o);
    lanes m = o->m, even = o->gammas.even, odd = o->gammas.odd;
    lanes span = LN2 - log_abs((twofold){x, splat(0)}), s = m * span;
    lanes f = odd + span * even, p = splat(0.5), q = p, mix = splat(0);
    if (any(m != 0)) {
        lanes less_one = exp_less_one(magnitude(s)), large = less_one + 1, small = 1 / large;
        lanes ratio = choose(s == 0, splat(1), less_one * (1 + small) / (2 * magnitude(s)));
        p = choose(s < 0, small, large) / (2 * (even - m * odd));
        q = choose(s < 0, large, small) / (2 * (even + m * odd));
        f = ((large + small) / 2 * odd + ratio * span * even) / (even * even - m * m * odd * odd);
        lanes sine = sign < 0 ? unit_turn(HALF_PI * m).im : mix;
        mix = choose(m == 0, mix, 2 * sine * sine / m);
    }
    lanes square = x * x * (sign / 4), power = splat(1), first = mul_add(mix, q, f), second = p;
    for (double k = 1; any(magnitude(power) > NEGLIGIBLE * k); k++) { // NOLINT(cert-flp30-c)
        /* f, p and q are kept k! times too large, and `power` as much too small. */
        lanes inverse = k / ((k - m) * (k + m));
        f = (k * f + p + q) * inverse;
        p *= (k + m) * inverse;
        q *= (k - m) * inverse;
        power *= square * (1 / (k * k));
        lanes g = mul_add(mix, q, f);
        first = mul_add(power, g, first);
        second = mul_add(power, p - k * g, second);
    }
    *ulps = 8 + 3 * magnitude(s);
    double scale = sign < 0 ? -1 / HALF_PI : 1;
    return (neighbours){scale * first, scale * second * 2 / x};
}

/* From m up to v, by f(v + 1) = (2v/x) f(v) + sign f(v - 1). */
INLINE neighbours climb(const bessel_order *o, neighbours f, lanes inverse, double sign)
{
    for (int k = 1; k <= o->most; k++) {
        lanes next = mul_add((o->m + (double)k) * (2 * inverse), f.next, sign * f.at);
        mask goes_on = o->n >= (double)k;
        f = (neighbours){choose(goes_on, f.next, f.at), choose(goes_on, next, f.next)};
    }
    return f;
}

/* J(v + 1)/J(v) for x <= v if `sign` is -1, or the same of I, as a continued fraction (DLMF 10.10.1
 * and 10.33.1). Two convergents differ by the reciprocal of their denominators' product. */
INLINE lanes ratio_to_next(const bessel_order *o, lanes inverse, double sign, mask wanted)
{
    lanes order = o->v + 1;
    neighbours above = {splat(0), splat(1)}, below = {splat(1), 2 * order * inverse};
    for (mask goes_on = wanted; any(goes_on); goes_on &= below.at * above.next < 1 / NEGLIGIBLE) {
        order += 1;
        lanes factor = order * (2 * inverse);
        lanes top = mul_add(factor, above.next, sign * above.at);
        lanes bottom = mul_add(factor, below.next, sign * below.at);
        above = (neighbours){above.next, choose(goes_on, top, above.next)};
        below = (neighbours){below.next, choose(goes_on, bottom, below.next)};
    }
    return above.next / below.next;
}

/* The estimate as a cell. `change` bounds what the argument's error does, relative to the size.
 * The slope in the order is the size times about pi/2, or for small x times log(2v/x). */
INLINE cell with_errors(const bessel_order *o, estimate y, lanes x, lanes change)
{
    if (any(o->error != 0))
        change += o->error * (3 + log_abs((twofold){1 + (2 * o->v + 2) / x, splat(0)}));
    lanes relative = mul_add(y.ulps, splat(ULP), if_small(change) + FIT_ERROR);
    return (cell){y.value, mul_add(y.size, relative, splat(2 * DBL_MIN))};
}

/* J and I have a value at a negative x only if the order is known to be whole. */
INLINE cell reflected(const bessel_order *o, cell y, lanes x)
{
    if (!any(x < 0))
        return y;
    mask is_odd = (to_bits(o->n + ROUNDER) & 1) != 0, is_whole = (o->m == 0) & (o->error == 0);
    return (cell){choose((x < 0) & is_odd, -y.value, y.value),
                  only_if((x >= 0) | is_whole, y.error)};
}

#endif
