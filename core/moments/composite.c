/* The moments of any kernel, with any `ends`, by a composite rule: pieces.c cuts the interval,
 * terms.h makes a rule of 24 nodes on each piece, and this file sums T_n against it for every n.
 *
 * The number of pieces is O(N + log(wavenumber) + log(1/offset)), and each costs O(N). The error of
 * moment n is some 10 + n roundings of the pieces' sizes, which may be far above the moment's own.
 *
 * This file is compiled once for each ENGINE, with its LANES and flags. */
#include "terms.h"

#include <float.h>

#ifndef ENGINE
#define ENGINE filon_composite_pair
#endif

/* Subnormal numbers would slow the sums fiftyfold. So terms that are close to them count as 0, as
 * does a distance to an end that no T_n can tell from 0. */
static const double LEAST_TERM = 16 * DBL_MIN, LEAST_GAP = 1e-50;

INLINE lanes flushed(lanes x, double least)
{
    return choose(magnitude(x) < least, splat(0), x);
}

static size_t work_bytes(size_t N)
{
    return (N + 1) * (sizeof(clanes) + sizeof(filon_complex));
}

/* Adds the terms times T_n to sums[n]. The recurrence is in Reinsch's form about the nearer end,
 * t = sign, so that it takes the distance to that end, and T_n keeps its digits there. */
INLINE void accumulate(const piece *p, const terms *t, double half_width, size_t N, clanes *sums)
{
    double sign = p->origin.to_high - p->origin.from_low < p->length ? 1 : -1;
    double distance = sign > 0 ? p->origin.to_high : p->origin.from_low;
    clanes term[NODE_VECTORS];
    lanes T[NODE_VECTORS], difference[NODE_VECTORS], coefficient[NODE_VECTORS];
    for (int v = 0; v < NODE_VECTORS; v++) {
        lanes gap = flushed((distance - sign * t->step.v[v]) / half_width, LEAST_GAP);
        term[v] = (clanes){flushed(t->re.v[v], LEAST_TERM), flushed(t->im.v[v], LEAST_TERM)};
        T[v] = splat(1);
        difference[v] = gap;
        coefficient[v] = -2 * gap;
    }
    double parity = 1;
    for (size_t n = 0; n <= N; n++, parity *= sign) {
        clanes sum = c_zero();
#pragma GCC unroll 12
        for (int v = 0; v < NODE_VECTORS; v++) {
            sum = c_scale_add(T[v], term[v], sum);
            difference[v] = mul_add(coefficient[v], T[v], difference[v]);
            T[v] += difference[v];
        }
        sums[n] = c_scale_add(splat(parity), sum, sums[n]);
    }
}

INLINE double sum_of_lanes(lanes x)
{
    double sum = 0;
    for (int i = 0; i < LANES; i++)
        sum += LANE(x, i);
    return sum;
}

/* hypot(x, y) for x, y >= 0, without the cost of its last bit. */
INLINE double root_of_squares(double x, double y)
{
    double ratio = x > y ? y / x : x < y ? x / y : 1;
    return (x > y ? x : y) * sqrt(1 + ratio * ratio);
}

/* The pieces' rounding errors add like random numbers. A piece's own integral is about what a jump
 * of f within it would leave. */
INLINE void measure_piece(const terms *t, moment_sizes *sizes)
{
    clanes sum = c_zero();
    for (int v = 0; v < NODE_VECTORS; v++)
        sum = c_add(sum, (clanes){t->re.v[v], t->im.v[v]});
    double integral = fabs(sum_of_lanes(sum.re)) + fabs(sum_of_lanes(sum.im));
    double terms_size = sum_of_lanes(t->size) + PIECE_NODES * LEAST_TERM / DBL_EPSILON;
    sizes->local = integral > sizes->local ? integral : sizes->local;
    sizes->parts = root_of_squares(sizes->parts, terms_size);
}

/* A power magnifies the rounding of its base. Leaps leave out terms that a jump of f would bring
 * back, and a damped singularity. */
static void measure_walk(const walk *w, moment_sizes *sizes)
{
    sizes->parts *= 1 + total_power(&w->problem) / 16;
    sizes->local = fmax(sizes->local, 2 * exp(w->passed));
    if (w->damping > 0)
        sizes->parts += w->damping / DBL_EPSILON * exp(w->passed - w->damping);
}

/* The moments over the ascending interval, each spread over the lanes. False if out of range. */
static bool sum_pieces(const filon_problem *problem, size_t N, clanes *sums, moment_sizes *sizes)
{
    const legendre_rule *rule = filon_legendre_rule();
    walk w;
    if (!filon_walk_start(&w, problem, N, sizes != NULL))
        return false;
    for (piece p; filon_walk_next(&w, &p);) {
        terms t;
        terms_of(&w.problem, rule, &p, &t);
        if (sizes)
            measure_piece(&t, sizes);
        accumulate(&p, &t, (w.problem.b - w.problem.a) / 2, N, sums);
        leave_lanes();
    }
    if (sizes)
        measure_walk(&w, sizes);
    return true;
}

static bool moments_of(const filon_problem *problem, size_t N, clanes *sums, filon_complex *row,
                       moment_sizes *sizes)
{
    /* Any node may be one that the integral picks out: alpha, or a stationary point. */
    moment_sizes found = {.off_node = 1};
    memset(sums, 0, (N + 1) * sizeof *sums);
    bool done = problem->a == problem->b || sum_pieces(problem, N, sums, sizes ? &found : NULL);
    for (size_t n = 0; n <= N; n++) {
        double sign = !done ? NAN : problem->b < problem->a && n % 2 == 0 ? -1 : 1;
        /* Adding zero turns -0 into 0. */
        row[n] = (filon_complex){sign * sum_of_lanes(sums[n].re) + 0.0,
                                 sign * sum_of_lanes(sums[n].im) + 0.0};
        double size = fabs(row[n].re) + fabs(row[n].im);
        found.largest = size > found.largest ? size : found.largest;
        found.sum += size;
    }
    if (sizes)
        *sizes = found;
    leave_lanes();
    return found.sum <= DBL_MAX / 8; /* which leaves room for the transform to weights */
}

static size_t moments(const filon_problem *problems, size_t count, size_t N, void *work,
                      filon_complex *rows, moment_sizes *sizes)
{
    size_t finite = count;
    for (size_t i = count; i-- > 0;)
        if (!moments_of(&problems[i], N, work, rows + i * (N + 1), sizes ? &sizes[i] : NULL))
            finite = i;
    return finite;
}

static void integrals(const filon_problem *problems, size_t count, size_t N, void *work,
                      const filon_complex *coefficients, filon_complex *values, moment_sizes *sizes)
{
    filon_complex *row = (filon_complex *)((clanes *)work + N + 1);
    for (size_t i = 0; i < count; i++) {
        moments_of(&problems[i], N, work, row, &sizes[i]);
        values[i] = moments_sum(N, coefficients, row);
    }
}

const engine ENGINE = {1, work_bytes, moments, integrals};
