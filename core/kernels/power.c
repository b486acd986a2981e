/* K = r^exponent. */
#include "kernel.h"

static filon_complex factor(const filon_problem *problem, double d, twofold_real r)
{
    (void)problem, (void)d, (void)r;
    return (filon_complex){1, 0};
}

static double mean(const filon_problem *piece)
{
    return filon_mean_power(piece, 1, piece->exponent);
}

const kernel_row filon_power_kernel = {
    .name = "power",
    .fields = FILON_FIELD_ALPHA | FILON_FIELD_OFFSET | FILON_FIELD_EXPONENT,
    .factor = factor,
    .form = UNIT_FACTOR,
    .mean = mean,
};
