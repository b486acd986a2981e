/* Trials with the logarithmic kernel on [-1, 1]. */
#include "bench.h"

#include <math.h>

double smooth(double x, double c)
{
    (void)c;
    return cos(4 * x) / (x * x + x + 1);
}

static double root(double x, double c)
{
    return sqrt(fabs(x - c));
}

static double root_cubed(double x, double c)
{
    return fabs(x - c) * root(x, c);
}

static trial smooth_trial(const char *row, double k)
{
    trial t = {
        .row = row, .problem = FILON_PROBLEM(0.3, k), .tolerance = 1e-12, .f = smooth, .N = 48};
    t.data = samples_of(&t);
    label(&t, "k = %g", k);
    return t;
}

static void enter_smooth(void)
{
    const filon_formula *formula = formula_of("cos(4*x)/(x^2+x+1)", NULL, 0);
    for (int decade = 0; decade <= 9; decade++) {
        trial t = smooth_trial("smooth", pow(10, decade));
        label(&t, "k = 1e%d", decade);
        t.formula = formula;
        enter("fixed", by_fixed_rule, t);
        enter("samples", by_samples, t);
        enter("callback", by_callback, t);
        enter("formula", by_formula, t);
        enter_with_least_table("QAWO", logarithms_by_qawo, t);
        if (decade <= 4)
            enter("QAWS", logarithm_by_qaws, t);
    }
}

/* Filon is asked for two digits more, so that its error is no worse. */
static void enter_rough(void)
{
    for (int i = 0; i < 4; i++) {
        trial t = {.row = "rough",
                   .problem = FILON_PROBLEM(0, 1e5),
                   .tolerance = 1e-12,
                   .f = i % 2 ? root_cubed : root,
                   .c = i < 2 ? -1 : -0.5};
        label(&t, "abs(x + %g)^%g", -t.c, 0.5 + i % 2);
        t.formula = formula_of(t.label, NULL, 0);
        enter("callback", by_callback, t);
        enter("formula", by_formula, t);
        t.tolerance = 1e-10;
        enter_with_least_table("QAWO", logarithms_by_qawo, t);
    }
}

static void enter_kinks(void)
{
    trial t = {.row = "kinks",
               .label = "abs(x-c)^0.5",
               .problem = FILON_PROBLEM(0, 1e5),
               .tolerance = 1e-10,
               .f = root,
               .items = 65};
    t.list = even_steps(-0.83, 0.94, t.items);
    t.formula = formula_of(t.label, t.list, t.items);
    enter("batch", batch_of_formulas, t);
    enter_with_least_table("QAWO", logarithms_by_qawo, checked_part(t));
}

/* The same items, each by a call of its own. */
static void one_by_one(trial *t)
{
    for (size_t i = 0; i < t->items; i++) {
        trial single = *t;
        single.problem.k = t->list[i];
        by_samples(&single);
        t->values[i] = single.values[0];
    }
}

static void enter_frequencies(const char *row, double lowest, double highest)
{
    trial t = smooth_trial(row, 0);
    label(&t, "k from %g to %g", lowest, highest);
    t.items = 10001;
    t.list = even_ratios(lowest, highest, t.items);
    enter("batch", batch_over_k, t);
    enter("samples", one_by_one, checked_part(t));
}

void enter_logarithms(void)
{
    enter_smooth();
    enter_rough();
    enter_kinks();
    enter_frequencies("low", 1, 40);
    enter_frequencies("high", 1e3, 1e6);
}
