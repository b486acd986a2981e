/* K = log((x - alpha)^2). */
#include "kernel.h"

static kernel_wave at(const filon_problem *problem, twofold_real d)
{
    (void)problem;
    return (kernel_wave){.amplitude = {2 * (log(fabs(d.hi)) + d.lo / d.hi), 0}};
}

/* K is its value at the far end plus 2 log(|d|/far), whose mean is under 3.4 in size, and
 * falls with the width once alpha is outside. */
static double mean(const filon_problem *piece)
{
    double far = fmax(fabs(piece->a - piece->alpha), fabs(piece->b - piece->alpha));
    return 2 * fabs(log(far)) + 3.4 * fmin(1, fabs(piece->b - piece->a) / far);
}

const kernel_row filon_log_kernel = {
    .name = "log", .has_point = true, .recurrence = LOGARITHMIC_RECURRENCE, .at = at, .mean = mean};
