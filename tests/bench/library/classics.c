/* Trials of a callback, where QUADPACK has a routine of its own. The everyday jobs have such
 * formulas, but for `ends`. The peer computes the real part alone, and only that is checked.
 * exact_values.py knows the integrals by their labels. */
#include "bench.h"

#include <gsl/gsl_integration.h>
#include <math.h>

#define FUNCTION(name, value)              \
    static double name(double x, double c) \
    {                                      \
        (void)c;                           \
        return value;                      \
    }

FUNCTION(runge, 1 / (1 + 25 * x * x))
FUNCTION(lorentzian, 1 / (1 + x * x))
FUNCTION(gaussian, exp(-(x *x)))
FUNCTION(decay, exp(-x))
FUNCTION(decay_with_logarithm, exp(-x) * log(x))
FUNCTION(slow_decay, 1 / ((1 + x) * sqrt(1 + x)))
FUNCTION(inverse_root, x > 0 ? 1 / sqrt(x) : 0) /* QAWF samples the end */

typedef struct {
    const char *formula;
    double (*f)(double x, double c);
    double a, b, k;
} integral;

static trial trial_of(const char *row, const integral *i)
{
    trial t = {.row = row, .problem = FILON_PROBLEM(0, i->k), .tolerance = 1e-10, .f = i->f};
    t.problem.kernel = FILON_KERNEL_NONE;
    t.problem.a = i->a;
    t.problem.b = i->b;
    label(&t, i->k ? "%s on [%g, %g], k = %g" : "%s on [%g, %g]", i->formula, i->a, i->b, i->k);
    return t;
}

static void enter_fourier(const integral *i)
{
    trial t = trial_of("fourier", i), ours = t;
    enter("callback", by_callback, t);
    if (is_wanted(&t, "QAWF"))
        by_callback(&ours);
    t.tolerance *= hypot(ours.values[0].re, ours.values[0].im);
    enter_with_least_table("QAWF", by_qawf, t);
}

static void enter_infinite(const integral *i)
{
    trial t = trial_of("infinite", i);
    enter("callback", by_callback, t);
    enter("QAGI", by_qagi, t);
}

static void enter_pole(const integral *i)
{
    trial t = trial_of("pole", i);
    t.problem.kernel = FILON_KERNEL_CAUCHY;
    t.problem.alpha = 0.3;
    enter("callback", by_callback, t);
    enter("QAWC", by_qawc, t);
}

static void enter_ends(const integral *i)
{
    trial t = trial_of("ends", i);
    t.problem.ends[0] = -0.5;
    t.problem.ends[1] = 0.25;
    t.data = gsl_integration_qaws_table_alloc(t.problem.ends[0], t.problem.ends[1], 0, 0);
    enter("callback", by_callback, t);
    t.formula = formula_of(i->formula, NULL, 0);
    enter("formula", by_formula, t);
    enter("QAWS", by_qaws, t);
}

static void enter_plain(const integral *i)
{
    trial t = trial_of("plain", i);
    enter("callback", by_callback, t);
    enter_with_best_rule("QAG", by_qag, t);
}

void enter_classics(void)
{
    static const struct {
        void (*enter)(const integral *);
        integral integral;
    } all[] = {
        {enter_fourier, {"1/(1+x^2)", lorentzian, 0, INFINITY, 1}},
        {enter_fourier, {"exp(-x)", decay, 0, INFINITY, 10}},
        {enter_fourier, {"1/sqrt(x)", inverse_root, 0, INFINITY, 1}},
        {enter_fourier, {"(1+x)^-1.5", slow_decay, 0, INFINITY, 100}},
        {enter_infinite, {"exp(-x^2)", gaussian, -INFINITY, INFINITY, 0}},
        {enter_infinite, {"1/(1+x^2)", lorentzian, 0, INFINITY, 0}},
        {enter_infinite, {"exp(-x)*log(x)", decay_with_logarithm, 0, INFINITY, 0}},
        {enter_infinite, {"(1+x)^-1.5", slow_decay, 0, INFINITY, 0}},
        {enter_pole, {"exp(x)", exponential, -1, 1, 0}},
        {enter_pole, {"1/(1+25*x^2)", runge, -1, 1, 0}},
        {enter_pole, {"exp(x)", exponential, -1, 1, 100}},
        {enter_ends, {"exp(x)", exponential, -1, 1, 0}},
        {enter_ends, {"1/(1+25*x^2)", runge, -1, 1, 0}},
        {enter_ends, {"exp(x)", exponential, -1, 1, 100}},
        {enter_plain, {"exp(x)", exponential, -1, 1, 0}},
        {enter_plain, {"cos(4*x)/(x^2+x+1)", smooth, -1, 1, 0}},
        {enter_plain, {"1/(1+25*x^2)", runge, -1, 1, 0}},
        {enter_plain, {"exp(-x^2)", gaussian, 0, 10, 0}},
    };
    for (size_t i = 0; i < sizeof all / sizeof *all; i++)
        all[i].enter(&all[i].integral);
}
