/* Trials where the wave is in the kernel, or in f. */
#include "bench.h"

#include <math.h>

double exponential(double x, double c)
{
    (void)c;
    return exp(x);
}

/* k equals the wavenumber, so the phase stands still on one side of alpha. */
static trial hankel_trial(const char *row, int decade)
{
    trial t = {.row = row,
               .problem = FILON_PROBLEM(0, pow(10, decade)),
               .tolerance = 1e-10,
               .f = exponential,
               .N = 16,
               .items = 257};
    t.problem.a = 0;
    t.problem.kernel = FILON_KERNEL_H0;
    t.problem.wavenumber = t.problem.k;
    t.list = even_steps(0.013, 0.991, t.items);
    t.data = samples_of(&t);
    label(&t, "k = 1e%d", decade);
    return t;
}

void enter_waves(void)
{
    trial t = hankel_trial("hankel", 4);
    enter("batch", batch_over_alpha, t);
    enter("QAGS", hankels_by_qags, checked_part(t));
    for (int decade = 3; decade <= 9; decade += 6)
        enter("batch", batch_over_alpha, hankel_trial("hankel", decade));

    for (int decade = 3; decade <= 9; decade += 6) {
        t = (trial){.row = "chirp",
                    .problem = FILON_PROBLEM(0, 0),
                    .tolerance = 1e-12,
                    .c = pow(10, decade)};
        t.problem.kernel = FILON_KERNEL_NONE;
        t.formula = formula_of("cos(c*x^2)*exp(x)", &t.c, 1);
        label(&t, "w = 1e%d", decade);
        enter("formula", by_formula, t);
    }
}
