/* Each thread takes the next run of tasks, and runs do not depend on the number of threads, so no
 * result does. Only the caller's thread asks its interrupt, and it keeps asking while it waits.
 * If that thread is ended meanwhile, it stops the helpers and waits for them, since they use its
 * stack. */
#include "pool.h"

#include "base/environment.h"
#include "base/threads.h"

#include <stdatomic.h>
#include <time.h>

enum { STACK_BYTES = 4 << 20, POLL_NANOSECONDS = 20000000 };

struct pool {
    const job *job;
    atomic_bool stopped;
    pthread_t helpers[MAX_THREADS];
    size_t helper_count;

    pthread_mutex_t lock; /* for all below */
    pthread_cond_t finished;
    size_t next, running;
    size_t failed_at; /* the task, or their number */
    filon_status status;
    filon_fault fault;
};

static size_t end_of_run(const pool *p, size_t first)
{
    return p->job->end_of_run ? p->job->end_of_run(p->job->context, first) : first + 1;
}

bool filon_pool_take(pool *p, size_t *first, size_t *end)
{
    pthread_mutex_lock(&p->lock);
    *first = p->next;
    bool taken = p->next < p->failed_at;
    *end = p->next = taken ? end_of_run(p, p->next) : p->next;
    pthread_mutex_unlock(&p->lock);
    return taken;
}

void filon_pool_report(pool *p, size_t task, filon_status status, filon_fault fault)
{
    pthread_mutex_lock(&p->lock);
    if (task < p->failed_at) {
        p->failed_at = task;
        p->status = status;
        p->fault = fault;
    }
    pthread_mutex_unlock(&p->lock);
}

static int is_stopped(void *context)
{
    return ((pool *)context)->stopped;
}

static int ask_caller(void *context)
{
    pool *p = context;
    if (!p->stopped && p->job->interrupt &&
        reclaim_environment(p->job->interrupt(p->job->interrupt_context)))
        p->stopped = true;
    return p->stopped;
}

static void *help(void *argument)
{
    pool *p = argument;
    p->job->work(p->job->context, p, is_stopped);
    pthread_mutex_lock(&p->lock);
    p->running--;
    pthread_cond_signal(&p->finished);
    pthread_mutex_unlock(&p->lock);
    return NULL;
}

static void wait_for_help(pool *p)
{
    pthread_mutex_lock(&p->lock);
    while (p->running > 0) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_sec += (until.tv_nsec + POLL_NANOSECONDS) / 1000000000;
        until.tv_nsec = (until.tv_nsec + POLL_NANOSECONDS) % 1000000000;
        int state = hold_cancellation();
        pthread_cond_timedwait(&p->finished, &p->lock, &until);
        pthread_mutex_unlock(&p->lock);
        restore_cancellation(state);
        ask_caller(p);
        pthread_mutex_lock(&p->lock);
    }
    pthread_mutex_unlock(&p->lock);
}

static size_t helpers_for(const pool *p)
{
    size_t allowed = p->job->threads < MAX_THREADS ? p->job->threads : MAX_THREADS;
    size_t runs = 0, each = p->job->runs_per_thread;
    for (size_t at = 0; allowed > 1 && at < p->job->tasks && runs < allowed * each; runs++)
        at = end_of_run(p, at);
    return runs / each > 1 ? runs / each - 1 : 0;
}

/* A thread that cannot start leaves its share to the others. */
static void start_helpers(pool *p)
{
    size_t wanted = helpers_for(p);
    pthread_attr_t attributes;
    /* The caller is asked first, since the helpers could finish before it has its next turn. */
    if (wanted == 0 || ask_caller(p) || pthread_attr_init(&attributes))
        return;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    pthread_mutex_lock(&p->lock);
    while (p->helper_count < wanted &&
           pthread_create(&p->helpers[p->helper_count], &attributes, help, p) == 0)
        p->running = ++p->helper_count;
    pthread_mutex_unlock(&p->lock);
    pthread_attr_destroy(&attributes);
}

static void dismiss(void *argument)
{
    pool *p = argument;
    p->stopped = true;
    for (size_t i = 0; i < p->helper_count; i++)
        join_thread(p->helpers[i]);
    pthread_cond_destroy(&p->finished);
    pthread_mutex_destroy(&p->lock);
}

filon_status filon_pool_run(const job *j, filon_fault *fault)
{
    pool p = {j, .lock = PTHREAD_MUTEX_INITIALIZER, .finished = PTHREAD_COND_INITIALIZER,
              .failed_at = j->tasks};
    start_helpers(&p);
    pthread_cleanup_push(dismiss, &p);
    j->work(j->context, &p, ask_caller);
    if (p.helper_count > 0)
        wait_for_help(&p);
    pthread_cleanup_pop(true);
    *fault = p.fault;
    return p.status;
}
