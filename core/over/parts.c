/* The parts are first taken to a fraction of the relative tolerance. Where they cancel, that is not
 * enough, and the item is done again to the absolute error that its sum calls for. */
#include "parts.h"

#include "base/order.h"

#include <float.h>
#include <math.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>

/* This much cancellation is allowed for from the start. */
static const double MARGIN = 8;
enum { MOST_ROUNDS = 3 };

typedef struct {
    part_integrator *integrate;
    void *context;
    size_t parts;
    const filon_options *options;
    filon_result *results, *own;
    unsigned char *own_flags;
} adder;

/* Of the parts, the worst `convergence` is kept. */
static void add(filon_result *sum, const filon_result *part, bool is_first)
{
    filon_complex before = is_first ? (filon_complex){0, 0} : sum->value;
    filon_complex value = {before.re + part->value.re, before.im + part->value.im};
    double rounding = is_first ? 0 : DBL_EPSILON / 2 * (fabs(value.re) + fabs(value.im));
    *sum = (filon_result){
        value,
        lesser((is_first ? 0 : sum->error_estimate) + part->error_estimate + rounding, DBL_MAX),
        sum->evaluations + part->evaluations,
        is_first || part->convergence > sum->convergence ? part->convergence : sum->convergence};
}

static size_t evaluations_left(const adder *a, size_t first, size_t count)
{
    size_t spent = 0;
    for (size_t i = first; i < first + count; i++)
        spent = a->results[i].evaluations > spent ? a->results[i].evaluations : spent;
    return spent < a->options->max_evaluations ? a->options->max_evaluations - spent : 0;
}

/* A part may take half of what is left, and the last one all. */
static filon_status add_up(const adder *a, size_t first, size_t count, double rtol, double atol)
{
    filon_options options = *a->options;
    unsigned char *flags = a->options->rigorous;
    options.rtol = rtol, options.atol = atol / (double)a->parts, options.rigorous = a->own_flags;
    for (size_t part = 0; part < a->parts; part++) {
        options.max_evaluations = evaluations_left(a, first, count) / (part + 1 < a->parts ? 2 : 1);
        for (size_t i = 0; i < count; i++) {
            a->own[i] =
                (filon_result){.error_estimate = DBL_MAX, .convergence = FILON_NOT_CONVERGED};
            a->own_flags[i] = 0;
        }
        filon_status status = options.max_evaluations < FILON_MIN_EVALUATIONS
                                  ? FILON_OK
                                  : a->integrate(a->context, part, first, count, &options, a->own);
        if (status)
            return status;
        for (size_t i = 0; i < count; i++) {
            add(&a->results[first + i], &a->own[i], part == 0);
            if (flags)
                flags[first + i] = a->own_flags[i] && (part == 0 || flags[first + i]);
        }
    }
    return FILON_OK;
}

static double goal_of(const filon_options *options, const filon_result *r)
{
    return greater(options->rtol * (hypot(r->value.re, r->value.im) - r->error_estimate),
                   options->atol);
}

static filon_status refine(const adder *a, size_t item)
{
    filon_result *r = &a->results[item];
    for (int round = 1; r->convergence != FILON_NOT_CONVERGED; round++) {
        double goal = goal_of(a->options, r);
        bool is_met = r->error_estimate <= goal;
        if (is_met || round == MOST_ROUNDS ||
            (round > 1 && r->convergence == FILON_ROUNDOFF_LIMITED)) {
            r->convergence = is_met ? FILON_CONVERGED : FILON_ROUNDOFF_LIMITED;
            break;
        }
        filon_result before = *r;
        unsigned char *flags = a->options->rigorous, flag = flags ? flags[item] : 0;
        filon_status status = add_up(a, item, 1, goal > 0 ? 0 : 16 * DBL_EPSILON, goal / 2);
        if (status)
            return status;
        if (r->error_estimate > before.error_estimate) {
            *r = (filon_result){before.value, before.error_estimate, r->evaluations,
                                r->convergence == FILON_CONVERGED ? FILON_ROUNDOFF_LIMITED
                                                                  : r->convergence};
            if (flags)
                flags[item] = flag;
        }
    }
    return FILON_OK;
}

static filon_status add_all(const adder *a, size_t items)
{
    for (size_t i = 0; i < items; i++)
        a->results[i] = (filon_result){.evaluations = 0};
    filon_status status =
        add_up(a, 0, items, greater(a->options->rtol / MARGIN, lesser(a->options->rtol, 1e-13)),
               a->options->atol / 2);
    for (size_t i = 0; i < items && !status; i++) {
        status = refine(a, i);
        if (!status && !isfinite(a->results[i].value.re + a->results[i].value.im))
            status = FILON_OVERFLOW;
    }
    return status;
}

filon_status filon_add_parts(part_integrator *integrate, void *context, size_t parts, size_t items,
                             const filon_options *options, filon_result *results)
{
    if (parts == 1)
        return integrate(context, 0, 0, items, options, results);
    filon_result *own = malloc(items * (sizeof *own + 1));
    if (!own)
        return FILON_NO_MEMORY;
    filon_status status;
    pthread_cleanup_push(free, own);
    status = add_all(
        &(adder){integrate, context, parts, options, results, own, (unsigned char *)(own + items)},
        items);
    pthread_cleanup_pop(true);
    return status;
}
