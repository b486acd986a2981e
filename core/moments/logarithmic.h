/* The moments xi_n, the integrals of T_n(t) L E over [-1, 1], for alpha anywhere.
 *
 * Their right-hand side is R_n = [T_n L E] - 2 C_n, where C_n is the (principal value) integral of
 * T_n E/(t - tau). The paper expands C_n as a convolution. But T_{n+1} + T_{n-1} = 2t T_n gives
 *
 *     C_{n+1} - 2 tau C_n + C_{n-1} = 2 omega_n,    C_{-1} = C_1,
 *
 * which costs O(N). For tau <= 1 its solutions oscillate, and it runs forward. For tau = cosh g one
 * of them grows like exp(gn), and once that matters it is solved from both ends instead. */
#ifndef FILON_LOGARITHMIC_H
#define FILON_LOGARITHMIC_H

#include "plain.h"
#include "start.h"

/* Forward up to g N = 3 amplifies rounding errors tenfold at most. */
static const double FORWARD_GROWTH = 3;
/* exp(-37) is below one rounding. With g N > 3, that takes at most 12.4 N rows. */
static const double FADED = 37;
/* From here C_0 is better taken from the solve than from Si and Ci, which begin to cancel. */
static const double REMOTE_TAU = 2;

/* The rows of omega that the two-sided solve holds at a time, past those it keeps. */
INLINE size_t tail_block_rows(size_t N)
{
    return N < 1024 ? 2 * N + 128 : 2176;
}

/* The length of each work array. The tail can turn as late as row 14 N. */
INLINE size_t work_rows(size_t N)
{
    return N + 2 * closing_rows(N) + tail_block_rows(N) + closing_rows(14 * N + 512);
}

typedef struct {
    clanes G;        /* R_0 */
    clanes top;      /* L E at t = 1 */
    clanes bottom;   /* L E at t = -1 */
    clanes twice_C0; /* top - bottom - G */
} boundary;

/* R_n comes from omega_n through Y_n = 2 (C_0 - C_n), which stays finite as alpha reaches the
 * end:
 *
 *     Y_{n+1} - 2 tau Y_n + Y_{n-1} = 4 (gap C_0 - omega_n),    Y_0 = 0,    Y_{-1} = Y_1.
 *
 * From tau = 1/2 it runs in Reinsch's form, on the differences Y_{n+1} - Y_n and with the gap as
 * its coefficient; the plain form would lose n^2 roundings near the end. One update serves both:
 * `carry` is the difference, or -Y_{n-1}. */
typedef struct {
    mask reinsch;
    lanes coefficient;
    clanes constant, Y, carry;
    clanes even_G, odd_G; /* R_n less Y_n */
} right_side;

INLINE mask takes_reinsch(const frame *fr)
{
    return fr->tau > 0.5;
}

/* At n = 1. */
INLINE right_side start_right_side(const frame *fr, const boundary *at, mask reinsch,
                                   clanes omega_0)
{
    right_side s = {.reinsch = reinsch,
                    .constant = c_scale(2 * fr->gap, at->twice_C0),
                    .even_G = at->G,
                    .odd_G = c_scale_add(splat(2), at->bottom, at->G)};
    s.coefficient = choose(s.reinsch, -2 * fr->gap, 2 * fr->tau);
    s.Y = c_scale(splat(0.5), c_scale_add(splat(-4), omega_0, s.constant));
    s.carry = c_choose(s.reinsch, s.Y, c_zero());
    return s;
}

/* Returns R_n, and moves on to n + 1. */
INLINE clanes step_right_side(right_side *s, bool odd, clanes omega)
{
    clanes Y = s->Y, forcing = c_scale_add(splat(-4), omega, s->constant);
    clanes step = c_scale_add(s->coefficient, Y, c_add(s->carry, forcing));
    s->carry = c_choose(s->reinsch, step, c_sub(c_zero(), Y));
    s->Y = c_choose(s->reinsch, c_add(Y, step), step);
    return c_add(odd ? s->odd_G : s->even_G, Y);
}

/* Replaces omega_n by R_n. */
INLINE void forward_right_side(const frame *fr, const boundary *at, mask reinsch, ptrdiff_t end,
                               clanes *x)
{
    right_side side = start_right_side(fr, at, reinsch, x[0]);
    x[0] = at->G;
#pragma GCC unroll 2
    for (ptrdiff_t n = 1; n <= end; n++)
        x[n] = step_right_side(&side, n & 1, x[n]);
}

/* Where all three recurrences run forward, they go row by row together. Each step waits for the one
 * before it, and the processor fills the wait with the other two. */
INLINE void all_forward(const frame *fr, const boundary *at, mask reinsch, size_t N, clanes *xi)
{
    clanes even = c_sub(fr->top.E, fr->bottom.E), odd = c_add(fr->top.E, fr->bottom.E);
    lanes inverse = -1 / fr->kappa, row = splat(1);
    last_two rho, eta;
    right_side side = start_right_side(fr, at, reinsch, start_forward(&rho, inverse, even));
    xi[0] = start_forward(&eta, inverse, at->G);
    for (size_t pair = 1; pair <= N; pair += 2) /* the work arrays have a row to spare */
#pragma GCC unroll 2
        for (size_t i = 0; i < 2; i++, row += 1) {
            lanes ratio = row / fr->kappa;
            clanes omega = step_forward(&rho, ratio, inverse, i ? even : odd);
            xi[pair + i] = step_forward(&eta, ratio, inverse, step_right_side(&side, !i, omega));
        }
}

/* The moments where no lane is two-sided. */
INLINE void one_sided(const frame *fr, const recurrence *rec, const boundary *at, mask reinsch,
                      clanes *xi)
{
    if (is_all_forward(rec)) {
        all_forward(fr, at, reinsch, (size_t)rec->last, xi);
        return;
    }
    plain_moments(fr, rec, xi);
    forward_right_side(fr, at, reinsch, rec->end, xi);
    recurrence_solve(rec, xi);
}

/* r = exp(-g). It needs more than a double when close to 1, since its powers go up to 12 N. */
typedef struct {
    twofold r;
    lanes sinh_g;
} decay;

INLINE decay decay_of(const frame *fr, mask two_sided)
{
    lanes beyond = choose(two_sided, -fr->gap, splat(1e100));
    lanes sinh_g = root(beyond * (beyond + 2));
    lanes r = 1 / (1 + beyond + sinh_g);
    lanes one_less_r = (beyond + sinh_g) * r;
    return (decay){{r, choose(r > 0.5, (1 - r) - one_less_r, splat(0))}, sinh_g};
}

/* r z + w */
INLINE clanes damp(twofold r, clanes z, clanes w)
{
    return c_scale_add(r.hi, z, c_scale_add(r.lo, z, w));
}

/* The row where the powers of r have faded, counting from the last row that `rec` has solved. */
INLINE ptrdiff_t faded_row(const recurrence *rec, lanes r)
{
    return rec->last + 1 + (ptrdiff_t)(FADED / -log(largest_lane(r)));
}

/* Carries omega on toward row `stop`, and returns how many rows that put in `spare`. Going block by
 * block keeps the memory from growing with 1/g. */
INLINE ptrdiff_t next_block(const frame *fr, recurrence *rec, size_t N, ptrdiff_t stop,
                            clanes *spare)
{
    ptrdiff_t first = rec->last + 1, block = (ptrdiff_t)tail_block_rows(N);
    rec->y[-2] = rec->y[first - rec->first - 2];
    rec->y[-1] = rec->y[first - rec->first - 1];
    recurrence_plan(rec, first, first + block <= stop ? first + block - 1 : stop);
    plain_moments(fr, rec, spare);
    return rec->last - first + 1;
}

/* The sum of r^j omega_{last + j} over j >= 1, where `rec` has just solved for omega up to `last`.
 */
INLINE clanes damped_tail(const frame *fr, recurrence *rec, twofold r, size_t N, clanes *spare)
{
    ptrdiff_t stop = faded_row(rec, r.hi);
    clanes sum = c_zero();
    lanes power = splat(1);
    while (rec->last < stop) {
        ptrdiff_t rows = next_block(fr, rec, N, stop, spare);
        clanes part = c_zero();
        for (ptrdiff_t j = 0; j < rows; j++) {
            /* Lanes that have faded stop at 0, short of the slow subnormal numbers. */
            power = choose(power > 0x1p-60, mul_add(power, r.hi, power * r.lo), splat(0));
            part = c_scale_add(power, spare[j], part);
        }
        sum = c_add(sum, part);
    }
    return sum;
}

/* Replaces omega_n by R_n. The recurrence factors into two that each run in their stable direction:
 *
 *     D_{n-1} = r (D_n - 2 omega_n) downward,    C_{n+1} = r C_n + D_n upward.
 *
 * Lanes that are not two-sided take the forward form. `D` is scratch space. */
INLINE void two_sided_right_side(const frame *fr, boundary *at, mask two_sided, decay by,
                                 clanes tail, ptrdiff_t end, clanes *x, clanes *D)
{
    D[end] = c_scale(splat(-2), tail);
    for (ptrdiff_t n = end; n > 0; n--)
        D[n - 1] = damp(by.r, c_scale_add(splat(-2), x[n], D[n]), c_zero());

    mask remote = fr->tau >= REMOTE_TAU;
    clanes C = c_choose(remote, c_scale(1 / by.sinh_g, c_sub(D[0], x[0])),
                        c_scale(splat(0.5), at->twice_C0));
    if (any(two_sided == 0))
        forward_right_side(fr, at, takes_reinsch(fr), end, x);

    clanes even = c_sub(at->top, at->bottom), odd = c_add(at->top, at->bottom);
    for (ptrdiff_t n = 0; n <= end; n++) {
        x[n] = c_choose(two_sided, c_scale_add(splat(-2), C, n & 1 ? odd : even), x[n]);
        C = damp(by.r, C, D[n]);
    }
}

/* xi[n] for n = 0..N. */
INLINE void logarithmic_moments(const frame *fr, recurrence *rec, size_t N, clanes *xi)
{
    mask remote = fr->tau >= REMOTE_TAU;
    boundary at = {.top = c_scale(fr->top.L, fr->top.E),
                   .bottom = c_scale(fr->bottom.L, fr->bottom.E)};
    if (any(remote == 0))
        at.G = starting_value(fr, remote == 0);
    at.twice_C0 = c_sub(c_sub(at.top, at.bottom), at.G);

    recurrence_plan(rec, 0, (ptrdiff_t)N);
    ptrdiff_t end = rec->end;
    /* g^2 is a little under -2 gap. */
    mask two_sided =
        remote | (-2 * fr->gap * ((double)N * (double)N) > FORWARD_GROWTH * FORWARD_GROWTH);
    if (any(two_sided)) {
        decay by = decay_of(fr, two_sided);
        recurrence_plan(rec, 0, end);
        plain_moments(fr, rec, xi);
        clanes tail = damped_tail(fr, rec, by.r, N, xi + end + 1);
        two_sided_right_side(fr, &at, two_sided, by, tail, end, xi, rec->y);
        recurrence_plan(rec, 0, (ptrdiff_t)N);
        recurrence_solve(rec, xi);
    } else if (!any(takes_reinsch(fr))) { /* a constant mask takes the choices out of the loop */
        one_sided(fr, rec, &at, splat(0) != 0, xi);
    } else if (!any(takes_reinsch(fr) == 0)) {
        one_sided(fr, rec, &at, splat(0) == 0, xi);
    } else {
        one_sided(fr, rec, &at, takes_reinsch(fr), xi);
    }
}

#endif
