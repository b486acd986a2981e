/* The adaptive entry points. Items are taken interval by interval, so that each mesh is made once.
 * A single integral is a sweep of one. */
#include "base/environment.h"
#include "check.h"
#include "mesh/verify.h"
#include "pool.h"

#include <pthread.h>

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

static void order_visits(const sweep *s, visit *visits)
{
    for (size_t i = 0; i < s->batch->count; i++) {
        filon_problem item = batch_item(s->problem, s->batch, i);
        visits[i] = (visit){lesser(item.a, item.b), greater(item.a, item.b), i};
    }
    if (s->batch->a || s->batch->b)
        qsort(visits, s->batch->count, sizeof *visits, compare_visits);
}

static filon_status run_sweep(sweep s, filon_result *results, filon_fault *fault)
{
    filon_fault spare;
    filon_options options;
    fault = fault_or(fault, &spare);
    filon_status status = filon_sweep_check(s.problem, s.batch, fault, NULL);
    if (!status)
        status = filon_take_options(s.options, &options, fault);
    if (status || s.batch->count == 0)
        return status;
    bool fits = s.formula && !options.phase &&
                (s.formula->items == 1 || s.formula->items == s.batch->count);
    if (!results || !(s.f || fits))
        return FILON_BAD_ARGUMENT;

    visit *visits = malloc(s.batch->count * sizeof(visit) + options.point_count * sizeof(double));
    if (!visits)
        return FILON_NO_MEMORY;
    double *points = (double *)(visits + s.batch->count);
    for (size_t i = 0; i < options.point_count; i++)
        points[i] = options.points[i];
    qsort(points, options.point_count, sizeof *points, compare_doubles);
    s.options = &options;
    s.points = points;
    order_visits(&s, visits);
    pthread_cleanup_push(free, visits);
    status = filon_visit_all(&s, visits, results, fault);
    pthread_cleanup_pop(true);
    return status;
}

filon_status filon_sweep(const filon_problem *problem, const filon_batch *batch, filon_function *f,
                         void *context, const filon_options *options, filon_result *results,
                         filon_fault *fault)
{
    OWN_ENVIRONMENT;
    return run_sweep((sweep){problem, batch, f, NULL, context, options, NULL}, results, fault);
}

filon_status filon_integrate(const filon_problem *problem, filon_function *f, void *context,
                             const filon_options *options, filon_result *result, filon_fault *fault)
{
    return filon_sweep(problem, &ONE_ITEM, f, context, options, result, fault);
}

filon_status filon_sweep_formula(const filon_problem *problem, const filon_batch *batch,
                                 const filon_formula *f, void *context,
                                 const filon_options *options, filon_result *results,
                                 filon_fault *fault)
{
    OWN_ENVIRONMENT;
    return run_sweep((sweep){problem, batch, NULL, f, context, options, NULL}, results, fault);
}

filon_status filon_integrate_formula(const filon_problem *problem, const filon_formula *f,
                                     void *context, const filon_options *options,
                                     filon_result *result, filon_fault *fault)
{
    return filon_sweep_formula(problem, &ONE_ITEM, f, context, options, result, fault);
}

/* An evaluation leaves its terms or a check point, and its share of a panel and of a point. Arrays
 * that grow briefly hold two and a half times their contents. The constant is for one panel beyond
 * the limit, and for a formula's search and waves. */
size_t filon_adaptive_bytes(size_t max_evaluations, size_t count)
{
    size_t each = (size_t)TERMS_PER_EVALUATION * BYTES_PER_TERM + 2 * sizeof(double) +
                  5 * (sizeof(check_point) + sizeof(panel) / cost_of_panel(SPLIT_DEGREE)) / 2;
    return filon_worker_bytes(0) + ((size_t)1 << 19) + max_evaluations * each +
           2 * count * sizeof(visit);
}
