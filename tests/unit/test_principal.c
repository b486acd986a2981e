/* Principal values at the poles of a formula. */
#include "families.h"

static filon_options principal_options(void)
{
    filon_options options = options_at(1e-9);
    options.principal = 1;
    options.max_evaluations = 30000;
    return options;
}

START_TEST(each_simple_pole_has_its_principal_value)
{
    static const family FAMILIES[] = {
        {"x*sin(C*x)/(x^2-D^2)", "0", "inf", "pi/2*cos(C*D)", {1e-2, 1e7}, {1e-2, 100}},
        {"x^(D-1)/(1-C*x)", "0", "inf", "pi*cot(pi*D)/C^D", {1e-6, 1e6}, {0.01, 0.4}},
        {"exp(D*x)/(1-exp(x))", "-inf", "inf", "pi*cot(pi*D)", {0}, {1e-3, 0.4}},
        {"1/log(x)", "0", "C", "expi(log(C))", {2, 1e6}, {0}},
        {"tan(x)", "C", "0", "log(abs(cos(C)))", {2, 150}, {0}},
        {"j1(x)/j0(x)", "0", "C", "-log(abs(j0(C)))", {3, 60}, {0}},
        {"digamma(x)", "-C", "1", "-lgamma(-C)", {0.1, 4}, {0}},
        {"1/(x-C)+abs(x-C)^-D",
         "0",
         "1",
         "log(1/C-1)+(C^(1-D)+(1-C)^(1-D))/(1-D)",
         {0.01, 0.9},
         {0.01, 0.9}},
        {"1/(1+x^2)", "0", "C", "atan(C)", {0.1, 100}, {0}},
    };
    for (const family *t = FAMILIES; t < FAMILIES + COUNT(FAMILIES); t++)
        expect_family(t, problem_on(NO_KERNEL, 0, 0, 0), principal_options(), 8);
}
END_TEST

START_TEST(poles_go_with_kernels)
{
    family logarithmic = {"1/(x^2-C^2)", "0", "inf", "pi^2/2/C", {1e-3, 1e3}, {0}};
    expect_family(&logarithmic, problem_on(0, 0, 0, 0), principal_options(), 8);
    family two = {"1/(x-C)", "0", "3", "(log(3/C-1)+log(2))/(C-2)", {0.01, 1.5}, {0}};
    filon_problem cauchy = problem_on(2, 0, 0, 0);
    cauchy.kernel = FILON_KERNEL_CAUCHY;
    expect_family(&two, cauchy, principal_options(), 8);
}
END_TEST

START_TEST(other_divergences_stay)
{
    static const char *const TEXTS[] = {"1/(x-C)^2",
                                        "1/(x-C)^3",
                                        "1/abs(x-C)",
                                        "1/(x-C)/x",
                                        "1+1e-18/abs(x-C)",
                                        "1/(x-C)+1e-9/abs(x-C)",
                                        "1/(x-C)+1e-14/abs(x-C)",
                                        "1/(x-C)+1e-9*(x>C)/(x-C)/log(abs(x-C))",
                                        "1/(x-1)",
                                        "(x>C)/(x-C)",
                                        "1/abs(x-C)-1/abs(x-2*C)",
                                        "tan(3*pi/2*x)",
                                        "1/(x-C)+1e-20/(x-C)^2"};
    for (size_t i = 0; i < COUNT(TEXTS); i++)
        expect_family(&(family){TEXTS[i], "0", "1", NULL, {0.01, 0.49}, {0}},
                      problem_on(NO_KERNEL, 0, 0, 0), principal_options(), 4);
    expect_family(&(family){"1/(x-C)", "0", "1", NULL, {0.01, 0.49}, {0}},
                  problem_on(NO_KERNEL, 0, 0, 0), options_at(1e-9), 4);
}
END_TEST

SUITE(principal, each_simple_pole_has_its_principal_value, poles_go_with_kernels,
      other_divergences_stay)
