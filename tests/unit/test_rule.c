/* Rules of fixed degree: the paper's tables, the estimate, bad arguments, and threads. */
#include "support.h"

#include <stdatomic.h>

START_TEST(the_papers_error_tables)
{
    FILE *file = open_reference("paper");
    double ratios[520], least = INFINITY;
    size_t cells = 0, above_rounding = 0;
    for (filon_problem p; cells < COUNT(ratios) && read_problem(file, &p); cells++) {
        double centre = read_double(file), exponent = read_double(file), f[97];
        size_t N = (size_t)read_double(file);
        double complex exact = read_complex(file), rule = read_complex(file);
        EXPECT_OK(filon_nodes(-1, 1, N, f));
        for (size_t j = 0; j <= N; j++)
            f[j] = exponent ? pow(fabs(f[j] - centre), exponent)
                            : cos(4 * f[j]) / (f[j] * f[j] + f[j] + 1);
        filon_integral got;
        EXPECT_OK(filon_integrate_samples(&p, N, f, FILON_REAL, &got, NULL));

        double scale = fmin(1, 10 / fmax(1, p.k)), error = cabs(z_of(got.value) - exact);
        EXPECT_NEAR(z_of(got.value), rule, 1e-14 * scale);
        EXPECT(got.error_estimate >= error, "cell %zu: estimate %.1e, error %.1e", cells,
               got.error_estimate, error);
        EXPECT(exponent || N < 47 || got.error_estimate <= 1e-12 * scale,
               "cell %zu: a useless estimate", cells);
        if (error > 1e-14 * scale)
            least = fmin(least, ratios[above_rounding++] = got.error_estimate / error);
    }
    (void)fclose(file);
    ck_assert_uint_eq(cells, 520);
    double median = median_of(ratios, above_rounding);
    printf("paper's tables: estimate / error is at least %.1f, median %.0f\n", least, median);
    ck_assert_double_lt(median, 150);
}
END_TEST

START_TEST(nodes_are_exact_where_they_can_be)
{
    double x[13];
    EXPECT_OK(filon_nodes(-1, 1, 12, x));
    ck_assert(x[0] == 1 && x[4] == 0.5 && x[6] == 0 && !signbit(x[6]) && x[8] == -0.5 &&
              x[12] == -1);
    EXPECT_OK(filon_nodes(0.7, 0.1, 12, x));
    ck_assert(x[0] == 0.1 && x[12] == 0.7);
    EXPECT_OK(filon_nodes(1, nextafter(1, 2), 12, x));
    for (int j = 0; j < 12; j++)
        ck_assert(x[j] >= x[j + 1]);
}
END_TEST

START_TEST(weights_moments_and_one_shot_calls_agree)
{
    static const size_t DEGREES[] = {1, 2, 3, 47, 257, 4099};
    filon_formula *f = parsed("exp(2i*x)/(3+x)");
    for (size_t i = 0; i < COUNT(DEGREES); i++) {
        size_t N = DEGREES[i];
        filon_problem p = problem_on(0.4, -75, 2, -0.5);
        filon_rule *rule;
        EXPECT_OK(filon_rule_create(&p, N, &rule));
        ck_assert_uint_eq(filon_rule_degree(rule), N);
        filon_complex *samples = allocate(N + 1, sizeof *samples);
        filon_formula_evaluate(f, 0, N + 1, filon_rule_nodes(rule), samples);
        double complex sum = 0;
        for (size_t j = 0; j <= N; j++)
            sum += z_of(filon_rule_weights(rule)[j]) * z_of(samples[j]);

        filon_integral applied, direct;
        EXPECT_OK(filon_rule_apply(rule, samples, FILON_COMPLEX, &applied, NULL));
        EXPECT_OK(filon_integrate_fixed(&p, N, evaluate_formula, f, &direct, NULL));
        EXPECT_NEAR(z_of(applied.value), sum, 2e-15);
        EXPECT_NEAR(z_of(direct.value), z_of(applied.value), 1e-16);
        EXPECT_NEAR(direct.error_estimate, applied.error_estimate, 1e-12 * applied.error_estimate);
        free(samples);
        filon_rule_free(rule);
    }
    filon_formula_free(f);
}
END_TEST

START_TEST(real_problems_have_real_weights_and_empty_ones_zero)
{
    filon_problem real = FILON_PROBLEM(0.3, 0), empty = problem_on(2, 50, 2, 2);
    filon_rule *of_real, *of_empty;
    EXPECT_OK(filon_rule_create(&real, 11, &of_real));
    EXPECT_OK(filon_rule_create(&empty, 11, &of_empty));
    for (size_t j = 0; j <= 11; j++) {
        ck_assert(filon_rule_weights(of_real)[j].im == 0);
        ck_assert(z_of(filon_rule_weights(of_empty)[j]) == 0 && filon_rule_nodes(of_empty)[j] == 2);
    }
    filon_rule_free(of_real);
    filon_rule_free(of_empty);
}
END_TEST

START_TEST(bad_problems_are_named)
{
    static const struct {
        double alpha, k, a, b;
        size_t N;
        filon_status status;
    } CASES[] = {{0, 1, -1, 1, 0, FILON_BAD_DEGREE},
                 {0, 1, -1, 1, FILON_MAX_DEGREE + 1, FILON_BAD_DEGREE},
                 {INFINITY, 1, -1, 1, 4, FILON_BAD_ALPHA},
                 {0, NAN, -1, 1, 4, FILON_BAD_K},
                 {0, 1e15, -1, 2, 4, FILON_BAD_K},
                 {0, INFINITY, 0, 0, 4, FILON_BAD_K},
                 {0, 0, NAN, 1, 4, FILON_BAD_A},
                 {0, 0, 0, 1e301, 4, FILON_BAD_B},
                 {0, 0, 0, 1e-300, 4, FILON_BAD_WIDTH}};
    filon_rule *rule;
    for (size_t i = 0; i < COUNT(CASES); i++) {
        filon_problem p = problem_on(CASES[i].alpha, CASES[i].k, CASES[i].a, CASES[i].b);
        ck_assert_int_eq(filon_rule_create(&p, CASES[i].N, &rule), CASES[i].status);
        ck_assert_ptr_null(rule);
        ck_assert_str_ne(filon_status_message(CASES[i].status),
                         filon_status_message((filon_status)99));
    }
    ck_assert_int_eq(filon_rule_create(NULL, 4, &rule), FILON_BAD_ARGUMENT);
    ck_assert_int_eq(filon_problem_check(&(filon_problem){0}), FILON_BAD_ARGUMENT);
    ck_assert_str_eq(filon_version(), FILON_VERSION);
}
END_TEST

START_TEST(bad_samples_are_named)
{
    filon_problem p = FILON_PROBLEM(0, 0);
    filon_integral got;
    filon_fault fault;
    ck_assert_int_eq(
        filon_integrate_samples(&p, 3, (double[]){1, 2, NAN, 4}, FILON_REAL, &got, &fault),
        FILON_NOT_FINITE);
    ck_assert(fault.index == 2 && fault.x == -0.5);
    ck_assert_int_eq(
        filon_integrate_samples(&p, 1, (double[]){1e308, 1e308}, FILON_REAL, &got, NULL),
        FILON_OVERFLOW);
    EXPECT_OK(filon_integrate_samples(&p, 3, (double[]){4e307, 4e307, 4e307, 4e307}, FILON_REAL,
                                      &got, NULL));
    EXPECT_NEAR(got.value.re, -1.6e308, 1e293);
}
END_TEST

static void *use_rules(void *shared)
{
    static atomic_uint started;
    unsigned turn = started++;
    double ones[1200];
    for (size_t j = 0; j < COUNT(ones); j++)
        ones[j] = 1;
    double complex expected = z_of(filon_rule_moments(shared)[0]);
    filon_problem p = FILON_PROBLEM(0.3, 40);
    for (size_t round = 0; round < 40; round++) {
        filon_integral got;
        EXPECT_OK(filon_rule_apply(shared, ones, FILON_REAL, &got, NULL));
        EXPECT_NEAR(z_of(got.value), expected, 1e-14);
        EXPECT_OK(filon_integrate_samples(&p, 1 + 29 * ((round + turn / 2) % 40), ones, FILON_REAL,
                                          &got, NULL));
        EXPECT_NEAR(z_of(got.value), expected, 1e-14);
        if (round == turn) /* large enough to evict plans that others are using */
            EXPECT_OK(filon_prepare(FILON_MAX_DEGREE >> turn % 2));
    }
    return NULL;
}

START_TEST(threads_share_rules_and_plans)
{
    filon_problem p = FILON_PROBLEM(0.3, 40);
    filon_rule *rule;
    EXPECT_OK(filon_rule_create(&p, 1000, &rule));
    run_threads(6, use_rules, rule);
    filon_cleanup();
    run_threads(1, use_rules, rule);
    filon_rule_free(rule);
}
END_TEST

SUITE(rule, the_papers_error_tables, nodes_are_exact_where_they_can_be,
      weights_moments_and_one_shot_calls_agree, real_problems_have_real_weights_and_empty_ones_zero,
      bad_problems_are_named, bad_samples_are_named, threads_share_rules_and_plans)
