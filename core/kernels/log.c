/* K = log(r^2). */
#include "kernel.h"

/* The low part of r keeps the digits where r is close to 1. */
static filon_complex factor(const filon_problem *problem, double d, twofold_real r)
{
    (void)problem, (void)d;
    return (filon_complex){2 * (log(r.hi) + r.lo / r.hi), 0};
}

static filon_complex logarithmic_part(const filon_problem *problem, double r)
{
    (void)problem, (void)r;
    return (filon_complex){2, 0};
}

/* K is its value at the far end plus 2 log(r/far), whose mean is under 3.4 in size, and falls with
 * the width once the point is away. */
static double mean(const filon_problem *piece)
{
    double far = filon_greatest_radius(piece);
    return 2 * fabs(log(far)) + 3.4 * fmin(1, fabs(piece->b - piece->a) / far);
}

const kernel_row filon_log_kernel = {
    .name = "log",
    .fields = FILON_FIELD_ALPHA | FILON_FIELD_OFFSET,
    .recurrence = LOGARITHMIC_RECURRENCE,
    .factor = factor,
    .form = LOG_FACTOR,
    .logarithmic_part = logarithmic_part,
    .mean = mean,
};
