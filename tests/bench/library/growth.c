/* Trials of one job at sizes ten times apart. Each is labelled with its size. */
#include "bench.h"

#include <fftw3.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static trial sized(size_t size)
{
    trial t = {
        .row = "growth", .problem = FILON_PROBLEM(0.3, 1e3), .tolerance = 1e-10, .f = smooth};
    label(&t, "%zu", size);
    return t;
}

static void enter_frequencies(size_t count)
{
    trial t = sized(count);
    if (!is_wanted(&t, "frequencies"))
        return;
    t.N = 48;
    t.data = samples_of(&t);
    t.list = even_ratios(1e3, 1e6, t.items = count);
    enter("frequencies", batch_over_k, t);
}

/* The formula is made beforehand, with its copy of the list. */
static void enter_sweep(size_t count)
{
    trial t = sized(count);
    if (!is_wanted(&t, "sweep"))
        return;
    t.problem = (filon_problem)FILON_PROBLEM(0, 0);
    t.problem.kernel = FILON_KERNEL_NONE;
    t.problem.a = 0;
    t.problem.b = INFINITY;
    t.tolerance = 1e-9;
    t.list = even_ratios(0.5, 30, t.items = count);
    t.formula = formula_of("sqrt(x)/(1+exp(x-c))", t.list, count);
    enter("sweep", batch_of_formulas, t);
}

static void parse_and_integrate(trial *t)
{
    filon_formula *formula;
    require(filon_formula_create(t->data, NULL, 0, &formula, NULL));
    t->formula = formula;
    by_formula(t);
    filon_formula_free(formula);
}

/* A sum of terms that all differ, and are alike in length and in smoothness. */
static void enter_characters(size_t length)
{
    trial t = sized(length);
    char *text = t.data = allocate(length + 1);
    const size_t each = strlen("+exp(0.0000*x)/(3+x)");
    for (size_t term = 0; term < length / each; term++)
        (void)snprintf(text + term * each, each + 1, "+exp(%.4f*x)/(3+x)",
                       (double)((term + 1) * each) / (double)length);
    enter("characters", parse_and_integrate, t);
}

static void fit_and_integrate(trial *t)
{
    filon_spline *spline;
    filon_integral integral;
    require(filon_spline_create(t->data, &spline, NULL));
    require(filon_spline_integrate(spline, &t->problem, &integral));
    filon_spline_free(spline);
}

/* The steps are uneven, as measured ones are. */
static void enter_rows(size_t count)
{
    trial t = sized(count);
    if (!is_wanted(&t, "rows"))
        return;
    double *x = even_ratios(0.25, 1, count), *y = allocate(count * sizeof *y);
    for (size_t j = 0; j < count; j++)
        y[j] = smooth(x[j], 0);
    filon_data *data = t.data = allocate(sizeof *data);
    *data = (filon_data)FILON_DATA(count, x, y, FILON_REAL);
    t.problem.a = x[0];
    enter("rows", fit_and_integrate, t);
}

static void make_rule(trial *t)
{
    filon_rule *rule;
    require(filon_rule_create(&t->problem, t->N, &rule));
    filon_rule_free(rule);
}

static void transform(trial *t)
{
    fftw_execute(t->data);
}

static void enter_transform(const char *name, size_t N, unsigned planner)
{
    trial t = sized(N);
    if (!is_wanted(&t, name))
        return;
    fftw_complex *in = fftw_alloc_complex(4 * N);
    t.data = fftw_plan_dft_1d((int)(2 * N), in, in + 2 * N, FFTW_FORWARD, planner);
    fftw_forget_wisdom(); /* or libfilon would profit from it */
    memset(in, 0, 2 * N * sizeof *in);
    enter(name, transform, t);
}

static void enter_degree(size_t N)
{
    trial t = sized(N);
    t.N = N;
    enter("degree", make_rule, t);
    enter_transform("FFT", N, FFTW_ESTIMATE);
}

void enter_growth(void)
{
    for (size_t factor = 1; factor <= 10; factor *= 10) {
        enter_frequencies(50000 * factor);
        enter_sweep(100000 * factor);
        enter_rows(100000 * factor);
        enter_characters(1000 * factor);
        enter_degree(100000 * factor);
    }
    enter_degree(65536);
    enter_transform("tuned FFT", 65536, FFTW_MEASURE);
}
