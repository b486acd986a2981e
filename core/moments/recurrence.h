/* The three-term recurrence that all the moments obey, solved stably for every n and kappa.
 *
 * Let x_n and y_n be the integrals over [-1, 1] of T_n and U_n against v(t) exp(i kappa t). The
 * identity 2 T_n = U_n - U_{n-2} and integration by parts give
 *
 *     x_n = (y_n - y_{n-2})/2,    i kappa x_n + n y_{n-1} = R_n,    x_0 = y_0,    y_{-1} = 0,
 *
 * where only R_n depends on v. With v = 1, x and y are the paper's omega and rho; with the
 * logarithm they are xi and eta.
 *
 * Below the turning point n = |kappa| the recurrence runs forward (the paper's Algorithm II).
 * Beyond it that is unstable, and the rows form a diagonally dominant tridiagonal system (Algorithm
 * III). The system is closed with 0, so far past the last moment wanted that the error has died out
 * on its way back. It has no division by kappa; at kappa = 0 it is diagonal, and Algorithm I.
 *
 * Lanes turn at different rows, so each loop covers the rows that any lane needs, and chooses. */
#ifndef FILON_RECURRENCE_H
#define FILON_RECURRENCE_H

#include "base/lanes.h"

#include <stddef.h>

/* Rows first..last of the recurrence. The arrays are indexed by n - first.
 *
 * After elimination, row n reads y_n = p_n - i q_n y_{n+1}, where p_n = r_n R_{n+1} + i q_n
 * p_{n-1}, r_n is the inverse of the pivot, and q_n = r_n kappa/2. */
typedef struct {
    lanes kappa;
    ptrdiff_t first, last;
    ptrdiff_t end;       /* the closing row, at or past `last` */
    lanes turn;          /* the first y_n that is not computed forward */
    ptrdiff_t turn_low;  /* the least turn, */
    ptrdiff_t turn_high; /* and the greatest */
    lanes *r;            /* depends on kappa alone, so that right-hand sides share it */
    /* Large tables are bound by memory traffic, so y is stored only around the turns and `last`.
     * y[-2] and y[-1] hold the two values before `first`. */
    clanes *y;
} recurrence;

/* Closing takes at most 24 + 14 kappa^(1/3) rows. This line lies above that curve. */
INLINE size_t closing_rows(size_t largest_turn)
{
    return 200 + largest_turn / 64;
}

/* Eliminates until a change in the closing value would not reach row `last` in any lane.
 *
 * A pivot is the ratio of two leading minors, whose recurrence need not wait for a division. Near
 * the turning point that recurrence rounds badly, so up to row 3/2 kappa it starts afresh in every
 * row; after that, just often enough that the minors cannot overflow. */
INLINE void eliminate_pivots(recurrence *rec, mask solving)
{
    static const double FADED_OUT = 0x1p-56;
    lanes half = choose(solving, rec->kappa / 2, splat(0));
    lanes minor = splat(1), coupling = splat(0), reach = splat(1);
    ptrdiff_t n = rec->turn_low, well_past = 2 + (ptrdiff_t)(3 * largest_lane(magnitude(half)));
    for (lanes row = splat((double)n); any(reach > FADED_OUT); n++, row += 1) {
        lanes next = mul_add(row + 1, minor, -half * coupling);
        lanes r = rec->r[n - rec->first] = minor / next;
        lanes q = choose(row >= rec->turn, half * r, splat(0));
        if (n < well_past || n % 32 == 0) {
            coupling = q;
            minor = splat(1);
        } else {
            coupling = half * minor;
            minor = next;
        }
        if (n >= rec->last)
            reach = choose(reach > FADED_OUT, reach * magnitude(q), splat(0));
    }
    rec->end = n;
}

/* Chooses the turning and closing rows. */
INLINE void recurrence_plan(recurrence *rec, ptrdiff_t first, ptrdiff_t last)
{
    rec->first = first;
    rec->last = rec->end = last;
    rec->turn_low = rec->turn_high = last + 1;
    rec->turn = splat((double)last + 1);
    mask solving = magnitude(rec->kappa) < rec->turn;
    if (!any(solving))
        return;

    lanes turn = splat(INFINITY);
    for (int i = 0; i < LANES; i++)
        if (LANE(solving, i)) {
            ptrdiff_t row = (ptrdiff_t)fabs(LANE(rec->kappa, i));
            LANE(turn, i) = (double)(row > first ? row : first);
        }
    rec->turn = turn;
    rec->turn_low = (ptrdiff_t)smallest_lane(turn);
    eliminate_pivots(rec, solving);
    rec->turn = choose(solving, turn, splat((double)rec->end + 1));
    rec->turn_high = (ptrdiff_t)largest_lane(rec->turn);
}

/* y_{n-2} and y_{n-1}, on the way forward. */
typedef struct {
    clanes before, previous;
} last_two;

/* x_n = (R_n - n y_{n-1})/(i kappa), given n/kappa and -1/kappa. Dividing n by kappa in every row
 * matters: a rounded 1/kappa would shift the frequency itself, and cost two digits near the turning
 * point. */
INLINE clanes step_forward(last_two *y, lanes ratio, lanes inverse, clanes R)
{
    clanes moment = times_i(c_scale_add(ratio, y->previous, c_scale(inverse, R)));
    *y = (last_two){y->previous, c_scale_add(splat(2), moment, y->before)};
    return moment;
}

/* x_0, which is y_0 too. */
INLINE clanes start_forward(last_two *y, lanes inverse, clanes R)
{
    *y = (last_two){c_zero(), c_scale(inverse, times_i(R))};
    return y->previous;
}

/* Whether no lane turns within the rows that are planned. */
INLINE bool is_all_forward(const recurrence *rec)
{
    return rec->turn_low > rec->last;
}

INLINE void run_forward(const recurrence *rec, clanes *x)
{
    clanes *y = rec->y;
    lanes kappa = choose(magnitude(rec->kappa) < 1, splat(1), rec->kappa);
    lanes inverse = -1 / kappa;
    ptrdiff_t j = 0;
    last_two last = {y[-2], y[-1]};
    if (rec->first == 0) {
        x[0] = y[0] = start_forward(&last, inverse, x[0]);
        j = 1;
    }
    ptrdiff_t shared = rec->turn_low - rec->first, stop = rec->turn_high - rec->first;
    lanes n = splat((double)(rec->first + j));
#pragma GCC unroll 2
    for (; j < stop; j++, n += 1) {
        clanes moment = step_forward(&last, n / kappa, inverse, x[j]);
        x[j] = LANES == 1 || j < shared ? moment : c_choose(n < rec->turn, moment, x[j]);
        if (j + 2 >= shared)
            y[j] = last.previous;
    }
}

/* `solved` in the lanes that have turned by index j, where one at least has; else *forward. */
INLINE clanes if_turned(const recurrence *rec, ptrdiff_t j, clanes solved, const clanes *forward)
{
    return LANES == 1 || rec->first + j >= rec->turn_high
               ? solved
               : c_choose(rec->turn <= (double)(rec->first + j), solved, *forward);
}

/* The Thomas algorithm, on the rows from each lane's turn. p_j takes the place of R_{j+1}. */
INLINE void solve_tridiagonal(const recurrence *rec, clanes *x)
{
    clanes *y = rec->y;
    const lanes *r = rec->r;
    ptrdiff_t start = rec->turn_low - rec->first, end = rec->end - rec->first;
    ptrdiff_t kept = rec->last - rec->first - 1;
    lanes half = rec->kappa / 2;

    clanes p = y[start - 1];
#pragma GCC unroll 2
    for (ptrdiff_t j = start; j < end; j++) {
        p = c_scale_add(half * r[j], times_i(p), c_scale(r[j], x[j + 1]));
        x[j + 1] = if_turned(rec, j, p, &x[j + 1]);
        p = if_turned(rec, j, p, &y[j]);
    }
    /* Each y_j completes the moment two rows up. Below `start`, the y_j are final already. */
    clanes above = c_zero(), two_above = c_zero();
#pragma GCC unroll 2
    for (ptrdiff_t j = end - 1; j >= start - 2; j--) {
        clanes here =
            j < start
                ? y[j]
                : if_turned(rec, j, c_scale_add(-half * r[j], times_i(above), x[j + 1]), &y[j]);
        if (j >= kept || j == 0)
            y[j] = here;
        x[j + 2] = if_turned(rec, j + 2, c_scale(splat(0.5), c_sub(two_above, here)), &x[j + 2]);
        two_above = above;
        above = here;
    }
    if (rec->first == 0)
        x[0] = y[0];
}

/* Replaces R_n by x_n for n = first..end. Those up to `last` are accurate. The error of the rest
 * grows toward `end` no faster than their influence as a right-hand side fades. */
static void recurrence_solve(const recurrence *rec, clanes *x)
{
    if (rec->first == 0)
        rec->y[-2] = rec->y[-1] = c_zero();
    run_forward(rec, x);
    if (!is_all_forward(rec))
        solve_tridiagonal(rec, x);
}

#endif
