/* The service: the fields of a request, their checks and messages, and the handlers. It works on
 * typed values, knows nothing of JSON or sockets, and keeps nothing outside the task in hand.
 *
 * A door, such as the daemon or the Python engine, takes a task through these steps, in the C
 * locale. The first that returns false leaves the reason in t->refusal.
 *
 *     task_open
 *     task_read_field, for each field; and task_take_samples or task_take_bytes, if need be
 *     task_run, which is task_check, task_resolve and t->operation->handle
 *     task_close, whatever has failed
 *
 * fields.h and handlers.h map the files. */
#ifndef FILON_SERVICE_SERVICE_H
#define FILON_SERVICE_SERVICE_H

#include "door.h"
#include "refusal.h"
#include "request.h"

typedef struct {
    const char *name;
    void (*handle)(task *t);
    unsigned fields; /* that it takes */
    bool batch;
} operation;

enum {
    OP_INTEGRATE,
    OP_NODES,
    OP_WEIGHTS,
    OP_MOMENTS,
    OP_EVALUATE,
    OP_CALLBACK, /* the task's own f, to a tolerance */
    OP_BATCH_INTEGRATE,
    OP_BATCH_NODES,
    OP_BATCH_WEIGHTS,
    OP_BATCH_MOMENTS,
    OP_BATCH_CALLBACK,
    OP_COUNT
};
extern const operation OPERATIONS[OP_COUNT];

/* From a name such as "batch/weights". NULL if there is none. */
const operation *operation_named(const char *name);

/* The time beyond which a task is refused, in nanoseconds. A callback may take any time. */
#define MOST_WORK 30e9

/* One request, from its first field to its answer. One thread has it at a time. */
struct task {
    const door *door;
    const operation *operation;
    filon_function *f, *phase; /* the door's, for a callback. Their context is the task */
    request request;
    double admitted;     /* when the present work began, or 0 if it has no limit */
    filon_rule *rule;    /* if the task had to make its own */
    double undefined_at; /* an x around which the callback is not finite, or else NaN */
    size_t done;         /* items that are finished, as far as the handler knows */
    refusal refusal;
};

void task_open(task *t, const door *d, const operation *op);
/* Frees all but the refusal. */
void task_close(task *t);

/* The name is a text, in any letter case. */
bool task_read_field(task *t, value name, value v);
/* Copies rows of samples. */
bool task_take_samples(task *t, const void *values, size_t rows, size_t length, filon_dtype dtype);
/* The contents of a file, or else bare doubles, once the fields are read. If `block` is not NULL,
 * the bytes are that block from malloc, and the task may take it over and leave NULL. */
bool task_take_bytes(task *t, value bytes, char **block);

/* Checks the fields against each other. */
bool task_check(task *t);
/* Works out the formulas, and checks the problem. This is admitted like any other work, because a
 * short text can hold much: a formula as a limit, say, for each of a million items. */
bool task_resolve(task *t);
/* For a door without rationing. If true, the answer has been delivered. */
bool task_run(task *t);

/* Asks to do some work. If false, the caller must return and hold nothing: the task is refused, or
 * the door will run the step again. So a step does nothing lasting before it is admitted. */
bool task_admit(task *t, double nanoseconds, size_t bytes);
/* For work that runs long. If true, the task is refused and the step must end. */
bool task_must_stop(task *t);

static inline bool task_charge(task *t, size_t bytes)
{
    return !t->door->rationing || t->door->rationing->charge(t, bytes);
}

static inline void task_refund(task *t, size_t bytes)
{
    if (t->door->rationing)
        t->door->rationing->refund(t, bytes);
}

/* Charges, then allocates. The caller frees. */
void *task_allocate(task *t, size_t bytes);

#endif
