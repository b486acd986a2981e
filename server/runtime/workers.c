#include "workers.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/resource.h>

struct workers {
    size_t capacity;
    int niceness;
    atomic_size_t queued, busy;
    pthread_mutex_t lock;
    pthread_cond_t wake;
    job *first, **last; /* guarded by `lock`, */
    bool stopping;      /* and this too */
    unsigned count;
    pthread_t threads[];
};

/* NULL when it is time to stop. */
static job *next_job(workers *pool)
{
    pthread_mutex_lock(&pool->lock);
    while (!pool->first && !pool->stopping)
        pthread_cond_wait(&pool->wake, &pool->lock);
    job *j = pool->first;
    if (j) {
        pool->first = j->next;
        if (!pool->first)
            pool->last = &pool->first;
        pool->busy++;
        pool->queued--;
    }
    pthread_mutex_unlock(&pool->lock);
    return j;
}

static void *work(void *argument)
{
    workers *pool = argument;
    /* On Linux this sets the calling thread's priority alone. */
    (void)setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + pool->niceness);
    for (job *j; (j = next_job(pool)) != NULL; pool->busy--)
        j->run(j);
    return NULL;
}

workers *workers_start(unsigned threads, size_t capacity, int niceness)
{
    workers *pool = calloc(1, sizeof *pool + threads * sizeof(pthread_t));
    if (!pool)
        return NULL;
    pool->capacity = capacity;
    pool->niceness = niceness;
    pool->last = &pool->first;
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->wake, NULL);
    for (; pool->count < threads; pool->count++)
        if (pthread_create(&pool->threads[pool->count], NULL, work, pool) != 0) {
            workers_stop(pool);
            return NULL;
        }
    return pool;
}

bool workers_submit(workers *pool, job *j)
{
    pthread_mutex_lock(&pool->lock);
    bool accepted = pool->queued < pool->capacity && !pool->stopping;
    if (accepted) {
        j->next = NULL;
        *pool->last = j;
        pool->last = &j->next;
        pool->queued++;
        pthread_cond_signal(&pool->wake);
    }
    pthread_mutex_unlock(&pool->lock);
    return accepted;
}

void workers_stop(workers *pool)
{
    if (!pool)
        return;
    pthread_mutex_lock(&pool->lock);
    pool->stopping = true;
    pthread_cond_broadcast(&pool->wake);
    pthread_mutex_unlock(&pool->lock);
    for (unsigned i = 0; i < pool->count; i++)
        pthread_join(pool->threads[i], NULL);
    pthread_cond_destroy(&pool->wake);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}

size_t workers_queued(const workers *pool)
{
    return pool->queued;
}

size_t workers_busy(const workers *pool)
{
    return pool->busy;
}
