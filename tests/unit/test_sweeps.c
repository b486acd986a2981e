/* Sweeps of formulas, and the options and checks that came with them. */
#include "outcome.h"

enum { ITEMS = 12 };

static filon_formula *with_values(const char *text, const double *c, size_t count)
{
    filon_formula *f;
    EXPECT_OK(filon_formula_create(text, &(filon_parameter){"c", NULL, c, count}, 1, &f, NULL));
    return f;
}

static void expect_agreement(const char *text, const double *c, filon_problem problem,
                             filon_batch batch)
{
    const double FIXED = 1.5;
    filon_options options = options_at(1e-9);
    filon_result swept[ITEMS], alone;
    filon_formula *f = with_values(text, c ? c : &FIXED, c ? ITEMS : 1);
    EXPECT_OK(filon_sweep_formula(&problem, &batch, f, NULL, &options, swept, NULL));
    filon_formula_free(f);
    for (size_t i = 0; i < ITEMS; i++) {
        problem.alpha = batch.alpha ? batch.alpha[i] : problem.alpha;
        problem.k = batch.k ? batch.k[i] : problem.k;
        problem.b = batch.b ? batch.b[i] : problem.b;
        f = with_values(text, c ? &c[i] : &FIXED, 1);
        EXPECT_OK(filon_integrate_formula(&problem, f, NULL, &options, &alone, NULL));
        filon_formula_free(f);
        EXPECT(alone.convergence == FILON_CONVERGED && swept[i].convergence == FILON_CONVERGED &&
                   cabs(z_of(swept[i].value) - z_of(alone.value)) <=
                       swept[i].error_estimate + alone.error_estimate,
               "%s, c = %.17g, alpha = %.17g, k = %.17g: %s", text, c ? c[i] : FIXED, problem.alpha,
               problem.k, described(swept[i], z_of(alone.value)));
    }
}

START_TEST(a_sweep_agrees_with_single_calls)
{
    static const struct {
        const char *text;
        double b;
    } CASES[] = {
        {"exp(c*x)", 2},
        {"abs(x^2-c)^-0.4+exp(-(1e4*(x-c/2))^2)", 2},
        {"cos(1e4*(x-c)^2)", 2},
        {"exp(-c*x)*besselj(c,300*x)", INFINITY},
        {"(1+x)^(-1-c)", INFINITY},
        {"sin(c*x)/x", INFINITY},
    };
    static const filon_kernel KERNELS[] = {FILON_KERNEL_LOG, FILON_KERNEL_CAUCHY};
    uint64_t seed = 1;
    for (size_t n = 0; n < COUNT(CASES); n++)
        for (unsigned lists = 1; lists < 10; lists++) {
            double c[ITEMS], alpha[ITEMS], k[ITEMS], b[ITEMS];
            for (size_t i = 0; i < ITEMS; i++) {
                c[i] = uniform(&seed, 0.2, 3);
                alpha[i] = uniform(&seed, -0.5, 3);
                k[i] = i % 4 ? pow(10, uniform(&seed, -1, 3)) * (i % 2 ? 1 : -1) : 0;
                b[i] = i % 3 ? CASES[n].b : uniform(&seed, 0.5, 2);
            }
            filon_problem problem = problem_on(0.7, 0, 0, CASES[n].b);
            problem.kernel = KERNELS[(n + lists) % 2];
            filon_batch batch = FILON_BATCH(ITEMS);
            batch.threads = 1 + lists % 3;
            batch.alpha = lists & 2 ? alpha : NULL;
            batch.k = lists & 4 ? k : NULL;
            batch.b = lists & 8 ? b : NULL;
            expect_agreement(CASES[n].text, lists & 1 ? c : NULL, problem, batch);
        }
}
END_TEST

START_TEST(a_list_must_have_the_length_of_the_batch)
{
    filon_formula *f = with_values("c*x", (const double[]){1, 2, 3}, 3);
    filon_problem problem = problem_on(NO_KERNEL, 0, 0, 1);
    filon_batch batch = FILON_BATCH(2);
    filon_result r[2];
    ck_assert_int_ne(filon_sweep_formula(&problem, &batch, f, NULL, NULL, r, NULL), FILON_OK);
    ck_assert_int_ne(filon_integrate_formula(&problem, f, NULL, NULL, r, NULL), FILON_OK);
    filon_formula_free(f);
}
END_TEST

/* M_PI falls short of pi by `rest`, and the part left out is 4 rest^(1/4), or 4e-4. */
START_TEST(each_item_has_its_own_rest_at_each_end)
{
    const double rest = sin(M_PI), a[] = {0, 0, -M_PI, -M_PI, M_PI}, b[] = {M_PI, M_PI, 0, M_PI, 0};
    const double a_rest[] = {0, 0, -rest, 0, rest}, b_rest[] = {rest, 0, 0, rest, 0};
    long double arch = tgammal(0.125) * tgammal(0.5) / tgammal(0.625), tip = 4 * powl(rest, 0.25);
    const long double exact[] = {arch, arch - tip, arch, 2 * arch - tip, -arch};
    filon_problem problem = problem_on(NO_KERNEL, 0, 0, 1);
    filon_batch batch = FILON_BATCH(COUNT(exact));
    filon_options options = options_at(1e-10);
    batch.a = a;
    batch.b = b;
    options.a_rest = a_rest;
    options.b_rest = b_rest;
    filon_formula *f = parsed("abs(sin(x))^-0.75");
    filon_result r[COUNT(exact)];
    EXPECT_OK(filon_sweep_formula(&problem, &batch, f, NULL, &options, r, NULL));
    filon_formula_free(f);
    for (size_t i = 0; i < COUNT(exact); i++)
        EXPECT(has_met(r[i], exact[i], options.rtol), "item %zu: %s", i, described(r[i], exact[i]));
}
END_TEST

START_TEST(max_bytes_ends_a_call_or_changes_nothing)
{
    filon_formula *f = parsed("abs(sin(200*x))*cos(1e5*x^2)");
    filon_problem problem = problem_on(0.3, 0, 0, 1);
    filon_options options = options_at(1e-8);
    filon_result unlimited, r;
    EXPECT_OK(filon_integrate_formula(&problem, f, NULL, &options, &unlimited, NULL));
    filon_status status;
    for (options.max_bytes = 1; (status = filon_integrate_formula(&problem, f, NULL, &options, &r,
                                                                  NULL)) == FILON_MEMORY_LIMIT;
         options.max_bytes *= 4)
        ck_assert_uint_lt(options.max_bytes, 1U << 26);
    filon_formula_free(f);
    ck_assert_int_eq(status, FILON_OK);
    ck_assert_uint_gt(options.max_bytes, unlimited.evaluations); /* it keeps its samples */
    ck_assert(z_of(r.value) == z_of(unlimited.value) && r.evaluations == unlimited.evaluations);
}
END_TEST

START_TEST(the_check_names_the_item_and_the_field_that_the_sweep_refuses)
{
    static const struct {
        double a, b, k, alpha, q;
        filon_status status;
        const char *field;
    } CASES[] = {
        {-INFINITY, INFINITY, 3, 5, 0, FILON_OK, NULL},
        {INFINITY, 0, 0, 0.5, 0, FILON_OK, NULL},
        {-INFINITY, 1, 0, 0.5, 0.5, FILON_OK, NULL},
        {0, INFINITY, 0, 0.5, 0.5, FILON_POWER_AT_INFINITY, "ends"},
        {NAN, INFINITY, 0, 0.5, 0, FILON_BAD_A, "a"},
        {-INFINITY, NAN, 0, 0.5, 0, FILON_BAD_B, "b"},
        {0, INFINITY, INFINITY, 0.5, 0, FILON_BAD_K, "k"},
        {1e10, INFINITY, 1e10, 0.5, 0, FILON_BAD_K, "k"},
        {0, INFINITY, 0, INFINITY, 0, FILON_BAD_ALPHA, "alpha"},
    };
    filon_formula *f = parsed("exp(-x^2)");
    for (size_t i = 0; i < COUNT(CASES); i++) {
        filon_problem problem = problem_on(0, 0, 0, 1);
        problem.ends[1] = CASES[i].q;
        filon_batch batch = FILON_BATCH(2);
        batch.a = (const double[]){0, CASES[i].a};
        batch.b = (const double[]){1, CASES[i].b};
        batch.k = (const double[]){0, CASES[i].k};
        batch.alpha = (const double[]){0.5, CASES[i].alpha};
        filon_fault checked, swept;
        filon_result r[2];
        const char *field = "unset";
        ck_assert_int_eq(filon_sweep_check(&problem, &batch, &checked, &field), CASES[i].status);
        ck_assert_pstr_eq(field, CASES[i].field);
        ck_assert_int_eq(filon_sweep_check(&problem, &batch, NULL, NULL), CASES[i].status);
        ck_assert_int_eq(filon_sweep_formula(&problem, &batch, f, NULL, NULL, r, &swept),
                         CASES[i].status);
        ck_assert(checked.item == (CASES[i].status != FILON_OK) && swept.item == checked.item);
    }
    filon_formula_free(f);
}
END_TEST

SUITE(sweeps, a_sweep_agrees_with_single_calls, a_list_must_have_the_length_of_the_batch,
      each_item_has_its_own_rest_at_each_end, max_bytes_ends_a_call_or_changes_nothing,
      the_check_names_the_item_and_the_field_that_the_sweep_refuses)
