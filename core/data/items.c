/* The integrals of a spline, singly and in batches, with their checks. An item is so much
 * work that threads simply take turns along the batch, and they do not change any result. */
#include "spline.h"

#include "base/environment.h"
#include "base/scratch.h"
#include "base/threads.h"
#include "rule/problem.h"

enum {
    /* The pieces that repay starting a thread: about a quarter of a millisecond of work. */
    PIECES_PER_THREAD = 1024
};

/* Even knots are rounded, and must stay apart. */
static filon_status check_range(const double *x, size_t count, const filon_problem *item)
{
    if (!x) {
        double step = fabs(item->b - item->a) / (double)(count - 1);
        double least = 8 * DBL_EPSILON * fmax(fabs(item->a), fabs(item->b));
        return item->a == item->b || step >= fmax(least, FILON_MIN_WIDTH) ? FILON_OK
                                                                          : FILON_STEP_TOO_SMALL;
    }
    double low = fmin(x[0], x[count - 1]), high = fmax(x[0], x[count - 1]);
    if (!(item->a >= low && item->a <= high))
        return FILON_A_OUTSIDE_TABLE;
    return item->b >= low && item->b <= high ? FILON_OK : FILON_B_OUTSIDE_TABLE;
}

static filon_status check_items(const double *x, size_t count, const filon_problem *problem,
                                const filon_batch *batch, filon_fault *fault)
{
    filon_status status = filon_batch_check(problem, batch, fault);
    for (size_t i = 0; !status && i < batch->count; i++) {
        filon_problem item = batch_item(problem, batch, i);
        status = check_range(x, count, &item);
        fault->item = status ? i : 0;
    }
    return status;
}

filon_status filon_data_covers(const filon_data *data, const filon_problem *problem,
                               const filon_batch *batch, filon_fault *fault)
{
    OWN_ENVIRONMENT;
    fault = fault_or(fault, &(filon_fault){0});
    if (!data || data->size != sizeof *data)
        return FILON_BAD_ARGUMENT;
    if (data->count < 2)
        return FILON_TOO_FEW_POINTS;
    return check_items(data->x, data->count, problem, batch ? batch : &ONE_ITEM, fault);
}

/* The items first, first + stride, ... */
typedef struct {
    const filon_spline *spline;
    const filon_problem *problem;
    const filon_batch *batch;
    size_t first, stride;
    filon_complex *values;
    double *errors;
    bool done;
} turn;

static void *take_turn(void *argument)
{
    turn *t = argument;
    scratch space;
    t->done = scratch_open(&space, filon_engine_bytes(STRETCH_DEGREE));
    for (size_t i = t->first; t->done && i < t->batch->count; i += t->stride) {
        filon_problem item = batch_item(t->problem, t->batch, i);
        curve s = curve_of(t->spline, t->spline->rows > 1 ? i : 0);
        filon_integral integral = filon_curve_integral(&s, t->spline->even, &item, space.next);
        t->values[i] = integral.value;
        t->errors[i] = integral.error_estimate;
    }
    scratch_close(&space);
    return NULL;
}

static size_t threads_for(const filon_spline *spline, const filon_batch *batch)
{
    double items = (double)batch->count, worth = items * (double)spline->count / PIECES_PER_THREAD;
    return (size_t)fmax(1, fmin(fmin(worth, items), fmin(batch->threads, MAX_THREADS)));
}

static bool take_turns(turn all)
{
    turn turns[MAX_THREADS];
    for (size_t i = 0; i < all.stride; i++) {
        turns[i] = all;
        turns[i].first = i;
    }
    run_in_threads(take_turn, turns, all.stride, sizeof *turns);
    bool done = true;
    for (size_t i = 0; i < all.stride; i++)
        done = done && turns[i].done;
    return done;
}

filon_status filon_spline_integrate_batch(const filon_spline *spline, const filon_problem *problem,
                                          const filon_batch *batch, filon_complex *values,
                                          double *error_estimates, filon_fault *fault)
{
    OWN_ENVIRONMENT;
    fault = fault_or(fault, &(filon_fault){0});
    if (!spline)
        return FILON_BAD_ARGUMENT;
    filon_status status =
        check_items(spline->even ? NULL : spline->x, spline->count, problem, batch, fault);
    if (status || batch->count == 0)
        return status;
    if (!values || !error_estimates || (spline->rows != 1 && spline->rows != batch->count))
        return FILON_BAD_ARGUMENT;
    turn all = {.spline = spline, .problem = problem, .batch = batch, .values = values};
    all.errors = error_estimates;
    all.stride = threads_for(spline, batch);
    if (!take_turns(all))
        return FILON_NO_MEMORY;
    for (size_t i = 0; i < batch->count; i++)
        if (!isfinite(values[i].re) || !isfinite(values[i].im)) {
            fault->item = i;
            return FILON_OVERFLOW;
        }
    return FILON_OK;
}

filon_status filon_spline_integrate(const filon_spline *spline, const filon_problem *problem,
                                    filon_integral *integral)
{
    return integral ? filon_spline_integrate_batch(spline, problem, &ONE_ITEM, &integral->value,
                                                   &integral->error_estimate, NULL)
                    : FILON_BAD_ARGUMENT;
}

size_t filon_spline_scratch_bytes(unsigned threads)
{
    size_t most = threads < 1 ? 1 : threads < MAX_THREADS ? threads : MAX_THREADS;
    return most * (filon_engine_bytes(STRETCH_DEGREE) + ALIGNMENT);
}
