/* Running the parts of a job side by side. */
#ifndef FILON_THREADS_H
#define FILON_THREADS_H

#include <pthread.h>
#include <stdbool.h>

enum { MAX_THREADS = 64 };

/* Waiting for a thread must not be where the waiting one is cancelled: the other may be using its
 * stack. A request stays pending until the state is restored. */
static inline int hold_cancellation(void)
{
    int state;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state);
    return state;
}

static inline void restore_cancellation(int state)
{
    pthread_setcancelstate(state, &state);
}

static inline void join_thread(pthread_t id)
{
    int state = hold_cancellation();
    pthread_join(id, NULL);
    restore_cancellation(state);
}

/* Runs each of up to MAX_THREADS parts, and waits for all. The first runs on the caller's thread,
 * and so does any whose own cannot start. */
static inline void run_in_threads(void *(*run)(void *), void *parts, size_t count,
                                  size_t part_bytes)
{
    pthread_t ids[MAX_THREADS];
    bool started[MAX_THREADS];
    for (size_t t = 0; t < count; t++)
        started[t] =
            t > 0 && pthread_create(&ids[t], NULL, run, (char *)parts + t * part_bytes) == 0;
    for (size_t t = 0; t < count; t++)
        if (started[t])
            join_thread(ids[t]);
        else
            run((char *)parts + t * part_bytes);
}

#endif
