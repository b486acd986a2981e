/* The integrand is split into terms, each with its own wave in the outer variables, if it has a
 * fast one. Should that fail, it is tried again under a window, and then the whole is sampled. */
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

/* Returns whether the result is final. Of those that are not, the best is kept. */
static bool try_terms(integration *all, bool is_last, filon_result *best, filon_status *status)
{
    filon_options options = *all->whole->options;
    filon_result r = {.evaluations = 0};
    options.max_evaluations = (options.max_evaluations - best->evaluations) / (is_last ? 1 : 2);
    *status = filon_add_parts(integrate_term, all, all->waves.count, 1, &options, &r);
    if (*status)
        return *status != FILON_NOT_FINITE;
    const filon_formula *f = all->pieces.formula;
    r.value.im = f->program.nodes[f->root].is_complex ? r.value.im : 0;
    r.evaluations += best->evaluations;
    if (r.convergence != FILON_NOT_CONVERGED || r.error_estimate <= best->error_estimate)
        *best = r;
    best->evaluations = r.evaluations;
    return r.convergence != FILON_NOT_CONVERGED;
}

static filon_status add_terms(integration *all, filon_result *result)
{
    filon_status status = FILON_OK;
    *result = (filon_result){.error_estimate = DBL_MAX, .convergence = FILON_NOT_CONVERGED};
    if (filon_factor_waves(&all->pieces, &all->waves) &&
        (try_terms(all, false, result, &status) ||
         (filon_window_waves(&all->pieces, &all->waves) && try_terms(all, false, result, &status))))
        return status;
    if (all->pieces.formula->program.failure)
        return FILON_NO_MEMORY;
    all->waves = (outer_waves){{{.amplitude = all->pieces.formula->root}}, 1};
    try_terms(all, true, result, &status);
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
