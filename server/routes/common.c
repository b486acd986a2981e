#include "handlers.h"
#include "routes.h"

#include <stdio.h>

double transform_cost(size_t N)
{
    /* A plan that is not resident may have to wait for FFTW's one planner, which an inline request
     * must never do. Large prime degrees are the slowest by far. */
    return N <= FILON_RESIDENT_DEGREE ? 40 * (double)N : 3e5 + 250 * (double)N;
}

filon_problem item_of(const request *r, size_t i)
{
    filon_problem item = r->problem;
    item.alpha = r->batch.alpha ? r->batch.alpha[i] : item.alpha;
    item.k = r->batch.k ? r->batch.k[i] : item.k;
    item.a = r->batch.a ? r->batch.a[i] : item.a;
    item.b = r->batch.b ? r->batch.b[i] : item.b;
    return item;
}

/* An alpha just outside its interval takes up to 12 times the rows, and slows its whole group. */
double moments_cost(const request *r)
{
    size_t distinct = r->batch.alpha || r->batch.a || r->batch.b ? r->batch.count : 1;
    bool outside = false;
    for (size_t i = 0; i < distinct && !outside && r->problem.kernel == FILON_KERNEL_LOG; i++) {
        filon_problem item = item_of(r, i);
        outside = (item.alpha < item.a && item.alpha < item.b) ||
                  (item.alpha > item.a && item.alpha > item.b);
    }
    return (double)r->batch.count * (300 + (outside ? 80 : 20) * (double)r->N);
}

size_t scratch_for(const exchange *x, const filon_batch *batch)
{
    return filon_scratch_bytes(x->request.N, batch->count, batch->threads);
}

filon_batch batch_of(const exchange *x)
{
    const service *s = x->service;
    size_t others = workers_busy(s->pools[LANE_QUICK]) + workers_busy(s->pools[LANE_SLOW]);
    filon_batch batch = x->request.batch;
    if (x->lane != LANE_INLINE && others < s->config->threads)
        batch.threads = (unsigned)(s->config->threads + 1 - others);
    while (batch.threads > 1 && scratch_for(x, &batch) > s->memory.limit / 8)
        batch.threads--;
    return batch;
}

filon_status obtain_table(exchange *x, table **t)
{
    bool hit;
    filon_status status =
        cache_obtain(x->service->cache, &x->request.problem, x->request.N, t, &hit);
    x->cache_status = hit && !status ? "HIT" : "MISS";
    return status;
}

static void refuse_status(exchange *x, filon_status status, const filon_fault *fault)
{
    refusal *why = &x->refusal;
    char item[40] = "";
    if (x->route->shape.batch && fault)
        (void)snprintf(item, sizeof item, " (item %zu)", fault->item);

    if (status == FILON_NO_MEMORY)
        refuse_no_memory(why);
    else if (status == FILON_STOPPED && x->service->abandoning)
        set_refusal(why, 503, NULL, "the server is shutting down");
    else if (status == FILON_STOPPED || status == FILON_TOO_MUCH_WORK)
        set_refusal(why, 422, NULL,
                    "the sweep reached the limit on one request's work, about %.0f s%s; send fewer "
                    "items at a time, or loosen rtol",
                    MOST_WORK / 1e9, item);
    else if (status == FILON_NOT_FINITE && fault && x->request.N)
        set_refusal(why, 422, "f",
                    "f is NaN or infinite at the node x = %.17g%s; without N, an isolated "
                    "singularity is integrated",
                    fault->x, item);
    else if (status == FILON_NOT_FINITE && fault)
        set_refusal(
            why, 422, "f",
            "f is NaN or infinite over a stretch around x = %.17g%s. A real sqrt, log or power of "
            "a negative number is NaN; for the complex value, add 0i to its argument",
            fault->x, item);
    else if (status == FILON_OVERFLOW)
        set_refusal(why, 422, x->request.f ? "f" : "samples", "%s%s; scale f down",
                    filon_status_message(status), item);
    else if (status == FILON_BAD_BUDGET)
        set_refusal(why, 422, "max_evaluations", "%s", filon_status_message(status));
    else
        set_refusal(why, 500, NULL, "%s", filon_status_message(status));
}

void conclude(exchange *x, filon_status status, const filon_fault *fault, const answer *a)
{
    if (status)
        refuse_status(x, status, fault);
    else
        reply_with_encoding(x, answer_encode(a, x->format));
}
