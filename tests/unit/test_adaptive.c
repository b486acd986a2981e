/* The adaptive integrator on the cases that it promises, and on the traps. */
#include "support.h"

#include <pthread.h>

static const char SMOOTH[] = "cos(4*x)/(x^2+x+1)";
static const double ROOT_PI = 1.772453850905516;

static filon_result integrate(const char *text, filon_problem problem, filon_options options)
{
    filon_formula *f = parsed(text);
    filon_result result;
    filon_status status = filon_integrate(&problem, evaluate_formula, f, &options, &result, NULL);
    filon_formula_free(f);
    EXPECT(status == FILON_OK, "%s: %s", text, filon_status_message(status));
    EXPECT(result.evaluations <= options.max_evaluations, "%s: over the budget", text);
    return result;
}

static filon_options within(double rtol)
{
    filon_options options = FILON_OPTIONS;
    options.rtol = rtol;
    return options;
}

static void expect_honest(const char *text, filon_result r, double complex exact,
                          filon_convergence expected, double rtol)
{
    double error = cabs(z_of(r.value) - exact);
    EXPECT(error <= r.error_estimate, "%s: estimate %.1e, error %.1e", text, r.error_estimate,
           error);
    EXPECT(r.convergence == expected, "%s: convergence is %d, with estimate %.1e", text,
           r.convergence, r.error_estimate);
    EXPECT(expected != FILON_CONVERGED || error <= rtol * cabs(exact),
           "%s: converged, yet off by %.1e", text, error);
}

START_TEST(a_smooth_f_takes_few_evaluations_at_any_k)
{
    filon_formula *f = parsed(SMOOTH);
    for (int i = 0; i < 3 * 22; i++) {
        filon_problem p =
            FILON_PROBLEM(((double[]){0, 0.3, 1})[i % 3], i < 3 ? 0 : pow(10, floor(i / 3.0) - 6));
        filon_integral dense;
        EXPECT_OK(filon_integrate_fixed(&p, 200, evaluate_formula, f, &dense, NULL));
        filon_result r = integrate(SMOOTH, p, within(1e-12));
        expect_honest(SMOOTH, r, z_of(dense.value), FILON_CONVERGED, 1e-12);
        ck_assert_uint_le(r.evaluations, 150);
    }
    filon_formula_free(f);
}
END_TEST

START_TEST(the_papers_non_smooth_integrands_reach_ten_digits)
{
    FILE *file = open_reference("paper");
    size_t cases = 0, most = 0;
    for (filon_problem p; read_problem(file, &p);) {
        double centre = read_double(file), exponent = read_double(file), N = read_double(file);
        double complex exact = read_complex(file);
        read_complex(file);
        if (exponent == 0 || N != 11)
            continue;
        char text[64];
        (void)snprintf(text, sizeof text, "abs(x - %g)^%g", centre, exponent);
        filon_result r = integrate(text, p, within(1e-10));
        expect_honest(text, r, exact, FILON_CONVERGED, 1e-10);
        most = r.evaluations > most ? r.evaluations : most;
        cases++;
    }
    printf("paper's non-smooth integrands: at most %zu evaluations\n", most);
    ck_assert(cases == 56 && most <= 4000);
}
END_TEST

START_TEST(singularities_and_traps)
{
    /* At k = 1e6 on [-1, 1]: of cos(10x), and of |x - 0.3|^-0.5 to two terms. */
    double cosine_part = sin(1e6 + 10) / (1e6 + 10) + sin(1e6 - 10) / (1e6 - 10);
    double complex pole_part = sqrt(2 * M_PI / 1e6) * cexp(3e5 * I) +
                               (cexp(1e6 * I) / sqrt(0.7) - cexp(-1e6 * I) / sqrt(1.3)) / (1e6 * I);
    const struct {
        const char *f;
        double a, b, k, rtol, point;
        double complex exact;
    } cases[] = {
        {"log(x)", 0, 1, 0, 1e-12, 9, -1},
        {"1/sqrt(x)", 1, 0, 0, 1e-12, 9, -2},
        {"(1-x)^-0.9", 0, 1, 0, 1e-10, 9, 10},
        {"x^-0.99", 0, 1, 0, 1e-8, 9, 100},
        {"log(x)/sqrt(x)", 0, 1, 0, 1e-12, 9, -4},
        {"1/sqrt(1-x^2)", -1, 1, 5, 1e-10, 9, M_PI * j0(5)},
        {"x*log(x)", 0, 1, 0, 1e-12, 9, -0.25},
        {"x*log(x)+1e6*exp(-1e6*x)", 0, 1, 0, 1e-10, 9, 0.75},
        {"abs(x-0.3)^-0.5", 0, 1, 0, 1e-12, 0.3, 2 * (sqrt(0.3) + sqrt(0.7))},
        {"sign(x-0.3)", 0, 1, 0, 1e-14, 0.3, 0.4},
        {"sign(x-0.3)", 0, 1, 0, 1e-11, 9, 0.4},
        {"abs(sin(x))", 0, 10 * M_PI, 0, 1e-11, -1, 20},
        {"sin(x)/x", -1, 1, 0, 1e-12, 9, 1.892166140734366},
        {"(1-cos(x))/x^2", 0, 1, 0, 1e-11, 9, 0.48638537623532274},
        {"cos(64*acos(x))", -1, 1, 0, 1e-9, 9, 2.0 / (1 - 64 * 64)},
        {"cos(512*acos(x))", -1, 1, 0, 1e-6, 9, 2.0 / (1 - 512 * 512)},
        {"exp(-x)", 0, 1e4, 1e-4, 1e-12, -1, 1 / (1 - 1e-4 * I)},
        {"x*exp(-x)", 0, 1e9, 0, 1e-12, -1, 1},
        {"exp(-x)/sqrt(x)", 0, 1e9, 0, 1e-11, -1, ROOT_PI},
        {"1e-6+x*exp(x)", -1e7, 0, 0, 1e-12, 1, 9},
        {"exp(-(x-50)^2)", 0, 1e6, 0, 1e-11, -1, ROOT_PI},
        {"exp(-x^2)", -1e6, 2e6, 0, 1e-11, 9e9, ROOT_PI},
        {"1+exp(-(1e4*(x-0.37))^2)", 0, 1, 0, 1e-12, 0.37, 1 + 1e-4 * ROOT_PI},
        {"1+exp(-(200*(x-0.37))^2)", 0, 1, 0, 1e-3, 9, 1 + ROOT_PI / 200},
        {"1", 0, 1, 1e-300, 1e-14, 9, 1},
        {"sin(1000*x)^2", -M_PI, M_PI, 0, 1e-10, 9, M_PI},
        {"1+1e-9*exp(-1e3i*x)", 0, 1, 1e3, 1e-3, 9, (cexp(1e3 * I) - 1) / (1e3 * I) + 1e-9},
        {"x^-0.5-0.05*x^-0.9", 0, 1, 0, 1e-2, 9, 1.5},
        {"x^-0.5*cos(log(x))", 0, 1, 0, 1e-2, 9, 0.4},
        {"x^-0.5-1e-6*x^-0.9", 0, 1, 0, 1e-8, 9, 1.99999},
        {"cos(10*x)+1e-8*abs(x-0.3)^-0.5", -1, 1, 1e6, 1e-3, 9, cosine_part + 1e-8 * pole_part},
        {"sin(x)/x+1e6*exp(-1e6*x)", 0, 1, 0, 1e-10, 9, 1.946083070367183},
        {"x^2*exp(-x^2)", -5e3, 5e3, 0, 1e-11, 9e9, ROOT_PI / 2},
        {"1+x^2*exp(-x^2)", -200, 200, 0, 1e-12, 9e9, 400 + ROOT_PI / 2},
        /* These two cancel to an infinite plateau, which leaves them about 8 digits. */
        {"1/sqrt(3*x-x^2-2)", 1, 2, 0, 1e-6, 9, M_PI},
        {"log(1-cos(x))", 0, M_PI, 0, 1e-6, 9, -M_PI * M_LN2},
        {"0*x", 0, 1, 3, 1e-12, 9, 0},
        {"1/x", 0, 0, 3, 1e-12, 9, 0},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        filon_options options = within(cases[i].rtol);
        options.points = &cases[i].point;
        options.point_count = 1;
        filon_result r = integrate(
            cases[i].f, problem_on(NO_KERNEL, cases[i].k, cases[i].a, cases[i].b), options);
        expect_honest(cases[i].f, r, cases[i].exact, FILON_CONVERGED, cases[i].rtol);
    }
}
END_TEST

START_TEST(cancellation_is_limited_by_rounding)
{
    filon_problem odd = FILON_PROBLEM(0, 0);
    filon_options options = FILON_OPTIONS;
    filon_result r = integrate("sin(x)", odd, options);
    expect_honest("sin(x)", r, 0, FILON_ROUNDOFF_LIMITED, 0);
    ck_assert(r.error_estimate < 1e-13 && r.evaluations < 150);
    expect_honest("exp(-x^2)", integrate("exp(-x^2)", problem_on(NO_KERNEL, 40, -9, 9), options), 0,
                  FILON_ROUNDOFF_LIMITED, 0);
    options.atol = 1e-13;
    ck_assert_int_eq(integrate("sin(x)", odd, options).convergence, FILON_CONVERGED);
}
END_TEST

static int in_single_precision(void *context, size_t count, const double *x, filon_complex *values)
{
    (void)context;
    for (size_t j = 0; j < count; j++)
        values[j].re = expf((float)x[j]);
    return 0;
}

START_TEST(noise_in_f_is_recognised)
{
    filon_problem p = problem_on(NO_KERNEL, 0, 0, 1);
    filon_result r;
    EXPECT_OK(filon_integrate(&p, in_single_precision, NULL, NULL, &r, NULL));
    expect_honest("expf", r, M_E - 1, FILON_ROUNDOFF_LIMITED, 0);
    ck_assert(r.evaluations < 1000 && r.error_estimate < 1e-6);
    /* Oscillation of that size is not noise, and rounded nodes by a pole are not divergence. */
    r = integrate("1+1e-7*cos(3000*x)", p, within(1e-12));
    expect_honest("ripple", r, 1 + 1e-7 * sin(3000) / 3000, FILON_CONVERGED, 1e-12);
    r = integrate("abs(x-0.3)^-0.5", problem_on(0.3, 1e8, -1, 1), within(1e-12));
    ck_assert(r.convergence == FILON_ROUNDOFF_LIMITED && r.error_estimate < 1e-6);
}
END_TEST

START_TEST(divergent_integrals_never_converge)
{
    static const char *const CASES[] = {
        "1/x",          "1/x^2",          "1/(0.5-x)",        "1/(x-0.25)",
        "1/abs(x-0.3)", "tan(4*x)",       "1e5+1/abs(x-0.3)", "1/(x*log(x))",
        "x^-1.01",      "1/abs(x^2-0.02)"};
    for (size_t i = 0; i < 4 * COUNT(CASES); i++) {
        filon_options options = within(i % 2 ? 0.5 : 1e-10);
        options.atol = i % 2 ? 1e3 : 0;
        filon_result r = integrate(
            CASES[i / 4],
            i % 4 < 2 ? problem_on(NO_KERNEL, 0, 0, 0.5) : problem_on(0.1, 1e5, 0, 0.5), options);
        EXPECT(r.convergence == FILON_NOT_CONVERGED && isfinite(r.error_estimate),
               "%s: convergence is %d", CASES[i / 4], r.convergence);
    }
}
END_TEST

START_TEST(any_budget_is_kept_with_an_honest_estimate)
{
    filon_options options = FILON_OPTIONS;
    for (options.max_evaluations = 10; options.max_evaluations < 400; options.max_evaluations++) {
        filon_result r = integrate("log(abs(x))^2", problem_on(NO_KERNEL, 0, -1, 1), options);
        expect_honest("log", r, 4, FILON_NOT_CONVERGED, 0);
        r = integrate("cos(900*x)", problem_on(NO_KERNEL, 900, 0, M_PI), options);
        expect_honest("resonance", r, M_PI / 2, FILON_NOT_CONVERGED, 0);
    }
}
END_TEST

static int stop_at_once(void *calls, size_t count, const double *x, filon_complex *values)
{
    (void)count, (void)x, (void)values;
    return ++*(int *)calls;
}

START_TEST(failures_are_named)
{
    static const char *const STRETCHES[] = {"sqrt(x)", "1+0*log(x^2-1e-6)", "log(0.9-x)",
                                            "1+0*log(abs(x-0.2)-1e-4)"};
    filon_problem p = FILON_PROBLEM(0.2, 3);
    filon_result r;
    filon_fault fault;
    for (size_t i = 0; i < COUNT(STRETCHES); i++) {
        filon_formula *f = parsed(STRETCHES[i]);
        ck_assert_int_eq(filon_integrate(&p, evaluate_formula, f, NULL, &r, &fault),
                         FILON_NOT_FINITE);
        filon_formula_evaluate(f, 0, 1, &fault.x, &r.value);
        ck_assert(isnan(r.value.re) && fabs(fault.x) <= 1);
        filon_formula_free(f);
    }
    int calls = 0;
    ck_assert_int_eq(filon_integrate(&p, stop_at_once, &calls, NULL, &r, NULL), FILON_STOPPED);
    filon_options options = within(NAN);
    ck_assert_int_eq(filon_integrate(&p, stop_at_once, &calls, &options, &r, NULL),
                     FILON_BAD_TOLERANCE);
    options = (filon_options){sizeof options, 1e-9, 0, 15, (double[]){0.5, NAN}, .point_count = 2};
    ck_assert_int_eq(filon_integrate(&p, stop_at_once, &calls, &options, &r, &fault),
                     FILON_BAD_POINT);
    ck_assert_uint_eq(fault.index, 1);
    options.point_count = 1;
    ck_assert_int_eq(filon_integrate(&p, stop_at_once, &calls, &options, &r, NULL),
                     FILON_BAD_BUDGET);
    ck_assert_int_eq(calls, 1);
}
END_TEST

static int interrupt_the_tenth(void *context)
{
    (void)context;
    static int asked;
    return ++asked == 10;
}

START_TEST(a_sweep_shares_its_evaluations)
{
    enum { ITEMS = 200 };
    static const char TEXT[] = "sqrt(abs(x-0.2))+1";
    double k[ITEMS], b[ITEMS];
    for (size_t i = 0; i < ITEMS; i++) {
        k[i] = pow(1.1, (double)i);
        b[i] = i % 2 ? 1 : 2;
    }
    filon_problem p = FILON_PROBLEM(0.5, 0);
    filon_batch batch = {.size = sizeof batch,
                         .count = ITEMS,
                         .alpha = NULL,
                         .k = k,
                         .a = NULL,
                         .b = b,
                         .threads = 1};
    filon_options options = within(1e-9);
    filon_result results[ITEMS];
    filon_formula *f = parsed(TEXT);
    EXPECT_OK(filon_sweep(&p, &batch, evaluate_formula, f, &options, results, NULL));
    size_t shared = 0, most = 0;
    for (size_t i = 0; i < ITEMS; i++) {
        filon_result alone = integrate(TEXT, problem_on(0.5, k[i], -1, b[i]), within(1e-9));
        EXPECT_NEAR(z_of(results[i].value), z_of(alone.value),
                    results[i].error_estimate + alone.error_estimate);
        ck_assert_int_eq(results[i].convergence, alone.convergence);
        shared += results[i].evaluations;
        most = alone.evaluations > most ? alone.evaluations : most;
    }
    ck_assert_uint_le(shared, 3 * most);
    options.interrupt = interrupt_the_tenth;
    filon_fault fault;
    ck_assert_int_eq(filon_sweep(&p, &batch, evaluate_formula, f, &options, results, &fault),
                     FILON_STOPPED);
    ck_assert_uint_eq(fault.item, 19); /* the odd ones, on the shorter interval, go first */
    filon_formula_free(f);
}
END_TEST

static int interrupt_at_once(void *context)
{
    return context == NULL;
}

static int interrupt_on_own_thread(void *context)
{
    EXPECT(pthread_equal(*(pthread_t *)context, pthread_self()), "asked on another thread");
    return 0;
}

START_TEST(threads_change_no_result_of_a_sweep)
{
    enum { ITEMS = 100 };
    double c[ITEMS], a[ITEMS];
    for (size_t i = 0; i < ITEMS; i++) {
        c[i] = (double)i / ITEMS;
        a[i] = i == 61 || i == 62 ? -1 : 0;
    }
    filon_formula *f;
    EXPECT_OK(filon_formula_create("sqrt(x*abs(x-c))", &(filon_parameter){"c", NULL, c, ITEMS}, 1,
                                   &f, NULL));
    filon_problem p = problem_on(0.5, 1e4, 0, 1);
    filon_batch batch = FILON_BATCH(ITEMS);
    filon_options options = within(1e-9);
    options.interrupt = interrupt_on_own_thread;
    pthread_t self = pthread_self();
    filon_result alone[ITEMS], shared[ITEMS];
    EXPECT_OK(filon_sweep_formula(&p, &batch, f, &self, &options, alone, NULL));
    batch.threads = 4;
    EXPECT_OK(filon_sweep_formula(&p, &batch, f, &self, &options, shared, NULL));
    for (size_t i = 0; i < ITEMS; i++)
        EXPECT(z_of(alone[i].value) == z_of(shared[i].value) &&
                   alone[i].evaluations == shared[i].evaluations &&
                   shared[i].convergence == FILON_CONVERGED,
               "item %zu", i);

    filon_fault fault;
    batch.a = a;
    ck_assert_int_eq(filon_sweep_formula(&p, &batch, f, &self, &options, shared, &fault),
                     FILON_NOT_FINITE);
    ck_assert(fault.item == 61 && fault.x < 0);
    options.interrupt = interrupt_at_once;
    batch.a = NULL;
    ck_assert_int_eq(filon_sweep_formula(&p, &batch, f, NULL, &options, shared, NULL),
                     FILON_STOPPED);
    filon_formula_free(f);
}
END_TEST

SUITE(adaptive, threads_change_no_result_of_a_sweep, a_smooth_f_takes_few_evaluations_at_any_k,
      the_papers_non_smooth_integrands_reach_ten_digits, singularities_and_traps,
      cancellation_is_limited_by_rounding, noise_in_f_is_recognised,
      divergent_integrals_never_converge, any_budget_is_kept_with_an_honest_estimate,
      failures_are_named, a_sweep_shares_its_evaluations)
