/* Integrals of measured data. The library's bound on their time can be a hundred times too high, so
 * a batch is refused for what it has taken, not for what it might. It goes in parts, and looks at
 * the clock between them. */
#include "handlers.h"

#include <math.h>

/* The bound on a part's time, in nanoseconds. */
static const double PART_WORK = 1e9;

typedef struct {
    task *task;
    filon_batch batch;
    size_t part; /* the items that go at a time */
    filon_complex *values;
    double *errors;
} spline_work;

/* Rows have a spline for each part, and shared samples one for all. */
static filon_status integrate_part(const spline_work *work, size_t first, filon_spline **spline,
                                   filon_fault *fault)
{
    const request *r = &work->task->request;
    size_t left = work->batch.count - first;
    filon_batch part = part_of_batch(&work->batch, first, left < work->part ? left : work->part);
    filon_data data = r->data;
    if (data.rows > 1) {
        size_t parts = data.dtype == FILON_COMPLEX ? 2 : 1;
        data.samples = (const double *)data.samples + first * data.count * parts;
        data.rows = part.count;
        filon_spline_free(*spline);
        *spline = NULL;
    }
    filon_status status = *spline ? FILON_OK : filon_spline_create(&data, spline, fault);
    if (!status)
        status = filon_spline_integrate_batch(*spline, &r->problem, &part, work->values + first,
                                              work->errors + first, fault);
    fault->item += first;
    return status;
}

static filon_status integrate_parts(const spline_work *work, filon_fault *fault)
{
    filon_spline *spline = NULL;
    filon_status status = FILON_OK;
    for (size_t first = 0; first < work->batch.count && !status; first += work->part) {
        work->task->done = first;
        status = task_must_stop(work->task) ? FILON_STOPPED
                                            : integrate_part(work, first, &spline, fault);
    }
    filon_spline_free(spline);
    return status;
}

static answer answer_for(const task *t, const size_t *count)
{
    if (t->operation->batch)
        return (answer){
            .members = {
                {.name = "count", .type = COUNTS, .data = count},
                {.name = "values", .type = COMPLEXES, .length = *count, .binary = true},
                {.name = "error_estimates", .type = REALS, .length = *count, .binary = true}}};
    return (answer){.members = {{.name = "value", .type = COMPLEXES},
                                {.name = "error_estimate", .type = REALS},
                                {.name = "N", .type = COUNTS, .data = &t->request.N}}};
}

void handle_spline(task *t)
{
    const request *r = &t->request;
    spline_work work = {.task = t, .batch = batch_with_idle_threads(t)};
    size_t count = work.batch.count;
    double cost = filon_spline_nanoseconds(&r->data, &r->problem, &r->batch);
    double each = cost / (double)count;
    work.part = (size_t)fmin((double)count, fmax(work.batch.threads, PART_WORK / each));

    answer a = answer_for(t, &count);
    add_remarks(r, &a);
    size_t results = count * (sizeof(filon_complex) + sizeof(double));
    size_t bytes = filon_spline_bytes(r->data.count, r->data.rows > 1 ? work.part : 1) +
                   filon_spline_scratch_bytes(work.batch.threads) + results;
    if (!task_admit(t, fmax(each, fmin(cost + expense_of(t, &a).nanoseconds, MOST_WORK)),
                    bytes + expense_of(t, &a).bytes))
        return;

    filon_fault fault = {0};
    work.values = malloc(results);
    if (work.values) {
        member *first = &a.members[t->operation->batch];
        first[0].data = work.values;
        first[1].data = work.errors = (double *)(work.values + count);
    }
    conclude(t, work.values ? integrate_parts(&work, &fault) : FILON_NO_MEMORY, &fault, &a);
    free(work.values);
}
