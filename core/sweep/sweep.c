/* The entry points for integrals to a tolerance. A single integral is a sweep of one. A formula's
 * items are first given to the rules with bounds, and those that are left to the adaptive mesh. */
#include "base/environment.h"
#include "bounded/bounded.h"
#include "check.h"
#include "mesh/verify.h"
#include "pool.h"
#include "visits.h"

static void bound_chunks(void *context, pool *p, interrupter *interrupt)
{
    bounded_sweep s = *(const bounded_sweep *)context;
    s.interrupt = interrupt;
    s.context = p;
    for (size_t chunk, end; filon_pool_take(p, &chunk, &end);) {
        size_t first = chunk * CHUNK_ITEMS, left = s.batch->count - first;
        filon_status status = filon_bound_items(&s, first, left < CHUNK_ITEMS ? left : CHUNK_ITEMS);
        if (status)
            filon_pool_report(p, chunk, status, (filon_fault){.item = first});
    }
}

/* The half of the evaluations that bounds may leave must do for a mesh. */
static filon_status try_bounds(const sweep *s, filon_result *results, filon_fault *fault)
{
    const filon_options *o = s->options;
    filon_problem problem = whole_problem(s->problem);
    filon_batch batch = whole_batch(s->batch);
    size_t bytes = o->max_bytes ? o->max_bytes : filon_adaptive_bytes(o->max_evaluations, 0);
    bounded_sweep bounded = {&problem, &batch, s->formula, o, bytes, .results = results};
    if (!s->formula || o->max_evaluations / 2 / (o->point_count + 1) < FILON_MIN_EVALUATIONS ||
        !filon_bounds_suit(&bounded)) {
        for (size_t i = 0; i < batch.count; i++)
            results[i] = (filon_result){.convergence = LEFT_OVER};
        return FILON_OK;
    }
    job chunks = {(batch.count + CHUNK_ITEMS - 1) / CHUNK_ITEMS,
                  &bounded,
                  NULL,
                  bound_chunks,
                  batch.threads,
                  1,
                  o->interrupt,
                  s->context};
    return filon_pool_run(&chunks, fault);
}

static filon_status run_sweep(sweep s, filon_result *results, filon_fault *fault)
{
    filon_fault spare;
    filon_options options;
    fault = fault_or(fault, &spare);
    filon_status status = filon_sweep_check(s.problem, s.batch, fault, NULL);
    if (!status)
        status = filon_take_options(s.options, &options, fault);
    if (status || s.batch->count == 0)
        return status;
    bool fits = s.formula && !options.phase &&
                (s.formula->items == 1 || s.formula->items == s.batch->count);
    if (!results || !(s.f || fits))
        return FILON_BAD_ARGUMENT;

    s.options = &options;
    status = try_bounds(&s, results, fault);
    for (size_t i = 0; i < s.batch->count && options.rigorous && !status; i++)
        options.rigorous[i] = results[i].convergence != LEFT_OVER;
    return status ? status : filon_visit_left_over(&s, results, fault);
}

filon_status filon_sweep(const filon_problem *problem, const filon_batch *batch, filon_function *f,
                         void *context, const filon_options *options, filon_result *results,
                         filon_fault *fault)
{
    OWN_ENVIRONMENT;
    return run_sweep((sweep){problem, batch, f, NULL, context, options, NULL}, results, fault);
}

filon_status filon_integrate(const filon_problem *problem, filon_function *f, void *context,
                             const filon_options *options, filon_result *result, filon_fault *fault)
{
    return filon_sweep(problem, &ONE_ITEM, f, context, options, result, fault);
}

filon_status filon_sweep_formula(const filon_problem *problem, const filon_batch *batch,
                                 const filon_formula *f, void *context,
                                 const filon_options *options, filon_result *results,
                                 filon_fault *fault)
{
    OWN_ENVIRONMENT;
    return run_sweep((sweep){problem, batch, NULL, f, context, options, NULL}, results, fault);
}

filon_status filon_integrate_formula(const filon_problem *problem, const filon_formula *f,
                                     void *context, const filon_options *options,
                                     filon_result *result, filon_fault *fault)
{
    return filon_sweep_formula(problem, &ONE_ITEM, f, context, options, result, fault);
}

/* An evaluation leaves its terms or a check point, and its share of a panel and of a point. Arrays
 * that grow briefly hold two and a half times their contents. The constant is for one panel beyond
 * the limit, and for a formula's search and waves. */
size_t filon_adaptive_bytes(size_t max_evaluations, size_t count)
{
    size_t each = (size_t)TERMS_PER_EVALUATION * BYTES_PER_TERM + 2 * sizeof(double) +
                  5 * (sizeof(check_point) + sizeof(panel) / cost_of_panel(SPLIT_DEGREE)) / 2;
    return filon_worker_bytes(0) + ((size_t)1 << 19) + max_evaluations * each +
           2 * count * sizeof(visit);
}
