/* The rule object: nodes, moments, and the weights that are their cosine transform. */
#include "base/environment.h"
#include "problem.h"
#include "workspace.h"

struct filon_rule {
    filon_problem problem;
    size_t N;
    moment_sizes sizes;
    filon_complex *weights; /* these two follow the moments in the same block */
    double *nodes;
    filon_complex moments[];
};

size_t filon_rule_bytes(size_t N)
{
    return sizeof(filon_rule) + (N + 1) * (2 * sizeof(filon_complex) + sizeof(double));
}

static inline filon_status compute_moments(const filon_problem *problem, size_t N,
                                           filon_complex *moments, moment_sizes *sizes)
{
    const engine *e = filon_engine_of(problem, 1, N);
    scratch space;
    size_t bytes = e->work_bytes(N);
    filon_status status = scratch_open(&space, bytes) ? FILON_OK : FILON_NO_MEMORY;
    if (!status && e->moments(problem, 1, N, scratch_take(&space, bytes), moments, sizes) < 1)
        status = FILON_OVERFLOW;
    scratch_close(&space);
    return status;
}

filon_status filon_moments(const filon_problem *problem, size_t N, filon_complex *moments)
{
    OWN_ENVIRONMENT;
    filon_status status = moments ? filon_check_rule(problem, N) : FILON_BAD_ARGUMENT;
    filon_problem spare;
    return status ? status : compute_moments(as_whole(problem, &spare), N, moments, NULL);
}

static filon_status compute_nodes_and_weights(filon_rule *rule)
{
    workspace w;
    filon_status status = workspace_open(&w, rule->N, NULL, 0);
    if (!status) {
        filon_grid_transform(w.grid, rule->moments, FILON_COMPLEX, w.work, rule->weights);
        filon_grid_nodes(w.grid, rule->problem.a, rule->problem.b, rule->nodes);
    }
    workspace_close(&w);
    return status;
}

filon_status filon_rule_create(const filon_problem *problem, size_t N, filon_rule **rule)
{
    OWN_ENVIRONMENT;
    if (!rule)
        return FILON_BAD_ARGUMENT;
    *rule = NULL;
    filon_status status = filon_check_rule(problem, N);
    if (status)
        return status;
    filon_rule *made = malloc_paged(filon_rule_bytes(N));
    if (!made)
        return FILON_NO_MEMORY;
    made->problem = whole_problem(problem);
    made->N = N;
    made->weights = made->moments + N + 1;
    made->nodes = (double *)(made->weights + N + 1);

    /* In turn, each with its own scratch space, which keeps the peak low at large N. */
    status = compute_moments(&made->problem, N, made->moments, &made->sizes);
    if (!status)
        status = compute_nodes_and_weights(made);
    if (status)
        free(made);
    else
        *rule = made;
    return status;
}

void filon_rule_free(filon_rule *rule)
{
    free(rule);
}

size_t filon_rule_degree(const filon_rule *rule)
{
    return rule->N;
}

const double *filon_rule_nodes(const filon_rule *rule)
{
    return rule->nodes;
}

const filon_complex *filon_rule_weights(const filon_rule *rule)
{
    return rule->weights;
}

const filon_complex *filon_rule_moments(const filon_rule *rule)
{
    return rule->moments;
}

/* The estimate needs the coefficients, and with them the moments give the better sum. */
filon_status filon_rule_apply(const filon_rule *rule, const void *samples, filon_dtype dtype,
                              filon_integral *integral, filon_fault *fault)
{
    OWN_ENVIRONMENT;
    fault = fault_or(fault, &(filon_fault){0});
    if (!rule || !integral || check_samples(samples, dtype))
        return FILON_BAD_ARGUMENT;
    workspace w;
    spectrum s;
    filon_status status = workspace_open(&w, rule->N, NULL, 0);
    if (!status)
        status =
            filon_series_expand(w.grid, samples, dtype, w.work, w.coefficients, &s, &fault->index);
    if (!status) {
        integral->value = filon_series_sum(rule->N, w.coefficients, rule->moments);
        status = filon_series_error(&s, &rule->problem, &rule->sizes, integral->value,
                                    &integral->error_estimate);
    }
    workspace_close(&w);
    if (status == FILON_NOT_FINITE)
        fault->x = rule->nodes[fault->index];
    return status;
}
