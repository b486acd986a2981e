#include "handlers.h"
#include "routes.h"

#include <math.h>
#include <stdio.h>

static bool has_large_factor(size_t N)
{
    for (size_t factor = 2; factor <= 13; factor++)
        while (N % factor == 0)
            N /= factor;
    return N > 1;
}

double transforms_cost(size_t N, size_t count)
{
    if (N <= FILON_RESIDENT_DEGREE)
        return 40 * (double)N * (double)count;
    /* Any other plan may have to wait for FFTW's one planner, which an inline request must not. */
    double each = (has_large_factor(N) ? 200 : 40) * (double)N;
    return 3e5 + each * (1 + (double)count);
}

filon_status sample_formula(exchange *x, size_t count, const double *at, filon_complex *values)
{
    enum { AT_A_TIME = 512 };
    for (size_t j = 0; j < count; j += AT_A_TIME) {
        if (must_stop(x))
            return FILON_STOPPED;
        size_t part = count - j < AT_A_TIME ? count - j : AT_A_TIME;
        if (filon_formula_evaluate(x->request.f, 0, part, at + j, values + j)) {
            refuse_no_memory(&x->refusal);
            return FILON_STOPPED;
        }
    }
    return FILON_OK;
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

static void refuse_not_finite(exchange *x, double at, const char *item)
{
    filon_complex f = {0, 0};
    (void)filon_formula_evaluate(x->request.f, 0, 1, &at, &f);
    bool infinite = isinf(f.re) || isinf(f.im);
    const char *advice = infinite ? "It overflows or has a pole there"
                                  : "A real sqrt, log or power of a negative number is NaN; for "
                                    "the complex value, add 0i to its argument";
    set_refusal(&x->refusal, 422, "f", "f is %s %s x = %.17g%s. %s%s",
                infinite ? "infinite" : "NaN",
                x->request.N ? "at the node" : "over a stretch around", at, item, advice,
                x->request.N ? ". Without N, an isolated singularity is integrated" : "");
}

static void refuse_status(exchange *x, filon_status status, const filon_fault *fault)
{
    refusal *why = &x->refusal;
    char item[40] = "";
    if (x->route->shape.batch && fault)
        (void)snprintf(item, sizeof item, " (item %zu)", fault->item);

    if (status == FILON_NO_MEMORY)
        refuse_no_memory(why);
    else if (status == FILON_NOT_FINITE && fault)
        refuse_not_finite(x, fault->x, item);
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
    if (!status)
        reply_with_encoding(x, answer_encode(a, x->format));
    else if (status != FILON_STOPPED) /* whoever stopped it has said why */
        refuse_status(x, status, fault);
}
