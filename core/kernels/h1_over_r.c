/* K = H1(z)/r, with the Hankel function of the first kind and z = wavenumber r. */
#include "kernel.h"
#include "special/special.h"

/* r H1(z) exp(-iz). Where the product z would underflow, H1 = -2i/(pi z) to every digit. */
static filon_complex factor(const filon_problem *problem, double d, twofold_real r)
{
    (void)d;
    double z = problem->wavenumber * r.hi;
    if (z < DBL_MIN)
        return (filon_complex){0, -M_2_PI / problem->wavenumber};
    filon_complex amplitude = filon_hankel1_amplitude(z);
    return (filon_complex){r.hi * amplitude.re, r.hi * amplitude.im};
}

/* |H1| is under the sum of its two limits, 2/(pi z) + sqrt(2/(pi z)). */
static double mean(const filon_problem *piece)
{
    /* The scales take in the powers of the wavenumber, which may be out of range by themselves. */
    double w = piece->wavenumber;
    return M_2_PI * filon_mean_power(piece, sqrt(w), -2) +
           sqrt(M_2_PI) * filon_mean_power(piece, cbrt(w), -1.5);
}

const kernel_row filon_h1_over_r_kernel = {
    .name = "h1_over_r",
    .fields = FILON_FIELD_ALPHA | FILON_FIELD_OFFSET | FILON_FIELD_WAVENUMBER,
    .order = -2,
    .factor = factor,
    .form = HANKEL1_FACTOR,
    .mean = mean,
};
