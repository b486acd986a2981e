/* Items are taken interval by interval, so that each mesh is made once. */
#include "visits.h"

#include "bounded/bounded.h"
#include "periodic/periodic.h"
#include "pool.h"
#include "rule/problem.h"

#include <pthread.h>

enum { RUNS_PER_THREAD = 8 }; /* of some tens of microseconds each */

/* An item's work is bounded in proportion to its budget, and to the length of a long formula. */
static const double WORK_PER_EVALUATION = 5000, DEFAULT_EVALUATIONS = 1e5, ORDINARY_NODES = 200;

typedef struct {
    sweep sweep;
    visit *visits;
    size_t count;
    filon_result *results;
} tour;

static int compare_doubles(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static int compare_visits(const void *left, const void *right)
{
    const visit *a = left, *b = right;
    int order = compare_doubles(&a->low, &b->low);
    order = order ? order : compare_doubles(&a->high, &b->high);
    return order ? order : (a->item > b->item) - (a->item < b->item);
}

static void order_visits(tour *t)
{
    const sweep *s = &t->sweep;
    for (size_t i = 0, at = 0; at < t->count; i++)
        if (t->results[i].convergence == LEFT_OVER) {
            filon_problem item = batch_item(s->problem, s->batch, i);
            t->visits[at++] = (visit){lesser(item.a, item.b), greater(item.a, item.b), i};
        }
    if (s->batch->a || s->batch->b)
        qsort(t->visits, t->count, sizeof *t->visits, compare_visits);
}

static size_t end_of_run(void *context, size_t first)
{
    const tour *t = context;
    const visit *v = t->visits;
    size_t end = first + 1;
    while (end < t->count && !(t->sweep.formula && t->sweep.formula->items > 1) &&
           v[end].low == v[first].low && v[end].high == v[first].high)
        end++;
    return end;
}

/* A budget below the default limits the evaluations alone. */
static double work_allowed(const sweep *s)
{
    double length = s->formula ? (double)s->formula->program.count / ORDINARY_NODES : 1;
    return WORK_PER_EVALUATION * greater((double)s->options->max_evaluations, DEFAULT_EVALUATIONS) *
           greater(length, 1);
}

static filon_status visit_item(const tour *t, worker *w, size_t item)
{
    size_t spent = t->results[item].evaluations;
    w->meter = (meter){0, work_allowed(&t->sweep)};
    filon_status status = filon_integrate_by_any_means(w, item, &t->results[item]);
    t->results[item].evaluations += spent;
    return status;
}

static void take_runs(const tour *t, pool *p, worker *w, filon_status status, filon_fault *fault)
{
    for (size_t at = 0, end; filon_pool_take(p, &at, &end);) {
        for (; at < end && !status; at += !status)
            status = visit_item(t, w, t->visits[at].item);
        if (status) {
            fault->item = t->visits[at].item;
            filon_pool_report(p, at, status, *fault);
        }
    }
}

static void close_worker(void *w)
{
    filon_worker_close(w);
}

static void work(void *context, pool *p, interrupter *interrupt)
{
    const tour *t = context;
    filon_fault fault = {0};
    worker w;
    filon_status status = filon_worker_open(&w, &t->sweep, interrupt, p, &fault);
    pthread_cleanup_push(close_worker, &w);
    take_runs(t, p, &w, status, &fault);
    pthread_cleanup_pop(true);
}

filon_status filon_visit_left_over(const sweep *s, filon_result *results, filon_fault *fault)
{
    tour t = {*s, .results = results};
    filon_options options = *s->options;
    size_t spent = 0;
    for (const filon_result *r = results; r < results + s->batch->count; r++)
        if (r->convergence == LEFT_OVER) {
            t.count++;
            spent = r->evaluations > spent ? r->evaluations : spent;
        }
    if (t.count == 0)
        return FILON_OK;
    t.visits = malloc(t.count * sizeof(visit) + options.point_count * sizeof(double));
    if (!t.visits)
        return FILON_NO_MEMORY;
    double *points = (double *)(t.visits + t.count);
    for (size_t i = 0; i < options.point_count; i++)
        points[i] = options.points[i];
    qsort(points, options.point_count, sizeof *points, compare_doubles);
    options.max_evaluations -= spent;
    t.sweep.options = &options;
    t.sweep.points = points;
    order_visits(&t);
    /* A callback runs on the caller's thread alone. */
    job all = {t.count,
               &t,
               end_of_run,
               work,
               s->formula ? s->batch->threads : 1,
               RUNS_PER_THREAD,
               options.interrupt,
               s->context};
    filon_status status;
    pthread_cleanup_push(free, t.visits);
    status = filon_pool_run(&all, fault);
    pthread_cleanup_pop(true);
    return status;
}
