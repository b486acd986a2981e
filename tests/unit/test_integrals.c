/* The adaptive integrator on the seeded draws from tests/reference/integrals.families. */
#include "outcome.h"

enum { MOST_CASES = 2000, FREQUENCIES = 4 /* 1e3, 1e5, 1e7 and 1e9, on successive lines */ };
static const double TOLERANCES[] = {1e-4, 1e-8, 1e-12};

typedef struct {
    char section[16], text[256];
    size_t line;
    filon_problem problem;
    double a_rest, b_rest;
    long double complex exact;
} integral;

static double end_of(const char *text, double *rest)
{
    double value = strtod(text, NULL);
    *rest = 0;
    if (!isinf(value)) {
        filon_formula *f = parsed(text);
        EXPECT_OK(filon_formula_number(f, 0, &value, rest));
        filon_formula_free(f);
    }
    return value;
}

static bool read_integral(FILE *file, integral *t)
{
    char a[64], b[64], kernel[16], re[64], im[64];
    if (fscanf(file, "%15s %255s %63s %63s %15s", t->section, t->text, a, b, kernel) != 5)
        return false;
    filon_problem *p = &t->problem;
    *p = problem_on(0, 0, end_of(a, &t->a_rest), end_of(b, &t->b_rest));
    EXPECT_OK(filon_kernel_from_name(kernel, &p->kernel));
    double *fields[] = {&p->alpha,      &p->k,       &p->offset, &p->exponent,
                        &p->wavenumber, &p->ends[0], &p->ends[1]};
    for (size_t i = 0; i < COUNT(fields); i++)
        *fields[i] = read_double(file);
    EXPECT(fscanf(file, "%63s %63s", re, im) == 2, "a reference table is damaged");
    t->exact = strtold(re, NULL) + strtold(im, NULL) * I;
    return true;
}

/* Lasts until the next call. */
static const integral *read_section(const char *section, size_t *count)
{
    static integral cases[MOST_CASES];
    FILE *file = open_reference("integrals");
    *count = 0;
    for (size_t line = 2; read_integral(file, &cases[*count]); line++) {
        cases[*count].line = line;
        *count += strcmp(cases[*count].section, section) == 0;
        EXPECT(*count < MOST_CASES, "too many cases");
    }
    (void)fclose(file);
    EXPECT(*count >= 50, "too few cases of %s", section);
    return cases;
}

typedef enum { AS_FORMULA, AS_CALLBACK } manner;

static filon_result integrated(const integral *t, manner how, filon_options options)
{
    filon_formula *f = parsed(t->text);
    filon_result r;
    if (how == AS_FORMULA) {
        options.a_rest = &t->a_rest;
        options.b_rest = &t->b_rest;
    }
    filon_status status =
        how == AS_FORMULA ? filon_integrate_formula(&t->problem, f, NULL, &options, &r, NULL)
                          : filon_integrate(&t->problem, evaluate_formula, f, &options, &r, NULL);
    filon_formula_free(f);
    EXPECT(status == FILON_OK, "line %zu, %s: %s", t->line, t->text, filon_status_message(status));
    EXPECT(r.evaluations <= options.max_evaluations, "line %zu, %s: %zu evaluations of %zu",
           t->line, t->text, r.evaluations, options.max_evaluations);
    return r;
}

static filon_result honestly(const integral *t, manner how, filon_options options)
{
    filon_result r = integrated(t, how, options);
    EXPECT(is_honest(r, t->exact, options.rtol), "line %zu, %s at rtol %g, budget %zu: %s", t->line,
           t->text, options.rtol, options.max_evaluations, described(r, t->exact));
    return r;
}

/* Giving up would be honest too, so nearly all must converge. At 1e-12, rounding limits some. */
static void expect_honest_section(const char *section, manner how)
{
    static const double LEAST_SHARE[COUNT(TOLERANCES)] = {0.99, 0.98, 0.75};
    size_t count;
    const integral *cases = read_section(section, &count);
    for (size_t n = 0; n < COUNT(TOLERANCES); n++) {
        size_t converged = 0;
        for (const integral *t = cases; t < cases + count; t++) {
            filon_result r = honestly(t, how, options_at(TOLERANCES[n]));
            converged += r.convergence == FILON_CONVERGED;
            EXPECT(TOLERANCES[n] < 1e-8 || r.evaluations < 15000, "line %zu, %s: %s", t->line,
                   t->text, described(r, t->exact));
        }
        EXPECT((double)converged >= LEAST_SHARE[n] * (double)count,
               "%s: %zu of %zu converge at rtol %g", section, converged, count, TOLERANCES[n]);
    }
}

START_TEST(infinite_ranges_at_any_scale)
{
    expect_honest_section("decay", AS_FORMULA);
}
END_TEST

START_TEST(infinite_ranges_of_callbacks)
{
    expect_honest_section("decay", AS_CALLBACK);
}
END_TEST

START_TEST(tails_that_converge_by_oscillating)
{
    expect_honest_section("tails", AS_FORMULA);
}
END_TEST

START_TEST(waves_at_any_frequency)
{
    expect_honest_section("waves", AS_FORMULA);
}
END_TEST

/* Some are far smaller than their parts, and so limited by rounding. */
START_TEST(periodic_functions_of_one_phase)
{
    size_t count, limited = 0;
    const integral *cases = read_section("periodic", &count);
    uint64_t seed = 1;
    for (const integral *t = cases; t < cases + count; t++) {
        filon_options options = options_at(pow(10, uniform(&seed, -11, -4)));
        filon_result r = honestly(t, AS_FORMULA, options);
        limited += r.convergence == FILON_ROUNDOFF_LIMITED;
        EXPECT(r.convergence != FILON_NOT_CONVERGED && r.evaluations < 30000, "line %zu, %s: %s",
               t->line, t->text, described(r, t->exact));
        options.max_evaluations = (size_t)uniform(&seed, 2000, 4000);
        honestly(t, AS_FORMULA, options);
    }
    EXPECT(limited * 25 < count, "%zu of %zu are limited by rounding", limited, count);
}
END_TEST

START_TEST(nothing_hides_between_the_samples)
{
    expect_honest_section("features", AS_FORMULA);
}
END_TEST

START_TEST(features_near_the_limits_of_doubles)
{
    expect_honest_section("extremes", AS_FORMULA);
}
END_TEST

/* Of x^p exp(ikx) over [0, 1]: that to infinity, less the asymptotic series of the rest. */
static long double complex power_wave(long double p, long double k)
{
    long double complex term = I / k, rest = 0;
    for (int n = 0; n < 30; term *= I / k * (p - n++))
        rest += term;
    return tgammal(1 + p) * cpowl(I / k, 1 + p) - cexpl(I * k) * rest;
}

START_TEST(a_power_takes_one_panel_at_any_frequency)
{
    static const double POWERS[] = {-0.9, -0.5, 1.0 / 3, 1.5};
    for (size_t i = 0; i < COUNT(POWERS); i++)
        for (int decade = 2; decade <= 12; decade += 2) {
            double k = pow(10, decade);
            integral t = {.problem = problem_on(0, k, 0.375, 1.375)};
            t.problem.kernel = FILON_KERNEL_NONE;
            (void)snprintf(t.text, sizeof t.text, "abs(x-0.375)^(%.17g)", POWERS[i]);
            t.exact = power_wave(POWERS[i], k) * cexpl(0.375L * k * I);
            filon_result r = integrated(&t, AS_FORMULA, options_at(1e-12));
            EXPECT(has_met(r, t.exact, 1e-12) && r.evaluations < 50, "%s at k = %g: %s", t.text, k,
                   described(r, t.exact));
        }
}
END_TEST

/* Offsets from the singular point are rounded otherwise than x is. */
START_TEST(a_pole_beside_the_far_end_of_a_power)
{
    for (int decade = 2; decade <= 15; decade++) {
        integral t = {.text = "(x-0.1)^-0.5",
                      .problem = problem_on(1.1 + pow(10, -decade), 0, 0.1, 1.1)};
        t.problem.kernel = FILON_KERNEL_CAUCHY;
        long double gap = (long double)t.problem.alpha - 1.1;
        long double root = sqrtl((long double)t.problem.alpha - 0.1),
                    end = sqrtl(1.1 - (long double)0.1);
        t.exact = logl(gap / ((root + end) * (root + end))) / root;
        EXPECT(honestly(&t, AS_FORMULA, options_at(1e-10)).convergence == FILON_CONVERGED,
               "a gap of 1e-%d", decade);
    }
}
END_TEST

START_TEST(a_slow_power_at_a_pole_is_no_finite_part)
{
    for (int bits = 2; bits <= 14; bits += 3) {
        integral t = {.problem = problem_on(0, 0, 0, 1), .exact = 1 << bits};
        t.problem.kernel = FILON_KERNEL_CAUCHY;
        (void)snprintf(t.text, sizeof t.text, "x^(2^-%d)", bits);
        EXPECT(honestly(&t, AS_FORMULA, options_at(1e-10)).convergence == FILON_CONVERGED, "%s",
               t.text);
    }
}
END_TEST

START_TEST(a_bump_in_the_logarithm_is_found_at_any_depth)
{
    for (int depth = 50; depth < 500; depth += 37) {
        integral t = {.problem = problem_on(0, 0, 0, 1)};
        t.problem.kernel = FILON_KERNEL_NONE;
        (void)snprintf(t.text, sizeof t.text, "x^(1/128-1)*(1+exp(-((log(x)+%d)/7)^2))", depth);
        t.exact = 128 + 7 * sqrtl(acosl(-1)) * expl(49 / 65536.0L - depth / 128.0L);
        EXPECT(honestly(&t, AS_FORMULA, options_at(1e-6)).convergence == FILON_CONVERGED, "%s",
               t.text);
    }
}
END_TEST

/* Of J_mu(a x) J_nu(b x) x^-power from 0 to infinity, for b well below a (DLMF 10.22.56). */
static long double weber_schafheitlin(int mu, long double a, int nu, long double b,
                                      long double power)
{
    long double p = (nu + mu - power + 1) / 2, q = p - mu, sum = 0, term = 1;
    for (int n = 0; n < 20; n++) {
        sum += term;
        term *= (p + n) * (q + n) / ((nu + 1 + n) * (n + 1)) * (b / a) * (b / a);
    }
    return powl(b / a, nu) * powl(a, power - 1) * tgammal(p) * sum /
           (powl(2, power) * tgammal(nu + 1) * tgammal(1 - q));
}

/* The tail starts where the slow one oscillates, and the fast one has turned by 1e8 there. */
START_TEST(bessel_functions_with_frequencies_far_apart)
{
    uint64_t seed = 1;
    for (int i = 0; i < 600; i++) {
        int mu = i % 4;
        double a = i ? pow(10, uniform(&seed, 3, 5)) : 12200;
        double b = i ? pow(10, uniform(&seed, -2, 0)) : 0.05;
        double power = i ? uniform(&seed, 0.02, 0.2) : 0.1;
        integral t = {.problem = problem_on(NO_KERNEL, 0, 0, INFINITY),
                      .exact = weber_schafheitlin(mu, a, 0, b, power)};
        (void)snprintf(t.text, sizeof t.text, "besselj(%d,%.17g*x)*j0(%.17g*x)/x^%.17g", mu, a, b,
                       power);
        EXPECT(honestly(&t, AS_FORMULA, options_at(1e-10)).convergence == FILON_CONVERGED, "%s",
               t.text);
    }
}
END_TEST

START_TEST(every_kernel)
{
    expect_honest_section("kernels", AS_FORMULA);
}
END_TEST

/* The logarithm triples from 1e3 to 1e9. A cost of A + B log(w), with A < 0 because the first waves
 * cost nothing, may grow somewhat more. So the bound starts from the two lowest frequencies. */
START_TEST(evaluations_grow_like_the_logarithm_of_the_frequency)
{
    size_t count;
    const integral *cases = read_section("waves", &count);
    for (const integral *t = cases; t < cases + count; t += FREQUENCIES) {
        size_t n[FREQUENCIES];
        for (size_t i = 0; i < FREQUENCIES; i++)
            n[i] = integrated(t + i, AS_FORMULA, options_at(1e-8)).evaluations;
        size_t allowed = 3 * (n[0] > n[1] ? n[0] : n[1]);
        EXPECT(n[2] <= allowed && n[3] <= allowed, "line %zu, %s: %zu, %zu, %zu, %zu evaluations",
               t->line, t->text, n[0], n[1], n[2], n[3]);
    }
}
END_TEST

START_TEST(divergent_integrals_never_converge)
{
    size_t count;
    const integral *cases = read_section("divergent", &count);
    for (const integral *t = cases; t < cases + count; t++)
        for (manner how = AS_FORMULA; how <= AS_CALLBACK; how++)
            for (size_t n = 0; n < 2; n++) {
                filon_options options = options_at(TOLERANCES[n]);
                options.max_evaluations = 20000;
                filon_result r = integrated(t, how, options);
                EXPECT(r.convergence == FILON_NOT_CONVERGED, "line %zu, %s as a %s at rtol %g: %s",
                       t->line, t->text, how == AS_FORMULA ? "formula" : "callback", options.rtol,
                       described(r, 0));
            }
}
END_TEST

START_TEST(any_budget_is_kept_with_an_honest_estimate)
{
    static const char *const SECTIONS[] = {"decay",    "tails",   "waves",
                                           "features", "kernels", "extremes"};
    uint64_t seed = 1;
    for (size_t s = 0; s < COUNT(SECTIONS); s++) {
        size_t count;
        const integral *cases = read_section(SECTIONS[s], &count);
        for (const integral *t = cases; t < cases + count; t++) {
            filon_options options = options_at(1e-8);
            options.max_evaluations = FILON_MIN_EVALUATIONS;
            honestly(t, AS_FORMULA, options);
            for (int i = 0; i < 6; i++) {
                options.max_evaluations = (size_t)pow(10, uniform(&seed, 1, 3));
                honestly(t, AS_FORMULA, options);
            }
        }
    }
}
END_TEST

/* The first two peak between the rungs of a tail, and the last beyond the reach of the search. */
START_TEST(peaks_that_were_not_reached_count_as_error)
{
    static const struct {
        const char *f;
        double b, exact;
    } CASES[] = {{"sin(18750*x)*sin(18750.00004*x)/x^2", INFINITY, M_PI * 18750 / 2},
                 {"(1-x+2^-53)^-1.5", 1, 189812529.24850312},
                 {"x/(1+2^-24+cos(250*pi*x^2))", 1, 1448.1546662908634}};
    for (size_t i = 0; i < COUNT(CASES); i++)
        for (size_t most = 20; most < 200000; most += most < 1000 ? most / 8 : 2 * most) {
            integral t = {.problem = problem_on(NO_KERNEL, 0, 0, CASES[i].b),
                          .exact = CASES[i].exact};
            filon_options options = options_at(1e-8);
            options.max_evaluations = most;
            (void)snprintf(t.text, sizeof t.text, "%s", CASES[i].f);
            honestly(&t, AS_FORMULA, options);
        }
}
END_TEST

SUITE(integrals, infinite_ranges_at_any_scale, infinite_ranges_of_callbacks,
      tails_that_converge_by_oscillating, waves_at_any_frequency, periodic_functions_of_one_phase,
      nothing_hides_between_the_samples, features_near_the_limits_of_doubles,
      a_power_takes_one_panel_at_any_frequency, a_pole_beside_the_far_end_of_a_power,
      a_slow_power_at_a_pole_is_no_finite_part, a_bump_in_the_logarithm_is_found_at_any_depth,
      bessel_functions_with_frequencies_far_apart, every_kernel,
      evaluations_grow_like_the_logarithm_of_the_frequency, divergent_integrals_never_converge,
      any_budget_is_kept_with_an_honest_estimate, peaks_that_were_not_reached_count_as_error)
