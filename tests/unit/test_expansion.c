/* Formulas whose steps overflow, underflow or cancel in quadruple precision. */
#include "families.h"

#include "formula/evaluate.h"

static double complex value_at(const char *text, double x)
{
    filon_formula *f = parsed(text);
    filon_complex y;
    EXPECT_OK(filon_formula_evaluate(f, 0, 1, &x, &y));
    filon_formula_free(f);
    return z_of(y);
}

/* Each is beside a form that needs no help at that x. */
START_TEST(values_outlast_their_steps)
{
    static const struct {
        const char *hard, *easy;
        double x;
    } CASES[] = {
        {"exp(x/3)/(1+exp(x/3))", "1", 1e200},
        {"cosh(0.999*x)/cosh(x)", "exp((0.999-1)*x)", 1e5},
        {"exp(x+1)/sinh(x)", "2*e", 1e100},
        {"real(sin(1+i*x)/exp(x))", "sin(1)/2", 1e6},
        {"exp(-x)*besseli(2.5,x)", "ive(2.5,x)", 1e9},
        {"exp(x)*besselk(0,x)", "kve(0,x)", 1e9},
        {"exp(x^2)*(1-erf(x))", "erfcx(x)", 1e4},
        {"exp(x)*exp1(x)", "1/x-1/x^2", 1e9},
        {"exp(-x)*expi(x)", "1/x+1/x^2", 1e9},
        {"airyai(x)*airybi(x)", "1/(2*pi*sqrt(x))", 1e6},
        {"gamma(x+1)/gamma(x)", "x", 1e5},
        {"abs(gamma(0.5+i*x))^2*cosh(pi*x)", "pi", 470},
        {"abs(gamma(0.5+i*x))^2*cosh(pi*x)", "pi", 1e6},
        {"imag(gamma(i*x-2)/gamma(i*x-3))", "x", 600},
        {"hyp1f1(1,2,x)*exp(-x)", "1/x", 1e5},
        {"uppergamma(2,x)*exp(x)", "1+x", 1e5},
        {"erfinv(erf(x))", "x", 12},
        {"erfinv(erf(x))", "x", -1e4},
        {"exp(exp(x))*exp(-2*exp(x))", "0", 160},
        {"x^-37*besselj(37,x)", "2^-37/gamma(38)", 1e-200},
        {"besseli(40,x)*besselk(40,x)", "1/80", 1e-200},
        {"besselj(40,x)*bessely(40,x)", "-1/(40*pi)", 1e-200},
        {"x^5000*exp(-x)/gamma(5001)", "exp(5000*log(x)-x-lgamma(5001))", 5000},
        {"log(cosh(x))", "x-log(2)", 1e7},
        {"1/(1+exp(exp(x)))", "0", 1e7},
        {"(1-tanh(x))*exp(2*x)", "2", 1e6},
        {"(exp(x)-1)/x", "1", 1e-200},
        {"(x-sin(x))/x^3", "1/6", 1e-200},
        {"(tan(x)-sin(x))/x^3", "1/2", 1e-60},
        {"(1/x-1/sinh(x))/x", "1/6", 1e-100},
        {"(asin(x)-atan(x))/x^3", "1/2", 1e-60},
        {"(asinh(x)-atanh(x))/x^3", "-1/2", 1e-60},
        {"acos(1-x)/acosh(1+x)", "1", 1e-100},
        {"(1-j0(x))/x^2", "1/4", 1e-100},
        {"(1-cos(x)+1e-50)/1e-50", "1", 1e-100},
        {"(1+1/x)^x", "e", 1e100},
        {"(sqrt(x^2+1)-x)*x", "1/2", 1e100},
        {"(pi/2-atan(x))*x", "1", 1e100},
        {"((1-cos(x/3))^-0.4)^-2", "(x^2/18)^0.8", 6e-27},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        double complex got = value_at(CASES[i].hard, CASES[i].x),
                       expected = value_at(CASES[i].easy, CASES[i].x);
        EXPECT(cabs(got - expected) <= 2e-14 * cabs(expected), "%s is %.17g, not %.17g",
               CASES[i].hard, creal(got), creal(expected));
    }
}
END_TEST

START_TEST(what_has_no_value_gets_none)
{
    static const char *const TEXTS[] = {"sqrt(-exp(x))", "log(1-cosh(x))", "exp(x)*log(-x)*exp(-x)",
                                        "cos(cosh(x))*cosh(x)", "(-exp(-x))^0.3*exp(x)"};
    for (size_t i = 0; i < COUNT(TEXTS); i++)
        EXPECT(isnan(creal(value_at(TEXTS[i], 1e5))), "%s has a value", TEXTS[i]);
}
END_TEST

START_TEST(the_operation_without_a_value_is_named)
{
    static const char *const CASES[][2] = {{"1+2*sqrt(1-x)", "sqrt(-1)"},
                                           {"exp(acos(x))*sqrt(x)", "acos(2)"},
                                           {"(1-x)^0.3", "(-1)^0.3"},
                                           {"sin(x-2)/(x-2)+1", "0/0"},
                                           {"x*k0(-x)", "besselk(0, -2)"},
                                           {"1+1/(x-2)", "1/0"},
                                           {"where(x>1,log(-x),sqrt(-x))", "log(-2)"},
                                           {"x+log(-3)", "log(-3)"},
                                           {"exp(1e5*x)/cosh(1e5*x)", ""}};
    char text[100];
    for (size_t i = 0; i < COUNT(CASES); i++) {
        filon_formula *f = parsed(CASES[i][0]);
        EXPECT_OK(filon_formula_blame(f, 0, 2, text, sizeof text));
        ck_assert_str_eq(text, CASES[i][1]);
        ck_assert_int_eq(filon_formula_blame(f, 0, 2, text, 0), FILON_BAD_ARGUMENT);
        filon_formula_free(f);
    }
}
END_TEST

/* Rigorous results lean on these, without expansions. */
START_TEST(wide_bounds_hold_where_digits_are_lost)
{
    static const char *const PAIRS[][2] = {
        {"((1-cos(x/3))^-0.4)^-2", "(2*sin(x/6)^2)^0.8"},
        {"1/log(1-cos(x))", "1/log(2*sin(x/2)^2)"},
        {"exp(-1e-40/(exp(x)-1))", "exp(-1e-40/expm1(x))"},
        {"(exp(x)-1)^-8*x^8", "(x/expm1(x))^8"},
        {"exp(-1/x)^x", "exp(-1)"},
        {"(x^200)^0.001", "x^0.2"},
        {"atan(1/(x-sin(x)))", "pi/2-x^3/6"},
        {"1/tan(pi/2-x)", "tan(x)"},
    };
    uint64_t seed = 3;
    for (size_t i = 0; i < COUNT(PAIRS); i++) {
        filon_formula *f = parsed(PAIRS[i][0]);
        evaluator e = {.program = &f->program};
        EXPECT_OK(filon_evaluator_choose(&e, &f->root, 1));
        for (int n = 0; n < 300; n++) {
            double x = pow(10, uniform(&seed, -45, -8)), exact = creal(value_at(PAIRS[i][1], x));
            filon_evaluate_precisely(&e, twofold_of(0), x);
            const ball *y = precise_value(&e, 0);
            bool has_bound = isfinite((double)y->re) && y->error < INFINITY;
            EXPECT(!has_bound || fabs((double)y->re - exact) <= y->error + 2e-13 * fabs(exact),
                   "%s at %g is %g +- %Lg, not %g", PAIRS[i][0], x, (double)y->re, y->error, exact);
        }
        filon_evaluator_free(&e);
        filon_formula_free(f);
    }
}
END_TEST

START_TEST(integrals_outlast_their_steps)
{
    static const family FAMILIES[] = {
        {"x^3/(exp(C*x)-1)", "0", "inf", "pi^4/15/C^4", {1e-6, 1e6}, {0}},
        {"(exp(C*x)-1)^(D-1)", "0", "inf", "pi/sinpi(D)/C", {1e-3, 1e3}, {2e-3, 0.9}},
        {"exp(C*x)/(exp(C*x)+1)^2", "-inf", "inf", "1/C", {1e-4, 1e4}, {0}},
        {"exp((1-D)*x)/(1+exp(x))", "-inf", "inf", "pi/sinpi(D)", {0}, {1e-4, 0.9}},
        {"cosh((1-D)*C*x)/cosh(C*x)", "0", "inf", "pi/2/C/sinpi(D/2)", {1e-3, 1e3}, {1e-5, 1}},
        {"exp(-(1+D)*C*x)*i0(C*x)", "0", "inf", "1/C/sqrt(D*(2+D))", {1e-3, 1e3}, {1e-8, 1}},
        {"x^(D-C-1)*besselj(C,x)",
         "0",
         "inf",
         "2^(D-C-1)*gamma(D/2)/gamma(C+1-D/2)",
         {1, 80},
         {1e-2, 1}},
        {"(x-sin(x))*x^(D-4)", "0", "inf", "-gamma(D-3)*sinpi((D-3)/2)", {0}, {1e-2, 0.9}},
        {"(sqrt(x^2+C^2)-x)^(1+D)", "0", "inf", "(1+D)*C^(2+D)/D/(2+D)", {1e-3, 1e3}, {1e-3, 1}},
        {"tan(x)^(1-D)", "0", "pi/2", "pi/2/sinpi(D/2)", {0}, {1e-3, 1}},
        {"(1-cos(x-C))^(D-0.5)",
         "C-pi",
         "C+pi",
         "2^(D+0.5)*gamma(D)*sqrt(pi)/gamma(D+0.5)",
         {0.1, 3},
         {1e-2, 0.4}},
        {"(x-C/3-sin(x-C/3))^-D*(1-cos(x-C/3))",
         "C/3",
         "C/3+2*pi",
         "(2*pi)^(1-D)/(1-D)",
         {0.1, 3},
         {0.5, 0.99}},
        {"sin(C*exp(x))*exp(D*x)",
         "-inf",
         "inf",
         "gamma(D)*sinpi(D/2)/C^D",
         {0.01, 99},
         {0.01, 0.9}},
        {"abs(gamma(C+i*x))^2*cosh(D*x)",
         "0",
         "inf",
         "pi*gamma(2*C)/(2*cos(D/2))^(2*C)",
         {0.1, 20},
         {3, 3.13}},
        {"1/(gamma(C+x)*gamma(D-x))",
         "-inf",
         "inf",
         "2^(C+D-2)/gamma(C+D-1)",
         {0.6, 20},
         {0.6, 20}},
        {"1/(gamma(1+C*x)*gamma(1-C*x))", "0", "inf", "0.5/C", {0.1, 10}, {0}},
        {"hyp1f1(1,2,x)*exp(-(1+D)*x)", "0", "inf", "log(1+1/D)", {0}, {1e-3, 1}},
        {"exp(exp(x))*exp(-(1+C)*exp(x))*exp(x)", "0", "inf", "exp(-C)/C", {0.1, 10}, {0}},
        {"erfinv(1-exp(-C*x))*exp(-C*x)", "0", "inf", "1/sqrt(pi)/C", {0.1, 10}, {0}},
        {"x/(exp(C*x)-1-C*x)", "0", "1", NULL, {1e-2, 1e2}, {0}},
        {"cosh(C*x)/sinh(C*x+1)", "0", "inf", NULL, {1e-2, 1e2}, {0}},
    };
    for (const family *t = FAMILIES; t < FAMILIES + COUNT(FAMILIES); t++)
        expect_family(t, problem_on(NO_KERNEL, 0, 0, 0), options_at(1e-9), 8);
}
END_TEST

/* Its place is known to a quarter of the digits, so there is no looking closer than rounding lets.
 */
START_TEST(a_root_of_high_order_is_not_trusted)
{
    filon_formula *f = parsed("(cos(x-0.3)-1+(x-0.3)^2/2)^-0.245");
    filon_problem p = problem_on(NO_KERNEL, 0, 0, 0);
    filon_options options = options_at(1e-10);
    double rests[2];
    p.a = number_with("0.3-1/3", 0, 0, &rests[0]);
    p.b = number_with("0.3+2/3", 0, 0, &rests[1]);
    options.a_rest = &rests[0];
    options.b_rest = &rests[1];
    filon_result r;
    EXPECT_OK(filon_integrate_formula(&p, f, NULL, &options, &r, NULL));
    EXPECT(is_honest(r, 214.60501286356, 1e-10), "%s", described(r, 214.60501286356));
    filon_formula_free(f);
}
END_TEST

SUITE(expansion, the_operation_without_a_value_is_named, values_outlast_their_steps,
      what_has_no_value_gets_none, wide_bounds_hold_where_digits_are_lost,
      integrals_outlast_their_steps, a_root_of_high_order_is_not_trusted)
