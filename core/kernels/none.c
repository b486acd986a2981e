/* K = 1. */
#include "kernel.h"

static filon_complex factor(const filon_problem *problem, double d, twofold_real r)
{
    (void)problem, (void)d, (void)r;
    return (filon_complex){1, 0};
}

static double mean(const filon_problem *piece)
{
    (void)piece;
    return 1;
}

const kernel_row filon_none_kernel = {
    .name = "none",
    .recurrence = PLAIN_RECURRENCE,
    .factor = factor,
    .form = UNIT_FACTOR,
    .mean = mean,
};
