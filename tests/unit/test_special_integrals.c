/* Integrals of the special functions against closed forms. Each must come with a rigorous bound. */
#include "outcome.h"

#define PI 3.14159265358979323846264338327950288L

typedef struct {
    const char *text;
    double a, b;
    long double exact;
} known;

static void expect_rigorous(const known *cases, size_t count)
{
    static const double TOLERANCES[] = {1e-3, 1e-8, 1e-11};
    for (const known *c = cases; c < cases + count; c++)
        for (size_t i = 0; i < COUNT(TOLERANCES); i++) {
            filon_formula *f = parsed(c->text);
            filon_problem problem = problem_on(NO_KERNEL, 0, c->a, c->b);
            filon_options options = options_at(TOLERANCES[i]);
            unsigned char rigorous = 0;
            filon_result r;
            options.rigorous = &rigorous;
            EXPECT_OK(filon_integrate_formula(&problem, f, NULL, &options, &r, NULL));
            filon_formula_free(f);
            EXPECT(rigorous && has_met(r, c->exact, TOLERANCES[i]), "%s at %g: rigorous %d, %s",
                   c->text, TOLERANCES[i], rigorous, described(r, c->exact));
        }
}

START_TEST(bessel_functions_are_rigorous)
{
    const long double root = sqrtl(26);
    const known cases[] = {
        {"j1(x)", -3, 40, j0l(3) - j0l(40)},
        {"exp(-x)*j0(5*x)", 0, INFINITY, 1 / root},
        {"exp(-x)*j1(5*x)/x", 0, INFINITY, (root - 1) / 5},
        {"exp(-x)*besselj(2.25,5*x)", 0, INFINITY, powl((root - 1) / 5, 2.25) / root},
        {"exp(-x)*besselj(1/3,5*x)/x", 0, INFINITY, 3 * cbrtl((root - 1) / 5)},
        {"exp(-x)*besselj(-0.25,5*x)", 0, INFINITY, powl((root - 1) / 5, -0.25) / root},
        {"exp(-x)*besselj(-3,5*x)", 0, INFINITY, -powl((root - 1) / 5, 3) / root},
        {"exp(-x/8)*besselj(40,x)", 0, INFINITY, powl((sqrtl(65) - 1) / 8, 40) * 8 / sqrtl(65)},
        {"spherical_jn(1,x)", 0, 30, 1 - sinl(30) / 30},
        {"y1(x)", 0.5, 40, y0l(0.5) - y0l(40)},
        {"exp(-x)*y0(5*x)", 0, INFINITY, -2 / PI * asinhl(0.2L) / root},
        {"besselk(0,x)", 0, INFINITY, PI / 2},
        {"besselk(0,x)^2", 0, INFINITY, PI * PI / 4},
        {"x*besselk(1,x)*cos(2*x)", 0, INFINITY, PI / 2 / powl(5, 1.5)},
        {"besselk(-1/3,x)", 0, INFINITY, PI / sqrtl(3)},
        {"x^4*besselk(3.5,x)", 0, INFINITY, 8 * tgammal(0.75) * tgammal(4.25)},
        {"exp(-2*x)*besseli(0,x)", 0, INFINITY, 1 / sqrtl(3)},
        {"exp(-x)*ive(1.5,x)", 0, INFINITY, powl(2 - sqrtl(3), 1.5) / sqrtl(3)},
        {"x*exp(-x^2)*besseli(0,6*x)", 0, INFINITY, expl(9) / 2},
        {"exp(-2*x)*besseli(-0.5,x)", 0, INFINITY, powl(2 - sqrtl(3), -0.5) / sqrtl(3)},
        {"1/(x*besseli(0.5,x)^2)", 1, INFINITY, PI / 2 * (1 / tanhl(1) - 1)},
        {"besselk(1.5,x)/besselk(0.5,x)", 0.125, 50, 49.875 + logl(400)},
    };
    expect_rigorous(cases, COUNT(cases));
}
END_TEST

START_TEST(other_functions_are_rigorous)
{
    const long double root = sqrtl(PI);
    const known cases[] = {
        {"erf(x)*exp(-x^2)/x", 0, INFINITY, asinhl(1)},
        {"erfc(x)^2", 0, INFINITY, (2 - sqrtl(2)) / root},
        {"1-erf(sqrt(x))", 0, INFINITY, 0.5},
        {"(1+erf(x))^3*exp(-x^2)", -INFINITY, INFINITY, 2 * root},
        {"exp(-x^2)/erfc(x)", -2, 12, root / 2 * logl(erfcl(-2) / erfcl(12))},
        {"erfcx(sqrt(x))*exp(-4*x)", 0, INFINITY, 1 / 6.0L},
        {"dawsn(x)^2", 0, INFINITY, PI * root / sqrtl(128)},
        {"1/gamma(x)", 0, INFINITY, 2.80777024202851936522L},
        {"gamma(x)*gamma(1-x)*sinpi(x)", -2.75, -2.25, PI / 2},
        {"lgamma(x)", 0, 1, logl(2 * PI) / 2},
        {"lgamma(x)", 30, 31, logl(2 * PI) / 2 + 30 * logl(30) - 30},
        {"exp1(x)^2", 0, INFINITY, 2 * logl(2)},
        {"expi(x)*exp(-3*x)", 0, INFINITY, -logl(2) / 3},
        {"expi(x)*x", -INFINITY, 0, 0.5},
        {"sinint(5*x)*exp(-x)", 0, INFINITY, atanl(5)},
        {"cosint(5*x)*exp(-x)", 0, INFINITY, -logl(1 + 1 / 25.0L) / 2},
        {"ellipk(x^2)", 0, 1, 1.83193118835443803011L},
        {"airyai(x)*exp(x)", -INFINITY, INFINITY, expl(1 / 3.0L)},
        {"legendre(12,x)^2", -1, 1, 2 / 25.0L},
        {"chebyshevt(5,x)^2/sqrt(1-x^2)", -1, 1, PI / 2},
        {"hermite(6,x)^2*exp(-x^2)", -INFINITY, INFINITY, 64 * 720 * root},
        {"laguerre(4,x)^2*exp(-x)", 0, INFINITY, 1},
        {"real(wofz(x+0.5i))*exp(-x^2)", -INFINITY, INFINITY,
         sqrtl(PI / 2) * expl(0.125) * erfcl(sqrtl(0.125))},
        {"fresnelc(x)*cos(pi/2*x^2)-fresnelc(x)*cospi(x^2/2)+expit(x)", -3, 3, 3},
        {"beta(x,1)", 1, 5, logl(5)},
        {"ellipe(x)", 0, 1, 4 / 3.0L},
    };
    expect_rigorous(cases, COUNT(cases));
}
END_TEST

SUITE(special_integrals, bessel_functions_are_rigorous, other_functions_are_rigorous)
