/* A pool of workers, among which the tasks of a job are shared out. */
#ifndef FILON_POOL_H
#define FILON_POOL_H

#include "filon.h"

#include <stdbool.h>

typedef struct pool pool;
typedef int interrupter(void *context);

/* Tasks are numbered, and are taken in runs. */
typedef struct {
    size_t tasks;
    void *context;
    size_t (*end_of_run)(void *context, size_t first); /* NULL for runs of one */
    /* One thread's part: it takes runs until there are none, and asks `interrupt` with the pool. */
    void (*work)(void *context, pool *p, interrupter *interrupt);
    size_t threads;         /* the most, the caller's included */
    size_t runs_per_thread; /* that repay starting one */
    interrupter *interrupt; /* the caller's, or NULL */
    void *interrupt_context;
} job;

/* If some tasks fail, the first of them is reported. */
filon_status filon_pool_run(const job *j, filon_fault *fault);

bool filon_pool_take(pool *p, size_t *first, size_t *end);
void filon_pool_report(pool *p, size_t task, filon_status status, filon_fault fault);

#endif
