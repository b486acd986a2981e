/* The integrand is split into terms, each with its own wave in the outer variables, if it has a
 * fast one. Should a term diverge where the sum need not, as in sin(kx)/x, the whole is sampled
 * instead. */
#include "iterated.h"

#include "factors.h"
#include "level.h"
#include "parts.h"

#include <pthread.h>

typedef struct {
    const iterated *whole;
    on_pieces pieces, boxed;
    landscape landscape;
    outer_waves waves;
    filon_fault *fault;
} integration;

static filon_status integrate_term(void *context, size_t term, size_t first, size_t count,
                                   const filon_options *options, filon_result *result)
{
    (void)first, (void)count;
    const integration *all = context;
    const outer_wave *wave = &all->waves.terms[term];
    nest levels = {&all->pieces, wave->amplitude, wave->k, &all->landscape, options->max_bytes};
    level_task outermost = {&levels,
                            .rtol = options->rtol,
                            .atol = options->atol,
                            .max_evaluations = options->max_evaluations,
                            .threads = all->whole->threads,
                            .interrupt = options->interrupt,
                            .context = all->whole->context};
    if (options->rigorous)
        *options->rigorous = 0;
    filon_status status = filon_find_limits(&outermost);
    return status ? status : filon_integrate_level(&outermost, result, all->fault);
}

static filon_status add_terms(integration *all, filon_result *result)
{
    filon_options options = *all->whole->options;
    node_id root = all->pieces.formula->root;
    size_t spent = 0;
    if (filon_factor_waves(&all->pieces, &all->waves)) {
        options.max_evaluations -= options.max_evaluations / 2;
        filon_status status =
            filon_add_parts(integrate_term, all, all->waves.count, 1, &options, result);
        if (!status && !all->pieces.formula->program.nodes[root].is_complex)
            result->value.im = 0;
        if (status ? status != FILON_NOT_FINITE : result->convergence != FILON_NOT_CONVERGED)
            return status;
        spent = status ? 0 : result->evaluations;
        options.max_evaluations = all->whole->options->max_evaluations - spent;
    }
    if (all->pieces.formula->program.failure)
        return FILON_NO_MEMORY;
    all->waves = (outer_waves){{{.amplitude = root}}, 1};
    filon_result split = spent ? *result : (filon_result){.error_estimate = DBL_MAX};
    filon_status status = integrate_term(all, 0, 0, 1, &options, result);
    if (!status && split.error_estimate < result->error_estimate)
        *result = (filon_result){split.value, split.error_estimate, result->evaluations,
                                 split.convergence};
    result->evaluations += spent;
    return status;
}

static filon_status open_and_add(integration *all, filon_result *result)
{
    piece_order order = all->whole->order;
    filon_formula_error unused;
    order.form = OUTER_AS_LISTS;
    filon_status status = filon_on_pieces(all->whole->over, order, &all->pieces, NULL, &unused);
    order.form = ALL_AS_LISTS;
    if (!status)
        status = filon_on_pieces(all->whole->over, order, &all->boxed, NULL, &unused);
    if (!status)
        status = filon_landscape_open(&all->landscape, &all->boxed);
    return status ? status : add_terms(all, result);
}

static void close_integration(void *context)
{
    integration *all = context;
    filon_landscape_close(&all->landscape);
    filon_formula_free(all->pieces.formula);
    filon_formula_free(all->boxed.formula);
}

filon_status filon_integrate_iterated(const iterated *whole, filon_result *result,
                                      filon_fault *fault)
{
    integration all = {whole, .fault = fault};
    filon_status status;
    pthread_cleanup_push(close_integration, &all);
    status = open_and_add(&all, result);
    pthread_cleanup_pop(true);
    return status;
}
