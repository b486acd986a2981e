#include "locks.h"

#include <pthread.h>
#include <stdbool.h>

static pthread_mutex_t locks[] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER,
                                  PTHREAD_MUTEX_INITIALIZER};
_Static_assert(sizeof locks / sizeof(pthread_mutex_t) == LOCK_COUNT, "a mutex for each name");

/* Held by a thread that forks. Mutexes are not fair, so without it threads that keep planning could
 * keep that one waiting. */
static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
static atomic_bool forking;

static _Thread_local unsigned held;

void filon_lock(lock_name name)
{
    if (!held && atomic_load(&forking)) {
        pthread_mutex_lock(&gate);
        pthread_mutex_unlock(&gate);
    }
    pthread_mutex_lock(&locks[name]);
    held |= 1U << name;
}

void filon_unlock(lock_name name)
{
    held &= ~(1U << name);
    pthread_mutex_unlock(&locks[name]);
}

void filon_run_first(atomic_bool *done, void (*run)(void))
{
    bool nested = held & 1U << ONCE_LOCK;
    if (!nested)
        filon_lock(ONCE_LOCK);
    if (!atomic_load_explicit(done, memory_order_relaxed)) {
        run();
        atomic_store_explicit(done, true, memory_order_release);
    }
    if (!nested)
        filon_unlock(ONCE_LOCK);
}

static void before_fork(void)
{
    pthread_mutex_lock(&gate);
    atomic_store(&forking, true);
    for (int name = 0; name < LOCK_COUNT; name++)
        pthread_mutex_lock(&locks[name]);
}

static void after_fork(void)
{
    for (int name = 0; name < LOCK_COUNT; name++)
        pthread_mutex_unlock(&locks[name]);
    atomic_store(&forking, false);
    pthread_mutex_unlock(&gate);
}

__attribute__((constructor)) static void watch_forks(void)
{
    (void)pthread_atfork(before_fork, after_fork, after_fork);
}
