/* The locks that last as long as the process. fork waits until it has them all, so a child finds
 * each of them free, and what it guards whole. Use these, not a static mutex or pthread_once. */
#ifndef FILON_LOCKS_H
#define FILON_LOCKS_H

#include <stdatomic.h>

/* Whoever holds one may take only those after it. */
typedef enum { ONCE_LOCK, PLANNER_LOCK, PLANS_LOCK, LOCK_COUNT } lock_name;

void filon_lock(lock_name name);
void filon_unlock(lock_name name);

void filon_run_first(atomic_bool *done, void (*run)(void));

/* Returns when some thread has finished `run`, which may itself use run_once. */
static inline void run_once(atomic_bool *done, void (*run)(void))
{
    if (!atomic_load_explicit(done, memory_order_acquire))
        filon_run_first(done, run);
}

#endif
