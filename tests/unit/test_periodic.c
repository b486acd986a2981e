/* Periodic functions of one phase. test_integrals.c has seeded families of them. */
#include "outcome.h"

static filon_result integrated(const char *text, double k, double a, double b, double rtol)
{
    filon_formula *f = parsed(text);
    filon_problem problem = problem_on(NO_KERNEL, k, a, b);
    filon_options options = options_at(rtol);
    filon_result r;
    EXPECT_OK(filon_integrate_formula(&problem, f, NULL, &options, &r, NULL));
    filon_formula_free(f);
    return r;
}

/* Of abs(sin(w x)) exp(-s x) from 0 to infinity. */
static long double complex rectified(long double w, long double complex s)
{
    return w / (s * s + w * w) / ctanhl(acosl(-1) * s / (2 * w));
}

START_TEST(the_cost_does_not_grow_with_the_frequency)
{
    for (int decade = 1; decade <= 13; decade += 2) {
        char text[64];
        (void)snprintf(text, sizeof text, "abs(sin(1e%d*x))*exp(-x)", decade);
        filon_result r = integrated(text, 0, INFINITY, 0, 1e-12);
        long double complex exact = -rectified(pow(10, decade), 1);
        EXPECT(has_met(r, exact, 1e-12) && r.value.im == 0 && r.evaluations < 3000, "%s: %s", text,
               described(r, exact));
    }
}
END_TEST

/* The mean of the product is half the faint factor, and far below the rounding of its values. */
START_TEST(a_faint_wave_at_resonance_is_seen)
{
    for (int decade = 8; decade <= 20; decade += 4) {
        char text[64];
        (void)snprintf(text, sizeof text, "exp(1e-%d*cos(1e9*x))*cos(1e9*x)", decade);
        long double faint = pow(10, -decade);
        long double exact = sinl(1e9L) / 1e9L + faint * (0.5L + sinl(2e9L) / 4e9L);
        filon_result r = integrated(text, 0, 0, 1, 1e-10);
        EXPECT(has_met(r, exact, 1e-10), "%s: %s", text, described(r, exact));
    }
}
END_TEST

/* Each of these is narrower than a period, and far from an end. */
START_TEST(a_slow_factor_may_have_features)
{
    static const char *const PEAKS[] = {"exp(-(1e4*(x-500))^2)*1e4/sqrt(pi)",
                                        "(abs(x-500)<2^-14)*2^13"};
    const long double means[] = {expl(-0.25e-8L), sinl(0x1p-14L) / 0x1p-14L};
    for (size_t i = 0; i < COUNT(PEAKS); i++) {
        char text[96];
        (void)snprintf(text, sizeof text, "abs(sin(x))*%s", PEAKS[i]);
        long double exact = fabsl(sinl(500)) * means[i];
        filon_result r = integrated(text, 0, 0, 1e4, 1e-10);
        EXPECT(has_met(r, exact, 1e-10), "%s: %s", text, described(r, exact));
    }
}
END_TEST

START_TEST(divergence_is_not_averaged_away)
{
    static const char *const TEXTS[] = {
        "sign(sin(x))",     "abs(sin(x))/x", "(sign(sin(x))+1e-9)/x", "mod(x,1)-0.5",
        "x^-2/abs(sin(x))", "tan(x)/x^2",    "exp(cos(x))*cos(x)/x",  "1/(x+cos(x))"};
    for (size_t i = 0; i < COUNT(TEXTS); i++) {
        filon_result r = integrated(TEXTS[i], 0, 1, INFINITY, 1e-6);
        EXPECT(r.convergence == FILON_NOT_CONVERGED, "%s: %s", TEXTS[i], described(r, 0));
    }
}
END_TEST

/* The small mesh that these items try first takes the faint wave for noise. */
START_TEST(a_shared_mesh_does_not_lose_a_faint_wave)
{
    const double k[] = {1e5, -1e5};
    filon_formula *f = parsed("exp(1e-13*cos(1e5*x))");
    filon_problem problem = problem_on(NO_KERNEL, 0, 0, 1);
    filon_batch batch = FILON_BATCH(COUNT(k));
    filon_options options = options_at(1e-6);
    filon_result r[COUNT(k)];
    batch.k = k;
    EXPECT_OK(filon_sweep_formula(&problem, &batch, f, NULL, &options, r, NULL));
    for (size_t i = 0; i < COUNT(k); i++) {
        long double complex ik = k[i] * I, exact = (cexpl(ik) - 1) / ik;
        exact += 1e-13 * (0.5L + (cexpl(2 * ik) - 1) / (4 * ik));
        EXPECT(has_met(r[i], exact, 1e-6), "k = %g: %s", k[i], described(r[i], exact));
    }
    filon_formula_free(f);
}
END_TEST

/* A rounder number nearby is a step too, and must not be taken for the one that is sought. */
START_TEST(steps_far_from_zero_are_told_apart)
{
    for (int decade = 4; decade <= 9; decade++) {
        long double n = powl(10, decade) + 7, exact = n * (n - 1) / 2 + n / 2;
        filon_result r = integrated("floor(x)", 0, 0, (double)n + 0.5, 1e-12);
        EXPECT(has_met(r, exact, 1e-12), "up to 1e%d: %s", decade, described(r, exact));
    }
}
END_TEST

START_TEST(a_sweep_passes_through_resonances)
{
    const double k[] = {0, 3, 600, 600.01, -1200, 6e4};
    filon_formula *f = parsed("abs(sin(300*x))*exp(-x/64)");
    filon_problem problem = problem_on(NO_KERNEL, 0, 0, INFINITY);
    filon_batch batch = FILON_BATCH(COUNT(k));
    filon_options options = options_at(1e-8);
    filon_result r[COUNT(k)];
    batch.k = k;
    EXPECT_OK(filon_sweep_formula(&problem, &batch, f, NULL, &options, r, NULL));
    for (size_t i = 0; i < COUNT(k); i++) {
        long double complex exact = rectified(300, 1 / 64.0L - k[i] * I);
        EXPECT(has_met(r[i], exact, 1e-8), "k = %g: %s", k[i], described(r[i], exact));
    }
    filon_formula_free(f);
}
END_TEST

/* With equal parameters it is the exponential, whose mean is I0(1). */
START_TEST(a_function_keeps_all_its_parameters)
{
    long double exact = acosl(-1) / 2 * 1.266065877752008335598L;
    filon_result r = integrated("hyp1f1(1.5,1.5,cos(1e4*x))/(1+x^2)", 0, 0, INFINITY, 1e-8);
    EXPECT(has_met(r, exact, 1e-8), "%s", described(r, exact));
}
END_TEST

/* Each peak has the integral sqrt(pi/c) (1 + 1/(4c) + 9/(32c^2) + ...), and f is 0 in doubles
 * between them. */
START_TEST(no_peak_is_lost_where_f_underflows)
{
    static const double ENDS[] = {300, 1000, 3000, 5000, 1e6};
    const long double pi = acosl(-1), peak = sqrtl(pi / 1e6) * (1 + 0.25e-6L + 9 / 32e12L);
    for (size_t i = 0; i < COUNT(ENDS); i++) {
        long double exact = floorl(ENDS[i] / pi) * peak;
        filon_result r = integrated("exp(-1e6*sin(x)^2)", 0, 1, ENDS[i], 1e-8);
        EXPECT(has_met(r, exact, 1e-8), "to %g: %s", ENDS[i], described(r, exact));
    }
}
END_TEST

/* Its two periods have no common one, and each value takes microseconds. */
START_TEST(dear_values_end_the_work_before_the_evaluations_run_out)
{
    const char *text = "exp(besselj(2.5,x)*cos(pi*x)+airyai(-x))/(1+x^2)";
    filon_result r = integrated(text, 0, 0, INFINITY, 1e-14);
    filon_result again = integrated(text, 0, 0, INFINITY, 1e-14);
    EXPECT(r.convergence == FILON_NOT_CONVERGED && r.evaluations < 80000 &&
               r.evaluations == again.evaluations,
           "%s", described(r, 0));
}
END_TEST

SUITE(periodic, no_peak_is_lost_where_f_underflows, the_cost_does_not_grow_with_the_frequency,
      a_faint_wave_at_resonance_is_seen, a_slow_factor_may_have_features,
      divergence_is_not_averaged_away, a_shared_mesh_does_not_lose_a_faint_wave,
      steps_far_from_zero_are_told_apart, a_function_keeps_all_its_parameters,
      a_sweep_passes_through_resonances, dear_values_end_the_work_before_the_evaluations_run_out)
