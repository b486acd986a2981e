/* The entry points for integrals to a tolerance. A single integral is a sweep of one. */
#include "base/environment.h"
#include "check.h"
#include "mesh/verify.h"
#include "over/integrate.h"
#include "visits.h"

/* A formula with an `over` has limits of its own, which are checked when they are known. */
static filon_status run_sweep(sweep s, filon_result *results, filon_fault *fault)
{
    filon_fault spare;
    filon_options options;
    fault = fault_or(fault, &spare);
    bool has_over = s.formula && s.formula->over;
    filon_status status = filon_sweep_check(s.problem, s.batch, fault, NULL);
    if (status == FILON_BAD_ARGUMENT || (status && !has_over))
        return status;
    status = filon_take_options(s.options, &options, fault_or(fault, &spare));
    if (status || s.batch->count == 0)
        return status;
    bool fits = s.formula && !options.phase &&
                (s.formula->items == 1 || s.formula->items == s.batch->count);
    if (!results || !(fits || (s.f && !options.principal)))
        return FILON_BAD_ARGUMENT;
    if (has_over && !s.options)
        options.max_evaluations = FILON_EVALUATIONS_FOR(filon_formula_variables(s.formula));
    s.options = &options;
    return has_over ? filon_sweep_over(&s, results, fault) : filon_sweep_line(s, results, fault);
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
