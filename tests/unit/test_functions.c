/* Functions of complex arguments and with parameters, and the logical operators. */
#include "formula/program.h"
#include "outcome.h"

#define PI 3.14159265358979323846264338327950288L

static double complex value_at(const char *text, bool is_complex, double complex z)
{
    char variable[64];
    (void)snprintf(variable, sizeof variable, "x+%.17gi", cimag(z));
    filon_parameter parameter = {"z", is_complex ? variable : "x", NULL, 0};
    filon_formula *f;
    filon_formula_error error;
    EXPECT(!filon_formula_create(text, &parameter, 1, &f, &error), "%s: %s", text, error.message);
    filon_complex y = {NAN, NAN};
    filon_status status = filon_formula_evaluate(f, 0, 1, &(double){creal(z)}, &y);
    filon_formula_free(f);
    return status ? NAN : z_of(y);
}

START_TEST(values_agree_with_mpmath)
{
    FILE *file = open_reference("functions");
    char text[64], kind[16];
    size_t count = 0;
    for (; fscanf(file, "%63s %15s", text, kind) == 2; count++) {
        double complex z = read_complex(file), exact = read_complex(file);
        double complex y = value_at(text, kind[0] == 'c', z);
        EXPECT(cabs(y - exact) <= 1e-13 * cabs(exact), "%s at %g%+gi is %.17g%+.17gi, off by %.1e",
               text, creal(z), cimag(z), creal(y), cimag(y), cabs(y / exact - 1));
    }
    (void)fclose(file);
    EXPECT(count > 500, "only %zu values", count);
}
END_TEST

START_TEST(what_has_no_real_value_or_is_beyond_the_limits_is_nan)
{
    static const char *const TEXTS[] = {
        "lambertw(-z)",      "polylog(2,z)",     "hyp2f1(0.5,1,3,z)", "uppergamma(0.5,-z)",
        "erfinv(z)",         "zeta(z-1)",        "zeta(z*1e9i)",      "hyp1f1(1e9,1,z)",
        "legendre(1e9,1/z)", "besselj(1e9,z*i)", "lambertw(z,0.5)"};
    for (size_t i = 0; i < COUNT(TEXTS); i++)
        EXPECT(isnan(creal(value_at(TEXTS[i], false, 2))), "%s has a value", TEXTS[i]);
    EXPECT_NEAR(value_at("hyp1f1(-1,2,z)", false, 2), 0, 0);
    EXPECT_NEAR(value_at("beta(0.5,-z+0.5)", false, 2), 0, 0);
}
END_TEST

START_TEST(logical_operators_bind_below_comparisons)
{
    static const struct {
        const char *text;
        double at_minus_one, at_two;
    } CASES[] = {{"z==2", 0, 1},          {"z+1!=0", 0, 1},          {"z~=2", 1, 0},
                 {"z<0||z>1&&z>5", 1, 0}, {"(z<0||z>1)&&z>0", 0, 1}, {"z>0&&log(z)<1", 0, 1},
                 {"z&&3", 1, 1},          {"floor(z/3)==0", 0, 1}};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        EXPECT_NEAR(value_at(CASES[i].text, false, -1), CASES[i].at_minus_one, 0);
        EXPECT_NEAR(value_at(CASES[i].text, false, 2), CASES[i].at_two, 0);
    }
    static const char *const REFUSED[][2] = {{"x==1==1", "one comparison"},
                                             {"x&1", "'&'"},
                                             {"x=1", "'='"},
                                             {"i*x||1", "real operands"},
                                             {"gammainc(2,x)", "lowergamma(a,x)/gamma(a)"},
                                             {"hyp2f1(1,i,2,x)", "real argument"}};
    for (size_t i = 0; i < COUNT(REFUSED); i++) {
        filon_formula *f;
        filon_formula_error error;
        EXPECT(filon_formula_create(REFUSED[i][0], NULL, 0, &f, &error) == FILON_BAD_FORMULA &&
                   strstr(error.message, REFUSED[i][1]),
               "%s is not refused for its cause", REFUSED[i][0]);
    }
}
END_TEST

static double complex fixed_value(const program *p, node_id id)
{
    return (double)p->nodes[id].value.re + I * (double)p->nodes[id].value.im;
}

/* Returns whether the rule applies at z. */
static bool check_rule(const function *f, int rule, double order, double complex z)
{
    program p;
    EXPECT_OK(filon_program_start(&p));
    node_id argument =
        filon_program_constant(&p, (ball){creal(z), f->special ? 0 : cimag(z), 0}, !f->special);
    node_id call =
        filon_program_call(&p, f, argument, f->more ? program_number(&p, order) : NODE_ZERO);
    bool applies = creal(fixed_value(&p, expand_for(&p, f->waves[rule].where, call))) > 0;
    double complex waves = fixed_value(&p, expand_for(&p, f->waves[rule].is, call)),
                   y = fixed_value(&p, call);
    EXPECT(!applies || cabs(waves - y) <= 1e-11 * cabs(y), "rule %d of %sat %g%+gi is off by %.1e",
           rule, f->names, creal(z), cimag(z), cabs(waves / y - 1));
    filon_program_free(&p);
    return applies;
}

START_TEST(the_waves_of_a_function_add_up_to_it)
{
    static const char *const NAMES[] = {
        "_besselj", "_bessely", "_besseli",   "_ive",       "_airyai",  "_airybi", "_erf",
        "_erfc",    "_erfcx",   "uppergamma", "lowergamma", "fresnels", "fresnelc"};
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT(NAMES); i++) {
        const function *f = filon_function_named(NAMES[i], 1);
        for (int rule = 0; rule < 2 && f->waves[rule].is; rule++) {
            size_t applied = 0;
            for (int trial = 0; trial < 24; trial++) {
                double re = uniform(&seed, -12, 12), im = trial % 4 ? uniform(&seed, -12, 12) : 0;
                applied += check_rule(f, rule, trial % 3 ? 1.3 : 2, re + I * im);
            }
            EXPECT(applied > 2, "rule %d of %s never applies", rule, NAMES[i]);
        }
    }
}
END_TEST

START_TEST(integrals_see_waves_cuts_and_poles)
{
    const struct {
        const char *text;
        double a, b;
        long double complex exact;
    } cases[] = {
        {"besselk(0,(1e-3+i)*x)", 0, INFINITY, PI / 2 / (1e-3 + I)},
        {"hankel1(0,x+0i)", 0, INFINITY, 1},
        {"besselj(1,x+i)", 0, INFINITY, 1.26606587775200833560L},
        {"exp(-x)*besselj(0,(3+0.5i)*x)", 0, INFINITY,
         1 / csqrtl(1 + (3 + 0.5L * I) * (3 + 0.5L * I))},
        {"exp1(i*x)", 0, INFINITY, -I},
        {"erfc((1+i)*x)", 0, INFINITY, 1 / sqrtl(PI) / (1 + I)},
        {"airyai((1+i)*x)", 0, INFINITY, 1 / (3.0L + 3 * I)},
        {"(0.5-fresnels(x))", 0, INFINITY, 1 / PI},
        {"imag(polylog(0,x+1e-9i))", 0, 3, atanl(1e9) + atanl(2e9)},
        {"digamma(x+0.5i)-digamma(x+1+0.5i)", -3, 1, clogl(-3 + 0.5 * I) - clogl(1 + 0.5 * I)},
        {"imag(polylog(1,2+i*(x-0.3)))+x", 0, 0.6, 0.18L},
        {"hyp2f1(0.5,0.5,1,x)", 0, 1, 4 / PI},
        {"lambertw(x/e)", -1, 0, expl(1) - 3},
        {"uppergamma(2.5,x)", 0, INFINITY, tgammal(3.5)},
        {"lowergamma(0.5,x)*exp(-x)", 0, INFINITY, sqrtl(PI / 2)},
        {"erfinv(x)", 0, 1, 1 / sqrtl(PI)},
        {"x>0.25&&x<0.25+2^-30||x>0.5", 0, 1, 0.5 + 0x1p-30},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        filon_formula *f = parsed(cases[i].text);
        filon_problem problem = problem_on(NO_KERNEL, 0, cases[i].a, cases[i].b);
        filon_options options = options_at(1e-8);
        filon_result r;
        filon_status status = filon_integrate_formula(&problem, f, NULL, &options, &r, NULL);
        filon_formula_free(f);
        EXPECT(!status && has_met(r, cases[i].exact, 1e-8) && r.evaluations < 20000,
               "%s: status %d, %s", cases[i].text, status, described(r, cases[i].exact));
    }
}
END_TEST

static void *use_arb(void *unused)
{
    EXPECT_NEAR(value_at("zeta(z)+besselk(0.5,z+0i)", false, 2),
                (double)(PI * PI / 6 + sqrtl(PI) / 2 * expl(-2)), 1e-14);
    return unused;
}

/* Under `make sanitize` this also shows that each thread frees Arb's caches. */
START_TEST(threads_call_arb_at_once)
{
    run_threads(4, use_arb, NULL);
}
END_TEST

SUITE(functions, values_agree_with_mpmath, what_has_no_real_value_or_is_beyond_the_limits_is_nan,
      logical_operators_bind_below_comparisons, the_waves_of_a_function_add_up_to_it,
      integrals_see_waves_cuts_and_poles, threads_call_arb_at_once)
