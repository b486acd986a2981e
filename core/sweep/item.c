#include "item.h"

#include "rule/problem.h"
#include "rule/workspace.h"

/* The effort of a first search, which finds a dozen zeros of an oscillation on each side. It grows
 * by this factor for as long as what is unsearched matters. */
enum { FIRST_EFFORT = 160, EFFORT_GROWTH = 8 };
/* One of `points` this near to a point that the formula has shown, is meant for it. */
static const double MEANT = 1e-9;

static const size_t MOMENT_BYTES = sizeof(filon_complex) * 2 * MAX_LANES * (TOP_DEGREE + 1);

static size_t work_bytes(void)
{
    size_t for_engine = filon_engine_bytes(TOP_DEGREE), for_transform = transform_bytes(TOP_DEGREE);
    return scratch_part(for_engine > for_transform ? for_engine : for_transform);
}

size_t filon_worker_bytes(size_t points)
{
    return work_bytes() + scratch_part(MOMENT_BYTES) + (points + 1) * sizeof(double);
}

filon_status filon_worker_open(worker *w, const sweep *s, int (*interrupt)(void *), void *context,
                               filon_fault *fault)
{
    const filon_options *options = s->options;
    w->sweep = s;
    w->formula_is_open = w->outgrown = false;
    w->callback = filon_callback_integrand(s->f, options->phase, s->context);
    w->mesh = (mesh){.f = s->f ? &w->callback.integrand : &w->formula.integrand,
                     .policy = s->f ? &filon_callback_policy : &filon_formula_policy,
                     .options = options,
                     .interrupt = interrupt,
                     .context = context,
                     .fault = fault,
                     .meter = s->f ? NULL : &w->meter,
                     .bytes = filon_worker_bytes(options->point_count)};
    if (!scratch_open(&w->space, w->mesh.bytes))
        return FILON_NO_MEMORY;
    w->mesh.scratch = scratch_take(&w->space, work_bytes());
    w->mesh.moments = scratch_take(&w->space, MOMENT_BYTES);
    w->inner_points = scratch_take(&w->space, 0);
    return FILON_OK;
}

void filon_worker_close(worker *w)
{
    filon_mesh_clear(&w->mesh);
    filon_features_free(&w->mesh.features);
    free(w->mesh.panels);
    free(w->mesh.check_points);
    if (w->formula_is_open)
        filon_formula_integrand_close(&w->formula);
    scratch_close(&w->space);
}

static bool is_shown(const features *f, double x)
{
    for (size_t i = 0; i < f->point_count; i++)
        if (fabs(f->points[i].x.hi - x) <= MEANT * fabs(x))
            return true;
    return false;
}

/* Searches f, if it can be, and makes the first mesh. */
static filon_status start_mesh(worker *w)
{
    mesh *m = &w->mesh;
    const filon_options *options = m->options;
    if (m->f->search) {
        search s = {m->ends[LOW], m->ends[HIGH], w->effort, m->interrupt, m->context};
        filon_status status = m->f->search(m->f, &s, &m->features);
        if (status)
            return status;
    }
    m->searched_fully =
        w->effort >= options->max_evaluations / 2 || has_spent(m->meter, SCAN_SHARE);
    size_t count = 0;
    for (size_t i = 0; i < options->point_count; i++) {
        double x = w->sweep->points[i],
               before = count ? w->inner_points[count - 1] : m->ends[LOW].hi;
        if (x - before >= FILON_MIN_WIDTH && m->ends[HIGH].hi - x >= FILON_MIN_WIDTH &&
            !is_shown(&m->features, x))
            w->inner_points[count++] = x;
    }
    if (options->max_evaluations / (count + 1) < FILON_MIN_EVALUATIONS)
        return FILON_BAD_BUDGET;
    return filon_mesh_start(m, w->inner_points, count);
}

static twofold_real end_as_written(double x, const double *rests, size_t index)
{
    double rest = rests && isfinite(x) ? rests[index] : 0;
    return (twofold_real){x, x + rest / 2 == x ? rest : 0};
}

static bool is_same(twofold_real x, twofold_real y)
{
    return x.hi == y.hi && x.lo == y.lo;
}

void filon_ends_of_item(const sweep *s, size_t index, twofold_real *ends, double *powers)
{
    filon_problem item = batch_item(s->problem, s->batch, index);
    const double *rests[] = {s->options->a_rest, s->options->b_rest};
    double limits[] = {item.a, item.b};
    for (int end = LOW; end <= HIGH; end++) {
        int own = item.a < item.b ? end : !end;
        ends[end] = end_as_written(limits[own], s->formula ? rests[own] : NULL, index);
        powers[end] = item.ends[own];
    }
}

/* Moves the mesh to an item's interval. Returns whether it was there already. */
static bool move_mesh(worker *w, size_t index)
{
    mesh *m = &w->mesh;
    twofold_real ends[2];
    double powers[2];
    filon_ends_of_item(w->sweep, index, ends, powers);
    bool same = m->panel_count > 0;
    for (int end = LOW; end <= HIGH; end++) {
        same &= is_same(ends[end], m->ends[end]) && m->end_powers[end] == powers[end];
        m->ends[end] = ends[end];
        m->end_powers[end] = powers[end];
    }
    return same;
}

bool filon_keeps_real(const filon_problem *item)
{
    if (item->k != 0)
        return false;
    kernel_wave k = filon_kernel_at(item, twofold_of(2));
    return k.amplitude.im == 0 && k.phase.hi == 0;
}

static task task_of(const mesh *m, filon_problem item)
{
    task t = {item, twofold_of(0), filon_kernel_has_point(&item), false};
    t.problem.ends[0] = t.problem.ends[1] = 0;
    t.problem.alpha = t.alpha.hi = t.has_point ? item.alpha : 0;
    for (int end = LOW; end <= HIGH; end++)
        t.alpha = t.has_point && item.alpha == m->ends[end].hi ? m->ends[end] : t.alpha;
    t.is_real = m->f->is_real && filon_keeps_real(&t.problem);
    return t;
}

static filon_status open_formula(worker *w, size_t index)
{
    if (w->formula_is_open)
        filon_formula_integrand_close(&w->formula);
    filon_mesh_clear(&w->mesh);
    w->formula_is_open = true;
    filon_status status = filon_formula_integrand_open(&w->formula, w->sweep->formula, index,
                                                       w->mesh.interrupt, w->mesh.context);
    w->formula.program.meter = w->mesh.meter;
    return status;
}

/* A mesh that has been graded toward the stationary points of other items only slows this one. */
static filon_status prepare_mesh(worker *w, const filon_problem *item, size_t index, bool *fresh)
{
    mesh *m = &w->mesh;
    const filon_formula *formula = w->sweep->formula;
    if (formula && (!w->formula_is_open || formula->items > 1)) {
        filon_status status = open_formula(w, index);
        if (status)
            return status;
    }
    double landmark = filon_kernel_has_point(item) ? item->alpha : NAN;
    bool moved = landmark != m->landmark && !isnan(landmark);
    m->landmark = landmark;
    *fresh = !move_mesh(w, index) || (m->tailored && m->panel_count > 2 * w->first_panels);
    if (!*fresh)
        return moved && m->policy->follow_landmark ? m->policy->follow_landmark(m) : FILON_OK;
    m->evaluations = 0;
    w->effort = FIRST_EFFORT;
    return start_mesh(w);
}

filon_status filon_integrate_item(worker *w, size_t index, filon_result *result)
{
    mesh *m = &w->mesh;
    filon_problem item = batch_item(w->sweep->problem, w->sweep->batch, index);
    *result = (filon_result){.convergence = FILON_CONVERGED};
    if (item.a == item.b) { /* but ends as written may differ by less than any mesh resolves */
        const filon_options *o = m->options;
        if (w->sweep->formula &&
            (o->a_rest ? o->a_rest[index] : 0) != (o->b_rest ? o->b_rest[index] : 0))
            *result = (filon_result){.error_estimate = DBL_MAX, .convergence = FILON_NOT_CONVERGED};
        return FILON_OK;
    }
    if (m->interrupt(m->context))
        return FILON_STOPPED;
    size_t before = m->evaluations;
    bool fresh = false, search_more = true;
    filon_status status = prepare_mesh(w, &item, index, &fresh);
    if (status)
        return status;
    task t = task_of(m, item);
    result->error_estimate = DBL_MAX;
    while (!status && !(status = filon_drive(m, &t, result, &search_more)) && search_more) {
        w->effort *= EFFORT_GROWTH;
        status = start_mesh(w);
    }
    w->first_panels = fresh ? m->panel_count : w->first_panels;
    result->evaluations = m->evaluations - (fresh ? 0 : before);
    double sign = item.a < item.b ? 1 : -1; /* and adding 0 leaves no -0 */
    result->value = (filon_complex){sign * result->value.re + 0.0, sign * result->value.im + 0.0};
    return status;
}
