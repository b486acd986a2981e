/* The error of a rule is the sum, over m > N, of f's true coefficient a_m times xi_m less the
 * moment that T_m aliases to. The a_m are unknown, so the estimate continues the top of the
 * computed series.
 *
 * The paper's estimate, the difference from the rule of half the degree, is not used: at high k the
 * error from a kink stalls while successive rules agree. The constants here were fitted on the
 * paper's tables and on random integrands; docs/method.md has the measured coverage. */
#include "series.h"

#include <float.h>

static size_t first_not_finite(size_t N, const void *samples, filon_dtype dtype)
{
    size_t j = 0;
    while (j <= N && (dtype == FILON_REAL ? isfinite(((const double *)samples)[j])
                                          : is_finite(((const filon_complex *)samples)[j])))
        j++;
    return j;
}

/* Adds the coefficients below *n, down to `count` from the top, to the running sums. */
static double sum_down(const filon_complex *c, size_t *n, size_t count, spectrum *s)
{
    double part = 0, nested = 0;
    size_t stop = count <= s->N ? s->N + 1 - count : 0;
    /* Summing the partial sums counts c_n once for each index from `stop` up to n. */
    for (size_t i = *n; i > stop; i--) {
        nested += part;
        part += size_of(c[i - 1]);
    }
    s->steepness += (nested + (double)stop * part) / (double)s->N;
    s->total += part;
    *n = stop;
    return part;
}

static spectrum measure_spectrum(size_t N, const filon_complex *c)
{
    /* Two at least, since an even or odd f has every other coefficient 0. */
    size_t quarter = N < 6 ? 2 : (N + 2) / 4, eighth = quarter < 4 ? 2 : quarter / 2, n = N + 1;
    spectrum s = {.N = N};
    s.last = sum_down(c, &n, eighth, &s);
    s.top = s.last + sum_down(c, &n, quarter, &s);
    s.third = sum_down(c, &n, 2 * quarter, &s);
    sum_down(c, &n, N + 1, &s);
    s.level = s.top / (double)quarter;
    return s;
}

filon_status filon_series_expand(const grid *g, const void *samples, filon_dtype dtype,
                                 filon_complex *buffer, filon_complex *coefficients, spectrum *s,
                                 size_t *bad)
{
    filon_grid_transform(g, samples, dtype, buffer, coefficients);
    *s = measure_spectrum(g->N, coefficients);
    if (isfinite(s->total)) /* which a NaN or an infinity among the samples rules out */
        return FILON_OK;
    size_t j = first_not_finite(g->N, samples, dtype);
    *bad = j <= g->N ? j : 0;
    return j <= g->N ? FILON_NOT_FINITE : FILON_OVERFLOW;
}

filon_complex filon_series_sum(size_t N, const filon_complex *coefficients,
                               const filon_complex *moments)
{
    return moments_sum(N, coefficients, moments);
}

static double half_phase(const filon_problem *problem)
{
    return (fabs(problem->k) + problem->wavenumber) * fabs(problem->b - problem->a) / 2;
}

double filon_truncation_error(const spectrum *s, const filon_problem *problem,
                              const moment_sizes *sizes)
{
    /* Under slow decay the coefficients up to 2N stay near the top level, and alias onto every
     * moment. Under fast decay only the first few beyond N count. */
    double slowness = s->top < SLOW_DECAY * s->third ? s->top / (SLOW_DECAY * s->third) : 1;
    double error = greater(1.5 * slowness * s->level * sizes->sum, 2 * s->last * sizes->largest);
    /* At high k the integral picks out f(alpha), which the series misses most between nodes. */
    double picking = half_phase(problem) / (double)s->N;
    if (sizes->local > 0) {
        /* A wave can leave the moments far below what a rough spot of f would pick up. Noise in the
         * samples is no such spot. */
        double roughness = slowness * (s->level - 2 * DBL_EPSILON * s->total);
        error = greater(1.5 * roughness * (double)s->N * lesser(1, picking) * sizes->local, error);
        /* A sharp kernel picks at any k. Its moments are then like cosines, and do not decay. */
        picking = greater(1.5 * sizes->sum / ((double)s->N * sizes->largest), picking);
    }
    return error * (1 + 4 * sizes->off_node * lesser(1, picking));
}

/* Noise in the samples shows in the top coefficients, and so in the truncation estimate. What is
 * left is the error of moment n, some 6 + min(n, kappa)/2 roundings of the largest and 10 + n of
 * its parts; a common error in the nodes; and underflow. */
double filon_rounding_error(const spectrum *s, const filon_problem *problem,
                            const moment_sizes *sizes)
{
    if (s->total == 0 || problem->a == problem->b)
        return 0;
    double N = (double)s->N, total = DBL_EPSILON * s->total, steep = DBL_EPSILON * s->steepness;
    double reach = 2 * greater(fabs(problem->a), fabs(problem->b)) / fabs(problem->b - problem->a);
    double of_moments = 6 * total + lesser(N * steep, half_phase(problem) * total) / 2;
    double of_nodes = reach * sqrt(N) * steep;
    double error = (of_moments + of_nodes + DBL_MIN) * sizes->largest + DBL_MIN;
    return sizes->parts > 0 ? error + (10 * total + N * steep) * sizes->parts : error;
}

filon_status filon_series_error(const spectrum *s, const filon_problem *problem,
                                const moment_sizes *sizes, filon_complex value, double *error)
{
    double sum =
        filon_truncation_error(s, problem, sizes) + filon_rounding_error(s, problem, sizes);
    *error = lesser(sum, DBL_MAX);
    return is_finite(value) ? FILON_OK : FILON_OVERFLOW;
}
