#include "clock.h"
#include "fields.h"
#include "handlers.h"

#include <math.h>
#include <string.h>

#define BATCH(fields) (fields) | FIELDS_OF_LISTS, true

const operation OPERATIONS[OP_COUNT] = {
    [OP_INTEGRATE] = {"integrate", handle_integrate, FIELDS_OF_INTEGRAL, false},
    [OP_NODES] = {"nodes", handle_nodes, FIELDS_OF_NODES, false},
    [OP_WEIGHTS] = {"weights", handle_weights, FIELDS_OF_WEIGHTS, false},
    [OP_MOMENTS] = {"moments", handle_moments, FIELDS_OF_MOMENTS, false},
    [OP_EVALUATE] = {"evaluate", handle_evaluate, FIELDS_OF_VALUES, false},
    [OP_CALLBACK] = {"callback", handle_callback, FIELDS_OF_CALLBACK, false},
    [OP_BATCH_INTEGRATE] = {"batch/integrate", handle_batch_integrate, BATCH(FIELDS_OF_INTEGRAL)},
    [OP_BATCH_NODES] = {"batch/nodes", handle_nodes, BATCH(FIELDS_OF_NODES)},
    [OP_BATCH_WEIGHTS] = {"batch/weights", handle_batch_weights, BATCH(FIELDS_OF_WEIGHTS)},
    [OP_BATCH_MOMENTS] = {"batch/moments", handle_batch_moments, BATCH(FIELDS_OF_MOMENTS)},
    [OP_BATCH_CALLBACK] = {"batch/callback", handle_callback, BATCH(FIELDS_OF_CALLBACK)}};

const operation *operation_named(const char *name)
{
    for (const operation *op = OPERATIONS; op < OPERATIONS + OP_COUNT; op++)
        if (strcmp(name, op->name) == 0)
            return op;
    return NULL;
}

void task_open(task *t, const door *d, const operation *op)
{
    *t = (task){d, op, .request = {.a.single = -1, .b.single = 1, .options = FILON_OPTIONS},
                .undefined_at = NAN};
}

void task_close(task *t)
{
    request *r = &t->request;
    for (const field *f = FIELDS; f < FIELDS_END; f++)
        if (f->style && (r->given & f->bit))
            free_numbers(numbers_of(r, f));
    for (parameter *p = r->parameters, *next; p; p = next) {
        next = p->next;
        free_numbers(&p->numbers);
        free(p);
    }
    free(r->samples.values);
    free(r->columns);
    free(r->f_text);
    free(r->over);
    filon_formula_free(r->f);
    filon_rule_free(t->rule);
}

bool task_run(task *t)
{
    if (task_check(t) && task_resolve(t))
        t->operation->handle(t);
    return !t->refusal.status;
}

bool task_admit(task *t, double nanoseconds, size_t bytes)
{
    if (nanoseconds > MOST_WORK)
        return REFUSE(&t->refusal, 422, NULL,
                      "this request would take about %.0f s, and the limit on one request's work "
                      "is %.0f s; send it in parts",
                      nanoseconds / 1e9, MOST_WORK / 1e9);
    if (t->door->rationing && !t->door->rationing->admit(t, (expense){nanoseconds, bytes}))
        return false;
    t->admitted = now();
    return true;
}

bool task_must_stop(task *t)
{
    double time = now();
    if (t->door->must_stop(t, time))
        return true;
    return t->admitted && 1e9 * (time - t->admitted) > MOST_WORK &&
           !REFUSE(&t->refusal, 422, NULL,
                   "this request has reached the limit of %.0f s on one request's work; send "
                   "it in parts, or ask for less",
                   MOST_WORK / 1e9);
}

void *task_allocate(task *t, size_t bytes)
{
    if (!task_charge(t, bytes))
        return NULL;
    void *block = malloc(bytes ? bytes : 1);
    if (!block)
        refuse_no_memory(&t->refusal);
    return block;
}
