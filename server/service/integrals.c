/* Integrals at a fixed degree, from samples or from a formula. */
#include "handlers.h"

#include <math.h>

/* A formula in a batch is sampled this many nodes at a time. */
enum { CHUNK_NODES = 65536 };

static size_t row_bytes(const request *r)
{
    return (r->N + 1) * sizeof(filon_complex);
}

static double sampling_cost(const request *r)
{
    return r->f ? filon_formula_cost(r->f) * (double)(r->N + 1) + request_item_nanoseconds(r) : 0;
}

static filon_status apply_rule(task *t, const filon_rule *rule, filon_integral *integral,
                               filon_fault *fault)
{
    const request *r = &t->request;
    if (!r->f)
        return filon_rule_apply(rule, r->samples.values, r->samples.dtype, integral, fault);
    filon_complex *samples = malloc(row_bytes(r));
    if (!samples)
        return FILON_NO_MEMORY;
    filon_status status = sample_formula(t, 0, r->N + 1, filon_rule_nodes(rule), samples);
    if (!status)
        status = filon_rule_apply(rule, samples, FILON_COMPLEX, integral, fault);
    free(samples);
    return status;
}

void handle_integrate(task *t)
{
    const request *r = &t->request;
    if (!r->N || r->data.count) {
        (r->N ? handle_spline : handle_adaptive)(t);
        return;
    }
    filon_integral integral;
    answer a = {
        .members = {{.name = "value", .type = COMPLEXES, .data = &integral.value},
                    {.name = "error_estimate", .type = REALS, .data = &integral.error_estimate},
                    {.name = "N", .type = COUNTS, .data = &r->N}}};
    add_remarks(r, &a);
    bool ready = rule_is_ready(t);
    double cost =
        transforms_cost(r->N, ready ? 1 : 2) + sampling_cost(r) + (ready ? 0 : moments_cost(r));
    if (!task_admit(t, cost, filon_rule_bytes(r->N) + scratch_for(t, &r->batch) + row_bytes(r)))
        return;
    filon_fault fault = {0};
    const filon_rule *rule;
    filon_status status = obtain_rule(t, &rule);
    if (!status)
        status = apply_rule(t, rule, &integral, &fault);
    conclude(t, status, &fault, &a);
}

typedef struct {
    task *task;
    filon_batch batch;
    size_t chunk; /* the rows of f that are held at a time */
    filon_complex *values, *samples;
    double *errors, *nodes;
} batch_work;

static bool shares_samples(const request *r)
{
    return !r->batch.a && !r->batch.b && filon_formula_items(r->f) == 1;
}

static filon_status sample_rows_of_f(const batch_work *work, size_t first, size_t rows)
{
    const request *r = &work->task->request;
    size_t length = r->N + 1, together = filon_formula_items(r->f) == 1 ? rows : 1;
    filon_status status = FILON_OK;
    for (size_t i = 0; i < rows && !status; i++)
        status = nodes_of(r, first + i, work->nodes + i * length);
    for (size_t i = 0; i < rows && !status; i += together)
        status = sample_formula(work->task, first + i, together * length, work->nodes + i * length,
                                work->samples + i * length);
    return status;
}

/* Integrates `count` items from `first`, with a row of f for each, or with one if `rows` is 1. */
static filon_status integrate_chunk(const batch_work *work, size_t first, size_t count, size_t rows,
                                    filon_fault *fault)
{
    const request *r = &work->task->request;
    filon_status status = sample_rows_of_f(work, first, rows);
    if (status)
        return status;

    filon_batch part = part_of_batch(&work->batch, first, count);
    status = filon_batch_integrate(&r->problem, &part, r->N, work->samples, FILON_COMPLEX, rows,
                                   work->values + first, work->errors + first, fault);
    if (status == FILON_NOT_FINITE)
        fault->x = work->nodes[fault->item * (r->N + 1) + fault->index];
    fault->item += first;
    return status;
}

static filon_status integrate_batch(const batch_work *work, filon_fault *fault)
{
    const request *r = &work->task->request;
    size_t count = work->batch.count;
    if (!r->f)
        return filon_batch_integrate(&r->problem, &work->batch, r->N, r->samples.values,
                                     r->samples.dtype, r->samples.rows, work->values, work->errors,
                                     fault);
    if (shares_samples(r))
        return integrate_chunk(work, 0, count, 1, fault);
    filon_status status = FILON_OK;
    for (size_t first = 0; first < count && !status; first += work->chunk) {
        size_t rows = count - first < work->chunk ? count - first : work->chunk;
        status = integrate_chunk(work, first, rows, rows, fault);
    }
    return status;
}

void handle_batch_integrate(task *t)
{
    const request *r = &t->request;
    if (!r->N || r->data.count) {
        (r->N ? handle_spline : handle_adaptive)(t);
        return;
    }
    batch_work work = {.task = t, .batch = batch_of(t)};
    size_t count = work.batch.count, rows = r->samples.rows;
    if (r->f) {
        rows = shares_samples(r) ? 1 : count;
        work.chunk = (size_t)fmin((double)rows, ceil(CHUNK_NODES / (double)(r->N + 1)));
    }
    size_t nodes = work.chunk * (r->N + 1), each = sizeof(filon_complex) + sizeof(double);
    size_t bytes = (count + nodes) * each;
    answer a = {
        .members = {{.name = "count", .type = COUNTS, .data = &count},
                    {.name = "values", .type = COMPLEXES, .length = count, .binary = true},
                    {.name = "error_estimates", .type = REALS, .length = count, .binary = true}}};
    add_remarks(r, &a);
    double cost = moments_cost(r) + transforms_cost(r->N, rows) + (double)rows * sampling_cost(r) +
                  expense_of(t, &a).nanoseconds;
    if (!task_admit(t, cost, bytes + scratch_for(t, &work.batch) + expense_of(t, &a).bytes))
        return;

    filon_fault fault = {0};
    filon_status status = FILON_NO_MEMORY;
    blob *results = blob_create(count * each);
    work.samples = malloc(nodes * each + 1); /* malloc(0) may be NULL */
    if (results && work.samples) {
        work.values = (filon_complex *)results->data;
        work.errors = (double *)(work.values + count);
        work.nodes = (double *)(work.samples + nodes);
        a.members[1].home = results;
        a.members[1].data = work.values;
        a.members[2].data = work.errors;
        status = integrate_batch(&work, &fault);
    }
    conclude(t, status, &fault, &a);
    blob_release(results);
    free(work.samples);
}
