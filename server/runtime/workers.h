/* A pool of threads behind a bounded queue, first in first out. */
#ifndef FILOND_WORKERS_H
#define FILOND_WORKERS_H

#include <stdbool.h>
#include <stddef.h>

/* Lives in the caller's own struct, so that queueing cannot run out of memory. */
typedef struct job {
    void (*run)(struct job *);
    struct job *next;
} job;

typedef struct workers workers;

/* The threads run `niceness` below the process. NULL on failure. */
workers *workers_start(unsigned threads, size_t capacity, int niceness);
/* False if the queue is full. */
bool workers_submit(workers *pool, job *j);
/* Runs what is queued, then ends the threads. Accepts NULL. */
void workers_stop(workers *pool);

size_t workers_queued(const workers *pool);
size_t workers_busy(const workers *pool);

#endif
