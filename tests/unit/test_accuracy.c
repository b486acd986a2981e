/* Values and phases in doubles where the tolerance allows, and the derivatives that those need. */
#include "outcome.h"

#include "formula/derivative.h"
#include "formula/evaluate.h"

/* NaN if the derivative is not known. */
static double complex slope_of(const filon_formula *f, double x)
{
    program p;
    node_id slope;
    EXPECT_OK(filon_program_for_item(&p, f, 0));
    EXPECT_OK(filon_program_derivative(&p, f->root, &slope));
    evaluator e = {.program = &p};
    EXPECT_OK(filon_evaluator_choose(&e, &slope, 1));
    filon_complex value;
    filon_evaluate(&e, &(abscissae){{0, 0}, 1, &(twofold_real){x, 0}}, &value, &(double){0});
    filon_evaluator_free(&e);
    filon_program_free(&p);
    return slope == NODE_ZERO ? NAN : z_of(value);
}

static void expect_slope_of_differences(const char *text, uint64_t *seed)
{
    const double h = 0x1p-12;
    filon_formula *f = parsed(text);
    for (int i = 0; i < 10; i++) {
        double x = round(uniform(seed, 0.2, 0.8) / h) * h,
               at[] = {x - 2 * h, x - h, x + h, x + 2 * h};
        filon_complex y[4];
        EXPECT_OK(filon_formula_evaluate(f, 0, 4, at, y));
        double complex expected =
            (8 * (z_of(y[2]) - z_of(y[1])) - (z_of(y[3]) - z_of(y[0]))) / (12 * h);
        EXPECT(cabs(slope_of(f, x) - expected) <= 1e-9 * (1 + cabs(expected)), "%s at %g", text, x);
    }
    filon_formula_free(f);
}

START_TEST(derivatives_agree_with_differences)
{
    static const char *const OF_ANY[] = {"exp",  "expm1", "log",  "log1p", "sqrt", "abs",
                                         "real", "conj",  "sin",  "cos",   "tan",  "sinh",
                                         "cosh", "tanh",  "atan", "atanh"};
    static const char *const WHOLE[] = {"cbrt(-x^3-1)",        "asin(x^2)",
                                        "acos(x^2)",           "asinh(-x^2)",
                                        "acosh(1+x^2)",        "imag(1/(x+i))",
                                        "abs(x^2-2)",          "-x^x",
                                        "(x-2)^3/(1+x)",       "2^(x^2)",
                                        "(x+i)^(0.3+2i*x)",    "sqrt(x-2+0i)",
                                        "x*floor(x+3)",        "where(x>0.1,x^2,x^3)",
                                        "where(x<0.1,x^2,x^3)"};
    uint64_t seed = 1;
    for (size_t i = 0; i < 2 * COUNT(OF_ANY); i++) {
        char text[64];
        (void)snprintf(text, sizeof text, "%s(x^2%s)", OF_ANY[i / 2], i % 2 ? "-0.7i*x" : "");
        expect_slope_of_differences(text, &seed);
    }
    for (size_t i = 0; i < COUNT(WHOLE); i++)
        expect_slope_of_differences(WHOLE[i], &seed);
}
END_TEST

START_TEST(no_derivative_is_guessed)
{
    static const char *const TEXTS[] = {"x+gamma(x)", "x*besselj(2,x)", "asin(2+x+0i)"};
    for (size_t i = 0; i < COUNT(TEXTS); i++) {
        filon_formula *f = parsed(TEXTS[i]);
        EXPECT(isnan(creal(slope_of(f, 0.5))), "%s", TEXTS[i]);
        filon_formula_free(f);
    }
}
END_TEST

static void expect_met(const char *text, double b, long double complex exact, double rtol)
{
    filon_formula *f = parsed(text);
    filon_problem problem = problem_on(-1, 0, 0, b);
    problem.kernel = FILON_KERNEL_POWER; /* r^0 is 1, and leaves the integral to the mesh */
    filon_options options = options_at(rtol);
    filon_result r;
    EXPECT_OK(filon_integrate_formula(&problem, f, NULL, &options, &r, NULL));
    filon_formula_free(f);
    EXPECT(has_met(r, exact, rtol), "%s at rtol %g: %s", text, rtol, described(r, exact));
}

/* In doubles the values are good to 1e-11, which would do if the integral did not cancel. */
START_TEST(an_integral_that_cancels_gets_the_best_values)
{
    for (int decade = 2; decade <= 7; decade++) {
        char text[64];
        (void)snprintf(text, sizeof text, "(3e4+cos(pi*x))-3e4+1e-%d", decade);
        expect_met(text, 1, powl(10, -decade), 1e-7);
    }
}
END_TEST

START_TEST(a_phase_is_good_enough_at_any_tolerance)
{
    uint64_t seed = 2;
    for (int i = 0; i < 100; i++) {
        char text[128];
        double w = round(pow(10, uniform(&seed, 1.5, 8))), rtol = pow(10, uniform(&seed, -11, -3));
        (void)snprintf(text, sizeof text, "(1+3*x^2)*exp(%.17gi*(x+x^3))", w);
        expect_met(text, 0.5, (cexpl(w * 0.625L * I) - 1) / (w * I), rtol);
        (void)snprintf(text, sizeof text, "x*exp((%.17gi-1)*x^2)", w);
        expect_met(text, INFINITY, 0.5L / (1 - w * I), rtol);
    }
}
END_TEST

SUITE(accuracy, derivatives_agree_with_differences, no_derivative_is_guessed,
      an_integral_that_cancels_gets_the_best_values, a_phase_is_good_enough_at_any_tolerance)
