/* A program written for release 1.0.0, which calls each of its functions. The filon.h beside it is
 * that release's, and must never change.
 *
 * Whatever it hands to the library ends at an unreadable page, so a struct that is read or written
 * at a later size is a crash. Its argument, if any, is the rubbish for the structs' tail padding.
 * Answers are held against closed forms, never against last digits or counts of evaluations. */
#include "../fence.h"

#include <complex.h>
#include <filon.h>
#include <math.h>
#include <string.h>

enum { N = 48, ITEMS = 3 };

/* ---- Integrals that are known ---- */

typedef struct {
    double alpha, k, a, b;
    filon_kernel kernel;
} example;

/* f is x where there is a logarithm, and then k is 0. Otherwise it is exp((1 + i) x). */
static const example EXAMPLES[2][ITEMS] = {{{0.25, 0, -1, 1, FILON_KERNEL_LOG},
                                            {3, 0, 0, 2, FILON_KERNEL_LOG},
                                            {0.5, 0, 1.5, -0.25, FILON_KERNEL_LOG}},
                                           {{0, 64, -1, 1, FILON_KERNEL_NONE},
                                            {7, -4096, 0, 2, FILON_KERNEL_NONE},
                                            {0, 0, 1.5, -0.25, FILON_KERNEL_NONE}}};

static double complex f_of(const example *e, double x)
{
    return e->kernel == FILON_KERNEL_LOG ? x : cexp((1 + I) * x);
}

static double complex primitive(const example *e, double x)
{
    double t = x - e->alpha;
    if (e->kernel == FILON_KERNEL_LOG)
        return t * t / 2 * (log(t * t) - 1) + e->alpha * t * (log(t * t) - 2);
    return cexp((1 + I * (1 + e->k)) * x) / (1 + I * (1 + e->k));
}

static int is_near(filon_complex got, double complex exact)
{
    return cabs(got.re + I * got.im - exact) <= 1e-11 * cabs(exact);
}

static int is_right(const example *e, filon_complex value, double error_estimate)
{
    return is_near(value, primitive(e, e->b) - primitive(e, e->a)) && error_estimate >= 0 &&
           error_estimate < 1e-10;
}

static int f(void *context, size_t count, const double *x, filon_complex *values)
{
    for (size_t j = 0; j < count; j++) {
        EXPECT(values[j].re == 0 && values[j].im == 0);
        values[j] = (filon_complex){creal(f_of(context, x[j])), cimag(f_of(context, x[j]))};
    }
    return 0;
}

static filon_problem *problem_of(const example *e)
{
    filon_problem problem = FILON_PROBLEM(e->alpha, e->k);
    problem.a = e->a;
    problem.b = e->b;
    problem.kernel = e->kernel;
    return PADDED(filon_problem, problem, kernel);
}

static filon_options *default_options(void)
{
    filon_options options = FILON_OPTIONS;
    return PADDED(filon_options, options, interrupt);
}

static void sample(const example *e, filon_complex *samples)
{
    double *nodes = NEW(double, N + 1);
    EXPECT_OK(filon_nodes(e->a, e->b, N, nodes));
    EXPECT(nodes[0] == e->b && nodes[N] == e->a);
    memset(samples, 0, (N + 1) * sizeof *samples);
    f((void *)e, N + 1, nodes, samples);
}

static filon_complex weighted_sum(const filon_complex *weights, const filon_complex *samples)
{
    double complex sum = 0;
    for (size_t j = 0; j <= N; j++)
        sum += (weights[j].re + I * weights[j].im) * (samples[j].re + I * samples[j].im);
    return (filon_complex){creal(sum), cimag(sum)};
}

/* ---- The calls ---- */

static void one_problem(const example *e)
{
    const filon_problem *problem = problem_of(e);
    filon_fault *fault = NEW(filon_fault, 1);
    filon_complex *samples = NEW(filon_complex, N + 1), *moments = NEW(filon_complex, N + 1);
    sample(e, samples);
    EXPECT_OK(filon_problem_check(problem));

    filon_integral *integral = NEW(filon_integral, 1);
    EXPECT_OK(filon_integrate_samples(problem, N, samples, FILON_COMPLEX, integral, fault));
    EXPECT(is_right(e, integral->value, integral->error_estimate));
    integral = NEW(filon_integral, 1);
    EXPECT_OK(filon_integrate_fixed(problem, N, f, (void *)e, integral, fault));
    EXPECT(is_right(e, integral->value, integral->error_estimate));

    filon_result *result = NEW(filon_result, 1);
    EXPECT_OK(filon_integrate(problem, f, (void *)e, default_options(), result, fault));
    EXPECT(is_right(e, result->value, result->error_estimate));
    EXPECT(result->convergence == FILON_CONVERGED && result->evaluations - 1 < 100000);

    filon_rule *rule = NULL;
    EXPECT_OK(filon_rule_create(problem, N, &rule));
    if (!rule)
        return;
    EXPECT(filon_rule_degree(rule) == N && filon_rule_nodes(rule)[0] == e->b);
    EXPECT(is_right(e, weighted_sum(filon_rule_weights(rule), samples), 0));
    integral = NEW(filon_integral, 1);
    EXPECT_OK(filon_rule_apply(rule, samples, FILON_COMPLEX, integral, fault));
    EXPECT(is_right(e, integral->value, integral->error_estimate));

    /* The first moment is the integral of 1. */
    double *ones = NEW(double, N + 1);
    for (size_t j = 0; j <= N; j++)
        ones[j] = 1;
    EXPECT_OK(filon_rule_apply(rule, ones, FILON_REAL, integral, NULL));
    EXPECT_OK(filon_moments(problem, N, moments));
    EXPECT(is_near(moments[0], integral->value.re + I * integral->value.im));
    EXPECT(is_near(filon_rule_moments(rule)[0], integral->value.re + I * integral->value.im));
    filon_rule_free(rule);
}

static void one_batch(const example *items)
{
    double *alpha = NEW(double, ITEMS), *k = NEW(double, ITEMS), *a = NEW(double, ITEMS),
           *b = NEW(double, ITEMS), *estimates = NEW(double, ITEMS);
    size_t length = N + 1;
    filon_complex *samples = NEW(filon_complex, ITEMS * length),
                  *weights = NEW(filon_complex, ITEMS * length),
                  *values = NEW(filon_complex, ITEMS);
    for (size_t i = 0; i < ITEMS; i++) {
        alpha[i] = items[i].alpha;
        k[i] = items[i].k;
        a[i] = items[i].a;
        b[i] = items[i].b;
        sample(&items[i], samples + i * length);
    }
    filon_batch lists = FILON_BATCH(ITEMS);
    lists.alpha = alpha;
    lists.k = k;
    lists.a = a;
    lists.b = b;
    lists.threads = 2;
    const filon_batch *batch = PADDED(filon_batch, lists, threads);
    const filon_problem *problem = problem_of(items);
    filon_fault *fault = NEW(filon_fault, 1);
    filon_result *results = NEW(filon_result, ITEMS);

    EXPECT_OK(filon_batch_check(problem, batch, fault));
    EXPECT_OK(filon_batch_weights(problem, batch, N, weights, fault));
    EXPECT_OK(filon_batch_integrate(problem, batch, N, samples, FILON_COMPLEX, ITEMS, values,
                                    estimates, fault));
    EXPECT_OK(filon_sweep(problem, batch, f, (void *)items, default_options(), results, fault));
    for (size_t i = 0; i < ITEMS; i++) {
        EXPECT(is_right(&items[i], weighted_sum(weights + i * length, samples + i * length), 0));
        EXPECT(is_right(&items[i], values[i], estimates[i]));
        EXPECT(is_right(&items[i], results[i].value, results[i].error_estimate));
        EXPECT(results[i].convergence == FILON_CONVERGED);
    }
    k[2] = NAN;
    EXPECT(filon_batch_check(problem, batch, fault) == FILON_BAD_K && fault->item == 2);
}

static int smooth(void *context, size_t count, const double *x, filon_complex *values)
{
    (void)context;
    for (size_t j = 0; j < count; j++)
        values[j].re = cos(4 * x[j]) / (x[j] * x[j] + x[j] + 1);
    return 0;
}

static int cusp(void *context, size_t count, const double *x, filon_complex *values)
{
    *(size_t *)context += count;
    for (size_t j = 0; j < count; j++)
        values[j].re = sqrt(fabs(x[j] - 0.25));
    return 0;
}

static int stop(void *context)
{
    return context != NULL;
}

static void each_option(void)
{
    filon_result *result = NEW(filon_result, 1);
    const filon_problem *problem = problem_of(&(example){0, 1e5, -1, 1, FILON_KERNEL_LOG});
    EXPECT_OK(filon_integrate(problem, smooth, NULL, NULL, result, NULL));
    EXPECT(is_near(result->value, -6.28316789795398e-05 + 6.314448109149846e-10 * I));

    problem = problem_of(&(example){0, 0, -1, 1, FILON_KERNEL_NONE});
    size_t calls = 0;
    filon_options *options = default_options();
    options->points = fenced(&(double){0.25}, sizeof(double));
    options->point_count = 1;
    EXPECT_OK(filon_integrate(problem, cusp, &calls, options, result, NULL));
    EXPECT(is_near(result->value, (pow(1.25, 1.5) + pow(0.75, 1.5)) / 1.5));
    EXPECT(result->evaluations == calls);

    options = default_options();
    options->max_evaluations = FILON_MIN_EVALUATIONS;
    EXPECT_OK(filon_integrate(problem, cusp, &calls, options, result, NULL));
    EXPECT(result->convergence == FILON_NOT_CONVERGED);
    EXPECT(result->evaluations <= FILON_MIN_EVALUATIONS);
    options->max_evaluations = 1000;
    options->rtol = 0;
    options->atol = 1e-3;
    EXPECT_OK(filon_integrate(problem, cusp, &calls, options, result, NULL));
    EXPECT(result->convergence == FILON_CONVERGED && result->error_estimate <= 1e-3);

    options->interrupt = stop;
    EXPECT(filon_integrate(problem, cusp, &calls, options, result, NULL) == FILON_STOPPED);
    options->rtol = -1;
    EXPECT(filon_integrate(problem, cusp, &calls, options, result, NULL) == FILON_BAD_TOLERANCE);
}

static void failures_keep_their_numbers(void)
{
    filon_problem *problem = problem_of(EXAMPLES[0]);
    filon_integral *integral = NEW(filon_integral, 1);
    filon_fault *fault = NEW(filon_fault, 1);
    const double samples[] = {1, NAN, 3};
    EXPECT(filon_integrate_samples(problem, 2, samples, FILON_REAL, integral, fault) ==
           FILON_NOT_FINITE);
    EXPECT(fault->item == 0 && fault->index == 1);
    EXPECT(filon_moments(problem, 0, NEW(filon_complex, 1)) == FILON_BAD_DEGREE);
    problem->alpha = NAN;
    EXPECT(filon_problem_check(problem) == FILON_BAD_ALPHA);
    problem->size = 0;
    EXPECT(filon_problem_check(problem) == FILON_BAD_ARGUMENT);
    for (int status = FILON_OK; status <= FILON_STOPPED; status++)
        EXPECT(strlen(filon_status_message((filon_status)status)) > 0);
}

int main(int argc, char **argv)
{
    rubbish = argc > 1 ? argv[1] : NULL;
    EXPECT(strncmp(filon_version(), "1.", 2) == 0 && strlen(filon_isa()) > 0);
    EXPECT_OK(filon_prepare(N));
    EXPECT(filon_rule_bytes(N) >= (N + 1) * (sizeof(double) + 2 * sizeof(filon_complex)));
    EXPECT(filon_scratch_bytes(N, 1, 1) > 0 && filon_adaptive_bytes(1000, 1) > 0);
    for (size_t kernel = 0; kernel < 2; kernel++) {
        for (size_t i = 0; i < ITEMS; i++)
            one_problem(&EXAMPLES[kernel][i]);
        one_batch(EXAMPLES[kernel]);
        filon_cleanup();
    }
    each_option();
    failures_keep_their_numbers();
    return failures > 0;
}
