/* A periodic factor P(x, t) that drifts with x is interpolated in t, on Chebyshev panels that serve
 * at every test point. Each of its Fourier coefficients is then a weighted sum of the formulas
 * P(x, t_j), with the weights of Filon's rule. Its breaks must stay at the same t. */
#include "work.h"

#include "rule/problem.h"
#include "score/stations.h"

enum { DEGREE = 32, NODES = DEGREE + 1, MOST_PANELS = 16 };

/* The interpolation may err by this part of the tolerance, within these bounds. */
static const double SHARE = 1e-5, FINEST = 16 * DBL_EPSILON, COARSEST = 1e-12;
/* Off resonance such an error is smooth, and only the ramps let some of it through. */
static const double OFF_RESONANCE = 0.125;
/* Nodes at an end lie this far inside, and breaks this near are the same. */
static const double INSIDE = 0x1p-70;
/* A harmonic that is under this part of P at every test point is taken for 0. */
static const double NOISE = 32 * DBL_EPSILON;

typedef struct {
    periodic_work *work;
    node_id periodic;
    double accuracy;
    wide cuts[MOST_PANELS + 1];
    size_t count; /* of the panels */
    double cosines[2 * DEGREE];
} partition;

static wide node_at(const partition *g, size_t i, size_t j)
{
    wide half = (g->cuts[i + 1] - g->cuts[i]) / 2;
    return g->cuts[i] + half + (half - INSIDE) * g->cosines[j];
}

static double share_of(const partition *g, size_t i)
{
    return (double)((g->cuts[i + 1] - g->cuts[i]) / (2 * WIDE_PI));
}

static filon_status cut_at(partition *g, size_t i, wide t)
{
    if (g->count == MOST_PANELS)
        return UNSUITED;
    memmove(g->cuts + i + 2, g->cuts + i + 1, (g->count++ - i) * sizeof *g->cuts);
    g->cuts[i + 1] = t;
    return FILON_OK;
}

static filon_status halve(partition *g, size_t i)
{
    return cut_at(g, i, (g->cuts[i] + g->cuts[i + 1]) / 2);
}

static size_t panel_of(const partition *g, wide t)
{
    size_t i = 0;
    while (i + 1 < g->count && g->cuts[i + 1] < t)
        i++;
    return i;
}

/* Cuts at the breaks that a scan has found, and makes the nodes about as dense as its marks. */
static filon_status follow_features(partition *g, const features *f)
{
    filon_status status = FILON_OK;
    for (size_t j = 0; j < f->point_count && !status; j++) {
        wide t = wide_of(f->points[j].x);
        size_t i = panel_of(g, t);
        if (t - g->cuts[i] > INSIDE && g->cuts[i + 1] - t > INSIDE)
            status = cut_at(g, i, t);
    }
    for (size_t j = 1; j < f->mark_count && !status;) {
        size_t i = panel_of(g, f->marks[j]);
        double gap = f->marks[j] - f->marks[j - 1];
        if (gap > 0 && gap * 4 * DEGREE < g->cuts[i + 1] - g->cuts[i])
            status = halve(g, i);
        else
            j++;
    }
    return status;
}

/* The evaluator has P at one x as its output. Returns the mean size of the values. */
static double sample_panel(partition *g, size_t i, filon_complex *values)
{
    twofold_real t[NODES];
    double errors[NODES], size = 0;
    for (size_t j = 0; j < NODES; j++)
        t[j] = twofold_from_wide(node_at(g, i, j));
    filon_evaluate_to(&g->work->evaluator, &(abscissae){{0, 0}, NODES, t}, FINEST, values, errors);
    for (size_t j = 0; j < NODES; j++)
        size += size_of(values[j]) / NODES;
    return size;
}

/* The largest of the last Chebyshev coefficients. */
static double tail_of(const partition *g, const filon_complex *values)
{
    double tail = 0;
    for (size_t n = DEGREE - 3; n <= DEGREE; n++) {
        double complex sum = 0;
        for (size_t j = 0; j < NODES; j++)
            sum += (j % DEGREE ? 2 : 1) * g->cosines[n * j % (2 * (size_t)DEGREE)] *
                   as_complex(values[j]);
        tail = fmax(tail, taxicab(sum) / DEGREE);
    }
    return tail;
}

/* As sample_panel, on the whole period. */
static double sample_period(partition *g, filon_complex *values)
{
    double size = 0;
    for (size_t i = 0; i < g->count; i++)
        size += sample_panel(g, i, values + i * NODES) * share_of(g, i);
    return size;
}

static node_id at_test_point(partition *g, size_t k)
{
    periodic_work *w = g->work;
    node_id x = program_number(program_of(w), w->test_points[k]);
    return filon_substitute(program_of(w), g->periodic, w->parts.t, NODE_X, x);
}

/* Far out P may be 0, or beyond the doubles, and then says nothing. */
static filon_status refine_for(partition *g, const node_id *root)
{
    periodic_work *w = g->work;
    const twofold_real ends[] = {period_end(LOW), period_end(HIGH)};
    filon_status status = filon_piece_scan(w, *root, ends);
    if (!status)
        status = follow_features(g, &w->features);
    if (!status)
        status = filon_evaluator_choose(&w->evaluator, root, 1);
    for (size_t count = 0; count < g->count && !status;) {
        filon_complex values[MOST_PANELS * NODES];
        double allowed = g->accuracy / 2 * sample_period(g, values) + 1e3 * DBL_MIN;
        count = g->count;
        for (size_t i = count; i-- > 0 && !status;)
            if (tail_of(g, values + i * NODES) * share_of(g, i) * (double)count > allowed)
                status = halve(g, i);
    }
    return status;
}

/* The weights of a panel's nodes in the coefficient of this order. */
static filon_status weigh(const partition *g, size_t i, double order, filon_complex *weights)
{
    wide half = (g->cuts[i + 1] - g->cuts[i]) / 2;
    filon_problem rule = {sizeof rule, .a = -1, .b = 1, .kernel = FILON_KERNEL_NONE};
    rule.k = -order * (double)half;
    filon_status status = filon_batch_weights(&rule, &ONE_ITEM, DEGREE, weights, NULL);
    filon_complex factor = scaled((double)(half / (2 * WIDE_PI)),
                                  filon_turn(twofold_from_wide(-order * (g->cuts[i] + half))));
    for (size_t j = 0; j < NODES && !status; j++)
        weights[j] = times(factor, weights[j]);
    return status;
}

/* Sets shows[h] if harmonic h stands out of the noise at some test point. `weights` has a row for
 * each panel of each harmonic. */
static filon_status find_showing(partition *g, const filon_complex *weights, bool *shows)
{
    periodic_work *w = g->work;
    size_t nodes = g->count * NODES;
    for (size_t k = 0; k < w->test_count; k++) {
        filon_complex values[MOST_PANELS * NODES];
        node_id root = at_test_point(g, k);
        if (filon_evaluator_choose(&w->evaluator, &root, 1))
            return FILON_NO_MEMORY;
        double size = sample_period(g, values);
        w->evaluator.outputs = NULL;
        for (size_t h = 0; h < w->harmonic_count; h++) {
            double complex sum = 0;
            for (size_t j = 0; j < nodes; j++)
                sum += as_complex(times(weights[h * nodes + j], values[j]));
            shows[h] |= taxicab(sum) > fmax(NOISE, g->accuracy) * size;
        }
    }
    return FILON_OK;
}

static void sum_copies(partition *g, const filon_complex *weights, const bool *shows,
                       coefficients *c)
{
    periodic_work *w = g->work;
    program *p = program_of(w);
    size_t nodes = g->count * NODES;
    for (size_t j = 0; j < nodes && !p->failure; j++) {
        size_t i = j / NODES;
        node_id t = wide_number(p, node_at(g, i, j % NODES));
        node_id copy = filon_substitute(p, g->periodic, w->parts.t, t, NODE_X);
        double share = share_of(g, i) / NODES;
        for (size_t h = 0; h < w->harmonic_count; h++) {
            filon_complex z = weights[h * nodes + j];
            ball weight = {z.re, z.im, g->accuracy * share};
            weight.error *= w->harmonics[h].resonant ? 1 : OFF_RESONANCE;
            if (shows[h])
                add_product(p, &c->of[h], copy, filon_program_constant(p, weight, true));
        }
        if (j % 8 == 3)
            add_product(p, &c->size, copy, program_number(p, 8 * share * (1.5 + sin((double)j))));
    }
    node_id doubt = program_number(p, 2 * fmax(NOISE, g->accuracy));
    for (size_t h = 0; h < w->harmonic_count; h++)
        add_product(p, &c->doubts[h], c->size, shows[h] ? NODE_ZERO : doubt);
}

filon_status filon_drifting_coefficients(periodic_work *w, node_id periodic, coefficients *c)
{
    double accuracy = fmin(fmax(SHARE * w->sweep->options->rtol, FINEST), COARSEST);
    partition g = {w, periodic, accuracy, {0, 2 * WIDE_PI}, 1, {0}};
    for (int j = 0; j < 2 * DEGREE; j++)
        g.cosines[j] = (double)cosl(j * (long double)WIDE_PI / DEGREE);
    filon_status status = FILON_OK;
    for (size_t k = 0; k < w->test_count && !status; k++) {
        node_id root = at_test_point(&g, k);
        status = refine_for(&g, &root);
        w->evaluator.outputs = NULL;
    }
    if (status)
        return status;
    size_t rows = w->harmonic_count * g.count;
    bool shows[MAX_HARMONICS] = {0};
    filon_complex *weights = malloc(rows * NODES * sizeof *weights);
    status = weights ? FILON_OK : FILON_NO_MEMORY;
    for (size_t r = 0; r < rows && !status; r++)
        status = weigh(&g, r % g.count, w->harmonics[r / g.count].order, weights + r * NODES);
    if (!status)
        status = find_showing(&g, weights, shows);
    if (!status)
        sum_copies(&g, weights, shows, c);
    free(weights);
    return status;
}
