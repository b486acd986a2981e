/* Batches: the items go through an engine a group at a time, and large batches are cut into one
 * share for each thread. Shares begin on a group, so the threads do not change any result. */
#include "problem.h"
#include "workspace.h"

#include <pthread.h>

enum {
    MAX_THREADS = 64,
    /* The nodes that repay starting a thread: about a quarter of a millisecond of work. */
    NODES_PER_THREAD = 131072
};

typedef struct share share;

/* Does the `count` items from `first`, whose problems are given. */
typedef filon_status group_step(share *s, const workspace *w, const filon_problem *items,
                                size_t first, size_t count);

struct share {
    const filon_problem *problem;
    const filon_batch *batch;
    size_t N;
    group_step *step;
    const char *samples;
    size_t row_bytes;        /* 0 if all items have the same samples, */
    const workspace *common; /* whose coefficients are then here, */
    spectrum spectrum;       /* with this spectrum */
    filon_complex *out;
    double *errors;
    filon_dtype dtype; /* of the samples */

    filon_status status;
    size_t begin, end;
    filon_fault fault;
};

static filon_status weights_step(share *s, const workspace *w, const filon_problem *items,
                                 size_t first, size_t count)
{
    filon_complex *row = s->out + first * (s->N + 1);
    w->engine->moments(items, count, s->N, w->work, row, NULL);
    for (size_t i = 0; i < count; i++, row += s->N + 1)
        filon_grid_transform(w->grid, row, FILON_COMPLEX, w->work, row);
    return FILON_OK;
}

static filon_status shared_samples_step(share *s, const workspace *w, const filon_problem *items,
                                        size_t first, size_t count)
{
    moment_sizes sizes[MAX_LANES];
    w->engine->integrals(items, count, s->N, w->work, s->common->coefficients, s->out + first,
                         sizes);
    filon_status status = FILON_OK;
    for (size_t i = 0; i < count && !status; i++) {
        s->fault.item = first + i;
        status = filon_series_error(&s->spectrum, &items[i], &sizes[i], s->out[first + i],
                                    &s->errors[first + i]);
    }
    return status;
}

static filon_status own_samples_step(share *s, const workspace *w, const filon_problem *items,
                                     size_t first, size_t count)
{
    moment_sizes sizes[MAX_LANES];
    filon_complex *moments = w->extra;
    w->engine->moments(items, count, s->N, w->work, moments, sizes);
    filon_status status = FILON_OK;
    for (size_t i = 0; i < count && !status; i++, moments += s->N + 1) {
        size_t item = s->fault.item = first + i;
        status = filon_series_expand(w->grid, s->samples + item * s->row_bytes, s->dtype, w->work,
                                     w->coefficients, &s->spectrum, &s->fault.index);
        if (status)
            break;
        s->out[item] = filon_series_sum(s->N, w->coefficients, moments);
        status =
            filon_series_error(&s->spectrum, &items[i], &sizes[i], s->out[item], &s->errors[item]);
    }
    return status;
}

static size_t moment_rows_bytes(size_t N, const engine *e)
{
    return e->width * (N + 1) * sizeof(filon_complex);
}

static void *run_share(void *argument)
{
    share *s = argument;
    const engine *e = filon_engine_for(s->batch->count, s->N);
    workspace w;
    s->status = workspace_open(&w, s->N, e, s->row_bytes ? moment_rows_bytes(s->N, e) : 0);
    for (size_t first = s->begin; first < s->end && !s->status; first += e->width) {
        filon_problem items[MAX_LANES];
        size_t count = s->end - first < e->width ? s->end - first : e->width;
        for (size_t i = 0; i < count; i++)
            items[i] = batch_item(s->problem, s->batch, first + i);
        s->status = s->step(s, &w, items, first, count);
    }
    workspace_close(&w);
    return NULL;
}

static size_t threads_for(size_t N, size_t count, unsigned allowed)
{
    size_t groups = count / filon_engine_for(count, N)->width;
    double worth = lesser((double)count * (double)(N + 1) / NODES_PER_THREAD, (double)groups);
    return (size_t)greater(1, lesser(worth, lesser(allowed, MAX_THREADS)));
}

/* The first failure in item order is the one reported. A share whose thread cannot start runs on
 * the caller's. */
static filon_status run_batch(const share *whole, filon_fault *fault)
{
    size_t count = whole->batch->count, width = filon_engine_for(count, whole->N)->width;
    size_t threads = threads_for(whole->N, count, whole->batch->threads), groups = count / width;
    share shares[MAX_THREADS];
    pthread_t ids[MAX_THREADS];
    bool started[MAX_THREADS];
    for (size_t t = 0; t < threads; t++) {
        shares[t] = *whole;
        shares[t].begin = groups * t / threads * width;
        shares[t].end = t + 1 < threads ? groups * (t + 1) / threads * width : count;
        started[t] = t > 0 && pthread_create(&ids[t], NULL, run_share, &shares[t]) == 0;
    }
    filon_status status = FILON_OK;
    for (size_t t = 0; t < threads; t++) {
        if (started[t])
            pthread_join(ids[t], NULL);
        else
            run_share(&shares[t]);
        if (!status && shares[t].status) {
            status = shares[t].status;
            *fault = shares[t].fault;
        }
    }
    return status;
}

filon_status filon_batch_weights(const filon_problem *problem, const filon_batch *batch, size_t N,
                                 filon_complex *weights, filon_fault *fault)
{
    fault = fault_or(fault, &(filon_fault){0});
    filon_status status =
        check_degree(N) ? FILON_BAD_DEGREE : filon_batch_check(problem, batch, fault);
    if (status || batch->count == 0)
        return status;
    if (!weights)
        return FILON_BAD_ARGUMENT;
    share whole = {
        .problem = problem, .batch = batch, .N = N, .step = weights_step, .out = weights};
    return run_batch(&whole, fault);
}

static filon_status run_with_shared_samples(share whole, filon_fault *fault)
{
    workspace w;
    filon_status status = workspace_open(&w, whole.N, NULL, 0);
    if (!status)
        status = filon_series_expand(w.grid, whole.samples, whole.dtype, w.work, w.coefficients,
                                     &whole.spectrum, &fault->index);
    whole.common = &w;
    whole.step = shared_samples_step;
    if (!status)
        status = run_batch(&whole, fault);
    workspace_close(&w);
    return status;
}

filon_status filon_batch_integrate(const filon_problem *problem, const filon_batch *batch, size_t N,
                                   const void *samples, filon_dtype dtype, size_t rows,
                                   filon_complex *values, double *error_estimates,
                                   filon_fault *fault)
{
    fault = fault_or(fault, &(filon_fault){0});
    filon_status status =
        check_degree(N) ? FILON_BAD_DEGREE : filon_batch_check(problem, batch, fault);
    if (status || batch->count == 0)
        return status;
    if (!values || !error_estimates || check_samples(samples, dtype) ||
        (rows != 1 && rows != batch->count))
        return FILON_BAD_ARGUMENT;
    share whole = {.problem = problem,
                   .batch = batch,
                   .N = N,
                   .samples = samples,
                   .dtype = dtype,
                   .out = values};
    whole.errors = error_estimates;
    if (rows == 1)
        return run_with_shared_samples(whole, fault);
    whole.step = own_samples_step;
    whole.row_bytes = (N + 1) * (dtype == FILON_REAL ? sizeof(double) : sizeof(filon_complex));
    return run_batch(&whole, fault);
}

size_t filon_scratch_bytes(size_t N, size_t count, unsigned threads)
{
    /* For a large prime factor, FFTW borrows twice the buffer while it executes. */
    const engine *e = filon_engine_for(count, N);
    size_t each =
        workspace_bytes(N, e, moment_rows_bytes(N, e)) + ALIGNMENT + 2 * transform_bytes(N);
    size_t plan = N > FILON_RESIDENT_DEGREE ? grid_bytes(N) : 0;
    return threads_for(N, count, threads) * (each + plan) +
           (count > 1 ? workspace_bytes(N, NULL, 0) : 0);
}
