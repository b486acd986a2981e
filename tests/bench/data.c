/* The figures in docs/data.md: the time that a million points take, and how often the estimate
 * covers the distance to the integral of the function behind random tables. */
#include "filon.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MILLION = 1000000, TRIALS = 4000 };

static double x[MILLION], y[MILLION], estimates[MILLION];
static filon_complex values[MILLION];

static double seconds(void)
{
    struct timespec t;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static void require(filon_status status)
{
    if (status) {
        (void)fprintf(stderr, "%s\n", filon_status_message(status));
        exit(EXIT_FAILURE);
    }
}

static double between(double low, double high)
{
    return low + (high - low) * drand48();
}

/* On [0, 2]. After the kernels comes the logarithm with ends. */
static filon_problem problem_of(int kind, double alpha, double k)
{
    filon_problem p = FILON_PROBLEM(alpha, k);
    p.a = 0, p.b = 2;
    if (filon_kernel_name(kind))
        p.kernel = kind;
    else
        p.ends[0] = -0.5, p.ends[1] = 0.5;
    p.exponent = p.kernel == FILON_KERNEL_POWER ? -0.5 : 0;
    p.wavenumber = filon_kernel_fields(p.kernel) & FILON_FIELD_WAVENUMBER ? 300 : 0;
    p.offset = p.kernel == FILON_KERNEL_H1_OVER_R ? 0.01 : 0;
    return p;
}

enum { KINDS = FILON_KERNEL_H1_OVER_R + 2 };

static void time_tables(void)
{
    for (size_t j = 0; j < MILLION; j++) {
        x[j] = 2 * ((double)j + (j % (MILLION - 1) ? between(-0.3, 0.3) : 0)) / (MILLION - 1);
        y[j] = exp(-9 * (x[j] - 1) * (x[j] - 1));
    }
    filon_data data = FILON_DATA(MILLION, x, y, FILON_REAL);
    filon_spline *spline;
    double start = seconds();
    require(filon_spline_create(&data, &spline, NULL));
    printf("a million points: %.0f ms to create, %zu MB\n", 1e3 * (seconds() - start),
           filon_spline_bytes(MILLION, 1) / MILLION);
    for (int kind = 0; kind < KINDS; kind++) {
        printf("%-10s", filon_kernel_name(kind) ? filon_kernel_name(kind) : "log, ends");
        for (int decade = 1; decade <= 7; decade += 3) {
            filon_problem p = problem_of(kind, 0.3, pow(10, decade));
            filon_integral integral;
            start = seconds();
            require(filon_spline_integrate(spline, &p, &integral));
            printf("  k = 1e%d: %7.2f ms", decade, 1e3 * (seconds() - start));
            if (decade == 7)
                printf("  (bound, with creating: %.0f ms)\n",
                       1e-6 * filon_spline_nanoseconds(&data, &p, NULL));
        }
    }
    filon_spline_free(spline);

    data.count = 10000;
    filon_problem p = problem_of(FILON_KERNEL_CAUCHY, 0, 0);
    filon_batch batch = FILON_BATCH(data.count);
    p.b = x[data.count - 1], batch.alpha = x;
    start = seconds();
    require(filon_spline_create(&data, &spline, NULL));
    require(filon_spline_integrate_batch(spline, &p, &batch, values, estimates, NULL));
    printf("Kramers-Kronig at all of 10,000 knots: %.0f ms\n\n", 1e3 * (seconds() - start));
    filon_spline_free(spline);
}

typedef enum { SMOOTH, COARSE, NOISY, ROUNDED, KINK, JUMP, ROOT, FEW, FAMILIES } family;
static const char *const FAMILY_NAMES[] = {"smooth", "coarse", "noisy", "rounded",
                                           "kink",   "jump",   "root",  "few points"};

typedef struct {
    family family;
    double frequency, phase, centre, sharpness;
} function;

static double value_of(const function *f, double t)
{
    double d = t - f->centre;
    double wave = cos(f->frequency * t + f->phase) / (1 + f->sharpness * d * d);
    return wave + (f->family == KINK   ? fabs(d)
                   : f->family == JUMP ? d > 0
                   : f->family == ROOT ? sqrt(t)
                                       : 0);
}

static int evaluate(void *context, size_t count, const double *t, filon_complex *out)
{
    for (size_t j = 0; j < count; j++)
        out[j].re = value_of(context, t[j]);
    return 0;
}

/* Even, jittered, graded or wholly random steps. */
static void choose_knots(size_t count)
{
    int style = (int)between(0, 4);
    x[0] = 0;
    for (size_t j = 1; j < count; j++)
        x[j] = x[j - 1] + (style == 0   ? 1
                           : style == 1 ? between(0.5, 1.5)
                           : style == 2 ? pow(30, (double)j / (double)count)
                                        : -log(drand48()));
    for (size_t j = 1; j < count; j++)
        x[j] = 2 * (x[j] / x[count - 1]);
}

/* The estimate over the error. A quarter of the waves resonate, and half the alphas are on a knot
 * or beside one. */
static double trial(family kind, filon_interpolation interpolation)
{
    size_t count = (size_t)(kind == FEW ? between(2, 10) : exp(between(log(20), log(2000))));
    double step = 2 / (double)(count - 1);
    double turn = kind == COARSE ? between(1, 2.5)
                  : kind == FEW  ? between(0, 1)
                                 : between(0.02, 0.4);
    function f = {kind, turn / step, between(0, 7), between(0.1, 1.9), 0};
    f.sharpness = drand48() * f.frequency * f.frequency / 4;
    choose_knots(count);
    double noise = pow(10, between(-6, -1));
    for (size_t j = 0; j < count; j++) {
        y[j] = value_of(&f, x[j]);
        if (kind == NOISY)
            y[j] += noise * sqrt(-2 * log(drand48())) * cos(between(0, 2 * M_PI));
        if (kind == ROUNDED)
            y[j] = noise * round(y[j] / noise);
    }
    double u = drand48(), alpha = between(-0.2, 2.2);
    double k = u < 0.25  ? 0
               : u < 0.5 ? 2 * M_PI / step * floor(between(1, 4))
                         : pow(10, between(0, 6));
    if (count > 2 && drand48() < 0.5)
        alpha = x[(size_t)between(1, (double)count - 1)] + (drand48() < 0.5 ? 0 : 1e-9);
    filon_problem p = problem_of((int)between(0, KINDS), alpha, k);

    filon_data data = FILON_DATA(count, x, y, FILON_REAL);
    filon_options options = FILON_OPTIONS;
    filon_spline *spline;
    filon_integral got;
    filon_result exact;
    data.interpolation = interpolation;
    options.points = &f.centre, options.point_count = 1;
    require(filon_spline_create(&data, &spline, NULL));
    require(filon_spline_integrate(spline, &p, &got));
    require(filon_integrate(&p, evaluate, &f, &options, &exact, NULL));
    filon_spline_free(spline);
    double error = hypot(got.value.re - exact.value.re, got.value.im - exact.value.im);
    return got.error_estimate / fmax(error - exact.error_estimate, 0);
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure_coverage(family kind, filon_interpolation interpolation)
{
    size_t covered = 0;
    for (size_t i = 0; i < TRIALS; i++) {
        estimates[i] = trial(kind, interpolation);
        covered += estimates[i] >= 1;
    }
    qsort(estimates, TRIALS, sizeof *estimates, ascending);
    printf("%-10s %-6s covers %6.2f%%; estimate/error: least %.2g, tenth %.3g, median %.3g\n",
           FAMILY_NAMES[kind], interpolation ? "linear" : "cubic", 100.0 * (double)covered / TRIALS,
           estimates[0], estimates[TRIALS / 10], estimates[TRIALS / 2]);
}

int main(int count, char **arguments)
{
    srand48(count > 1 ? strtol(arguments[1], NULL, 10) : 1);
    time_tables();
    for (int kind = 0; kind < FAMILIES; kind++) {
        measure_coverage(kind, FILON_CUBIC);
        measure_coverage(kind, FILON_LINEAR);
    }
    return EXIT_SUCCESS;
}
