/* libFuzzer target: any bytes as a formula, which is evaluated and integrated. The input is
 *
 *     f;p;q;r;choices
 *
 * of which the later parts may be missing, and then perhaps a second line for `over`. p, q and r
 * are parameters, beside a list c. Each byte of `choices` picks one field of the problem. Beyond
 * not crashing or leaking: an error has a column inside its text, a value does not depend on its
 * place in the vector, and an integral is finite and keeps its budget. In a sweep over c, a limit
 * or alpha, an item agrees within the estimates with the same item at another tolerance, and with
 * its single call. */
#include "filon.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* The longer sweep fills more than one vector of the widest lanes. */
enum { ITEMS = 2, SWEPT = 11 };

typedef struct {
    const char *text, *over;
    filon_parameter parameters[4]; /* the first is c */
    size_t count;
} source;

static void require(bool condition)
{
    if (!condition)
        abort();
}

static bool same(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

/* Leaves *text at the choices, or NULL. */
static source split(char **text)
{
    static const char *const NAMES[] = {"c", "p", "q", "r"};
    char *over = *text;
    strsep(&over, "\n");
    source s = {strsep(text, ";"), over, .count = 1};
    for (; *text && s.count < COUNT(NAMES); s.count++) {
        const char *formula = strsep(text, ";");
        s.parameters[s.count] =
            (filon_parameter){NAMES[s.count], *formula ? formula : "1", NULL, 0};
    }
    return s;
}

static filon_formula *parse(source s, const double *c, size_t items)
{
    s.parameters[0] = (filon_parameter){"c", NULL, c, items};
    filon_formula_error error;
    filon_formula *f;
    filon_status status =
        filon_formula_create_over(s.text, s.over, s.parameters, s.count, &f, &error);
    require((status == FILON_OK) == (f != NULL));
    if (status) {
        require(error.parameter != 1 && error.parameter <= s.count && *error.message);
        const char *at_fault = error.parameter ? s.parameters[error.parameter - 1].formula
                               : status == FILON_BAD_OVER ? s.over
                                                          : s.text;
        require(at_fault && error.column <= strlen(at_fault) + 1);
        require(error.parameter || status == FILON_BAD_OVER ||
                (error.column >= 1 && strstr(error.message, "expected")));
    }
    return f;
}

static void evaluate(const filon_formula *f)
{
    static const double SPECIAL[] = {0, -1, 1, 1e300, -1e-300, 0.5, 700};
    enum { PERIOD = COUNT(SPECIAL), LENGTH = 10 * PERIOD };
    double x[LENGTH];
    filon_complex values[LENGTH];
    for (size_t j = 0; j < LENGTH; j++)
        x[j] = SPECIAL[j % PERIOD];
    require(filon_formula_evaluate(f, ITEMS - 1, LENGTH, x, values) == FILON_OK);
    for (size_t j = PERIOD; j < LENGTH; j++)
        require(same(values[j].re, values[j - PERIOD].re) &&
                same(values[j].im, values[j - PERIOD].im));
}

/* The digit 0, or no byte at all, picks the first. */
static size_t choose(const char **choices, size_t count)
{
    return **choices ? (uint8_t)(*(*choices)++ - '0') % count : 0;
}

#define CHOOSE(choices, array) ((array)[choose(choices, COUNT(array))])

static filon_problem choose_problem(const char **choices)
{
    static const double A[] = {0, -1, -INFINITY, INFINITY, 1e-300, 0.3, -1e18, -1e300, 1e9};
    static const double B[] = {1, INFINITY, M_PI, -INFINITY, 0, 1e-200, 1e18, 1e300, 1e9 + 1};
    static const double K[] = {0, 1, -1e3, 1e9, 1e-300, 2e4};
    static const double ALPHA[] = {0.3, 0, 1, -1e-290, 1e12, M_PI};
    static const double OFFSET[] = {0, 1e-9, -1, 1e-250, 1e200};
    static const double POWER[] = {0, -0.5, 0.25, -0.999, 7, 100, -3};
    static const double WAVENUMBER[] = {1, 1e3, 1e-6, 1e9};
    filon_problem problem = FILON_PROBLEM(0, 0);
    problem.a = CHOOSE(choices, A);
    problem.b = CHOOSE(choices, B);
    problem.k = CHOOSE(choices, K);
    size_t kernels = FILON_KERNEL_NONE + 1;
    while (filon_kernel_name((filon_kernel)kernels))
        kernels++;
    problem.kernel = (filon_kernel)((FILON_KERNEL_NONE + choose(choices, kernels)) % kernels);
    unsigned fields = filon_kernel_fields(problem.kernel);
    problem.alpha = CHOOSE(choices, ALPHA);
    problem.offset = fields & FILON_FIELD_OFFSET ? CHOOSE(choices, OFFSET) : 0;
    problem.exponent = fields & FILON_FIELD_EXPONENT ? CHOOSE(choices, POWER) : 0;
    problem.wavenumber = fields & FILON_FIELD_WAVENUMBER ? CHOOSE(choices, WAVENUMBER) : 0;
    problem.ends[0] = CHOOSE(choices, POWER);
    problem.ends[1] = CHOOSE(choices, POWER);
    return problem;
}

static void check_result(const filon_result *r, const filon_options *options)
{
    double size = hypot(r->value.re, r->value.im);
    require(isfinite(r->value.re) && isfinite(r->value.im));
    require(isfinite(r->error_estimate) && r->error_estimate >= 0);
    require(r->evaluations <= options->max_evaluations);
    require(r->convergence != FILON_CONVERGED || r->error_estimate <= 1.001 * options->rtol * size);
}

typedef struct {
    bool is_valid;
    filon_result results[SWEPT];
    unsigned char rigorous[SWEPT];
} outcome;

static outcome sweep(const source *s, const filon_problem *problem, const filon_batch *batch,
                     const filon_formula *f, filon_options options)
{
    outcome o;
    memset(o.rigorous, 0xFF, sizeof o.rigorous);
    options.rigorous = o.rigorous;
    filon_status checked = filon_sweep_check(problem, batch, NULL, NULL);
    filon_status status = filon_sweep_formula(problem, batch, f, NULL, &options, o.results, NULL);
    bool is_of_f = status == FILON_NOT_FINITE || status == FILON_OVERFLOW;
    /* The limits in `over` take the place of those that were checked. */
    require(s->over ? status != FILON_BAD_ARGUMENT && status != FILON_STOPPED &&
                          status != FILON_NO_MEMORY
                    : status == checked || (!checked && is_of_f));
    o.is_valid = !status;
    for (size_t i = 0; o.is_valid && i < batch->count; i++) {
        check_result(o.results + i, &options);
        require(o.rigorous[i] <= 1);
    }
    return o;
}

static void integrate(const source *s, const filon_formula *f, const filon_problem *problem,
                      const char **choices)
{
    static const size_t BUDGET[] = {400, FILON_MIN_EVALUATIONS, 37, 120, 1500};
    static const double RTOL[] = {1e-8, 1e-3, 0, 10};
    filon_options options = FILON_OPTIONS;
    options.max_evaluations = CHOOSE(choices, BUDGET);
    options.rtol = CHOOSE(choices, RTOL);
    filon_batch batch = FILON_BATCH(ITEMS);
    const double k[ITEMS] = {problem->k, CHOOSE(choices, RTOL) - problem->k};
    batch.k = s->over ? NULL : k;
    options.principal = (int)choose(choices, 2);
    (void)sweep(s, problem, &batch, f, options);
}

static void describe(const outcome *o, size_t i)
{
    const filon_result *r = o->results + i;
    (void)fprintf(stderr, "%.17g%+.17gi, estimate %.3g, convergence %d, rigorous %d\n", r->value.re,
                  r->value.im, r->error_estimate, r->convergence, o->rigorous[i]);
}

static bool is_trusted(const outcome *o, size_t i)
{
    return o->is_valid && (o->rigorous[i] || o->results[i].convergence == FILON_CONVERGED);
}

static void require_agreement(const outcome *one, size_t i, const outcome *other, size_t j,
                              double c)
{
    const filon_result *a = one->results + i, *b = other->results + j;
    if (!is_trusted(one, i) || !is_trusted(other, j) ||
        hypot(a->value.re - b->value.re, a->value.im - b->value.im) <=
            a->error_estimate + b->error_estimate)
        return;
    (void)fprintf(stderr, "Two results differ, at c = %.17g:\n", c);
    describe(one, i);
    describe(other, j);
    abort();
}

/* Out of order. One item may lie far from its neighbours. */
static void choose_list(const char **choices, double list[SWEPT])
{
    static const double RANGES[][2] = {{0.5, 5},  {1, 1 + 1e-9}, {-1, 1},
                                       {10, 300}, {0, 1e-8},     {-1e6, -1}};
    static const double STRAY[] = {1, -1, 0, 1e3, 1e-12};
    const double *range = CHOOSE(choices, RANGES);
    for (size_t i = 0; i < SWEPT; i++)
        list[i] = range[0] + (range[1] - range[0]) * (double)(4 * i % SWEPT) / (SWEPT - 1);
    list[SWEPT / 2] *= CHOOSE(choices, STRAY);
}

/* The list is c, and may also be a limit or alpha. */
static filon_batch batch_of(size_t field, const double *list, size_t count)
{
    filon_batch batch = FILON_BATCH(count);
    const double **fields[] = {NULL, &batch.b, &batch.a, &batch.alpha};
    if (fields[field])
        *fields[field] = list;
    return batch;
}

static outcome sweep_over(const source *s, const filon_problem *problem, size_t field,
                          const double *list, size_t count, double rtol)
{
    filon_options options = FILON_OPTIONS;
    options.max_evaluations = s->over ? 5000 : 1500;
    options.rtol = rtol;
    filon_batch batch = batch_of(field, list, count);
    filon_formula *f = parse(*s, list, count);
    outcome o = f ? sweep(s, problem, &batch, f, options) : (outcome){.is_valid = false};
    filon_formula_free(f);
    return o;
}

static void compare(const source *s, const filon_problem *problem, const char **choices)
{
    static const double RTOL[][2] = {{1e-4, 1e-11}, {1e-9, 1e-14}, {0.3, 1e-7}, {1e-12, 1e-2}};
    double list[SWEPT];
    choose_list(choices, list);
    size_t field = choose(choices, 4), item = choose(choices, SWEPT);
    const double *rtol = CHOOSE(choices, RTOL);

    outcome all = sweep_over(s, problem, field, list, SWEPT, rtol[0]);
    if (!all.is_valid)
        return;
    outcome single = sweep_over(s, problem, field, list + item, 1, rtol[1]);
    require_agreement(&all, item, &single, 0, list[item]);
    if (!memchr(all.rigorous, 1, SWEPT))
        return;
    outcome again = sweep_over(s, problem, field, list, SWEPT, rtol[1]);
    for (size_t i = 0; i < SWEPT; i++)
        require_agreement(&all, i, &again, i, list[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const double LIST[ITEMS] = {0.3, -2e4};
    char *text = strndup((const char *)data, size), *rest = text;
    source s = split(&rest);
    filon_formula *f = parse(s, LIST, ITEMS);
    if (f) {
        const char *choices = rest ? rest : "";
        filon_problem problem = choose_problem(&choices);
        bool is_on_line = filon_formula_variables(f) == 1 && !filon_formula_has_path(f);
        if (is_on_line)
            evaluate(f);
        integrate(&s, f, &problem, &choices);
        compare(&s, &problem, &choices);
    }
    filon_formula_free(f);
    free(text);
    return 0;
}
