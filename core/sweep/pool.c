/* Each thread takes the next run of items that share a mesh, so the number of threads changes no
 * result. Only the caller's thread asks options->interrupt, and it keeps asking while it waits.
 * If that thread is ended meanwhile, it stops the helpers and waits for them, since they use its
 * stack. */
#include "pool.h"

#include "base/environment.h"
#include "base/threads.h"

#include <stdatomic.h>
#include <time.h>

enum {
    RUNS_PER_THREAD = 8, /* of some tens of microseconds each, to repay starting it */
    STACK_BYTES = 4 << 20,
    POLL_NANOSECONDS = 20000000
};

typedef struct {
    const sweep *sweep;
    const visit *visits;
    filon_result *results;
    atomic_bool stopped;
    pthread_t helpers[MAX_THREADS];
    size_t helper_count;

    pthread_mutex_t lock; /* for all below */
    pthread_cond_t finished;
    size_t next, running;
    size_t failed_at; /* the visit, or the count */
    filon_status status;
    filon_fault fault;
} pool;

static size_t end_of_run(const pool *p, size_t first)
{
    const sweep *s = p->sweep;
    const visit *v = p->visits;
    size_t end = first + 1;
    while (end < s->batch->count && !(s->formula && s->formula->items > 1) &&
           v[end].low == v[first].low && v[end].high == v[first].high)
        end++;
    return end;
}

static bool take_run(pool *p, size_t *first, size_t *end)
{
    pthread_mutex_lock(&p->lock);
    *first = p->next;
    bool taken = p->next < p->failed_at;
    *end = p->next = taken ? end_of_run(p, p->next) : p->next;
    pthread_mutex_unlock(&p->lock);
    return taken;
}

static void report(pool *p, size_t at, filon_status status, filon_fault fault)
{
    pthread_mutex_lock(&p->lock);
    if (at < p->failed_at) {
        p->failed_at = at;
        p->status = status;
        p->fault = fault;
        p->fault.item = p->visits[at].item;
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
    const sweep *s = p->sweep;
    if (!p->stopped && s->options->interrupt &&
        reclaim_environment(s->options->interrupt(s->context)))
        p->stopped = true;
    return p->stopped;
}

static void take_runs(pool *p, worker *w, filon_status status, const filon_fault *fault)
{
    for (size_t at = 0, end; take_run(p, &at, &end);) {
        for (; at < end && !status; at += !status)
            status = filon_integrate_item(w, p->visits[at].item, &p->results[p->visits[at].item]);
        if (status)
            report(p, at, status, *fault);
    }
}

static void close_worker(void *w)
{
    filon_worker_close(w);
}

static void work(pool *p, int (*interrupt)(void *))
{
    filon_fault fault = {0};
    worker w;
    filon_status status = filon_worker_open(&w, p->sweep, interrupt, p, &fault);
    pthread_cleanup_push(close_worker, &w);
    take_runs(p, &w, status, &fault);
    pthread_cleanup_pop(true);
}

static void *help(void *argument)
{
    pool *p = argument;
    work(p, is_stopped);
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

/* A callback runs on the caller's thread alone. */
static size_t helpers_for(const pool *p)
{
    size_t allowed = p->sweep->formula ? p->sweep->batch->threads : 1, runs = 0;
    allowed = allowed < MAX_THREADS ? allowed : MAX_THREADS;
    for (size_t at = 0;
         allowed > 1 && at < p->sweep->batch->count && runs < allowed * RUNS_PER_THREAD; runs++)
        at = end_of_run(p, at);
    return runs / RUNS_PER_THREAD > 1 ? runs / RUNS_PER_THREAD - 1 : 0;
}

/* A thread that cannot start leaves its share to the others. */
static void start_helpers(pool *p)
{
    size_t wanted = helpers_for(p);
    pthread_attr_t attributes;
    if (wanted == 0 || pthread_attr_init(&attributes))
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

filon_status filon_visit_all(const sweep *s, const visit *visits, filon_result *results,
                             filon_fault *fault)
{
    pool p = {s,
              visits,
              results,
              .lock = PTHREAD_MUTEX_INITIALIZER,
              .finished = PTHREAD_COND_INITIALIZER,
              .failed_at = s->batch->count};
    start_helpers(&p);
    pthread_cleanup_push(dismiss, &p);
    work(&p, ask_caller);
    if (p.helper_count > 0)
        wait_for_help(&p);
    pthread_cleanup_pop(true);
    *fault = p.fault;
    return p.status;
}
