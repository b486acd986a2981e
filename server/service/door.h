/* What a door lends to the service, which has no threads, memory budget or cache of its own.
 *
 * Each function runs on the thread that works on the task. A door that puts the task first in a
 * struct of its own finds that struct from it. One that says no has set the task's refusal. */
#ifndef FILON_SERVICE_DOOR_H
#define FILON_SERVICE_DOOR_H

#include "answer.h"
#include "filon.h"

typedef struct task task;

typedef struct {
    double nanoseconds;
    size_t bytes;
} expense;

/* What an attempt at a task may use. */
typedef struct {
    unsigned threads;   /* this one included */
    double nanoseconds; /* before the work must move on; infinite if this attempt is the last */
    size_t bytes;       /* that a task could ever hold */
} allowance;

/* For a door that shares a machine among clients. */
typedef struct {
    /* Before the memory is allocated. What is not refunded is held until the task is closed. */
    bool (*charge)(task *t, size_t bytes);
    void (*refund)(task *t, size_t bytes);
    /* Before work begins. It may also say no without a refusal, and then runs the step again. */
    bool (*admit)(task *t, expense work);
    /* The attempt has outgrown its allowance. `bytes` is what was admitted. */
    void (*try_again)(task *t, size_t bytes);
    /* Of delivering an answer, whose data need not be there yet. */
    expense (*expense_of)(const task *t, const answer *a);
} rationing;

/* For a door that keeps rules. Both are about the request's problem and degree. */
typedef struct {
    /* Whether the rule is there to be lent at no cost. */
    bool (*has)(task *t);
    /* The rule must last until the handler returns. */
    filon_status (*lend)(task *t, const filon_rule **rule);
} rule_store;

typedef struct {
    /* Takes the answer, whose data last only for this call. */
    void (*deliver)(task *t, const answer *a);
    /* Asked often during long work, with the time from now(). It sets the refusal to say yes. */
    bool (*must_stop)(task *t, double time);
    allowance (*allowance_of)(const task *t);
    const rationing *rationing; /* NULL if all work may go ahead */
    const rule_store *rules;    /* NULL if each task makes its own */
} door;

#endif
