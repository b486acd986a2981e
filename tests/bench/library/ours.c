/* The calls into libfilon, all on one thread, and what they are given. */
#include "bench.h"

#include <math.h>
#include <stdlib.h>

void *allocate(size_t bytes)
{
    void *block = calloc(1, bytes);
    require(block ? FILON_OK : FILON_NO_MEMORY);
    return block;
}

double *even_steps(double first, double last, size_t count)
{
    double *list = allocate(count * sizeof *list);
    for (size_t i = 0; i < count; i++)
        list[i] = first + (last - first) * (double)i / (double)(count - 1);
    return list;
}

double *even_ratios(double first, double last, size_t count)
{
    double *list = even_steps(0, 1, count);
    for (size_t i = 0; i < count; i++)
        list[i] = first * pow(last / first, list[i]);
    return list;
}

double *samples_of(const trial *t)
{
    double *samples = allocate((t->N + 1) * sizeof *samples);
    require(filon_nodes(t->problem.a, t->problem.b, t->N, samples));
    for (size_t j = 0; j <= t->N; j++)
        samples[j] = t->f(samples[j], t->c);
    return samples;
}

trial checked_part(trial t)
{
    double *list = allocate(CHECKED * sizeof *list);
    for (size_t i = 0; i < CHECKED; i++)
        list[i] = t.list[checked_item(&t, i)];
    t.list = list;
    t.items = CHECKED;
    return t;
}

const filon_formula *formula_of(const char *text, const double *c, size_t count)
{
    filon_parameter parameter = {"c", NULL, c, count};
    filon_formula *formula;
    require(filon_formula_create(text, &parameter, count > 0, &formula, NULL));
    return formula;
}

static int callback(void *context, size_t count, const double *x, filon_complex *values)
{
    trial *t = context;
    t->evaluations += count;
    for (size_t j = 0; j < count; j++)
        values[j].re = t->f(x[j], t->c);
    return 0;
}

void by_fixed_rule(trial *t)
{
    filon_integral integral;
    require(filon_integrate_fixed(&t->problem, t->N, callback, t, &integral, NULL));
    t->values[0] = integral.value;
}

void by_samples(trial *t)
{
    filon_integral integral;
    require(filon_integrate_samples(&t->problem, t->N, t->data, FILON_REAL, &integral, NULL));
    t->values[0] = integral.value;
}

filon_options options_of(const trial *t)
{
    filon_options options = FILON_OPTIONS;
    options.rtol = t->tolerance;
    if (t->formula)
        options.max_evaluations = FILON_EVALUATIONS_FOR(filon_formula_variables(t->formula));
    return options;
}

void by_callback(trial *t)
{
    filon_options options = options_of(t);
    filon_result result;
    require(filon_integrate(&t->problem, callback, t, &options, &result, NULL));
    t->values[0] = result.value;
    t->warning = (int)result.convergence;
}

void by_formula(trial *t)
{
    filon_options options = options_of(t);
    filon_result result;
    require(filon_integrate_formula(&t->problem, t->formula, NULL, &options, &result, NULL));
    t->values[0] = result.value;
    t->evaluations = result.evaluations;
    t->warning = (int)result.convergence;
}

/* The caller's room for the results, which is used again from call to call. */
static void *room(size_t bytes)
{
    static void *block;
    static size_t size;
    if (bytes > size) {
        free(block);
        block = allocate(size = bytes);
    }
    return block;
}

static void batch_of_samples(trial *t, const filon_batch *batch)
{
    filon_complex *values = room(t->items * (sizeof *values + sizeof(double)));
    require(filon_batch_integrate(&t->problem, batch, t->N, t->data, FILON_REAL, 1, values,
                                  (double *)(values + t->items), NULL));
    for (size_t i = 0; i < CHECKED; i++)
        t->values[i] = values[checked_item(t, i)];
}

void batch_over_k(trial *t)
{
    filon_batch batch = FILON_BATCH(t->items);
    batch.k = t->list;
    batch_of_samples(t, &batch);
}

void batch_over_alpha(trial *t)
{
    filon_batch batch = FILON_BATCH(t->items);
    batch.alpha = t->list;
    batch_of_samples(t, &batch);
}

void keep_results(trial *t, const filon_result *results)
{
    for (size_t i = 0; i < t->items; i++) {
        t->evaluations += results[i].evaluations;
        t->warning |= (int)results[i].convergence;
    }
    for (size_t i = 0; i < CHECKED; i++)
        t->values[i] = results[checked_item(t, i)].value;
}

void batch_of_formulas(trial *t)
{
    filon_batch batch = FILON_BATCH(t->items);
    filon_options options = options_of(t);
    filon_result *results = room(t->items * sizeof *results);
    require(filon_sweep_formula(&t->problem, &batch, t->formula, NULL, &options, results, NULL));
    keep_results(t, results);
}
