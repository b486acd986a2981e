#include "jobs.h"

#include "request.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    MOST_LISTS = 9,            /* six of a batch, the points, and the rests of two ends */
    PATIENCE = 50 * 1000000,   /* nanoseconds in the gateway, where Ctrl-C goes unseen */
    STACK_BYTES = 8 * 1048576, /* as a main thread has; macOS would give 512 kB */
};

typedef enum { BUSY, WANTS_F, WANTS_PHASE, DONE } stage;

typedef struct job {
    struct job *next;
    double ticket;
    request request; /* its lists are the copies below, and its fields are gone */
    double *lists[MOST_LISTS];
    size_t list_count;
    filon_formula *formula;
    filon_result *results;
    filon_status status;
    filon_fault fault;
    pthread_t thread;
    bool started;
    atomic_bool closed;

    pthread_mutex_t lock; /* guards what follows */
    pthread_cond_t changed;
    stage stage;
    size_t count;
    const double *x;
    filon_complex *values;
} job;

static job *open_jobs; /* several, if a handle integrates too */

/* ---- The job's thread */

static int ask(job *j, stage wish, size_t count, const double *x, filon_complex *values)
{
    pthread_mutex_lock(&j->lock);
    j->stage = count ? wish : BUSY;
    j->count = count;
    j->x = x;
    j->values = values;
    pthread_cond_signal(&j->changed);
    while (j->stage != BUSY && !j->closed)
        pthread_cond_wait(&j->changed, &j->lock);
    pthread_mutex_unlock(&j->lock);
    return j->closed;
}

static int ask_f(void *context, size_t count, const double *x, filon_complex *values)
{
    return ask(context, WANTS_F, count, x, values);
}

static int ask_phase(void *context, size_t count, const double *x, filon_complex *values)
{
    return ask(context, WANTS_PHASE, count, x, values);
}

static int is_closed(void *context)
{
    return ((job *)context)->closed;
}

static void *work(void *context)
{
    job *j = context;
    const request *r = &j->request;
    if (j->formula)
        j->status = filon_sweep_formula(&r->problem, &r->batch, j->formula, j, &r->options,
                                        j->results, &j->fault);
    else
        j->status =
            filon_sweep(&r->problem, &r->batch, ask_f, j, &r->options, j->results, &j->fault);
    pthread_mutex_lock(&j->lock);
    j->stage = DONE;
    pthread_cond_signal(&j->changed);
    pthread_mutex_unlock(&j->lock);
    return NULL;
}

/* ---- The host's thread */

static void *allocate(size_t count, size_t size)
{
    void *block = calloc(count, size);
    require(block ? FILON_OK : FILON_NO_MEMORY, NULL, NULL);
    return block;
}

static void keep(job *j, const double **list, size_t count)
{
    if (!*list)
        return;
    double *copy = j->lists[j->list_count] = allocate(count, sizeof *copy);
    j->list_count++;
    if (copy)
        *list = memcpy(copy, *list, count * sizeof *copy);
}

/* Signals stay with the host's own threads. */
static bool launch(job *j)
{
    sigset_t all, before;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes))
        return false;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    j->started = pthread_create(&j->thread, &attributes, work, j) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return j->started;
}

double job_ticket(void)
{
    static double last;
    return ++last;
}

void job_start(double ticket, const mxArray *fields)
{
    job *j = allocate(1, sizeof *j);
    pthread_mutex_init(&j->lock, NULL);
    pthread_cond_init(&j->changed, NULL);
    j->ticket = ticket;
    j->next = open_jobs;
    open_jobs = j; /* from here on, job_close frees what a refusal leaves */

    request *r = &j->request;
    *r = request_from(fields);
    r->fields = NULL;
    const double **lists[] = {&r->batch.alpha,    &r->batch.k,       &r->batch.a,
                              &r->batch.b,        &r->batch.offset,  &r->batch.wavenumber,
                              &r->options.a_rest, &r->options.b_rest};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
        keep(j, lists[i], r->batch.count);
    keep(j, &r->options.points, r->options.point_count);
    r->options.interrupt = is_closed;
    r->options.phase = number_in(fields, "has_phase", 0) != 0 ? ask_phase : NULL;
    j->formula = formula_in(fields);
    if (j->formula && number_in(fields, "max_evaluations", 0) == 0)
        r->options.max_evaluations = FILON_EVALUATIONS_FOR(filon_formula_variables(j->formula));
    j->results = allocate(r->batch.count, sizeof *j->results);
    r->options.rigorous = allocate(r->batch.count, 1);
    if (!launch(j))
        REFUSE("the system would not start a thread");
}

static job **link_to(double ticket)
{
    job **link = &open_jobs;
    while (*link && (*link)->ticket != ticket)
        link = &(*link)->next;
    return link;
}

/* Takes re, im pairs, if the job is waiting for that many. */
static stage exchange(job *j, const double *pairs, size_t count)
{
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += (deadline.tv_nsec + PATIENCE) / 1000000000;
    deadline.tv_nsec = (deadline.tv_nsec + PATIENCE) % 1000000000;
    pthread_mutex_lock(&j->lock);
    if ((j->stage == WANTS_F || j->stage == WANTS_PHASE) && pairs && count == j->count) {
        memcpy(j->values, pairs, count * sizeof *j->values);
        j->stage = BUSY;
        pthread_cond_signal(&j->changed);
    }
    while (j->stage == BUSY && pthread_cond_timedwait(&j->changed, &j->lock, &deadline) == 0)
        continue;
    stage now = j->stage;
    pthread_mutex_unlock(&j->lock);
    return now;
}

static mxArray *results_of(const job *j)
{
    if (j->status == FILON_NOT_FINITE && j->formula &&
        (filon_formula_variables(j->formula) > 1 || filon_formula_has_path(j->formula)))
        REFUSE("f is NaN or infinite on a part of what over covers, or a limit is");
    if (j->status == FILON_NOT_FINITE)
        mexErrMsgIdAndTxt(j->formula ? "filon:refused" : "filon:singular",
                          "f%s is NaN or infinite over a stretch, as at x = %.17g",
                          j->request.options.phase ? " or the phase" : "", j->fault.x);
    require(j->status, &j->request, &j->fault);
    mxArray *table = mxCreateDoubleMatrix(6, (mwSize)j->request.batch.count, mxREAL);
    double *out = mxGetPr(table);
    for (const filon_result *r = j->results; r < j->results + j->request.batch.count; r++) {
        *out++ = r->value.re;
        *out++ = r->value.im;
        *out++ = r->error_estimate;
        *out++ = (double)r->evaluations;
        *out++ = r->convergence;
        *out++ = j->request.options.rigorous[r - j->results];
    }
    return table;
}

mxArray *job_step(double ticket, const mxArray *values, const char **state)
{
    static const char *const WORDS[] = {"busy", "f", "phase", "done"};
    job *j = *link_to(ticket);
    if (!j || !j->started || !mxIsDouble(values) || mxIsComplex(values) || mxIsSparse(values)) {
        REFUSE("the gateway has no such job, or got no values for it");
        return NULL;
    }
    size_t pairs = mxGetNumberOfElements(values) / 2;
    stage now = exchange(j, pairs ? mxGetPr(values) : NULL, pairs);
    *state = WORDS[now];
    if (now == DONE)
        return results_of(j);
    size_t count = now == BUSY ? 0 : j->count; /* the thread sleeps until it has the values */
    mxArray *x = mxCreateDoubleMatrix(1, (mwSize)count, mxREAL);
    if (count)
        memcpy(mxGetPr(x), j->x, count * sizeof *j->x);
    return x;
}

void job_close(double ticket)
{
    job **link = link_to(ticket), *j = *link;
    if (!j)
        return;
    *link = j->next;
    pthread_mutex_lock(&j->lock);
    j->closed = true;
    pthread_cond_signal(&j->changed);
    pthread_mutex_unlock(&j->lock);
    if (j->started)
        pthread_join(j->thread, NULL);
    pthread_cond_destroy(&j->changed);
    pthread_mutex_destroy(&j->lock);
    for (size_t i = 0; i < j->list_count; i++)
        free(j->lists[i]);
    filon_formula_free(j->formula);
    free(j->results);
    free(j->request.options.rigorous);
    free(j);
}
