/* Trials of the everyday jobs, at rtol 1e-9: GSL item by item, one sweep, and single calls. Filon's
 * times include the parsing. */
#include "bench.h"
#include "jobs.h"

#include <math.h>

/* A single call is timed on the middle one of every STRIDE items. */
enum { ITEMS = 1000, STRIDE = 20, WAVE_LEVELS = 12 };

static int by_routine(const trial *t, double c, double *value)
{
    static gsl_integration_qaws_table *root;
    static gsl_integration_qawo_table *wave;
    root = root ? root : gsl_integration_qaws_table_alloc(0, -0.5, 0, 0);
    wave = wave ? wave : gsl_integration_qawo_table_alloc(1, 1, GSL_INTEG_COSINE, WAVE_LEVELS);

    const job *j = t->job;
    gsl_function f = {j->compiled, &c};
    gsl_integration_workspace *w = workspace(0);
    double a = j->reach ? fmax(j->a, -j->reach) : j->a;
    double b = j->reach ? j->reach : isnan(j->b) ? c : j->b, rtol = t->tolerance, estimate;
    int key = j->routine == GAUSS_21 ? GSL_INTEG_GAUSS21 : GSL_INTEG_GAUSS61;
    switch (j->routine) {
    case HALF_LINE:
        return gsl_integration_qagiu(&f, a, 0, rtol, w->limit, w, value, &estimate);
    case PEAK_AT_C:
        return gsl_integration_qagp(&f, (double[]){a, c, b}, 3, 0, rtol, w->limit, w, value,
                                    &estimate);
    case POLE_AT_C:
        return gsl_integration_qawc(&f, a, b, c, 0, rtol, w->limit, w, value, &estimate);
    case ROOT_AT_END:
        return gsl_integration_qaws(&f, a, b, root, 0, rtol, w->limit, w, value, &estimate);
    case COSINE: /* whose tolerance is absolute */
        gsl_integration_qawo_table_set(wave, c, 1, GSL_INTEG_COSINE);
        return gsl_integration_qawf(&f, a, rtol / 10, w->limit, w, workspace(1), wave, value,
                                    &estimate);
    default:
        return gsl_integration_qag(&f, a, b, 0, rtol, w->limit, key, w, value, &estimate);
    }
}

static void job_by_gsl(trial *t)
{
    double values[ITEMS];
    for (size_t i = 0; i < ITEMS; i++)
        t->warning |= by_routine(t, t->list[i], values + i) != 0;
    for (size_t i = 0; i < CHECKED; i++)
        t->values[i].re = values[checked_item(t, i)];
}

static void parse_and_sweep(const trial *t, const double *c, size_t count, filon_result *results)
{
    const job *j = t->job;
    filon_parameter parameters[1 + MOST_HELPERS] = {{"c", NULL, c, count}};
    size_t helpers = 0;
    for (; helpers < MOST_HELPERS && j->helpers[helpers].name; helpers++)
        parameters[1 + helpers] = j->helpers[helpers];
    filon_batch batch = FILON_BATCH(count);
    batch.b = isnan(j->b) ? c : NULL;
    batch.alpha = j->routine == POLE_AT_C ? c : NULL;
    filon_options options = options_of(t);
    filon_formula *formula;
    require(filon_formula_create(j->formula, parameters, 1 + helpers, &formula, NULL));
    require(filon_sweep_formula(&t->problem, &batch, formula, NULL, &options, results, NULL));
    filon_formula_free(formula);
}

static void job_as_sweep(trial *t)
{
    static filon_result results[ITEMS];
    parse_and_sweep(t, t->list, t->items, results);
    keep_results(t, results);
}

static void job_in_single_calls(trial *t)
{
    filon_result results[ITEMS / STRIDE];
    for (size_t i = 0; i < t->items; i++)
        parse_and_sweep(t, t->list + i, 1, results + i);
    keep_results(t, results);
}

static void enter_job(const job *j)
{
    trial t = {.row = "everyday", .problem = FILON_PROBLEM(0, 0), .tolerance = 1e-9, .job = j};
    t.problem.kernel = j->routine == POLE_AT_C ? FILON_KERNEL_CAUCHY : FILON_KERNEL_NONE;
    t.problem.a = j->a;
    t.problem.b = isnan(j->b) ? j->last : j->b;
    t.list = even_ratios(j->first, j->last, t.items = ITEMS);
    label(&t, "%s", j->name);
    enter("GSL", job_by_gsl, t);
    enter("sweep", job_as_sweep, t);

    t.items = ITEMS / STRIDE;
    t.list = even_ratios(t.list[STRIDE / 2], t.list[ITEMS - STRIDE / 2], t.items);
    enter("single", job_in_single_calls, t);
}

void enter_everyday(void)
{
    for (const job *j = JOBS; j < JOBS_END; j++)
        enter_job(j);
}
