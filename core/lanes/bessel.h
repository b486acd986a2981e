/* The Bessel functions on one vector.
 *
 * Far out each is Hankel's expansion, and near 0 a series. In between, fitted amplitudes give the
 * two lowest orders, and the recurrence climbs from there. That is stable for Y and K, and for J
 * while the order is below x. Otherwise J and I come from the Wronskian with Y and K. A vector pays
 * only for the ranges that its lanes are in. */
#ifndef FILON_LANES_BESSEL_H
#define FILON_LANES_BESSEL_H

#include "order.h"

/* exp(-i pi (v/2 + 1/4)) */
INLINE clanes lag_of(lanes v)
{
    twofold quarters = exact_sum(-v, splat(-0.5)),
            angle = exact_product(quarters.hi, splat(HALF_PI));
    return cis((twofold){angle.hi, angle.lo + quarters.hi * HALF_PI_LO + quarters.lo * HALF_PI});
}

/* sqrt(2/(pi x)) exp(ix) */
INLINE clanes carrier(bessel_order *o, lanes x, lanes inverse)
{
    if (!o->has_turns) {
        o->turn = lag_of(o->v);
        o->first_turn = o->is_low ? o->turn : lag_of(o->m);
        o->has_turns = true;
    }
    return c_scale(root(inverse * (1 / HALF_PI)), unit_turn(x));
}

INLINE estimate part_of_wave(clanes wave, bool is_second, lanes ulps)
{
    return (estimate){is_second ? wave.im : wave.re, magnitude(wave.re) + magnitude(wave.im), ulps};
}

/* J, or Y if `is_second`, from WAVE_FROM on. */
static estimate wave_between(bessel_order *o, lanes x, bool is_second, mask wanted)
{
    if (!o->has_amplitudes)
        need_amplitudes(o, filon_wave_fits(), 2, o->is_low);
    lanes inverse = 1 / x, t = 2 * WAVE_FROM * WAVE_FROM * inverse * inverse - 1;
    clanes wave = carrier(o, x, inverse);
    wave = c_mul(wave, o->first_turn);
    clanes first = c_mul(wave, (clanes){amplitude_at(o->amplitudes[0], t),
                                        amplitude_at(o->amplitudes[1], t) * inverse});
    if (o->is_low)
        return part_of_wave(first, is_second, splat(6));
    clanes second = c_mul(wave, (clanes){amplitude_at(o->amplitudes[3], t) * inverse,
                                         -amplitude_at(o->amplitudes[2], t)});
    neighbours j = climb(o, (neighbours){first.re, second.re}, inverse, -1);
    neighbours y = climb(o, (neighbours){first.im, second.im}, inverse, -1);
    estimate result = part_of_wave((clanes){j.at, y.at}, is_second, 8 + 2 * o->n);
    wanted &= x < o->v;
    if (is_second || !any(wanted))
        return result;
    lanes value = inverse / (HALF_PI * (ratio_to_next(o, inverse, -1, wanted) * y.at - y.next));
    return estimate_where(wanted, (estimate){value, value, 16 + 3 * o->n}, result);
}

static estimate first_kind_near(bessel_order *o, lanes x)
{
    return power_series(o, x, -1);
}

static estimate second_kind_near(bessel_order *o, lanes x)
{
    lanes ulps, y = climb(o, temme_series(o, x, -1, &ulps), 1 / x, -1).at;
    return (estimate){y, magnitude(y) + 0.5, ulps + 4 * x * x + 2 * o->n};
}

/* Lanes that a range does not want get an x that is in it. Reducing x fails beyond 2e15. */
INLINE estimate ordinary(bessel_order *o, lanes x, bool is_second)
{
    mask is_far = x >= o->hankel_from;
    estimate y = {x, x, x};
    if (any(is_far)) {
        lanes inverse = choose(is_far, 1 / x, splat(0));
        clanes wave = carrier(o, x, inverse);
        wave = c_mul(c_mul(wave, o->turn), hankel_sums(o, inverse, -1));
        y = part_of_wave(wave, is_second, only_if(x <= 2e15, 8 + x * 0x1p-48));
        if (!any(is_far == 0))
            return y;
    }
    mask is_near = x * x <= WAVE_FROM * WAVE_FROM + (is_second ? 0 : 4) * o->v;
    mask is_between = (is_near | is_far) == 0;
    if (any(is_between))
        y = estimate_where(is_between, wave_between(o, x, is_second, is_between), y);
    if (!any(is_near))
        return y;
    x = choose(is_near, x, splat(0x1p-10));
    return estimate_where(is_near, is_second ? second_kind_near(o, x) : first_kind_near(o, x), y);
}

/* v/x, which is 0 at the order 0. */
INLINE lanes order_over(const bessel_order *o, lanes x)
{
    return o->v / larger(x, splat(0x1p-1074));
}

INLINE cell bessel_j(bessel_order *o, cell a)
{
    lanes x = magnitude(a.value), slope = any(o->v != 0) ? 1.1 + order_over(o, x) : splat(1.1);
    lanes change = choose(a.error == 0, a.error, a.error * slope);
    return reflected(o, with_errors(o, ordinary(o, x, false), x, change), a.value);
}

INLINE cell bessel_y(bessel_order *o, cell a)
{
    lanes x = a.value, change = only_if(x > 0, a.error * 1.1 + a.error / x * (o->v + 1));
    return with_errors(o, ordinary(o, x, true), x, change);
}

/* K exp(x) at v and v + 1, from DECAY_FROM on; but only the first if `is_enough`. */
static neighbours decay_between(bessel_order *o, lanes inverse, bool is_enough)
{
    if (!o->has_amplitudes)
        need_amplitudes(o, filon_decay_fit(), 1, is_enough);
    lanes t = 2 * DECAY_FROM * inverse - 1, scale = root(HALF_PI * inverse);
    lanes first = scale * amplitude_at(o->amplitudes[0], t);
    if (is_enough)
        return (neighbours){first, first};
    return climb(o, (neighbours){first, scale * amplitude_at(o->amplitudes[1], t)}, inverse, 1);
}

INLINE cell bessel_k_scaled(bessel_order *o, cell a)
{
    lanes x = a.value, inverse = 1 / x, y = x, ulps = splat(4);
    mask is_near = x <= DECAY_FROM;
    if (any(is_near == 0))
        y = decay_between(o, inverse, o->is_low).at;
    if (any(is_near)) {
        lanes small = choose(is_near & (x > 0), x, splat(0x1p-10)), own;
        lanes near = climb(o, temme_series(o, small, 1, &own), inverse, 1).at;
        y = choose(is_near, near * exponential(small), y);
        ulps = choose(is_near, own + 12 * x * x, ulps);
    }
    lanes change = only_if((x > 0) & (x < 1e300), a.error * inverse * (o->v + 1));
    return with_errors(o, (estimate){y, y, ulps + 1.5 * o->n}, x, change);
}

/* I exp(-x), from HANKEL_FROM on. */
static estimate growth_beyond(bessel_order *o, lanes x, mask wanted)
{
    mask is_far = wanted & (x >= o->hankel_from);
    lanes inverse = 1 / x;
    clanes parts = hankel_sums(o, choose(is_far, inverse, splat(0)), 1);
    lanes y = (parts.re - parts.im) * root(inverse * (0.25 / HALF_PI));
    lanes ulps = 4 + 24 * smaller(o->v * o->v * inverse, splat(2));
    wanted &= is_far == 0;
    if (any(wanted)) {
        neighbours k = decay_between(o, inverse, false);
        y = choose(wanted, inverse / (k.next + ratio_to_next(o, inverse, 1, wanted) * k.at), y);
        ulps = choose(wanted, 16 + 2 * o->n, ulps);
    }
    return (estimate){y, y, only_if(x < 1e300, ulps)};
}

INLINE cell bessel_i(bessel_order *o, cell a, bool is_scaled)
{
    lanes x = magnitude(a.value);
    mask is_near = x < HANKEL_FROM, is_beyond = is_near == 0;
    estimate y = {x, x, x};
    if (any(is_beyond))
        y = growth_beyond(o, x, is_beyond);
    if (any(is_near))
        y = estimate_where(is_near, power_series(o, choose(is_near, x, splat(0)), 1), y);
    if (any(is_scaled ? is_near : is_beyond)) {
        lanes exponent = is_scaled ? choose(is_near, -x, splat(0)) : choose(is_near, splat(0), x);
        y.size = y.value *= overflowing(exponent, exponential(exponent));
        y.ulps += 2;
    }
    lanes slope = order_over(o, x) + (is_scaled ? 1 / larger(x, splat(1)) : splat(1));
    lanes change = choose(a.error == 0, a.error, a.error * slope);
    return reflected(o, with_errors(o, y, x, change), a.value);
}

#endif
