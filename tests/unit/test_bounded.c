/* Rules with bounds: which integrals they take, and that their estimates hold. */
#include "outcome.h"

typedef struct {
    const char *text;
    double a, b;
    long double complex exact;
} known;

#define PI 3.14159265358979323846264338327950288L

static filon_result bounded(const char *text, filon_problem problem, double rtol, bool *rigorous)
{
    filon_formula *f = parsed(text);
    filon_options options = options_at(rtol);
    unsigned char flag = 2;
    filon_result r;
    options.rigorous = &flag;
    EXPECT_OK(filon_integrate_formula(&problem, f, NULL, &options, &r, NULL));
    EXPECT(flag < 2, "%s: the flag is not set", text);
    filon_formula_free(f);
    *rigorous = flag;
    return r;
}

static void expect_rigorous(const known *cases, size_t count)
{
    static const double TOLERANCES[] = {1e-3, 1e-8, 1e-12};
    for (const known *c = cases; c < cases + count; c++)
        for (size_t i = 0; i < COUNT(TOLERANCES); i++) {
            bool rigorous;
            filon_result r =
                bounded(c->text, problem_on(NO_KERNEL, 0, c->a, c->b), TOLERANCES[i], &rigorous);
            EXPECT(rigorous && has_met(r, c->exact, TOLERANCES[i]), "%s at %g: rigorous %d, %s",
                   c->text, TOLERANCES[i], rigorous, described(r, c->exact));
        }
}

START_TEST(analytic_formulas_are_rigorous_however_narrow)
{
    const long double root = sqrtl(PI);
    const known cases[] = {
        {"7", 3, 1, -14},
        {"exp(30*x)", 0, 1, expm1l(30) / 30},
        {"cos(30*x)", 0, 1, sinl(30) / 30},
        {"1+exp(-(1e9*(x-0.37))^2)", 0, 1, 1 + root / 1e9},
        {"exp(-(1e100*x)^2)", -1, 2, root / 1e100},
        {"x+sech(1e6*(x-0.3))", 0, 1, 0.5 + PI / 1e6},
        {"1/(1+(1e6*x-5e5)^2)", 0, 1, 2 * atanl(5e5) / 1e6},
        {"2*x*exp(-(1e5*(x^2-0.25))^2)", 0, 1, root / 1e5},
        {"cos(x)/(1+1e12*(sin(x)-0.5)^2)", 0, 1, (atanl(1e6 * (sinl(1) - 0.5)) + atanl(5e5)) / 1e6},
        {"(exp(x)-1-x)/x^2-expm1(x)/x^2+1/x+1", 0x1p-20, 0x1p-19, 0x1p-20},
        {"log(x+0.5i)", 0, 1, (1 + 0.5 * I) * clogl(1 + 0.5 * I) - 0.5 * I * clogl(0.5 * I) - 1},
        {"sqrt(x+0i)", -4, -1, 14 * I / 3.0L},
        {"asin(x)+acosh(2+x)*0+atanh(x)", 0, 0.5,
         PI / 12 + sqrtl(0.75) - 1 + atanhl(0.5) / 2 + logl(0.75) / 2},
        {"1/(x^2-x+0.25+2^-40)", 0, 1, 0x1p21 * atanl(0x1p19)},
        {"exp(-2^36*(x^2-0.75*x+9/64))", 0, 1, root / 0x1p18},
        {"abs(x+i)^-2", 0, 1, PI / 4},
    };
    expect_rigorous(cases, COUNT(cases));
}
END_TEST

START_TEST(singular_points_and_tails_are_rigorous)
{
    const long double root = sqrtl(PI);
    const known cases[] = {
        {"1/sqrt(1-x^2)", -1, 1, PI},
        {"x^-0.75*exp(-x)", 0, INFINITY, tgammal(0.25)},
        {"log(x)*log(1-x)", 0, 1, 2 - PI * PI / 6},
        {"abs(x-0.25)^-0.5", 0, 1, 1 + 2 * sqrtl(0.75)},
        {"(x>0.25)*x", 0, 1, 15 / 32.0},
        {"x^3/(exp(x)-1)", 0, INFINITY, powl(PI, 4) / 15},
        {"x^2*exp(x)/(1+exp(x))^2", -INFINITY, INFINITY, PI * PI / 3},
        {"exp(-(x-1e6)^2)", INFINITY, -INFINITY, -root},
        {"exp(-x/1e12)", 0, INFINITY, 1e12},
        {"exp(-1e12*x)", 0, INFINITY, 1 / 1e12L},
        {"1/(1+x^2)", -INFINITY, 0, PI / 2},
        {"(1+x)^-1.25", 0, INFINITY, 4},
        {"log(1+x)/x", 0, 1, PI * PI / 12},
        {"log(x)/(x-1)", 0, 1, PI * PI / 6},
        {"1/sqrt(1-x^4)", 0, 1, tgammal(0.25) * root / 4 / tgammal(0.75)},
        {"exp(-log(x/4)^2)", 0, INFINITY, 4 * root * expl(0.25)},
        {"sin(x)*(1+x^2)^-1.5*x", -INFINITY, INFINITY,
         2 * 0.42102443824070833333562737921260903614L},
        {"exp(-x-1/x)/sqrt(x)", 0, INFINITY, root * expl(-2)},
        {"exp(-x)*cos(5*x)", 0, INFINITY, 1 / 26.0L},
        {"cos(3*x)/(1+x^2)", -INFINITY, INFINITY, PI * expl(-3)},
        {"x*exp(-2i*x)/(4+x^2)", -INFINITY, INFINITY, -I * PI * expl(-4)},
        {"sin(1e6*x)/x", 0, INFINITY, PI / 2},
        {"sinc(x)^2", -INFINITY, 0, 0.5},
        {"sin(x)^3/x^3", 0, INFINITY, 3 * PI / 8},
        {"sin(3*x)*cos(x)/x", 0, INFINITY, PI / 2},
        {"cos(x)*x^-0.75", 0, INFINITY, tgammal(0.25) * cosl(PI / 8)},
    };
    expect_rigorous(cases, COUNT(cases));
}
END_TEST

START_TEST(more_precision_keeps_a_root_that_is_no_double)
{
    bool rigorous;
    long double exact = (powl(1, 0.125) + powl(2, 0.125)) * 8 / 3;
    filon_result r = bounded("abs(3*x-3000001)^-0.875", problem_on(NO_KERNEL, 0, 1e6, 1e6 + 1),
                             1e-12, &rigorous);
    EXPECT(has_met(r, exact, 1e-12), "rigorous %d, %s", rigorous, described(r, exact));
}
END_TEST

START_TEST(a_part_that_rounds_to_zero_keeps_its_side_of_a_cut)
{
    static const char *const TEXTS[] = {"2*x*sqrt(-1+i*(tanh(c)-1))", "2*x*sqrt(-1-i*exp(-30*c))",
                                        "2*x*sqrt(-1-1e-200i*1e-200+0*c)"};
    filon_problem problem = problem_on(NO_KERNEL, 0, 0, 1);
    filon_batch batch = FILON_BATCH(2);
    for (size_t i = 0; i < COUNT(TEXTS); i++) {
        filon_formula *f;
        filon_result r[2];
        EXPECT_OK(filon_formula_create(
            TEXTS[i], &(filon_parameter){"c", NULL, (double[]){30, 31}, 2}, 1, &f, NULL));
        EXPECT_OK(filon_sweep_formula(&problem, &batch, f, NULL, NULL, r, NULL));
        EXPECT(r[0].value.im < 0 && r[1].value.im < 0, "%s: %s", TEXTS[i], described(r[0], -I));
        filon_formula_free(f);
    }
}
END_TEST

START_TEST(what_diverges_has_no_bound)
{
    static const known CASES[] = {{"1/x", 0, 1, 0},
                                  {"1+1e-30/(x-0.3)^2", 0, 1, 0},
                                  {"1+1e-30/(x^2-0.3)^2", 0, 1, 0},
                                  {"exp(-x)+1e-30/x", 1, INFINITY, 0},
                                  {"sin(x)", 0, INFINITY, 0},
                                  {"sin(x)^2/x", 0, INFINITY, 0},
                                  {"cos(x)*cos(x+1)/x", 1, INFINITY, 0},
                                  {"sin(x)*x/(1+x)", 0, INFINITY, 0}};
    for (const known *c = CASES; c < CASES + COUNT(CASES); c++) {
        bool rigorous;
        bounded(c->text, problem_on(NO_KERNEL, 0, c->a, c->b), 1e-3, &rigorous);
        EXPECT(!rigorous, "%s is rigorous", c->text);
    }
}
END_TEST

START_TEST(an_integral_that_cancels_is_bounded_by_its_rounding)
{
    bool rigorous;
    filon_result r = bounded("sin(x)*exp(x^2)", problem_on(NO_KERNEL, 0, -1, 1), 1e-10, &rigorous);
    EXPECT(rigorous && r.convergence == FILON_ROUNDOFF_LIMITED && is_honest(r, 0, 0) &&
               r.error_estimate < 2e-14,
           "rigorous %d, %s", rigorous, described(r, 0));
}
END_TEST

START_TEST(principal_values_are_rigorous)
{
    for (double alpha = -3.05; alpha < 30; alpha += 0.1 + fabs(alpha) / 2) { // NOLINT
        filon_problem problem = problem_on(alpha, 0, -INFINITY, INFINITY);
        problem.kernel = FILON_KERNEL_CAUCHY;
        bool rigorous;
        long double exact = -PI * alpha / (1 + (long double)alpha * alpha);
        filon_result r = bounded("1/(1+x^2)", problem, 1e-10, &rigorous);
        EXPECT(rigorous && has_met(r, exact, 1e-10), "alpha = %g: rigorous %d, %s", alpha, rigorous,
               described(r, exact));
    }
}
END_TEST

START_TEST(a_callback_is_never_rigorous)
{
    filon_formula *f = parsed("x");
    filon_problem problem = problem_on(NO_KERNEL, 0, 0, 1);
    filon_options options = FILON_OPTIONS;
    unsigned char flag = 2;
    filon_result r;
    options.rigorous = &flag;
    EXPECT_OK(filon_integrate(&problem, evaluate_formula, f, &options, &r, NULL));
    EXPECT(flag == 0, "the flag is %d", flag);
    filon_formula_free(f);
}
END_TEST

enum { ITEMS = 2500 };

typedef struct {
    const char *text;
    double a, b;                         /* NaN for c */
    long double (*exact)(long double c); /* NaN where it diverges */
} family;

static const double ODD = 1000.0 / 2048;

static long double spike(long double c)
{
    return expm1l(c) / c + expl(-1e8 * (c - ODD) * (c - ODD)) * sqrtl(PI) / 1e4;
}

static long double pole(long double c)
{
    long double gap = fabsl(c - ODD);
    return gap > 0 ? (atanl(0.25 / gap) + atanl(0.75 / gap)) / gap : NAN;
}

static long double kink(long double c)
{
    return (powl(c, 1.5) + (c < 1 ? 1 : -1) * powl(fabsl(1 - c), 1.5)) / 1.5;
}

static long double up_to_pole(long double c)
{
    return c < 0.75 ? c / 0.75 / (0.75 - c) : NAN;
}

static long double small_part(long double c)
{
    return expl(-400 * c) / 400;
}

static long double quarter_disc(long double c)
{
    return PI * c / 4;
}

static long double through_zero(long double c)
{
    return c == ODD ? 0 : 2 * powl(sinl((c - ODD) / 2), 2) / (c - ODD);
}

static long double fourier(long double c)
{
    return PI / 2 * expl(-fabsl(4 * (c - 0.7L)));
}

static long double over_kink(long double c)
{
    return (powl(0.5, 1.5) + (c < 0.5 ? -1 : 1) * powl(fabsl(c - 0.5), 1.5)) / 1.5;
}

static long double both_ways(long double c)
{
    return (sinl(12.5) - sinl(25 * c)) / 25;
}

static const family FAMILIES[] = {
    {"exp(c*x)+exp(-1e8*((x-0.37)^2+(c-1000/2048)^2))", 0, 1, spike},
    {"1/((x-0.25)^2+(c-1000/2048)^2)", 0, 1, pole},
    {"sqrt(abs(x-c))", 0, 1, kink},
    {"1/(0.75-x)^2", 0, NAN, up_to_pole},
    {"exp(-400*x)", NAN, INFINITY, small_part},
    {"sqrt(1-(x/c)^2)", 0, NAN, quarter_disc},
    {"x^(c-1)*exp(-x)", 0, INFINITY, NULL},
    {"sin((c-0.48828125)*x)", 0, 1, through_zero},
    {"cos(4*(c-7/10)*x)/(1+x^2)", 0, INFINITY, fourier},
    {"sqrt(abs(x-0.5))", 0, NAN, over_kink},
    {"cos(25*x)", NAN, 0.5, both_ways},
};

static void sweep_family(const family *m, const double *c, unsigned threads, filon_result *results,
                         unsigned char *rigorous)
{
    filon_parameter parameter = {"c", NULL, c, ITEMS};
    filon_problem problem =
        problem_on(NO_KERNEL, 0, isnan(m->a) ? 0 : m->a, isnan(m->b) ? 1 : m->b);
    filon_batch batch = FILON_BATCH(ITEMS);
    filon_options options = options_at(1e-9);
    filon_formula *f;
    batch.a = isnan(m->a) ? c : NULL;
    batch.b = isnan(m->b) ? c : NULL;
    batch.threads = threads;
    options.rigorous = rigorous;
    EXPECT_OK(filon_formula_create(m->text, &parameter, 1, &f, NULL));
    EXPECT_OK(filon_sweep_formula(&problem, &batch, f, NULL, &options, results, NULL));
    filon_formula_free(f);
}

START_TEST(each_item_of_a_shuffled_sweep_is_right_on_any_threads)
{
    static double c[ITEMS];
    static filon_result results[ITEMS], again[ITEMS];
    static unsigned char rigorous[ITEMS];
    for (size_t i = 0; i < ITEMS; i++)
        c[i] = (double)(i * 1237 % ITEMS + 200) / 2048;
    for (const family *m = FAMILIES; m < FAMILIES + COUNT(FAMILIES); m++) {
        sweep_family(m, c, 1, results, rigorous);
        sweep_family(m, c, 3, again, NULL);
        for (size_t i = 0; i < ITEMS; i++) {
            filon_result r = results[i];
            long double exact = m->exact ? m->exact(c[i]) : tgammal(c[i]);
            EXPECT(isnan(exact) ? !rigorous[i] && r.convergence == FILON_NOT_CONVERGED
                                : rigorous[i] && has_met(r, exact, 1e-9),
                   "%s at c = %.17g: rigorous %d, %s", m->text, c[i], rigorous[i],
                   described(r, exact));
            EXPECT(r.value.re == again[i].value.re && r.error_estimate == again[i].error_estimate,
                   "%s at c = %g differs on three threads", m->text, c[i]);
        }
    }
}
END_TEST

SUITE(bounded, analytic_formulas_are_rigorous_however_narrow,
      singular_points_and_tails_are_rigorous, more_precision_keeps_a_root_that_is_no_double,
      a_part_that_rounds_to_zero_keeps_its_side_of_a_cut, what_diverges_has_no_bound,
      an_integral_that_cancels_is_bounded_by_its_rounding, principal_values_are_rigorous,
      a_callback_is_never_rigorous, each_item_of_a_shuffled_sweep_is_right_on_any_threads)
