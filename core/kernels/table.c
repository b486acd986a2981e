/* The table of kernels, in the order of filon_kernel, and the questions that it answers. */
#include "kernel.h"

#include <string.h>

extern const kernel_row filon_log_kernel, filon_none_kernel, filon_cauchy_kernel,
    filon_power_kernel, filon_h0_kernel, filon_h1_over_r_kernel;

const kernel_row *const filon_kernel_table[KERNEL_COUNT] = {
    [FILON_KERNEL_LOG] = &filon_log_kernel,
    [FILON_KERNEL_NONE] = &filon_none_kernel,
    [FILON_KERNEL_CAUCHY] = &filon_cauchy_kernel,
    [FILON_KERNEL_POWER] = &filon_power_kernel,
    [FILON_KERNEL_H0] = &filon_h0_kernel,
    [FILON_KERNEL_H1_OVER_R] = &filon_h1_over_r_kernel,
};

const char *filon_kernel_name(filon_kernel kernel)
{
    return (unsigned)kernel < KERNEL_COUNT ? filon_kernel_table[kernel]->name : NULL;
}

filon_status filon_kernel_from_name(const char *name, filon_kernel *kernel)
{
    for (int i = 0; name && kernel && i < KERNEL_COUNT; i++)
        if (strcmp(name, filon_kernel_table[i]->name) == 0) {
            *kernel = (filon_kernel)i;
            return FILON_OK;
        }
    return FILON_BAD_ARGUMENT;
}

unsigned filon_kernel_fields(filon_kernel kernel)
{
    return (unsigned)kernel < KERNEL_COUNT ? filon_kernel_table[kernel]->fields : 0;
}

bool filon_kernel_has_point(const filon_problem *problem)
{
    return kernel_of(problem)->fields & FILON_FIELD_ALPHA;
}

bool filon_kernel_has_pole(const filon_problem *problem)
{
    return kernel_of(problem)->odd_pole && problem->offset == 0;
}

kernel_wave filon_kernel_at(const filon_problem *problem, twofold_real d)
{
    twofold_real r = twofold_hypot(d, problem->offset);
    kernel_wave wave = {.amplitude = kernel_of(problem)->factor(problem, d.hi, r)};
    if (kernel_power(problem) != 0) {
        /* In two halves, since the power alone may be out of range where K is not. */
        double half = pow(r.hi, kernel_power(problem) / 2);
        wave.amplitude.re = wave.amplitude.re * half * half;
        wave.amplitude.im = wave.amplitude.im * half * half;
    }
    if (problem->wavenumber != 0) {
        wave.phase = twofold_product(twofold_of(problem->wavenumber), r);
        wave.slope = problem->wavenumber * (d.hi / r.hi);
    }
    return wave;
}

double filon_kernel_mean(const filon_problem *piece)
{
    return kernel_of(piece)->mean(piece);
}
