/* The table of kernels, in the order of filon_kernel. */
#include "kernel.h"

extern const kernel_row filon_log_kernel, filon_none_kernel;

const kernel_row *const filon_kernel_table[KERNEL_COUNT] = {
    [FILON_KERNEL_LOG] = &filon_log_kernel,
    [FILON_KERNEL_NONE] = &filon_none_kernel,
};

bool filon_kernel_has_point(const filon_problem *problem)
{
    return kernel_of(problem)->has_point;
}

bool filon_kernel_has_pole(const filon_problem *problem)
{
    (void)problem;
    return false; /* neither kernel has one */
}

kernel_wave filon_kernel_at(const filon_problem *problem, twofold_real d)
{
    return kernel_of(problem)->at(problem, d);
}

double filon_kernel_mean(const filon_problem *piece)
{
    return kernel_of(piece)->mean(piece);
}
