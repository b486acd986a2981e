/* Named variables, paths and iterated integrals, against closed forms and by their properties. */
#include "outcome.h"

#define PI 3.14159265358979323846264338327950288L

typedef struct {
    const char *text, *over;
    long double complex exact;
} known;

/* The texts may use the parameters p, q and w. */
static filon_status attempt(const char *text, const char *over, const double pqw[3],
                            const filon_options *options, unsigned threads, filon_result *r)
{
    filon_parameter parameters[] = {
        {"p", NULL, pqw, 1}, {"q", NULL, pqw + 1, 1}, {"w", NULL, pqw + 2, 1}};
    filon_problem problem = problem_on(NO_KERNEL, 0, 0, 0);
    filon_batch batch = FILON_BATCH(1);
    filon_formula_error error;
    filon_formula *f;
    batch.threads = threads;
    EXPECT(!filon_formula_create_over(text, over, parameters, 3, &f, &error), "%s over %s: %s",
           text, over, error.message);
    filon_status status = filon_sweep_formula(&problem, &batch, f, NULL, options, r, NULL);
    filon_formula_free(f);
    return status;
}

static filon_result integral(const char *text, const char *over, const double pqw[3], double rtol)
{
    filon_options options = options_at(rtol);
    filon_result r;
    options.max_evaluations = FILON_EVALUATIONS_FOR(3);
    filon_status status = attempt(text, over, pqw, &options, 1, &r);
    EXPECT(!status, "%s over %s: %s", text, over, filon_status_message(status));
    return r;
}

static void expect_all(const known *cases, size_t count, const double pqw[3], double rtol)
{
    for (const known *c = cases; c < cases + count; c++) {
        filon_result r = integral(c->text, c->over, pqw, rtol);
        EXPECT(has_met(r, c->exact, rtol), "%s over %s with %.17g, %.17g, %.17g: %s", c->text,
               c->over, pqw[0], pqw[1], pqw[2], described(r, c->exact));
    }
}

static const double NONE[3] = {0};

START_TEST(one_variable_takes_any_name_and_several_limits)
{
    const known cases[] = {{"exp(-t)*t^2", "t=0..inf", 2},
                           {"1/(1+u^2)", " u = (np.inf) .. -Infinity ;", -PI},
                           {"abs(Theta-1)", "Theta=0..3..2", 1},
                           {"1/sqrt(pi-x)", "x=0..pi", 2 * sqrtl(PI)},
                           {"exp(-abs(e))", "e=-2*inf..1+inf", 2}};
    expect_all(cases, COUNT(cases), NONE, 1e-12);
}
END_TEST

START_TEST(paths_give_residues_and_inverse_transforms)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < 12; trial++) {
        double v[] = {uniform(&seed, -0.45, 0.45), uniform(&seed, 0.2, 3),
                      pow(10, uniform(&seed, -2, 5))};
        const long double p = v[0], q = v[1], w = v[2];
        const known cases[] = {
            {"cos(z)/(z-p)", "z=1..i..-1..-i..1", 2 * PI * I * cosl(p)},
            {"1/(z-(0.5+0.5i)*(1-1e-3/w))", "z=1..i..-1..-i..1", 2 * PI * I},
            {"exp(z)*z^-q", "z=-i-inf..1-i..1+i..i-inf", 2 * PI * I / tgammal(q)},
            {"exp(i*w*z^2)", "z=0..exp(i*pi/4)*inf", sqrtl(PI / w / 8) * (1 + I)},
            {"1/sqrt(z)", "z=-1-i..-1+i", 2 * (csqrtl(-1 + I) - csqrtl(-1 - I)) - 4 * I},
            {"exp(s*w)*s^-q/(2*pi*i)", "s=1/w-i*inf..1/w+i*inf", powl(w, q - 1) / tgammal(q)},
            {"gamma(s)*q^-s/(2*pi*i)", "s=-i*inf+1..1+inf*i", expl(-q)}};
        expect_all(cases, COUNT(cases), v, 1e-9);
    }
}
END_TEST

START_TEST(a_closed_path_without_a_pole_gives_zero_and_reversing_flips_the_sign)
{
    static const char *const TEXTS[] = {"exp(w*z)*z^2", "sin(z)/(z-9)", "sqrt(z+5)", "log(z-7i)"};
    uint64_t seed = 2;
    for (int trial = 0; trial < 40; trial++) {
        double v[] = {uniform(&seed, -2, 2), uniform(&seed, -2, 2), uniform(&seed, -2, 2)};
        const char *text = TEXTS[trial % COUNT(TEXTS)];
        filon_result closed = integral(text, "z=p..q+i..w*i..-1-i..p", v, 1e-10);
        EXPECT(closed.convergence == FILON_ROUNDOFF_LIMITED && is_honest(closed, 0, 0) &&
                   closed.error_estimate < 1e-11,
               "%s: %s", text, described(closed, 0));
        filon_result there = integral(text, "z=p..q+i..w*i", v, 1e-10),
                     back = integral(text, "z=w*i..q+i..p", v, 1e-10);
        EXPECT(there.convergence == FILON_CONVERGED, "%s: %s", text, described(there, 0));
        EXPECT_NEAR(z_of(there.value), -z_of(back.value),
                    there.error_estimate + back.error_estimate);
    }
}
END_TEST

static long double corner(long double a, long double b)
{
    return a * asinhl(b / a) + b * asinhl(a / b);
}

START_TEST(double_integrals_need_no_help)
{
    static const char SQUARE[] = "x=0..1; y=0..1";
    uint64_t seed = 3;
    for (int trial = 0; trial < 3; trial++) {
        double v[] = {uniform(&seed, 0.1, 0.9), uniform(&seed, 0.1, 0.9),
                      pow(10, uniform(&seed, 2, 5))};
        const long double p = v[0], q = v[1], w = v[2];
        const known cases[] = {
            {"x*y", "x=1..0; y=x..0", 0.125},
            {"log(abs(x-y))", SQUARE, -1.5},
            {"abs(x-y)^-p", SQUARE, 2 / ((1 - p) * (2 - p))},
            {"1/hypot(x-p,y-q)", SQUARE,
             corner(p, q) + corner(1 - p, q) + corner(p, 1 - q) + corner(1 - p, 1 - q)},
            {"1/sqrt(p^2-x^2-y^2)", "x=-p..p; y=-sqrt(p^2-x^2)..sqrt(p^2-x^2)", 2 * PI * p},
            {"exp(-x^2-y^2+p*x*y)", "x=-inf..inf; y=-inf..inf", 2 * PI / sqrtl(4 - p * p)},
            {"exp(-y)", "x=0..inf; y=x..inf", 1},
            {"exp(-x-y)*abs(x-y)", "x=0..inf; y=0..inf", 1},
            {"exp(-x^2-y^2)*(x^2+y^2>p)", "x=-inf..inf; y=-inf..inf", PI * expl(-p)},
            {"sin(w*x)/x*y", "x=0..inf; y=0..1", PI / 4},
            {"cos(w*x)*sin(w*y+1)", SQUARE, sinl(w) * (cosl(1) - cosl(w + 1)) / w / w},
            {"sin(w*x)*exp(-x*y)", "x=0..inf; y=1..2", atanl(2 / w) - atanl(1 / w)},
            {"exp(r*z)/z", "r=0..1; z=1..i..-1..-i..1", 2 * PI * I}};
        expect_all(cases, COUNT(cases), v, 1e-8);
    }
}
END_TEST

START_TEST(nothing_hides_in_a_square)
{
    static const char SQUARE[] = "x=0..1; y=0..1";
    uint64_t seed = 4;
    for (int trial = 0; trial < 3; trial++) {
        double v[] = {uniform(&seed, 0.1, 0.9), uniform(&seed, 0.1, 0.9),
                      pow(10, uniform(&seed, 2.5, 5))};
        const known cases[] = {
            {"1+w^2*exp(-w^2*((x-p)^2+(y-q)^2))", SQUARE, 1 + PI},
            {"1+w^2*exp(-w^2*((x+y-p-q)^2+(x-y-p+q)^2))", SQUARE, 1 + PI / 2},
            {"1+w^2*(hypot(x-p,y-q)<1/w)", SQUARE, 1 + PI},
            {"(x<y)+w^2*max(0,1-w*(abs(x-p)+abs(y-q)))", SQUARE, 0.5 + 2 / 3.0L},
            {"1+w^2*10^(-w^2*((x-p)^2+(y-q)^2))", SQUARE, 1 + PI / logl(10)},
            {"1+w^2*exp(-(w*(y-x-q+p))^2)*exp(-(w*(x+y-p-q))^2)", SQUARE, 1 + PI / 2},
            {"w^2*(y>q)*(y-q<x-p+1/w)*(y-q<p-x+1/w)", SQUARE, 1},
            {"1+1e6*exp(-1e6*(x^2-2*p*x+p^2+y^2-2*q*y+q^2))", SQUARE, 1 + PI},
            {"w^2*(y>p)*(y<p+1/w)", "x=0..1; y=x..x+1/w", 1},
            {"x+w^2*sech(w^2*((x-p)^2+(y-q)^2))", SQUARE, 0.5 + PI * PI / 2},
            {"1+w^2/(1+(w*(x-p))^2+(w*(y-q))^2)^6", SQUARE, 1 + PI / 5}};
        expect_all(cases, COUNT(cases), v, 1e-7);
    }
}
END_TEST

START_TEST(triple_integrals_converge_alike_on_any_threads)
{
    const known cases[] = {
        {"x*y*z", "x=0..1; y=0..x; z=0..y", 1 / 48.0L},
        {"1/sqrt(x^2+y^2+z^2)", "x=0..1; y=0..1; z=0..1", 1.5 * logl(2 + sqrtl(3)) - PI / 4},
        {"1", "x=0..1; y=0..sqrt(1-x^2); z=0..sqrt(1-x^2-y^2)", PI / 6},
        {"exp(-x-y-z)", "x=0..inf; y=0..inf; z=0..inf", 1}};
    for (const known *c = cases; c < cases + COUNT(cases); c++) {
        filon_options options = options_at(1e-6);
        filon_result one, three;
        options.max_evaluations = FILON_EVALUATIONS_FOR(3);
        EXPECT_OK(attempt(c->text, c->over, NONE, &options, 1, &one));
        EXPECT_OK(attempt(c->text, c->over, NONE, &options, 3, &three));
        EXPECT(has_met(one, c->exact, 1e-6) && one.value.re == three.value.re &&
                   one.evaluations == three.evaluations,
               "%s: %s", c->text, described(one, c->exact));
    }
}
END_TEST

START_TEST(the_order_of_two_variables_does_not_matter)
{
    static const char *const TEXTS[] = {"exp(p*x*y)*cos(w*x+y)", "abs(x-p*y)^q",
                                        "(x^2+y<q)*exp(w*x)", "log(x^2+p*y^2)"};
    uint64_t seed = 5;
    for (int trial = 0; trial < 8; trial++) {
        double v[] = {uniform(&seed, 0.2, 2), uniform(&seed, 0.2, 1), uniform(&seed, -3, 3)};
        const char *text = TEXTS[trial % COUNT(TEXTS)];
        filon_result a = integral(text, "x=-1..1; y=0..2", v, 1e-8),
                     b = integral(text, "y=0..2; x=-1..1", v, 1e-8);
        EXPECT(a.convergence == FILON_CONVERGED && b.convergence == FILON_CONVERGED, "%s: %s", text,
               described(a, z_of(b.value)));
        EXPECT_NEAR(z_of(a.value), z_of(b.value), a.error_estimate + b.error_estimate);
    }
}
END_TEST

START_TEST(what_diverges_never_converges)
{
    static const known CASES[] = {{"1/(z-0.5-0.5i)", "z=1..i..1", 0},
                                  {"1/(x-2)", "x=0..3..1", 0},
                                  {"1/z", "z=1-i*inf..1+i*inf", 0},
                                  {"1+1e-6/((x-0.3)^2+(y-0.6)^2)", "x=0..1; y=0..1", 0},
                                  {"1+1e-9/abs(x-y)", "x=0..1; y=0..1", 0},
                                  {"1/(1+x^2+y^2)", "x=0..inf; y=0..inf", 0},
                                  {"1+(abs(x-0.3)<1e-4)/y", "x=0..1; y=0..1", 0}};
    for (const known *c = CASES; c < CASES + COUNT(CASES); c++) {
        filon_result r = integral(c->text, c->over, NONE, 1e-3);
        EXPECT(r.convergence == FILON_NOT_CONVERGED, "%s: %s", c->text, described(r, 0));
    }
}
END_TEST

static int always(void *context)
{
    (void)context;
    return 1;
}

START_TEST(budgets_and_interrupts_hold)
{
    filon_options options = options_at(1e-10);
    filon_result r;
    for (options.max_evaluations = 10; options.max_evaluations < 1000000;
         options.max_evaluations *= 3) {
        EXPECT_OK(attempt("log(abs(x-y))", "x=0..1; y=0..1", NONE, &options, 1, &r));
        EXPECT(r.evaluations <= options.max_evaluations && is_honest(r, -1.5, 1e-10),
               "with %zu: %s", options.max_evaluations, described(r, -1.5));
    }
    options.interrupt = always;
    EXPECT(attempt("x*y*z", "x=0..1; y=0..1; z=0..1", NONE, &options, 2, &r) == FILON_STOPPED,
           "it went on");
    EXPECT(attempt("sqrt(x-y)", "x=0..1; y=0..1", NONE, NULL, 1, &r) == FILON_NOT_FINITE,
           "NaN went unnoticed");
    EXPECT(attempt("x", "x=0..sqrt(-1)", NONE, NULL, 1, &r) == FILON_BAD_OVER,
           "a limit of NaN went unnoticed");
}
END_TEST

START_TEST(lists_reach_the_limits)
{
    static const double C[] = {1, 2, 3};
    static const struct {
        const char *text, *over;
        double power, factor;
    } CASES[] = {{"t", "t=0..c", 2, 0.5},
                 {"z", "z=0..c*i..c", 2, 0.5},
                 {"c*x*y", "x=0..c; y=0..x", 5, 0.125}};
    filon_problem problem = problem_on(NO_KERNEL, 0, 0, 0);
    for (size_t i = 0; i < COUNT(CASES); i++) {
        filon_batch batch = FILON_BATCH(COUNT(C));
        filon_result r[COUNT(C)];
        filon_formula *f;
        EXPECT_OK(filon_formula_create_over(
            CASES[i].text, CASES[i].over, &(filon_parameter){"c", NULL, C, COUNT(C)}, 1, &f, NULL));
        EXPECT_OK(filon_sweep_formula(&problem, &batch, f, NULL, NULL, r, NULL));
        for (size_t j = 0; j < COUNT(C); j++)
            EXPECT(has_met(r[j], CASES[i].factor * pow(C[j], CASES[i].power), 1e-12), "%s at %g",
                   CASES[i].text, C[j]);
        problem.k = 1;
        EXPECT(filon_sweep_formula(&problem, &batch, f, NULL, NULL, r, NULL) ==
                   (i ? FILON_BESIDE_OVER : FILON_OK),
               "k beside %s", CASES[i].over);
        problem.k = 0;
        filon_formula_free(f);
    }
}
END_TEST

START_TEST(a_bad_over_is_refused_at_its_column)
{
    static const struct {
        const char *over, *words;
        size_t column;
    } CASES[] = {{"", "name", 1},
                 {"0..1", "name", 1},
                 {"x=0", "two or more", 4},
                 {"x=0...5", "three", 4},
                 {"x=0..", "ends", 6},
                 {"x=0..1, y=0..1", "a ; between", 10},
                 {"x=0..1; x=0..1", "once", 9},
                 {"c=0..1", "parameter", 1},
                 {"x=0..inf..1", "first and the last", 6},
                 {"x=0..1/inf", "p+d*inf", 8},
                 {"x=0..exp(inf)", "p+d*inf", 10},
                 {"x=0..2*y", "unknown name 'y'", 8},
                 {"x=0..y; y=0..1", "depends on 'y'", 6},
                 {"x=0..d", "depends on 'x'", 6},
                 {"x=0..1;b=0..1;e=0..1;f=0..1;g=0..1;h=0..1;k=0..1", "at most 6", 43}};
    const filon_parameter parameters[] = {{"c", "1", NULL, 0}, {"d", "x+1", NULL, 0}};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        filon_formula *f;
        filon_formula_error e;
        filon_status status = filon_formula_create_over("1", CASES[i].over, parameters, 2, &f, &e);
        EXPECT(status == FILON_BAD_OVER && !f && strstr(e.message, CASES[i].words) &&
                   e.column == CASES[i].column,
               "%s: status %d at column %zu: %s", CASES[i].over, status, e.column, e.message);
    }
}
END_TEST

SUITE(over, one_variable_takes_any_name_and_several_limits,
      paths_give_residues_and_inverse_transforms,
      a_closed_path_without_a_pole_gives_zero_and_reversing_flips_the_sign,
      double_integrals_need_no_help, nothing_hides_in_a_square,
      triple_integrals_converge_alike_on_any_threads, the_order_of_two_variables_does_not_matter,
      what_diverges_never_converges, budgets_and_interrupts_hold, lists_reach_the_limits,
      a_bad_over_is_refused_at_its_column)
