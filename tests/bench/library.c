/* Times libfilon and GSL on the same integrals. Prints one JSON object a line, for run.py. */
#include "filon.h"
#include "runtime/clock.h"

#include <fftw3.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEGREE = 48, INTERVALS = 20000, ROUNDS = 15, MOST_TRIALS = 128, MOST_ITEMS = 100000 };

typedef struct {
    double centre, exponent; /* f = |x - centre|^exponent, or the smooth integrand for exponent 0 */
    double alpha, k, tolerance;
    size_t size; /* a degree, a count or the levels of a table */
    void *data;  /* frequencies, or a plan */
    filon_complex value;
    size_t evaluations;
    int sine, gsl_status;
} trial;

static gsl_integration_workspace *workspace;
static double *errors, samples[DEGREE + 1];
static filon_complex *values;

static double f(const trial *t, double x)
{
    return t->exponent ? pow(fabs(x - t->centre), t->exponent) : cos(4 * x) / (x * x + x + 1);
}

static int vector_f(void *context, size_t count, const double *x, filon_complex *out)
{
    trial *t = context;
    t->evaluations += count;
    for (size_t j = 0; j < count; j++)
        out[j].re = f(t, x[j]);
    return 0;
}

static void require(filon_status status)
{
    if (status) {
        (void)fprintf(stderr, "libfilon: %s\n", filon_status_message(status));
        exit(EXIT_FAILURE);
    }
}

static void fixed(trial *t)
{
    filon_problem problem = FILON_PROBLEM(t->alpha, t->k);
    filon_integral integral;
    require(filon_integrate_fixed(&problem, DEGREE, vector_f, t, &integral, NULL));
    t->value = integral.value;
}

static void from_samples(trial *t)
{
    filon_problem problem = FILON_PROBLEM(t->alpha, t->k);
    filon_integral integral;
    require(filon_integrate_samples(&problem, DEGREE, samples, FILON_REAL, &integral, NULL));
    t->value = integral.value;
}

static void adaptive(trial *t)
{
    filon_problem problem = FILON_PROBLEM(t->alpha, t->k);
    filon_options options = FILON_OPTIONS;
    options.rtol = t->tolerance;
    filon_result result;
    require(filon_integrate(&problem, vector_f, t, &options, &result, NULL));
    t->value = result.value;
}

static void batch(trial *t)
{
    filon_problem problem = FILON_PROBLEM(t->alpha, 0);
    filon_batch items = FILON_BATCH(t->size);
    items.k = t->data;
    require(filon_batch_integrate(&problem, &items, DEGREE, samples, FILON_REAL, 1, values, errors,
                                  NULL));
}

static void table(trial *t)
{
    filon_problem problem = FILON_PROBLEM(t->alpha, t->k);
    filon_rule *rule;
    require(filon_rule_create(&problem, t->size, &rule));
    filon_rule_free(rule);
}

static void transform(trial *t)
{
    fftw_execute(t->data);
}

/* QAWO samples the ends of its intervals, so the singular point needs some finite value. */
static double with_logarithm(double x, void *context)
{
    trial *t = context;
    t->evaluations++;
    return x == t->alpha ? 0 : f(t, x) * 2 * log(fabs(x - t->alpha));
}

/* Split at alpha. Each side has one table, of t->size levels, for both of its parts. */
static void qawo(trial *t)
{
    gsl_function function = {with_logarithm, t};
    double ends[] = {-1, t->alpha, 1}, parts[2] = {0, 0};
    for (int side = 0; side < 2; side++) {
        double length = ends[side + 1] - ends[side], part, estimate;
        gsl_integration_qawo_table *moments =
            gsl_integration_qawo_table_alloc(t->k, length, GSL_INTEG_COSINE, t->size);
        for (int sine = 0; sine < 2; sine++) {
            moments->sine = sine ? GSL_INTEG_SINE : GSL_INTEG_COSINE;
            int status = gsl_integration_qawo(&function, ends[side], 0, t->tolerance, INTERVALS,
                                              workspace, moments, &part, &estimate);
            t->gsl_status = t->gsl_status == GSL_ETABLE || !status ? t->gsl_status : status;
            parts[sine] += part;
        }
        gsl_integration_qawo_table_free(moments);
    }
    t->value = (filon_complex){parts[0], parts[1]};
}

static double with_wave(double x, void *context)
{
    trial *t = context;
    t->evaluations++;
    return 2 * f(t, x) * (t->sine ? sin(t->k * x) : cos(t->k * x));
}

static void qaws(trial *t)
{
    gsl_function function = {with_wave, t};
    double ends[] = {-1, t->alpha, 1}, parts[2] = {0, 0};
    for (int side = 0; side < 2; side++) {
        /* These tables do not depend on k, so they are made once and not timed. */
        static gsl_integration_qaws_table *moments[2];
        if (!moments[side])
            moments[side] = gsl_integration_qaws_table_alloc(0, 0, side, !side);
        for (t->sine = 0; t->sine < 2; t->sine++) {
            double part, estimate;
            t->gsl_status |=
                gsl_integration_qaws(&function, ends[side], ends[side + 1], moments[side], 0,
                                     t->tolerance, INTERVALS, workspace, &part, &estimate);
            parts[t->sine] += part;
        }
    }
    t->value = (filon_complex){parts[0], parts[1]};
}

/* Rounds go through all the trials in turn, so that a slow spell of the machine hits them alike. */
static struct {
    const char *method;
    void (*run)(trial *);
    trial once;
    double seconds[ROUNDS]; /* ascending */
} entries[MOST_TRIALS], *entries_end = entries;

static void measure(const char *method, void (*run)(trial *), trial t)
{
    run(&t);
    entries_end->method = method;
    entries_end->run = run;
    entries_end++->once = t;
}

static double mean_seconds(void (*run)(trial *), trial t)
{
    run(&t);
    double start = now(), calls = 0;
    for (int burst = 1; now() - start < 0.01; calls += burst, burst *= 2)
        for (int i = 0; i < burst; i++)
            run(&t);
    return (now() - start) / calls;
}

static void report(void)
{
    size_t count = (size_t)(entries_end - entries);
    for (int round = 0; round < ROUNDS; round++)
        for (size_t i = 0; i < count; i++) {
            double *seconds = entries[i].seconds,
                   mean = mean_seconds(entries[i].run, entries[i].once);
            int place = round;
            for (; place > 0 && seconds[place - 1] > mean; place--)
                seconds[place] = seconds[place - 1];
            seconds[place] = mean;
        }
    for (size_t i = 0; i < count; i++) {
        const trial *t = &entries[i].once;
        printf("{\"method\": \"%s\", \"centre\": %g, \"exponent\": %g, \"alpha\": %g, \"k\": %g, "
               "\"size\": %zu, "
               "\"seconds\": %g, \"evaluations\": %zu, \"re\": %.17g, \"im\": %.17g, \"warned\": "
               "%d, \"isa\": \"%s\"}\n",
               entries[i].method, t->centre, t->exponent, t->alpha, t->k, t->size,
               entries[i].seconds[ROUNDS / 2], t->evaluations, t->value.re, t->value.im,
               t->gsl_status != 0, filon_isa());
    }
}

/* QAWO is given the smallest table that it turns out to need, which a user could not know. */
static void measure_qawo(trial t)
{
    for (bool too_small = true; too_small;) {
        t.size++;
        trial attempt = t;
        qawo(&attempt);
        too_small = attempt.gsl_status == GSL_ETABLE;
    }
    measure("QAWO", qawo, t);
}

static void measure_integrals(void)
{
    for (int decade = 0; decade <= 9; decade++) {
        trial t = {.alpha = 0.3, .k = pow(10, decade), .tolerance = 1e-12};
        measure("filon", fixed, t);
        measure_qawo(t);
        measure("filon adaptive", adaptive, t);
        measure("filon samples", from_samples, t);
        if (decade <= 4)
            measure("QAWS", qaws, t);
    }
    for (int i = 0; i < 4; i++) {
        trial t = {
            .centre = i < 2 ? -1 : -0.5, .exponent = 0.5 + i % 2, .k = 1e5, .tolerance = 1e-10};
        measure_qawo(t);
        t.tolerance = 1e-12;
        measure("filon adaptive", adaptive, t);
    }
}

static void measure_batches(const char *method, size_t count, double lowest, double highest)
{
    double *k = malloc(count * sizeof *k); /* kept until the end */
    require(k ? FILON_OK : FILON_NO_MEMORY);
    for (size_t i = 0; i < count; i++)
        k[i] = lowest * pow(highest / lowest, (double)i / (double)(count - 1));
    measure(method, batch, (trial){.alpha = 0.3, .size = count, .data = k});
}

static void measure_fft(const char *method, size_t N, unsigned planner)
{
    fftw_complex *in = fftw_alloc_complex(4 * N); /* kept until the end */
    fftw_plan plan = fftw_plan_dft_1d((int)(2 * N), in, in + 2 * N, FFTW_FORWARD, planner);
    fftw_forget_wisdom(); /* or libfilon would profit from it */
    memset(in, 0, 2 * N * sizeof *in);
    measure(method, transform, (trial){.size = N, .data = plan});
}

static void measure_tables(size_t N)
{
    measure_fft("FFT", N, FFTW_ESTIMATE);
    measure("table", table, (trial){.alpha = 0.3, .k = 1e3, .size = N});
    measure("table", table, (trial){.alpha = 0.3, .k = 1e7, .size = N});
}

int main(void)
{
    gsl_set_error_handler_off();
    workspace = gsl_integration_workspace_alloc(INTERVALS);
    errors = malloc(MOST_ITEMS * sizeof *errors);
    values = malloc(MOST_ITEMS * sizeof *values);
    require(errors && values ? filon_nodes(-1, 1, DEGREE, samples) : FILON_NO_MEMORY);
    for (size_t j = 0; j <= DEGREE; j++)
        samples[j] = f(&(trial){0}, samples[j]);

    measure_integrals();
    for (size_t count = 1000; count <= MOST_ITEMS; count *= 10)
        measure_batches("batch", count, 1e3, 1e6);
    measure_batches("batch, low k", 10000, 1, 40);
    for (size_t N = 10000; N <= 1000000; N *= 10)
        measure_tables(N);
    measure_tables(65536);
    measure_fft("tuned FFT", 65536, FFTW_MEASURE);
    report();
    return EXIT_SUCCESS;
}
