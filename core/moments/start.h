/* The starting value G = i kappa xi_0, from the sine and cosine integrals.
 *
 * Integration by parts with d = x - alpha gives G = H(top) - H(bottom), where
 *
 *     H = exp(ik alpha) [ log(d^2) (exp(iz) - 1) + 2 Cin(z) - 2i Si(z) ],    z = k d,
 *
 * and Cin(z) = gamma + log|z| - Ci|z|. This is the paper's pair of closed forms in one: H vanishes
 * at d = 0, has no division by k, and holds for alpha outside. The absolute error is a few
 * roundings of the larger end value of the kernel. */
#ifndef FILON_START_H
#define FILON_START_H

#include "frame.h"
#include "special/knots.h"

/* Up to here no term of the Taylor series exceeds 4, and 31 terms reach 1e-18. */
static const double TAYLOR_LIMIT = FIRST_KNOT;
/* From here 15 terms of each asymptotic series reach 1e-17. */
static const double ASYMPTOTIC_LIMIT = LAST_KNOT;

/* H for small z, in the form above. */
INLINE clanes end_term_small(lanes z, lanes L, clanes wave_at_alpha)
{
    lanes w = -z * z, si = splat(0), cin = splat(0);
#pragma GCC unroll 15
    for (int m = 30; m >= 2; m -= 2) {
        si = mul_add(si, w, splat(1 / ((m + 1) * FACTORIAL[m + 1])));
        cin = mul_add(cin, w, splat(1 / (m * FACTORIAL[m])));
    }
    clanes integrals = {-2 * cin * w, -2 * mul_add(si * w, z, z)};
    clanes half = cis((twofold){z / 2, splat(0)});
    clanes wave_less_one = c_scale(2 * half.im, times_i(half));
    return c_mul(wave_at_alpha, c_scale_add(L, wave_less_one, integrals));
}

/* The auxiliary functions g + i f (see knots.h), by their asymptotic series. */
INLINE clanes auxiliary_far(lanes z)
{
    lanes inverse = 1 / z, w = -inverse * inverse, f = splat(0), g = splat(0);
#pragma GCC unroll 15
    for (int m = 28; m >= 0; m -= 2) {
        f = mul_add(f, w, splat(FACTORIAL[m]));
        g = mul_add(g, w, splat(FACTORIAL[m + 1]));
    }
    return (clanes){-g * w, f * inverse};
}

/* The same from the nearest knot, by the Taylor series that (g + i f)' = -i (g + i f) - 1/z gives.
 * The step is at most 1/32 of z, so 11 terms reach 1e-17. */
INLINE clanes auxiliary_middle(lanes z)
{
    const filon_complex *knots = filon_auxiliary_knots();
    lanes knot = ((z * KNOTS_PER_UNIT + ROUNDER) - ROUNDER) / KNOTS_PER_UNIT;
    clanes start = c_zero(), change = c_zero();
    for (int i = 0; i < LANES; i++) {
        filon_complex value = knots[(int)((LANE(knot, i) - FIRST_KNOT) * KNOTS_PER_UNIT)];
        LANE(start.re, i) = value.re;
        LANE(start.im, i) = value.im;
    }
    clanes term = start;
    lanes step = z - knot, ratio = -step / knot, power = ratio;
#pragma GCC unroll 11
    for (int n = 1; n <= 11; n++, power *= ratio) {
        term = c_scale_add(step * (-1.0 / n), times_i(term), (clanes){power * (1.0 / n), splat(0)});
        change = c_add(change, term);
    }
    return c_add(start, change);
}

/* H for the other z, less the term 2 (gamma + log|k|) exp(ik alpha), which both ends share. */
INLINE clanes end_term_large(lanes z, const frame_end *end, clanes wave_at_alpha, mask wanted)
{
    lanes size = magnitude(z), sign = choose(z < 0, splat(-1), splat(1));
    mask middle = wanted & (size < ASYMPTOTIC_LIMIT);
    clanes aux = c_zero();
    if (any(size >= ASYMPTOTIC_LIMIT))
        aux = auxiliary_far(size);
    if (any(middle))
        aux = c_choose(middle, auxiliary_middle(choose(middle, size, splat(FIRST_KNOT))), aux);
    clanes with_end = {end->L + 2 * aux.re, 2 * sign * aux.im};
    return c_scale_add(-2 * HALF_PI * sign, times_i(wave_at_alpha), c_mul(end->E, with_end));
}

/* H, less the shared term where *large is set. */
INLINE clanes end_term(const frame *fr, const frame_end *end, clanes wave_at_alpha, mask wanted,
                       mask *large)
{
    lanes z = fr->k * end->offset;
    mask small = wanted & (magnitude(z) < TAYLOR_LIMIT);
    *large = wanted & (small == 0);
    clanes H = c_zero();
    if (any(small))
        H = end_term_small(choose(small, z, splat(0)), end->L, wave_at_alpha);
    if (any(*large))
        H = c_choose(*large, end_term_large(z, end, wave_at_alpha, *large), H);
    return H;
}

/* G in the wanted lanes, which must have tau < 2 so that the phase k alpha is in range. */
INLINE clanes starting_value(const frame *fr, mask wanted)
{
    static const double EULER_GAMMA = 0.57721566490153286061;
    clanes wave_at_alpha = cis(exact_product(fr->k, choose(wanted, fr->alpha, fr->top.x)));
    mask top_large, bottom_large;
    clanes G = c_sub(end_term(fr, &fr->top, wave_at_alpha, wanted, &top_large),
                     end_term(fr, &fr->bottom, wave_at_alpha, wanted, &bottom_large));
    /* The bottom end is the farther from alpha, so it alone can be large by itself. */
    mask unpaired = bottom_large & (top_large == 0);
    if (any(unpaired)) {
        lanes shared = 2 * (EULER_GAMMA + log_abs((twofold){fr->k, splat(0)}));
        G = c_choose(unpaired, c_scale_add(-shared, wave_at_alpha, G), G);
    }
    return G;
}

#endif
