/* A formula or a callback integrated to a tolerance, for one item or a sweep; and a formula's
 * values. */
#include "clock.h"
#include "handlers.h"

#include <math.h>
#include <stdio.h>

/* Nanoseconds: the library's own for each evaluation, and the least for an item. */
static const double COST_OF_SAMPLE = 60, COST_OF_ITEM = 2000;
/* The fewest inner integrals that each further variable makes of one. */
static const double FEWEST_ROWS = 16;

static const char *const STATUS_WORDS[] = {[FILON_CONVERGED] = "converged",
                                           [FILON_ROUNDOFF_LIMITED] = "roundoff_limited",
                                           [FILON_NOT_CONVERGED] = "not_converged"};

/* Most integrals take microseconds and a few take seconds, and only trying tells which. So a
 * door may have several attempts, each of which ends when it outgrows its time or the memory it
 * reserved. */
typedef struct {
    task *task;
    double deadline;
} attempt;

static int interrupt(void *context)
{
    attempt *run = context;
    return now() > run->deadline || task_must_stop(run->task);
}

/* The results, and the same again as one list for each member of the answer. */
typedef struct {
    filon_result *results;
    filon_complex *values;
    double *errors;
    size_t *evaluations;
    const char **statuses;
    unsigned char *rigorous;
} outcome;

enum {
    OUTCOME_BYTES = sizeof(filon_result) + sizeof(filon_complex) + sizeof(double) + sizeof(size_t) +
                    sizeof(char *) + 1,
    /* With over, what the library keeps of each item: its limits, and the results of its pieces. */
    PIECES_BYTES = 4 * sizeof(double) + 4 * sizeof(filon_result)
};

static outcome outcome_in(void *block, size_t count)
{
    outcome o = {.results = block};
    o.values = (filon_complex *)(o.results + count);
    o.errors = (double *)(o.values + count);
    o.evaluations = (size_t *)(o.errors + count);
    o.statuses = (const char **)(o.evaluations + count);
    o.rigorous = (unsigned char *)(o.statuses + count);
    return o;
}

static tally unpack(const outcome *o, size_t count)
{
    tally sum = {0};
    for (size_t i = 0; i < count; i++) {
        o->values[i] = o->results[i].value;
        o->errors[i] = o->results[i].error_estimate;
        o->evaluations[i] = o->results[i].evaluations;
        o->statuses[i] = STATUS_WORDS[o->results[i].convergence];
        sum.unconverged += o->results[i].convergence != FILON_CONVERGED;
        sum.rigorous += o->rigorous[i];
    }
    return sum;
}

static answer results_of(const task *t, const outcome *o)
{
    const size_t *count = &t->request.batch.count;
    if (!t->operation->batch)
        return (answer){.members = {{.name = "value", .type = COMPLEXES, .data = o->values},
                                    {.name = "error_estimate", .type = REALS, .data = o->errors},
                                    {.name = "evaluations", .type = COUNTS, .data = o->evaluations},
                                    {.name = "status", .type = WORDS, .data = o->statuses},
                                    {.name = "rigorous", .type = FLAGS, .data = o->rigorous}}};
    return (answer){
        .members = {
            {.name = "count", .type = COUNTS, .data = count},
            {.name = "values",
             .type = COMPLEXES,
             .data = o->values,
             .length = *count,
             .binary = true},
            {.name = "error_estimates",
             .type = REALS,
             .data = o->errors,
             .length = *count,
             .binary = true},
            {.name = "statuses", .type = WORDS, .data = o->statuses, .length = *count},
            {.name = "evaluations", .type = COUNTS, .data = o->evaluations, .length = *count},
            {.name = "rigorous", .type = FLAGS, .data = o->rigorous, .length = *count}}};
}

static answer answer_of(const task *t, const outcome *o)
{
    answer a = results_of(t, o);
    add_remarks(&t->request, &a);
    return a;
}

static size_t bytes_of_evaluations(size_t count)
{
    return filon_adaptive_bytes(count, 0) - filon_adaptive_bytes(0, 0);
}

/* A generous max_evaluations is no reason to refuse an integral that may need a hundred. It is cut
 * to what the limits on work and memory allow, and a run that uses that up says not_converged. */
static size_t affordable_evaluations(const task *t, double cost_of_each)
{
    double room = (double)allowance_of(t).bytes - (double)filon_adaptive_bytes(0, 0);
    double by_memory = fmax(room / 2 / (double)bytes_of_evaluations(1), FILON_MIN_EVALUATIONS);
    return (size_t)fmin((double)t->request.options.max_evaluations,
                        fmin(by_memory, MOST_WORK / 2 / cost_of_each));
}

/* What to reserve for the library. An attempt before the last holds it to the evaluations that
 * there is time for, and to LEAST_BYTES for the work space that it counts with them. */
static size_t limit_memory(const task *t, filon_options *options, double cost_of_each)
{
    enum { LEAST_BYTES = 1 << 20 };
    size_t count = t->request.batch.count;
    size_t bound = filon_adaptive_bytes(options->max_evaluations + options->point_count, count);
    double time = allowance_of(t).nanoseconds;
    if (isinf(time))
        return bound;
    size_t share = LEAST_BYTES + bytes_of_evaluations((size_t)(time / cost_of_each));
    size_t limited = filon_adaptive_bytes(options->point_count, count) + share;
    if (bound <= limited)
        return bound;
    options->max_bytes = share;
    return limited;
}

/* The same with several variables. Each has a mesh, which takes no more evaluations than one on a
 * line does by default. max_evaluations is not cut, since the inner integrals get shares of it and
 * use little of those; the limit on time stops what is too much. */
static size_t limit_nested_memory(const task *t, filon_options *options, double cost_of_each)
{
    size_t variables = filon_formula_variables(t->request.f);
    filon_options line = *options;
    line.max_evaluations = FILON_EVALUATIONS_FOR(1);
    size_t each = limit_memory(t, &line, cost_of_each), fixed = filon_adaptive_bytes(0, 0);
    size_t room = allowance_of(t).bytes / 2 / variables;
    options->max_bytes = line.max_bytes;
    if (each > room && room > fixed) {
        options->max_bytes = room - fixed;
        each = room;
    }
    return variables * each;
}

/* The idle threads, as far as each can have its memory. Items on one mesh have no use for them. */
static filon_batch batch_within(const task *t, size_t bytes_of_each)
{
    const request *r = &t->request;
    bool apart = filon_formula_items(r->f) > 1 || filon_formula_variables(r->f) > 1 || r->batch.a ||
                 r->batch.b;
    filon_batch batch = apart ? batch_with_idle_threads(t) : r->batch;
    while (batch.threads > 1 && batch.threads * bytes_of_each > allowance_of(t).bytes / 4)
        batch.threads--;
    return batch;
}

/* NULL if memory has run out. The library's flags go to the same block. */
static filon_result *allocate_results(size_t count, filon_options *options)
{
    filon_result *results = malloc(count * OUTCOME_BYTES);
    options->rigorous = results ? outcome_in(results, count).rigorous : NULL;
    return results;
}

/* Frees the results. */
static void conclude_sweep(task *t, filon_status status, const filon_fault *fault,
                           filon_result *results)
{
    size_t count = t->request.batch.count;
    outcome o = results ? outcome_in(results, count) : (outcome){0};
    tally sum = status ? (tally){0} : unpack(&o, count);
    answer a = answer_of(t, &o);
    a.tally = &sum;
    conclude(t, status, fault, &a);
    free(results);
}

/* False if the attempt has outgrown its allowance. */
static bool sweep(task *t, const filon_batch *batch, filon_options *options)
{
    const request *r = &t->request;
    attempt run = {t, now() + 1e-9 * allowance_of(t).nanoseconds};
    filon_result *results = allocate_results(r->batch.count, options);
    filon_fault fault = {0};
    filon_status status =
        results ? filon_sweep_formula(&r->problem, batch, r->f, &run, options, results, &fault)
                : FILON_NO_MEMORY;
    bool may_retry = status == FILON_MEMORY_LIMIT && !isinf(allowance_of(t).nanoseconds);
    conclude_sweep(t, may_retry ? FILON_STOPPED : status, &fault, results);
    return !status || t->refusal.status;
}

void handle_adaptive(task *t)
{
    const request *r = &t->request;
    double cost_of_each = filon_formula_cost(r->f) + COST_OF_SAMPLE;
    filon_options options = r->options;
    size_t variables = filon_formula_variables(r->f);
    if (variables == 1)
        options.max_evaluations = affordable_evaluations(t, cost_of_each);
    options.interrupt = interrupt;

    size_t count = r->batch.count;
    answer a = answer_of(t, &(outcome){0});
    size_t each = (variables > 1 ? limit_nested_memory : limit_memory)(t, &options, cost_of_each);
    filon_batch batch = batch_within(t, each + r->formula_bytes);
    size_t bytes = each + (batch.threads - 1) * (each + r->formula_bytes) +
                   count * (OUTCOME_BYTES + (r->over ? PIECES_BYTES : 0)) + expense_of(t, &a).bytes;
    double least = COST_OF_ITEM * pow(FEWEST_ROWS, (double)variables - 1);
    if (task_admit(t, (double)count * (least + request_item_nanoseconds(r)), bytes) &&
        !sweep(t, &batch, &options))
        t->door->rationing->try_again(t, bytes);
}

static int interrupt_callback(void *context)
{
    return task_must_stop(context);
}

void handle_callback(task *t)
{
    const request *r = &t->request;
    filon_options options = r->options;
    options.interrupt = interrupt_callback;
    options.phase = t->phase;
    options.a_rest = options.b_rest = NULL; /* f sees doubles only */
    t->admitted = 0;                        /* and may take as long as it likes */
    filon_result *results = allocate_results(r->batch.count, &options);
    filon_fault fault = {0};
    filon_status status =
        results ? filon_sweep(&r->problem, &r->batch, t->f, t, &options, results, &fault)
                : FILON_NO_MEMORY;
    conclude_sweep(t, status, &fault, results);
}

void handle_evaluate(task *t)
{
    const request *r = &t->request;
    size_t count = r->x.count, bytes = count * sizeof(filon_complex);
    answer a = {.members = {{.name = "values", .type = COMPLEXES, .length = count}}};
    if (!task_admit(t, (double)count * filon_formula_cost(r->f) + expense_of(t, &a).nanoseconds,
                    bytes + expense_of(t, &a).bytes))
        return;
    filon_complex *values = malloc(bytes);

    a.members[0].data = values;
    conclude(t, values ? sample_formula(t, 0, count, r->x.values, values) : FILON_NO_MEMORY, NULL,
             &a);
    free(values);
}
