/* Each thread takes the next run of items that share a mesh, so the number of threads changes no
 * result. Only the caller's thread asks options->interrupt, and it keeps asking while it waits.
 * If that thread is ended meanwhile, it stops the helpers and waits for them, since they use its
 * stack. */
#include "pool.h"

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
} crew;

static size_t end_of_run(const crew *c, size_t first)
{
    const sweep *s = c->sweep;
    const visit *v = c->visits;
    size_t end = first + 1;
    while (end < s->batch->count && !(s->formula && s->formula->items > 1) &&
           v[end].low == v[first].low && v[end].high == v[first].high)
        end++;
    return end;
}

static bool take_run(crew *c, size_t *first, size_t *end)
{
    pthread_mutex_lock(&c->lock);
    *first = c->next;
    bool taken = c->next < c->failed_at;
    *end = c->next = taken ? end_of_run(c, c->next) : c->next;
    pthread_mutex_unlock(&c->lock);
    return taken;
}

static void report(crew *c, size_t at, filon_status status, filon_fault fault)
{
    pthread_mutex_lock(&c->lock);
    if (at < c->failed_at) {
        c->failed_at = at;
        c->status = status;
        c->fault = fault;
        c->fault.item = c->visits[at].item;
    }
    pthread_mutex_unlock(&c->lock);
}

static int is_stopped(void *context)
{
    return ((crew *)context)->stopped;
}

static int ask_caller(void *context)
{
    crew *c = context;
    const sweep *s = c->sweep;
    if (!c->stopped && s->options->interrupt && s->options->interrupt(s->context))
        c->stopped = true;
    return c->stopped;
}

static void take_runs(crew *c, worker *w, filon_status status, const filon_fault *fault)
{
    for (size_t at = 0, end; take_run(c, &at, &end);) {
        for (; at < end && !status; at += !status)
            status = filon_integrate_item(w, c->visits[at].item, &c->results[c->visits[at].item]);
        if (status)
            report(c, at, status, *fault);
    }
}

static void close_worker(void *w)
{
    filon_worker_close(w);
}

static void work(crew *c, int (*interrupt)(void *))
{
    filon_fault fault = {0};
    worker w;
    filon_status status = filon_worker_open(&w, c->sweep, interrupt, c, &fault);
    pthread_cleanup_push(close_worker, &w);
    take_runs(c, &w, status, &fault);
    pthread_cleanup_pop(true);
}

static void *help(void *argument)
{
    crew *c = argument;
    work(c, is_stopped);
    pthread_mutex_lock(&c->lock);
    c->running--;
    pthread_cond_signal(&c->finished);
    pthread_mutex_unlock(&c->lock);
    return NULL;
}

static void wait_for_help(crew *c)
{
    pthread_mutex_lock(&c->lock);
    while (c->running > 0) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_sec += (until.tv_nsec + POLL_NANOSECONDS) / 1000000000;
        until.tv_nsec = (until.tv_nsec + POLL_NANOSECONDS) % 1000000000;
        int state = hold_cancellation();
        pthread_cond_timedwait(&c->finished, &c->lock, &until);
        pthread_mutex_unlock(&c->lock);
        restore_cancellation(state);
        ask_caller(c);
        pthread_mutex_lock(&c->lock);
    }
    pthread_mutex_unlock(&c->lock);
}

/* A callback runs on the caller's thread alone. */
static size_t helpers_for(const crew *c)
{
    size_t allowed = c->sweep->formula ? c->sweep->batch->threads : 1, runs = 0;
    allowed = allowed < MAX_THREADS ? allowed : MAX_THREADS;
    for (size_t at = 0;
         allowed > 1 && at < c->sweep->batch->count && runs < allowed * RUNS_PER_THREAD; runs++)
        at = end_of_run(c, at);
    return runs / RUNS_PER_THREAD > 1 ? runs / RUNS_PER_THREAD - 1 : 0;
}

/* A thread that cannot start leaves its share to the others. */
static void start_helpers(crew *c)
{
    size_t wanted = helpers_for(c);
    pthread_attr_t attributes;
    if (wanted == 0 || pthread_attr_init(&attributes))
        return;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    pthread_mutex_lock(&c->lock);
    while (c->helper_count < wanted &&
           pthread_create(&c->helpers[c->helper_count], &attributes, help, c) == 0)
        c->running = ++c->helper_count;
    pthread_mutex_unlock(&c->lock);
    pthread_attr_destroy(&attributes);
}

static void dismiss(void *argument)
{
    crew *c = argument;
    c->stopped = true;
    for (size_t i = 0; i < c->helper_count; i++)
        join_thread(c->helpers[i]);
    pthread_cond_destroy(&c->finished);
    pthread_mutex_destroy(&c->lock);
}

filon_status filon_visit_all(const sweep *s, const visit *visits, filon_result *results,
                             filon_fault *fault)
{
    crew c = {s,
              visits,
              results,
              .lock = PTHREAD_MUTEX_INITIALIZER,
              .finished = PTHREAD_COND_INITIALIZER,
              .failed_at = s->batch->count};
    start_helpers(&c);
    pthread_cleanup_push(dismiss, &c);
    work(&c, ask_caller);
    if (c.helper_count > 0)
        wait_for_help(&c);
    pthread_cleanup_pop(true);
    *fault = c.fault;
    return c.status;
}
