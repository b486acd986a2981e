/* K = 1/(d - i offset) = (d + i offset)/r^2. */
#include "kernel.h"

static filon_complex factor(const filon_problem *problem, double d, twofold_real r)
{
    return (filon_complex){d / r.hi, problem->offset / r.hi};
}

/* A polynomial of degree n is about constant within 1/n of the width from alpha, where the two
 * sides cancel, and the rest gives 2 log n. This is that, and pi for a wave, at degree 256. */
static const double PRINCIPAL_VALUE = 16;

/* Near an end, what does not cancel is the logarithm of the distance to it. A finite part has that
 * of the unit of length. */
static double mean(const filon_problem *piece)
{
    if (filon_least_radius(piece) > 0)
        return filon_mean_power(piece, 1, -1);
    double width = fabs(piece->b - piece->a);
    double gap = fmin(fabs(piece->a - piece->alpha), fabs(piece->b - piece->alpha));
    return (PRINCIPAL_VALUE + fabs(log(width) - (gap > 0 ? log(gap) : 0))) / width;
}

const kernel_row filon_cauchy_kernel = {
    .name = "cauchy",
    .fields = FILON_FIELD_ALPHA | FILON_FIELD_OFFSET,
    .recurrence = POLE_RECURRENCE,
    .order = -1,
    .odd_pole = true,
    .factor = factor,
    .mean = mean,
};
