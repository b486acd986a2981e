#include "line.h"

#include "bounded/bounded.h"
#include "pool.h"
#include "rule/problem.h"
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

filon_status filon_sweep_line(sweep s, filon_result *results, filon_fault *fault)
{
    filon_status status = try_bounds(&s, results, fault);
    for (size_t i = 0; i < s.batch->count && s.options->rigorous && !status; i++)
        s.options->rigorous[i] = results[i].convergence != LEFT_OVER;
    return status ? status : filon_visit_left_over(&s, results, fault);
}
