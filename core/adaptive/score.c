/* Each panel's integral for one problem, and its error. */
#include "mesh.h"

/* The fixed rule's estimate is fitted to be tight. Here a wider margin costs only evaluations. */
static const double MARGIN = 4;

/* A bound on the mean of |K| over the panel. */
static double mean_kernel(const filon_problem *piece)
{
    if (piece->kernel == FILON_KERNEL_NONE)
        return 1;
    double far = greater(fabs(piece->a - piece->alpha), fabs(piece->b - piece->alpha));
    return 2 * fabs(log(far)) + 3.4 * lesser(1, (piece->b - piece->a) / far);
}

/* The law against a kernel and a wave that barely change across the panel, or against the kernel's
 * own singularity at the same end. Replaces the score if its error is the smaller. */
static void score_by_law(panel *p, const filon_problem *piece, filon_complex moment_0)
{
    double width = width_of(p), kernel = mean_kernel(piece), factor = 1 / width, offset = INFINITY,
           drift = 0;
    if (piece->kernel == FILON_KERNEL_LOG && piece->alpha == p->law.end && width < 0.25) {
        /* The kernel is 2 (log(u) + offset), and moment 0 has its mean, 2 (offset - 1). */
        offset = log(width);
        factor *= offset / (offset - 1);
        /* The error lies deeper in than the mass does, where the logarithm is larger still. */
        kernel *= 3 * (1 - 1 / ((1 + p->law.exponent) * offset));
    } else if (piece->kernel == FILON_KERNEL_LOG) {
        double distance = fabs(piece->alpha - p->law.end);
        if (!(distance >= 2 * width))
            return;
        drift = 4 * width / distance;
    }
    double error =
        kernel * filon_law_doubt(p) + filon_law_mass(p) * (kernel * fabs(piece->k) * width + drift);
    if (error < p->reducible) {
        filon_complex of_f = filon_law_integral(p, offset),
                      mean = {factor * moment_0.re, factor * moment_0.im};
        p->value = filon_series_sum(0, &of_f, &mean);
        p->reducible = error;
        p->irreducible = 8 * DBL_EPSILON * size_of(p->value);
    }
}

static void score_panel(panel *p, const filon_problem *piece, const filon_complex *moments,
                        const moment_sizes *sizes)
{
    p->value = filon_series_sum(p->N, p->coefficients, moments);
    p->irreducible = filon_rounding_error(&p->spectrum, piece, sizes);
    if (p->shape == ROUGH) {
        /* Oscillation is no help: what the series misses may be in step with the wave. */
        p->reducible = series_doubt(p) * mean_kernel(piece);
        if (p->law.fitted)
            score_by_law(p, piece, moments[0]);
    } else if (p->shape == RESOLVED) {
        double noise = MARGIN * p->spectrum.level * sizes->sum;
        /* A patch smooths the noise around it, out of the top coefficients. */
        p->irreducible = p->patched ? 8 * (p->irreducible + 32 * noise) : p->irreducible + noise;
        /* Rounding goes with the peak of f times the whole width, so a split can still reduce it,
         * unless the moments have stopped growing with the width. */
        bool worth_splitting = p->lopsided && fabs(piece->k) * width_of(p) < 8;
        p->reducible = worth_splitting ? p->irreducible : 0;
        p->irreducible -= p->reducible;
    } else {
        p->reducible = MARGIN * filon_truncation_error(&p->spectrum, piece, sizes);
        /* A weak singularity may lie under the last coefficients, and fade more slowly with k. */
        if (p->shape == DECAYING)
            p->reducible =
                greater(p->reducible, p->spectrum.last * width_of(p) * mean_kernel(piece));
    }
    if (p->final) {
        p->irreducible += p->reducible;
        p->reducible = 0;
    }
    p->scored = true;
}

/* Scores the next panels that have the same degree as the one at `first`, one in each lane. */
static void score_group(mesh *m, const filon_problem *problem, size_t first)
{
    size_t N = m->panels[first].N, count = 0, width = filon_engine_for(MAX_LANES, N)->width;
    panel *group[MAX_LANES];
    filon_problem pieces[MAX_LANES];
    for (size_t i = first; i < m->panel_count && count < width; i++) {
        panel *p = &m->panels[i];
        if (p->scored || p->N != N)
            continue;
        pieces[count] = *problem;
        pieces[count].a = p->low;
        pieces[count].b = p->high;
        group[count++] = p;
    }
    moment_sizes sizes[MAX_LANES];
    filon_engine_for(count, N)->moments(pieces, count, N, m->scratch, m->moments, sizes);
    for (size_t i = 0; i < count; i++)
        score_panel(group[i], &pieces[i], m->moments + i * (N + 1), &sizes[i]);
}

void filon_score(mesh *m, const filon_problem *problem)
{
    for (size_t i = 0; i < m->panel_count; i++)
        if (!m->panels[i].scored)
            score_group(m, problem, i);
}
