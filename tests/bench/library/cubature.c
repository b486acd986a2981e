/* Trials in two and three variables at rtol 1e-8, beside both routines of libcubature. Filon's time
 * includes the parsing. A trial's c is the exact value.
 *
 * The six families are those of A. Genz, "Testing multidimensional integration routines" (1984). */
#include "bench.h"

#include <complex.h>
#include <cubature.h>
#include <math.h>

enum { MOST_VARIABLES = 3, MOST_EVALUATIONS = 10000000 /* of the peer */ };

/* Genz's a and u, which the formulas know as a, b, c and p, q, r. */
static const double A[] = {4.3, 3.1, 2.4}, U[] = {0.37, 0.61, 0.48};

typedef enum { UNIT, HALF_LINE, LINE } range;

typedef struct {
    const char *row, *name, *formula;
    unsigned variables;
    range range; /* of each */
    double (*f)(unsigned n, const double *x);
    double exact;
} integral;

/* ---- Genz's families ---- */

#define FOLD(name, start, step, end)                           \
    static double name(unsigned n, const double *x)            \
    {                                                          \
        double s = start;                                      \
        for (unsigned j = 0; j < n && j < MOST_VARIABLES; j++) \
            s = step;                                          \
        return end;                                            \
    }

/* clang-format off */
FOLD(oscillatory, 2 * M_PI * U[0], s + A[j] * x[j], cos(s))
FOLD(product_peak, 1, s * (1 / (A[j] * A[j]) + (x[j] - U[j]) * (x[j] - U[j])), 1 / s)
FOLD(corner_peak, 1, s + A[j] * x[j], 1 / (s * s * s * (n == 3 ? s : 1)))
FOLD(gaussian, 0, s + A[j] * A[j] * (x[j] - U[j]) * (x[j] - U[j]), exp(-s))
FOLD(continuous, 0, s + A[j] * fabs(x[j] - U[j]), exp(-s))
FOLD(discontinuous, 0, s + A[j] * x[j], x[0] < U[0] && x[1] < U[1] ? exp(s) : 0)
FOLD(squares, 0, s + x[j] * x[j], s)
/* clang-format on */

static double corner_integral(unsigned n)
{
    double sum = 0;
    for (unsigned corner = 0; corner < 1U << n; corner++) {
        double height = 1, weight = 1;
        for (unsigned j = 0; j < n; j++) {
            height += corner >> j & 1 ? A[j] : 0;
            weight *= (corner >> j & 1 ? -1 : 1) / (A[j] * (j + 1));
        }
        sum += weight / height;
    }
    return sum;
}

/* The other five are products of integrals in one variable. */
static double genz_integral(const integral *i)
{
    double complex product = i->f == oscillatory ? cexp(2 * M_PI * I * U[0]) : 1;
    for (unsigned j = 0; j < i->variables && j < MOST_VARIABLES; j++) {
        double a = A[j], left = a * U[j], right = a - left;
        product *= i->f == oscillatory    ? (cexp(I * a) - 1) / (I * a)
                   : i->f == product_peak ? a * (atan(left) + atan(right))
                   : i->f == gaussian     ? (erf(left) + erf(right)) / (a * M_2_SQRTPI)
                   : i->f == continuous   ? (2 - exp(-left) - exp(-right)) / a
                                          : expm1(j < 2 ? left : a) / a;
    }
    return i->f == corner_peak ? corner_integral(i->variables) : creal(product);
}

#define GENZ(row, name, f, in_two, in_three) \
    {row, name, in_two, 2, UNIT, f, NAN},    \
    {                                        \
        row, name, in_three, 3, UNIT, f, NAN \
    }

/* ---- Singular and unbounded integrals ---- */

#define FUNCTION(name, value)                       \
    static double name(unsigned n, const double *x) \
    {                                               \
        (void)n;                                    \
        return value;                               \
    }

/* clang-format off */
FUNCTION(diagonal, log(fabs(x[0] - x[1])))
FUNCTION(potential, 1 / sqrt(squares(n, x)))
FUNCTION(basel, 1 / (1 - x[0] * x[1]))
FUNCTION(disc, squares(n, x) < 0.64)
FUNCTION(correlated, exp(-squares(n, x) - x[0] * x[1]))
FUNCTION(slow_tail, pow(1 + squares(n, x), -1.25))
FUNCTION(decay_by_root, exp(-x[0] - x[1]) / sqrt(x[0] + x[1]))
FUNCTION(orbital, exp(-sqrt(squares(n, x))))

static const integral INTEGRALS[] = {
    GENZ("regular", "oscillatory", oscillatory, "cos(2*pi*p+a*x+b*y)", "cos(2*pi*p+a*x+b*y+c*z)"),
    GENZ("regular", "product peak", product_peak, "1/((a^-2+(x-p)^2)*(b^-2+(y-q)^2))",
         "1/((a^-2+(x-p)^2)*(b^-2+(y-q)^2)*(c^-2+(z-r)^2))"),
    GENZ("regular", "corner peak", corner_peak, "(1+a*x+b*y)^-3", "(1+a*x+b*y+c*z)^-4"),
    GENZ("regular", "Gaussian", gaussian, "exp(-a^2*(x-p)^2-b^2*(y-q)^2)",
         "exp(-a^2*(x-p)^2-b^2*(y-q)^2-c^2*(z-r)^2)"),
    GENZ("singular", "continuous", continuous, "exp(-a*abs(x-p)-b*abs(y-q))",
         "exp(-a*abs(x-p)-b*abs(y-q)-c*abs(z-r))"),
    GENZ("singular", "discontinuous", discontinuous, "(x<p)*(y<q)*exp(a*x+b*y)",
         "(x<p)*(y<q)*exp(a*x+b*y+c*z)"),
    {"singular", NULL, "log(abs(x-y))", 2, UNIT, diagonal, -1.5},
    {"singular", NULL, "1/sqrt(x^2+y^2)", 2, UNIT, potential, 1.7627471740390861 /* 2 asinh(1) */},
    {"singular", NULL, "1/(1-x*y)", 2, UNIT, basel, M_PI * M_PI / 6},
    {"singular", NULL, "hypot(x,y)<0.8", 2, UNIT, disc, 0.16 * M_PI},
    {"singular", NULL, "1/sqrt(x^2+y^2+z^2)", 3, UNIT, potential,
     1.1900386819897768 /* 1.5 acosh(2) - pi/4 */},
    {"unbounded", NULL, "exp(-x^2-x*y-y^2)", 2, LINE, correlated, 3.6275987284684357 /* 2 pi/sqrt(3) */},
    {"unbounded", NULL, "(1+x^2+y^2)^-1.25", 2, LINE, slow_tail, 4 * M_PI},
    {"unbounded", NULL, "exp(-x-y)/sqrt(x+y)", 2, HALF_LINE, decay_by_root, 1 / M_2_SQRTPI},
    {"unbounded", NULL, "exp(-sqrt(x^2+y^2+z^2))", 3, HALF_LINE, orbital, M_PI},
};
/* clang-format on */

/* ---- The calls ---- */

/* An infinite range is mapped as libcubature's manual advises. pcubature samples the boundary, so a
 * value that is not finite counts as 0. */
static int mapped(unsigned n, const double *u, void *context, unsigned outputs, double *out)
{
    (void)outputs;
    trial *t = context;
    const integral *i = t->job;
    double x[MOST_VARIABLES], weight = 1;
    for (unsigned j = 0; j < n && i->range != UNIT; j++) {
        double scale = 1 / (1 - (i->range == LINE ? u[j] * u[j] : u[j]));
        x[j] = u[j] * scale;
        weight *= scale * scale * (i->range == LINE ? 1 + u[j] * u[j] : 1);
    }
    double value = weight * i->f(n, i->range == UNIT ? u : x);
    *out = isfinite(value) ? value : 0;
    t->evaluations++;
    return 0;
}

static void by_cubature(trial *t)
{
    const integral *i = t->job;
    double least = i->range == LINE ? -1 : 0, *value = &t->values[0].re, estimate = INFINITY;
    const double low[] = {least, least, least}, high[] = {1, 1, 1};
    int failed = (t->setting ? pcubature : hcubature)(1, mapped, t, i->variables, low, high,
                                                      MOST_EVALUATIONS, 0, t->tolerance,
                                                      ERROR_INDIVIDUAL, value, &estimate);
    t->warning = failed || !(estimate <= t->tolerance * fabs(*value));
}

static void parse_and_integrate(trial *t)
{
    static const char *const OVER[][2] = {
        [UNIT] = {"x=0..1; y=0..1", "x=0..1; y=0..1; z=0..1"},
        [HALF_LINE] = {"x=0..inf; y=0..inf", "x=0..inf; y=0..inf; z=0..inf"},
        [LINE] = {"x=-inf..inf; y=-inf..inf", "x=-inf..inf; y=-inf..inf; z=-inf..inf"}};
    static const filon_parameter PARAMETERS[] = {{"a", NULL, A, 1},     {"b", NULL, A + 1, 1},
                                                 {"c", NULL, A + 2, 1}, {"p", NULL, U, 1},
                                                 {"q", NULL, U + 1, 1}, {"r", NULL, U + 2, 1}};
    const integral *i = t->job;
    filon_formula *formula;
    require(filon_formula_create_over(i->formula, OVER[i->range][i->variables - 2], PARAMETERS,
                                      i->name ? 6 : 0, &formula, NULL));
    t->formula = formula;
    by_formula(t);
    filon_formula_free(formula);
}

void enter_cubature(void)
{
    static const char *const RANGES[] = {"[0, 1]", "[0, inf]", "[-inf, inf]"};
    for (const integral *i = INTEGRALS; i < INTEGRALS + sizeof INTEGRALS / sizeof *i; i++) {
        trial t = {.row = i->row, .problem = FILON_PROBLEM(0, 0), .tolerance = 1e-8, .job = i};
        t.problem.kernel = FILON_KERNEL_NONE;
        t.c = i->name ? genz_integral(i) : i->exact;
        label(&t, i->name ? "Genz's %s on %s^%u" : "`%s` on %s^%u", i->name ? i->name : i->formula,
              RANGES[i->range], i->variables);
        enter("formula", parse_and_integrate, t);
        enter("hcubature", by_cubature, t);
        t.setting = 1;
        enter("pcubature", by_cubature, t);
    }
}
