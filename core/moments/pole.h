/* The moments of a pole at z = alpha + i offset, and of the logarithm of the distance to it.
 *
 * With s for z in the frame, the integrals C_n of T_n E/(t - s) obey
 *
 *     C_{n+1} - 2 s C_n + C_{n-1} = 2 omega_n,    C_{-1} = C_1.
 *
 * For s = cosh g and r = exp(-g), with |r| <= 1, that factors into
 *
 *     C_{n+1} = r C_n + D_n,    D_n = D_{n-1}/r + 2 omega_n,    D_0 = omega_0 + C_0 sinh g.
 *
 * D runs upward while |r|^-N is small, and otherwise downward from where r^n has faded, as in
 * logarithmic.h. Either way C_n is in error by some 10 + n roundings of the largest.
 *
 * The logarithm has the right-hand side R_n = [T_n L E] - C_n(s) - C_n(conj s). The sum of the two
 * is twice the real part for a real omega, so its real and imaginary parts go through in turn. */
#ifndef FILON_POLE_H
#define FILON_POLE_H

#include "expint.h"
#include "logarithmic.h"

#include <complex.h>

/* Below this |r|, C_0 is better taken from the solve than from E1, whose two ends begin to cancel.
 */
static const double REMOTE_DECAY = 0.25;
/* From this many half-widths away the pole is flat, and s is scaled back so that s^2 is finite. */
static const double FLAT_DISTANCE = 1e100;

typedef struct {
    clanes r, inverse_r, sinh_g;
    lanes decay;  /* |r| */
    lanes shrink; /* what s was scaled by, and so what C must be */
    clanes C0[2]; /* for s and its conjugate; unset where remote */
    lanes L_top, L_bottom;
    mask two_sided, remote;
} pole;

INLINE void set_lane(clanes *z, int i, double complex value)
{
    LANE(z->re, i) = creal(value);
    LANE(z->im, i) = cimag(value);
}

INLINE filon_complex lane_of(clanes z, int i)
{
    return (filon_complex){LANE(z.re, i), LANE(z.im, i)};
}

INLINE clanes c_inverse(clanes z)
{
    lanes inverse = 1 / (z.re * z.re + z.im * z.im);
    return (clanes){z.re * inverse, -z.im * inverse};
}

/* s^2 - 1 is formed from the gap, which has all its digits near the end. */
INLINE void place_pole(const frame *fr, int i, double offset, pole *z)
{
    double h = (LANE(fr->top.x, i) - LANE(fr->bottom.x, i)) / 2, d = LANE(fr->top.offset, i);
    double unit = copysign(fmax(fabs(h), fmax(fabs(d), fabs(offset)) / FLAT_DISTANCE), h);
    double gap = d / unit, sigma = offset / unit, tau = gap < 0 ? 1 - gap : LANE(fr->tau, i);
    tau = unit == h ? tau : fabs((h - d) / unit);
    double complex sinh_g = csqrt(-gap * (2 - gap) - sigma * sigma + 2 * tau * fabs(sigma) * I);
    sinh_g = sigma < 0 ? conj(sinh_g) : sinh_g;
    set_lane(&z->sinh_g, i, sinh_g);
    set_lane(&z->inverse_r, i, tau + sigma * I + sinh_g);
    LANE(z->shrink, i) = h / unit;
}

/* log(r^2), or 0 where r is, to go with the finite part. */
INLINE double log_distance(double x, double alpha, double offset)
{
    twofold_real r = twofold_hypot(twofold_exact_sum(x, -alpha), offset);
    return r.hi == 0 ? 0 : 2 * (log(r.hi) + r.lo / r.hi);
}

INLINE void start_pole(const frame *fr, int i, double offset, clanes wave_at_alpha,
                       bool logarithmic, pole *z)
{
    double top = LANE(fr->top.x, i), bottom = LANE(fr->bottom.x, i), alpha = LANE(fr->alpha, i);
    pole_waves waves = {lane_of(fr->bottom.E, i), lane_of(fr->top.E, i), lane_of(wave_at_alpha, i)};
    bool remote = LANE(z->remote, i);
    leave_lanes();
    for (int side = 0; side <= logarithmic && !remote; side++) {
        filon_complex C0 = filon_pole_integral(bottom, top, alpha, side ? -offset : offset,
                                               LANE(fr->k, i), &waves);
        LANE(z->C0[side].re, i) = C0.re;
        LANE(z->C0[side].im, i) = C0.im;
    }
    if (logarithmic) {
        LANE(z->L_top, i) = log_distance(top, alpha, offset);
        LANE(z->L_bottom, i) = log_distance(bottom, alpha, offset);
    }
}

/* Lanes past `count` repeat the first problem, as in the frame. */
INLINE void pole_load(pole *z, const frame *fr, const filon_problem *problems, size_t count,
                      size_t N, bool logarithmic)
{
    *z = (pole){.shrink = splat(1)};
    double offsets[LANES];
    leave_lanes();
    for (int i = 0; i < LANES; i++) {
        offsets[i] = problems[(size_t)i < count ? i : 0].offset;
        place_pole(fr, i, offsets[i], z);
    }
    z->r = c_inverse(z->inverse_r);
    z->decay = root(z->r.re * z->r.re + z->r.im * z->r.im);
    z->remote = z->decay < REMOTE_DECAY;
    z->two_sided = z->remote | (z->decay < exp(-FORWARD_GROWTH / (double)N));
    /* Unless remote, alpha is within 2.2 half-widths of the middle, and its phase is in range. */
    clanes wave = cis(exact_product(fr->k, choose(z->remote, fr->top.x, fr->alpha)));
    for (int i = 0; i < LANES; i++)
        start_pole(fr, i, offsets[i], wave, logarithmic, z);
}

/* The sums of r^j Re omega_{last + j} and of r^j Im omega_{last + j} over j >= 1. */
INLINE void pole_tails(const frame *fr, recurrence *rec, const pole *z, size_t N, clanes *spare,
                       clanes tails[2])
{
    lanes rate = choose(z->two_sided, z->decay, splat(0x1p-60)), size = splat(1);
    ptrdiff_t stop = faded_row(rec, rate);
    clanes power = {splat(1), splat(0)};
    while (rec->last < stop) {
        ptrdiff_t rows = next_block(fr, rec, N, stop, spare);
        for (ptrdiff_t j = 0; j < rows; j++) {
            /* Lanes that have faded stop at 0, short of the slow subnormal numbers. */
            power = c_choose(size > 0x1p-60, c_mul(power, z->r), c_zero());
            size = choose(size > 0x1p-60, size * rate, splat(0));
            tails[0] = c_scale_add(spare[j].re, power, tails[0]);
            tails[1] = c_scale_add(spare[j].im, power, tails[1]);
        }
    }
}

typedef enum { WHOLE, REAL_PART, IMAGINARY_PART } omega_part;

INLINE clanes part_of(clanes omega, omega_part part)
{
    return part == WHOLE ? omega : (clanes){part == REAL_PART ? omega.re : omega.im, splat(0)};
}

/* Replaces omega_n by C_n, or one part of it by the real part of that part's C_n. C is C_0 where
 * the pole is not remote, and `D` is scratch space. */
INLINE void solve_pole(const pole *z, omega_part part, clanes C, clanes tail, ptrdiff_t end,
                       clanes *x, clanes *D)
{
    bool two_sided = any(z->two_sided);
    if (two_sided) {
        D[end] = c_scale(splat(-2), tail);
        for (ptrdiff_t n = end; n > 0; n--)
            D[n - 1] = c_mul(z->r, c_scale_add(splat(-2), part_of(x[n], part), D[n]));
        C = c_choose(z->remote, c_mul(c_inverse(z->sinh_g), c_sub(D[0], part_of(x[0], part))), C);
    }
    clanes step = c_sub(c_mul(z->sinh_g, C), part_of(x[0], part));
    for (ptrdiff_t n = 0; n <= end; n++) {
        step = c_scale_add(splat(2), part_of(x[n], part), step);
        if (two_sided)
            step = c_choose(z->two_sided, D[n], step);
        clanes moment = c_scale(z->shrink, C);
        x[n] = part == WHOLE       ? moment
               : part == REAL_PART ? (clanes){moment.re, x[n].im}
                                   : (clanes){x[n].re, moment.re};
        C = c_add(c_mul(z->r, C), step);
        step = c_mul(z->inverse_r, step);
    }
}

/* omega_n up to row `last`, and the tails beyond it. */
INLINE void pole_forcing(const frame *fr, recurrence *rec, const pole *z, size_t N, ptrdiff_t last,
                         clanes *omega, clanes tails[2])
{
    recurrence_plan(rec, 0, last);
    plain_moments(fr, rec, omega);
    tails[0] = tails[1] = c_zero();
    if (any(z->two_sided))
        pole_tails(fr, rec, z, N, omega + last + 1, tails);
}

/* C[n] for n = 0..N. */
INLINE void pole_moments(const frame *fr, recurrence *rec, const pole *z, size_t N, clanes *C)
{
    clanes tails[2];
    pole_forcing(fr, rec, z, N, (ptrdiff_t)N, C, tails);
    solve_pole(z, WHOLE, z->C0[0], c_add(tails[0], times_i(tails[1])), (ptrdiff_t)N, C, rec->y);
}

/* xi[n] for n = 0..N. */
INLINE void offset_logarithmic_moments(const frame *fr, recurrence *rec, const pole *z, size_t N,
                                       clanes *xi)
{
    recurrence_plan(rec, 0, (ptrdiff_t)N);
    ptrdiff_t end = rec->end;
    clanes tails[2], own = c_scale(splat(0.5), z->C0[0]);
    clanes mirrored = {z->C0[1].re / 2, -z->C0[1].im / 2};
    pole_forcing(fr, rec, z, N, end, xi, tails);
    solve_pole(z, REAL_PART, c_add(own, mirrored), tails[0], end, xi, rec->y);
    solve_pole(z, IMAGINARY_PART, times_i(c_sub(mirrored, own)), tails[1], end, xi, rec->y);

    clanes top = c_scale(z->L_top, fr->top.E), bottom = c_scale(z->L_bottom, fr->bottom.E);
    clanes even = c_sub(top, bottom), odd = c_add(top, bottom);
    for (ptrdiff_t n = 0; n <= end; n++)
        xi[n] = c_scale_add(splat(-2), xi[n], n & 1 ? odd : even);
    recurrence_plan(rec, 0, (ptrdiff_t)N);
    recurrence_solve(rec, xi);
}

#endif
