/* The adaptive entry points. Items are taken interval by interval, so that each mesh is made once.
 * A single integral is a sweep of one. */
#include "driver.h"
#include "rule/problem.h"
#include "rule/workspace.h"

typedef struct {
    double low, high;
    size_t item;
} visit;

typedef struct {
    mesh mesh;
    const filon_options *options;
    double *points; /* ascending */
    double *edges;
} sweep;

static int compare_doubles(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static int compare_visits(const void *left, const void *right)
{
    const visit *a = left, *b = right;
    int order = compare_doubles(&a->low, &b->low);
    order = order ? order : compare_doubles(&a->high, &b->high);
    return order ? order : (a->item > b->item) - (a->item < b->item);
}

static filon_status check_options(const filon_options *options, filon_fault *fault)
{
    if (options->size != sizeof *options || (options->point_count && !options->points))
        return FILON_BAD_ARGUMENT;
    if (!(options->rtol >= 0 && options->rtol <= DBL_MAX && options->atol >= 0 &&
          options->atol <= DBL_MAX))
        return FILON_BAD_TOLERANCE;
    for (size_t i = 0; i < options->point_count; i++)
        if (!isfinite(options->points[i])) {
            fault->index = i;
            return FILON_BAD_POINT;
        }
    return options->max_evaluations >= FILON_MIN_EVALUATIONS ? FILON_OK : FILON_BAD_BUDGET;
}

static filon_status start_mesh(sweep *s, const visit *v, double alpha)
{
    size_t count = 0;
    s->edges[count++] = v->low;
    for (size_t i = 0; i < s->options->point_count; i++) {
        double x = s->points[i];
        if (x - s->edges[count - 1] >= FILON_MIN_WIDTH && v->high - x >= FILON_MIN_WIDTH)
            s->edges[count++] = x;
    }
    if (s->options->max_evaluations / count < FILON_MIN_EVALUATIONS)
        return FILON_BAD_BUDGET;
    s->edges[count++] = v->high;
    return filon_mesh_start(&s->mesh, s->edges, count, alpha);
}

static filon_status integrate_item(sweep *s, const visit *v, const filon_problem *item,
                                   filon_result *result)
{
    mesh *m = &s->mesh;
    *result = (filon_result){.convergence = FILON_CONVERGED};
    if (v->low == v->high)
        return FILON_OK;
    if (s->options->interrupt && s->options->interrupt(m->context))
        return FILON_STOPPED;
    bool fresh = m->panel_count == 0 || m->low != v->low || m->high != v->high;
    size_t before = fresh ? 0 : m->evaluations;
    filon_status status = fresh ? start_mesh(s, v, landmark_of(item)) : FILON_OK;
    if (!status)
        status = filon_drive(m, item, s->options, result);
    result->evaluations = m->evaluations - before;
    return status;
}

static filon_status visit_all(sweep *s, const filon_problem *problem, const filon_batch *batch,
                              visit *visits, filon_result *results)
{
    for (size_t i = 0; i < s->options->point_count; i++)
        s->points[i] = s->options->points[i];
    qsort(s->points, s->options->point_count, sizeof(double), compare_doubles);
    for (size_t i = 0; i < batch->count; i++) {
        filon_problem item = batch_item(problem, batch, i);
        visits[i] = (visit){lesser(item.a, item.b), greater(item.a, item.b), i};
    }
    if (batch->a || batch->b)
        qsort(visits, batch->count, sizeof *visits, compare_visits);

    for (size_t i = 0; i < batch->count; i++) {
        filon_problem item = batch_item(problem, batch, visits[i].item);
        filon_status status = integrate_item(s, &visits[i], &item, &results[visits[i].item]);
        if (status) {
            s->mesh.fault->item = visits[i].item;
            return status;
        }
    }
    return FILON_OK;
}

static size_t engine_bytes(void)
{
    return work_part(TOP_DEGREE, filon_engine_for(MAX_LANES, TOP_DEGREE));
}

static const size_t MOMENT_BYTES = sizeof(filon_complex) * MAX_LANES * (TOP_DEGREE + 1);

/* The mesh knows only the logarithm with alpha on the line, and no kernel. */
static bool is_supported(const filon_problem *problem, const filon_batch *batch)
{
    filon_problem first = batch_item(problem, batch, 0);
    return has_recurrence(&first) && !needs_pole(&first) && !whole_batch(batch).offset;
}

filon_status filon_sweep(const filon_problem *problem, const filon_batch *batch, filon_function *f,
                         void *context, const filon_options *options, filon_result *results,
                         filon_fault *fault)
{
    static const filon_options DEFAULTS = FILON_OPTIONS;
    options = options ? options : &DEFAULTS;
    fault = fault_or(fault, &(filon_fault){0});
    filon_status status = filon_batch_check(problem, batch, fault);
    if (!status)
        status = check_options(options, fault);
    if (status || batch->count == 0)
        return status;
    if (!f || !results || !is_supported(problem, batch))
        return FILON_BAD_ARGUMENT;

    sweep s = {.mesh = {.f = f,
                        .context = context,
                        .fault = fault,
                        .max_evaluations = options->max_evaluations},
               .options = options};
    size_t edge_bytes = scratch_part((options->point_count + 2) * sizeof(double));
    scratch space;
    status = FILON_NO_MEMORY;
    if (scratch_open(&space, engine_bytes() + scratch_part(MOMENT_BYTES) + 2 * edge_bytes +
                                 batch->count * sizeof(visit))) {
        s.mesh.scratch = scratch_take(&space, engine_bytes());
        s.mesh.moments = scratch_take(&space, MOMENT_BYTES);
        s.points = scratch_take(&space, edge_bytes);
        s.edges = scratch_take(&space, edge_bytes);
        status = visit_all(&s, problem, batch, scratch_take(&space, batch->count * sizeof(visit)),
                           results);
    }
    filon_mesh_clear(&s.mesh);
    free(s.mesh.panels);
    free(s.mesh.witnesses);
    scratch_close(&space);
    return status;
}

filon_status filon_integrate(const filon_problem *problem, filon_function *f, void *context,
                             const filon_options *options, filon_result *result, filon_fault *fault)
{
    static const filon_batch ONE = FILON_BATCH(1);
    return filon_sweep(problem, &ONE, f, context, options, result, fault);
}

/* An evaluation leaves a sample and a coefficient, or a witness, and its share of a panel and of a
 * point. Arrays that grow briefly hold two and a half times their contents. */
size_t filon_adaptive_bytes(size_t max_evaluations, size_t count)
{
    size_t each =
        5 * (sizeof(witness) + sizeof(panel) / FILON_MIN_EVALUATIONS) / 2 + sizeof(double);
    return engine_bytes() + MOMENT_BYTES + 8192 + max_evaluations * each +
           2 * count * sizeof(visit);
}
