/* One integral at a fixed degree. It needs the moments only, so no weights are formed. */
#include "base/environment.h"
#include "problem.h"
#include "workspace.h"

#include <string.h>

static filon_status integrate(const workspace *w, const filon_problem *problem, const void *samples,
                              filon_dtype dtype, filon_integral *integral, filon_fault *fault)
{
    spectrum s;
    filon_status status =
        filon_series_expand(w->grid, samples, dtype, w->work, w->coefficients, &s, &fault->index);
    if (status == FILON_NOT_FINITE) {
        double *nodes = w->work;
        filon_grid_nodes(w->grid, problem->a, problem->b, nodes);
        fault->x = nodes[fault->index];
    }
    if (status)
        return status;
    moment_sizes sizes;
    w->engine->integrals(problem, 1, s.N, w->work, w->coefficients, &integral->value, &sizes);
    return filon_series_error(&s, problem, &sizes, integral->value, &integral->error_estimate);
}

filon_status filon_integrate_samples(const filon_problem *problem, size_t N, const void *samples,
                                     filon_dtype dtype, filon_integral *integral,
                                     filon_fault *fault)
{
    OWN_ENVIRONMENT;
    fault = fault_or(fault, &(filon_fault){0});
    if (!integral || check_samples(samples, dtype))
        return FILON_BAD_ARGUMENT;
    filon_status status = filon_check_rule(problem, N);
    if (status)
        return status;
    filon_problem spare;
    problem = as_whole(problem, &spare);
    workspace w;
    status = workspace_open(&w, N, filon_engine_of(problem, 1, N), 0);
    if (!status)
        status = integrate(&w, problem, samples, dtype, integral, fault);
    workspace_close(&w);
    return status;
}

filon_status filon_integrate_fixed(const filon_problem *problem, size_t N, filon_function *f,
                                   void *context, filon_integral *integral, filon_fault *fault)
{
    OWN_ENVIRONMENT;
    fault = fault_or(fault, &(filon_fault){0});
    filon_status status = f && integral ? filon_check_rule(problem, N) : FILON_BAD_ARGUMENT;
    if (status)
        return status;
    filon_problem spare;
    problem = as_whole(problem, &spare);
    workspace w;
    size_t sample_bytes = (N + 1) * sizeof(filon_complex);
    status = workspace_open(&w, N, filon_engine_of(problem, 1, N), sample_bytes);
    if (!status) {
        double *nodes = w.work;
        filon_grid_nodes(w.grid, problem->a, problem->b, nodes);
        status = reclaim_environment(f(context, N + 1, nodes, memset(w.extra, 0, sample_bytes)))
                     ? FILON_STOPPED
                     : integrate(&w, problem, w.extra, FILON_COMPLEX, integral, fault);
    }
    workspace_close(&w);
    return status;
}
