/* K = 1. */
#include "kernel.h"

static kernel_wave at(const filon_problem *problem, twofold_real d)
{
    (void)problem, (void)d;
    return (kernel_wave){.amplitude = {1, 0}};
}

static double mean(const filon_problem *piece)
{
    (void)piece;
    return 1;
}

const kernel_row filon_none_kernel = {
    .name = "none", .recurrence = PLAIN_RECURRENCE, .at = at, .mean = mean};
