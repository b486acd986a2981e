/* Batches: the items go through an engine a group at a time, and large batches are cut into one
 * share for each thread. Shares begin on a group, so the threads do not change any result. */
#include "base/environment.h"
#include "base/threads.h"
#include "problem.h"
#include "workspace.h"

enum {
    /* The nodes that repay starting a thread: about a quarter of a millisecond of work. */
    NODES_PER_THREAD = 131072,
    /* A node of the composite rule costs at least as much as this many of a recurrence. */
    COMPOSITE_NODE = 128
};

typedef struct share share;

/* Does the `count` items from `first`, whose problems are given. */
typedef filon_status group_step(share *s, const workspace *w, const filon_problem *items,
                                size_t first, size_t count);

struct share {
    filon_problem problem;
    filon_batch batch;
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

static filon_status moments_step(share *s, const workspace *w, const filon_problem *items,
                                 size_t first, size_t count)
{
    size_t done =
        w->engine->moments(items, count, s->N, w->work, s->out + first * (s->N + 1), NULL);
    s->fault.item = first + done;
    return done < count ? FILON_OVERFLOW : FILON_OK;
}

static filon_status weights_step(share *s, const workspace *w, const filon_problem *items,
                                 size_t first, size_t count)
{
    filon_status status = moments_step(s, w, items, first, count);
    filon_complex *row = s->out + first * (s->N + 1);
    for (size_t i = 0; i < count; i++, row += s->N + 1)
        filon_grid_transform(w->grid, row, FILON_COMPLEX, w->work, row);
    return status;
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
    const engine *e = filon_engine_of(&s->problem, s->batch.count, s->N);
    workspace w;
    s->status = workspace_open(&w, s->N, e, s->row_bytes ? moment_rows_bytes(s->N, e) : 0);
    filon_problem items[MAX_LANES];
    for (size_t i = 0; i < e->width; i++)
        items[i] = s->problem;
    const filon_batch lists = s->batch;
    for (size_t first = s->begin; first < s->end && !s->status; first += e->width) {
        size_t count = s->end - first < e->width ? s->end - first : e->width;
        for (size_t i = 0; i < count; i++)
            take_item(&items[i], &lists, first + i);
        s->status = s->step(s, &w, items, first, count);
    }
    workspace_close(&w);
    return NULL;
}

static size_t threads_for(const filon_problem *problem, size_t N, size_t count, unsigned allowed)
{
    size_t groups = count / filon_engine_of(problem, count, N)->width;
    double nodes = (double)count * (double)(N + 1) * (has_recurrence(problem) ? 1 : COMPOSITE_NODE);
    double worth = lesser(nodes / NODES_PER_THREAD, (double)groups);
    return (size_t)greater(1, lesser(worth, lesser(allowed, MAX_THREADS)));
}

/* The first failure in item order is the one reported. */
static filon_status run_batch(const share *whole, filon_fault *fault)
{
    size_t count = whole->batch.count, N = whole->N;
    size_t width = filon_engine_of(&whole->problem, count, N)->width, groups = count / width;
    size_t threads = threads_for(&whole->problem, N, count, whole->batch.threads);
    share shares[MAX_THREADS];
    for (size_t t = 0; t < threads; t++) {
        shares[t] = *whole;
        shares[t].begin = groups * t / threads * width;
        shares[t].end = t + 1 < threads ? groups * (t + 1) / threads * width : count;
    }
    run_in_threads(run_share, shares, threads, sizeof *shares);
    for (size_t t = 0; t < threads; t++)
        if (shares[t].status) {
            *fault = shares[t].fault;
            return shares[t].status;
        }
    return FILON_OK;
}

/* Checks what every batch has, and starts the share that is all of it. */
static filon_status open_batch(const filon_problem *problem, const filon_batch *batch, size_t N,
                               share *whole, filon_fault *fault)
{
    filon_status status =
        check_degree(N) ? FILON_BAD_DEGREE : filon_batch_check(problem, batch, fault);
    if (status)
        return status;
    *whole = (share){.problem = whole_problem(problem), .batch = whole_batch(batch), .N = N};
    return check_degree_for(&whole->problem, N);
}

static filon_status fill_rows(const filon_problem *problem, const filon_batch *batch, size_t N,
                              group_step *step, filon_complex *rows, filon_fault *fault)
{
    fault = fault_or(fault, &(filon_fault){0});
    share whole;
    filon_status status = open_batch(problem, batch, N, &whole, fault);
    if (status || batch->count == 0)
        return status;
    whole.step = step;
    whole.out = rows;
    return rows ? run_batch(&whole, fault) : FILON_BAD_ARGUMENT;
}

filon_status filon_batch_moments(const filon_problem *problem, const filon_batch *batch, size_t N,
                                 filon_complex *moments, filon_fault *fault)
{
    OWN_ENVIRONMENT;
    return fill_rows(problem, batch, N, moments_step, moments, fault);
}

filon_status filon_batch_weights(const filon_problem *problem, const filon_batch *batch, size_t N,
                                 filon_complex *weights, filon_fault *fault)
{
    OWN_ENVIRONMENT;
    return fill_rows(problem, batch, N, weights_step, weights, fault);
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
    OWN_ENVIRONMENT;
    fault = fault_or(fault, &(filon_fault){0});
    share whole;
    filon_status status = open_batch(problem, batch, N, &whole, fault);
    if (status || batch->count == 0)
        return status;
    if (!values || !error_estimates || check_samples(samples, dtype) ||
        (rows != 1 && rows != batch->count))
        return FILON_BAD_ARGUMENT;
    whole.samples = samples;
    whole.dtype = dtype;
    whole.out = values;
    whole.errors = error_estimates;
    if (rows == 1)
        return run_with_shared_samples(whole, fault);
    whole.step = own_samples_step;
    whole.row_bytes = (N + 1) * (dtype == FILON_REAL ? sizeof(double) : sizeof(filon_complex));
    return run_batch(&whole, fault);
}

static size_t borrowed_bytes(const filon_problem *problem, size_t N, size_t count, unsigned threads)
{
    /* For a large prime factor, FFTW borrows twice the buffer while it executes. */
    const engine *e = filon_engine_of(problem, count, N);
    size_t each =
        workspace_bytes(N, e, moment_rows_bytes(N, e)) + ALIGNMENT + 2 * transform_bytes(N);
    size_t plan = N > FILON_RESIDENT_DEGREE ? grid_bytes(N) : 0;
    return threads_for(problem, N, count, threads) * (each + plan) +
           (count > 1 ? workspace_bytes(N, NULL, 0) : 0);
}

size_t filon_scratch_bytes(size_t N, size_t count, unsigned threads)
{
    OWN_ENVIRONMENT;
    static const filon_problem BY_RECURRENCE = FILON_PROBLEM(0, 0);
    return borrowed_bytes(&BY_RECURRENCE, N, count, threads);
}

size_t filon_problem_bytes(const filon_problem *problem, size_t N, size_t count, unsigned threads)
{
    OWN_ENVIRONMENT;
    if (N > filon_max_degree(problem) || check_degree(N))
        return 0;
    filon_problem whole = whole_problem(problem);
    return borrowed_bytes(&whole, N, count, threads);
}
