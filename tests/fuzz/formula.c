/* libFuzzer target: any bytes as a formula, which is evaluated and integrated. The input is
 *
 *     f;p;q;r;choices
 *
 * of which the later parts may be missing. p, q and r are parameters, beside a list c. Each byte of
 * `choices` picks one field of the problem. Beyond not crashing or leaking: an error has a column
 * inside its text, a value does not depend on its place in the vector, and an integral is finite
 * and keeps its budget. */
#include "filon.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { ITEMS = 2 };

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
static filon_formula *parse(char **text)
{
    static const char *const NAMES[] = {"p", "q", "r"};
    static const double LIST[ITEMS] = {0.3, -2e4};
    filon_parameter parameters[1 + COUNT(NAMES)] = {{"c", NULL, LIST, ITEMS}};
    const char *own = strsep(text, ";");
    size_t count = 1;
    for (; *text && count < COUNT(parameters); count++)
        parameters[count] = (filon_parameter){NAMES[count - 1], strsep(text, ";"), NULL, 0};
    for (size_t i = 1; i < count; i++)
        if (!*parameters[i].formula)
            parameters[i].formula = "1";

    filon_formula_error error;
    filon_formula *f;
    filon_status status = filon_formula_create(own, parameters, count, &f, &error);
    require((status == FILON_OK) == (f != NULL));
    if (status) {
        require(error.parameter != 1 && error.parameter <= count && *error.message);
        const char *at_fault = error.parameter ? parameters[error.parameter - 1].formula : own;
        require(at_fault && error.column <= strlen(at_fault) + 1);
        require(error.parameter || (error.column >= 1 && strstr(error.message, "expected")));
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

static void integrate(const filon_formula *f, const char *choices)
{
    static const size_t BUDGET[] = {400, FILON_MIN_EVALUATIONS, 37, 120, 1500};
    static const double RTOL[] = {1e-8, 1e-3, 0, 10};
    filon_problem problem = choose_problem(&choices);
    filon_options options = FILON_OPTIONS;
    options.max_evaluations = CHOOSE(&choices, BUDGET);
    options.rtol = CHOOSE(&choices, RTOL);
    filon_batch batch = FILON_BATCH(ITEMS);
    const double k[ITEMS] = {problem.k, CHOOSE(&choices, RTOL) - problem.k};
    batch.k = k;

    filon_result results[ITEMS];
    filon_status checked = filon_sweep_check(&problem, &batch, NULL, NULL);
    filon_status status = filon_sweep_formula(&problem, &batch, f, NULL, &options, results, NULL);
    require(status == checked ||
            (!checked && (status == FILON_NOT_FINITE || status == FILON_OVERFLOW)));
    for (const filon_result *r = results; !status && r < results + ITEMS; r++) {
        double size = hypot(r->value.re, r->value.im);
        require(isfinite(r->value.re) && isfinite(r->value.im));
        require(isfinite(r->error_estimate) && r->error_estimate >= 0);
        require(r->evaluations <= options.max_evaluations);
        require(r->convergence != FILON_CONVERGED ||
                r->error_estimate <= 1.001 * options.rtol * size);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size), *rest = text;
    filon_formula *f = parse(&rest);
    if (f) {
        evaluate(f);
        integrate(f, rest ? rest : "");
    }
    filon_formula_free(f);
    free(text);
    return 0;
}
