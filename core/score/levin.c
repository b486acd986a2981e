/* The integral of G(t) exp(i phase(t)) over [-1, 1], for a phase whose slope S keeps away from 0.
 *
 * It is [p exp(i phase)], for any p with p' + i S p = G, and one such p does not oscillate. That
 * one is found by collocation at the nodes (Levin, Math. Comp. 38, 1982). Where the phase is slow
 * the system is nearly singular, but what that leaves open is a multiple of exp(-i phase), which
 * cancels from the result (Chen, Serkh and Bremer, "On the adaptive Levin method", arXiv
 * 2211.13400).
 *
 * The error is judged from the series of p. Near a stationary point that would miss a pole of G/S
 * between the nodes, so the slope is examined first, and the panel is cut toward such a point. */
#include "levin.h"

#include "base/vectors.h"

enum { LEVIN_DEGREE = 32, SIZE = LEVIN_DEGREE + 1 };

/* Elimination leaves about this much noise in p. */
static const double SOLVED_TO = 16 * DBL_EPSILON;

/* The last column is the right-hand side. */
typedef struct {
    size_t n;
    double re[SIZE][SIZE + 1], im[SIZE][SIZE + 1];
} linear_system;

/* Row i of the differentiation matrix, with the diagonal that makes it exact for constants. */
static void set_row(linear_system *a, const grid *g, size_t i, double slope, filon_complex G)
{
    size_t N = g->N;
    double scale = 1 / greater(fabs(slope), 1), own = (i == 0 || i == N ? 2 : 1) * scale, sum = 0;
    for (size_t j = 0; j <= N; j++) {
        double weight = ((i + j) % 2 ? -own : own) * (j == 0 || j == N ? 0.5 : 1);
        sum += a->re[i][j] = j == i ? 0 : weight / (g->cosines[i] - g->cosines[j]);
        a->im[i][j] = 0;
    }
    a->re[i][i] = -sum;
    a->im[i][i] = scale * slope;
    a->re[i][N + 1] = scale * G.re;
    a->im[i][N + 1] = scale * G.im;
}

static void swap_rows(double *restrict a, double *restrict b, size_t from, size_t to)
{
    for (size_t j = from; j <= to; j++) {
        double kept = a[j];
        a[j] = b[j];
        b[j] = kept;
    }
}

/* Gaussian elimination with partial pivoting. */
ALWAYS_INLINE void solve_loops(linear_system *a, filon_complex *x)
{
    size_t n = a->n;
    filon_complex inverse[SIZE];
    for (size_t k = 0; k < n; k++) {
        size_t pivot = k;
        for (size_t i = k + 1; i < n; i++)
            if (fabs(a->re[i][k]) + fabs(a->im[i][k]) >
                fabs(a->re[pivot][k]) + fabs(a->im[pivot][k]))
                pivot = i;
        if (pivot != k) {
            swap_rows(a->re[k], a->re[pivot], k, n);
            swap_rows(a->im[k], a->im[pivot], k, n);
        }
        double norm = a->re[k][k] * a->re[k][k] + a->im[k][k] * a->im[k][k] + DBL_MIN;
        inverse[k] = (filon_complex){a->re[k][k] / norm, -a->im[k][k] / norm};
        const double *restrict top_re = a->re[k], *restrict top_im = a->im[k];
        for (size_t i = k + 1; i < n; i++) {
            double *restrict re = a->re[i], *restrict im = a->im[i];
            filon_complex f = times((filon_complex){re[k], im[k]}, inverse[k]);
            for (size_t j = k + 1; j <= n; j++) {
                re[j] -= f.re * top_re[j] - f.im * top_im[j];
                im[j] -= f.re * top_im[j] + f.im * top_re[j];
            }
        }
    }
    for (size_t k = n; k-- > 0;) {
        filon_complex sum = {a->re[k][n], a->im[k][n]};
        for (size_t j = k + 1; j < n; j++) {
            filon_complex part = times((filon_complex){a->re[k][j], a->im[k][j]}, x[j]);
            sum = (filon_complex){sum.re - part.re, sum.im - part.im};
        }
        x[k] = times(sum, inverse[k]);
    }
}

VECTORISED(solve, (linear_system * a, filon_complex *x), (a, x))

/* Whether the slope comes near 0, and if so at which position. */
static bool find_stationary(const grid *g, const long double *S, double *position)
{
    size_t N = g->N, least = 0;
    double logs[TOP_DEGREE + 1];
    for (size_t j = 0; j <= N; j++) {
        if (j > 0 && (S[j] < 0) != (S[j - 1] < 0)) {
            double part = (double)(S[j] / (S[j] - S[j - 1]));
            *position = g->cosines[j] + (g->cosines[j - 1] - g->cosines[j]) * part;
            return true;
        }
        logs[j] = log_of_size(S[j]);
    }
    bool steady = true;
    for (size_t j = 0; j <= N; j++)
        if (!filon_is_steady(N + 1, g->cosines, logs, j)) {
            least = steady || logs[j] < logs[least] ? j : least;
            steady = false;
        }
    *position = g->cosines[least];
    return !steady;
}

/* With q = G/S, the integral is at most |q| at the ends plus its variation (van der Corput). That
 * serves far out, where q is negligible and varies too much for any series. */
static double bound_by_parts(const grid *g, const double *sizes, const long double *S)
{
    double sum = 0, logs[TOP_DEGREE + 1];
    for (size_t j = 0; j <= g->N; j++) {
        logs[j] = log(sizes[j]);
        sum += 4 * (double)(sizes[j] / fabsl(S[j]));
    }
    for (size_t j = 0; j <= g->N; j++)
        if (!filon_is_steady(g->N + 1, g->cosines, logs, j))
            return INFINITY;
    return sum;
}

/* Between the nodes p misses its equation by about the last coefficients of S p. That residual
 * oscillates as T_N does, so it adds up where the phase turns at such a rate. */
static double error_of_residual(const mesh *m, const grid *g, const long double *S, size_t stride,
                                const filon_complex *p)
{
    filon_complex products[SIZE], coefficients[SIZE];
    double least = INFINITY, N = (double)g->N;
    for (size_t i = 0; i <= g->N; i++) {
        products[i] = scaled((double)S[i * stride], p[i]);
        least = lesser(fabs((double)S[i * stride]), least);
    }
    series s = {.coefficients = coefficients};
    if (least > 4 * N || filon_analyse(m->scratch, &s, g, products, 2, 1) || s.shape != DECAYING)
        return 0;
    return s.spectrum.last;
}

/* Sets the value, and the errors that the series of p shows. `mass` is that of G. */
static filon_status collocate(const mesh *m, const stations *at, size_t last, const long double *S,
                              double mass, score *out)
{
    const grid *g = filon_grid_acquire(last < LEVIN_DEGREE ? last : LEVIN_DEGREE);
    if (!g)
        return FILON_NO_MEMORY;
    size_t N = g->N, stride = last < LEVIN_DEGREE ? 1 : last / LEVIN_DEGREE;
    linear_system a;
    a.n = N + 1;
    for (size_t i = 0; i <= N; i++)
        set_row(&a, g, i, (double)S[i * stride], at->values[i * stride]);
    filon_complex p[SIZE] = {{0, 0}}, coefficients[SIZE];
    solve(&a, p);
    charge(m->meter, (double)(N * N * (N + 32)));

    /* An error in G, or in S times p, moves p by itself over S; where S is small, by its integral.
     */
    series s = {.coefficients = coefficients};
    double noise = 0;
    for (size_t i = 0, j = 0; i <= N; i++, j += stride)
        noise = greater(at->errors[j] / greater(fabs((double)S[j]), 1) +
                            at->slope_blurs[j] * lesser(fabs((double)S[j]), 1) * size_of(p[i]),
                        noise);
    s.known_noise = noise;
    if (filon_analyse(m->scratch, &s, g, p, 2, 1))
        return FILON_OK;
    const spectrum *c = &s.spectrum;
    filon_complex high = times(p[0], filon_turn(at->phases[0]));
    filon_complex low = times(p[N], filon_turn(at->phases[last]));
    out->value = (filon_complex){high.re - low.re, high.im - low.im};
    out->irreducible = SOLVED_TO * c->total + 3 * noise +
                       size_of(high) * lesser(at->phase_errors[0], 2) +
                       size_of(low) * lesser(at->phase_errors[last], 2);
    out->reducible = 8 * c->last + 40 * c->top * lesser(decay_of(&s), SLOW_DECAY);
    out->reducible += error_of_residual(m, g, S, stride, p);
    if (s.shape == RESOLVED || c->level <= SOLVED_TO * c->total) {
        out->irreducible += 4 * c->top;
        out->reducible = 0;
    } else if (s.shape != DECAYING) { /* what p misses may be in step with the wave */
        out->reducible += mass * lesser(8 * s.roughness / c->total, 2);
    }
    out->advice = (advice){last < LEVIN_DEGREE ? MORE_NODES : CUT_NEAR, 0};
    /* Rounding goes with the largest p, and for a sampled phase with its largest slope. */
    bool uneven = is_lopsided(&s, 2) && at->phase_errors[0] < DBL_EPSILON;
    uneven |= m->f->own_phase && fabs(log_of_size(S[0]) - log_of_size(S[last])) > 4;
    if (out->reducible == 0 && uneven) {
        out->reducible = out->irreducible;
        out->irreducible = 0;
        out->advice.action = CUT_NEAR;
    }
    return FILON_OK;
}

filon_status filon_score_by_levin(const mesh *m, const panel *p, const stations *at, score *out)
{
    const grid *g = filon_grid_acquire(p->N);
    double half = extent_of(&p->region) / 2, sizes[TOP_DEGREE + 1], mass = 0;
    long double S[TOP_DEGREE + 1] = {0};
    size_t N = g->N;
    for (size_t j = 0; j <= N; j++) {
        S[j] = half * at->slopes[j];
        sizes[j] = hypot(at->values[j].re, at->values[j].im);
        mass += sizes[j] * (g->cosines[j > 0 ? j - 1 : 0] - g->cosines[j < N ? j + 1 : j]) / 2;
    }
    /* With no value, the error is the mass. */
    double share = p->form.plan.rippled ? 1 : share_let_through(S[0], S[N]);
    score best = {.reducible = 2 * mass * share, .advice.action = CUT_NEAR};
    if (mass > 0 && !find_stationary(g, S, &best.advice.at)) {
        best.advice.at = 0;
        if (!p->form.plan.rippled)
            best.reducible = lesser(bound_by_parts(g, sizes, S), best.reducible);
        score solved = {.reducible = INFINITY};
        filon_status status = collocate(m, at, N, S, mass, &solved);
        if (status)
            return status;
        if (solved.reducible + solved.irreducible < best.reducible)
            best = solved;
        else if (solved.reducible == 0)
            best = (score){.irreducible = best.reducible};
        else if (solved.reducible < INFINITY)
            best.advice = solved.advice;
    }
    *out = (score){scaled(half, times(at->factor, best.value)), half * best.reducible,
                   half * best.irreducible, half * mass, .advice = best.advice};
    return FILON_OK;
}
