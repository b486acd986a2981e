/* A formula integrated to a tolerance, for one item or a sweep; and a formula's values. */
#include "clock.h"
#include "routes/handlers.h"
#include "routes/routes.h"

#include <math.h>
#include <stdio.h>

/* Nanoseconds: the library's own for each evaluation, and the least for an item. */
static const double COST_OF_SAMPLE = 60, COST_OF_ITEM = 2000;

static const char *const STATUS_WORDS[] = {[FILON_CONVERGED] = "converged",
                                           [FILON_ROUNDOFF_LIMITED] = "roundoff_limited",
                                           [FILON_NOT_CONVERGED] = "not_converged"};

/* Most integrals take microseconds and a few take seconds, and only trying tells which. So each
 * lane in turn has an attempt, which ends when it outgrows that lane's time or the memory it
 * reserved. */
typedef struct {
    exchange *exchange;
    double deadline;
} attempt;

static int interrupt(void *context)
{
    attempt *t = context;
    return now() > t->deadline || must_stop(t->exchange);
}

/* The results, and the same again as one list for each member of the answer. */
typedef struct {
    filon_result *results;
    filon_complex *values;
    double *errors;
    size_t *evaluations;
    const char **statuses;
} outcome;

enum {
    OUTCOME_BYTES = sizeof(filon_result) + sizeof(filon_complex) + sizeof(double) + sizeof(size_t) +
                    sizeof(char *)
};

static outcome outcome_in(void *block, size_t count)
{
    outcome o = {.results = block};
    o.values = (filon_complex *)(o.results + count);
    o.errors = (double *)(o.values + count);
    o.evaluations = (size_t *)(o.errors + count);
    o.statuses = (const char **)(o.evaluations + count);
    return o;
}

/* Returns how many have not converged. */
static size_t unpack(const outcome *o, size_t count)
{
    size_t unconverged = 0;
    for (size_t i = 0; i < count; i++) {
        o->values[i] = o->results[i].value;
        o->errors[i] = o->results[i].error_estimate;
        o->evaluations[i] = o->results[i].evaluations;
        o->statuses[i] = STATUS_WORDS[o->results[i].convergence];
        unconverged += o->results[i].convergence != FILON_CONVERGED;
    }
    return unconverged;
}

static answer results_of(const exchange *x, const outcome *o)
{
    const size_t *count = &x->request.batch.count;
    if (!x->route->shape.batch)
        return (answer){{{.name = "value", .type = COMPLEXES, .data = o->values},
                         {.name = "error_estimate", .type = REALS, .data = o->errors},
                         {.name = "evaluations", .type = COUNTS, .data = o->evaluations},
                         {.name = "status", .type = WORDS, .data = o->statuses}}};
    return (answer){
        {{.name = "count", .type = COUNTS, .data = count},
         {.name = "values", .type = COMPLEXES, .data = o->values, .length = *count, .binary = true},
         {.name = "error_estimates",
          .type = REALS,
          .data = o->errors,
          .length = *count,
          .binary = true},
         {.name = "statuses", .type = WORDS, .data = o->statuses, .length = *count},
         {.name = "evaluations", .type = COUNTS, .data = o->evaluations, .length = *count}}};
}

static answer answer_of(const exchange *x, const outcome *o)
{
    answer a = results_of(x, o);
    add_remarks(&x->request, &a);
    return a;
}

static size_t bytes_of_evaluations(size_t count)
{
    return filon_adaptive_bytes(count, 0) - filon_adaptive_bytes(0, 0);
}

/* A generous max_evaluations is no reason to refuse an integral that may need a hundred. It is cut
 * to what the limits on work and memory allow, and a run that uses that up says not_converged. */
static size_t affordable_evaluations(const exchange *x, double cost_of_each)
{
    double room = (double)budget_ceiling(x->memory.budget) - (double)filon_adaptive_bytes(0, 0);
    double by_memory = fmax(room / 2 / (double)bytes_of_evaluations(1), FILON_MIN_EVALUATIONS);
    return (size_t)fmin((double)x->request.options.max_evaluations,
                        fmin(by_memory, MOST_WORK / 2 / cost_of_each));
}

/* What to reserve for the library. A lane before the last holds it to the evaluations that there is
 * time for, and to LEAST_BYTES for the work space that it counts with them. */
static size_t limit_memory(const exchange *x, filon_options *options, double cost_of_each)
{
    enum { LEAST_BYTES = 1 << 20 };
    size_t count = x->request.batch.count;
    size_t bound = filon_adaptive_bytes(options->max_evaluations + options->point_count, count);
    size_t share = LEAST_BYTES + bytes_of_evaluations((size_t)(lane_allowance(x) / cost_of_each));
    size_t limited = filon_adaptive_bytes(options->point_count, count) + share;
    if (x->lane == LANE_SLOW || bound <= limited)
        return bound;
    options->max_bytes = share;
    return limited;
}

/* The idle threads, as far as each can have its memory. Items on one mesh have no use for them. */
static filon_batch batch_within(const exchange *x, size_t bytes_of_each)
{
    const request *r = &x->request;
    bool apart = filon_formula_items(r->f) > 1 || r->batch.a || r->batch.b;
    filon_batch batch = apart ? batch_with_idle_threads(x) : r->batch;
    while (batch.threads > 1 && batch.threads * bytes_of_each > x->shared->memory.limit / 4)
        batch.threads--;
    return batch;
}

static void sweep(attempt *t, const filon_batch *batch, const filon_options *options)
{
    exchange *x = t->exchange;
    const request *r = &x->request;
    void *block = malloc(r->batch.count * OUTCOME_BYTES);
    if (!block) {
        refuse_no_memory(&x->refusal);
        return;
    }
    outcome o = outcome_in(block, r->batch.count);
    filon_fault fault;
    filon_status status =
        filon_sweep_formula(&r->problem, batch, r->f, t, options, o.results, &fault);
    if (!status)
        (void)snprintf(x->unconverged, sizeof x->unconverged, "%zu", unpack(&o, r->batch.count));
    answer a = answer_of(x, &o);
    conclude(x, status == FILON_MEMORY_LIMIT ? FILON_STOPPED : status, &fault, &a);
    free(block);
}

void handle_adaptive(exchange *x)
{
    const request *r = &x->request;
    double cost_of_each = filon_formula_cost(r->f) + COST_OF_SAMPLE;
    filon_options options = r->options;
    options.max_evaluations = affordable_evaluations(x, cost_of_each);
    options.interrupt = interrupt;

    size_t count = r->batch.count;
    answer a = answer_of(x, &(outcome){0});
    size_t each = limit_memory(x, &options, cost_of_each);
    filon_batch batch = batch_within(x, each + r->formula_bytes);
    size_t bytes = each + (batch.threads - 1) * (each + r->formula_bytes) + count * OUTCOME_BYTES +
                   answer_bytes(&a, x->format);
    if (!admit(x, (double)count * (COST_OF_ITEM + request_item_nanoseconds(r)), bytes))
        return;
    attempt t = {x, x->lane == LANE_SLOW ? INFINITY : now() + 1e-9 * lane_allowance(x)};
    sweep(&t, &batch, &options);
    if (!x->blob && !x->refusal.status)
        move_up(x, bytes);
}

void handle_evaluate(exchange *x)
{
    const request *r = &x->request;
    size_t count = r->x.count, bytes = count * sizeof(filon_complex);
    answer a = {{{.name = "values", .type = COMPLEXES, .length = count}}};
    if (!admit(x, (double)count * filon_formula_cost(r->f) + answer_cost(&a, x->format),
               bytes + answer_bytes(&a, x->format)))
        return;
    filon_complex *values = malloc(bytes);

    a.members[0].data = values;
    conclude(x, values ? sample_formula(x, 0, count, r->x.values, values) : FILON_NO_MEMORY, NULL,
             &a);
    free(values);
}
