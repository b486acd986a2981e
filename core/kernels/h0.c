/* K = H0(z), the Hankel function of the first kind, with z = wavenumber r. */
#include "kernel.h"
#include "special/special.h"

/* Where the product z would underflow, H0 = 1 + (2i/pi) (log(z/2) + gamma) to every digit. */
static filon_complex factor(const filon_problem *problem, double d, twofold_real r)
{
    static const double GAMMA_LESS_LN2 = -0.11593151565841244881;
    (void)d;
    double z = problem->wavenumber * r.hi;
    if (z >= DBL_MIN)
        return filon_hankel0_amplitude(z);
    return (filon_complex){1, M_2_PI * (log(problem->wavenumber) + log(r.hi) + GAMMA_LESS_LN2)};
}

static filon_complex logarithmic_part(const filon_problem *problem, double r)
{
    return (filon_complex){0, M_2_PI * j0(problem->wavenumber * r)};
}

/* |H0| is under sqrt(2/(pi z)), and up to z = 1 under 1 - (2/pi) log z. The mean of that logarithm
 * is within 1 of its value at the half-width. */
static double mean(const filon_problem *piece)
{
    double r = fmax(filon_least_radius(piece), fabs(piece->b - piece->a) / 2);
    if (piece->wavenumber * r >= 1)
        return sqrt(M_2_PI) * filon_mean_power(piece, piece->wavenumber, -0.5);
    return 1 + M_2_PI * (1 - log(piece->wavenumber) - log(r));
}

const kernel_row filon_h0_kernel = {
    .name = "h0",
    .fields = FILON_FIELD_ALPHA | FILON_FIELD_OFFSET | FILON_FIELD_WAVENUMBER,
    .factor = factor,
    .form = HANKEL0_FACTOR,
    .logarithmic_part = logarithmic_part,
    .mean = mean,
};
