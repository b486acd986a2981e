/* What the table of functions needs and no library has, in doubles and in wide precision. Each
 * passes a NaN on. */
#ifndef FILON_FORMULA_ELEMENTARY_H
#define FILON_FORMULA_ELEMENTARY_H

#include "base/parts.h"
#include "functions.h"

static inline double sign(double u)
{
    return u > 0 ? 1 : u < 0 ? -1 : u;
}

static inline wide sign_wide(wide u)
{
    return u > 0 ? 1 : u < 0 ? -1 : u;
}

static inline double positive(double u)
{
    return u > 0 ? 1 : u <= 0 ? 0 : u;
}

static inline wide positive_wide(wide u)
{
    return u > 0 ? 1 : u <= 0 ? 0 : u;
}

/* u less the nearest whole number is exact, so whole numbers give exactly 0. */
static inline double sin_pi(double u)
{
    double n = round(u);
    return (fmod(n, 2) == 0 ? 1 : -1) * sin(M_PI * (u - n)) + 0.0;
}

static inline wide sin_pi_wide(wide u)
{
    wide n = WIDE(round)(u);
    return (WIDE(fmod)(n, 2) == 0 ? 1 : -1) * WIDE(sin)(WIDE_PI * (u - n)) + 0;
}

static inline double cos_pi(double u)
{
    return sin_pi(0.5 - fmod(fabs(u), 2));
}

static inline wide cos_pi_wide(wide u)
{
    return sin_pi_wide(0.5 - WIDE(fmod)(WIDE(fabs)(u), 2));
}

static inline double sinc(double u)
{
    return fabs(u) < 1e-20 ? 1 : sin_pi(u) / (M_PI * u);
}

static inline wide sinc_wide(wide u)
{
    return WIDE(fabs)(u) < 1e-20 ? 1 : sin_pi_wide(u) / (WIDE_PI * u);
}

static inline double over_gamma(double u)
{
    return u <= 0 && u == floor(u) ? 0 : 1 / tgamma(u);
}

static inline wide over_gamma_wide(wide u)
{
    return u <= 0 && u == WIDE(floor)(u) ? 0 : 1 / WIDE(tgamma)(u);
}

/* Plain lgamma writes to a global. */
static inline double log_gamma(double u)
{
    return lgamma_r(u, &(int){0});
}

static inline wide log_gamma_wide(wide u)
{
    return wide_lgamma_r(u, &(int){0});
}

static inline double complex modulus(double complex z)
{
    return cabs(z);
}

static inline double complex real_part(double complex z)
{
    return isnan(cimag(z)) ? NAN : creal(z);
}

static inline wide_complex real_part_wide(wide_complex z)
{
    return (wide_complex){isnan((double)z.im) ? z.im : z.re, 0};
}

static inline double complex imaginary_part(double complex z)
{
    return isnan(creal(z)) ? NAN : cimag(z);
}

static inline wide_complex imaginary_part_wide(wide_complex z)
{
    return (wide_complex){isnan((double)z.re) ? z.re : z.im, 0};
}

static inline wide_complex conjugate_wide(wide_complex z)
{
    return (wide_complex){z.re, -z.im};
}

#define IN_DOUBLES(name)                                                         \
    static inline double complex name(double complex z)                          \
    {                                                                            \
        special_complex y = filon_##name((special_complex){creal(z), cimag(z)}); \
        return complex_of((double)y.re, (double)y.im);                           \
    }
IN_DOUBLES(complex_gamma)
IN_DOUBLES(complex_erf)
IN_DOUBLES(complex_erfc)
IN_DOUBLES(complex_erfcx)

/* The amplitudes that have no order. */
static inline special_complex airy_amplitude(long double order, long double x)
{
    (void)order;
    return filon_airy_amplitude(x);
}

static inline special_complex sici_amplitude(long double order, long double x)
{
    (void)order;
    return filon_sici_amplitude(x);
}

static inline special_complex unit_wave(long double order, long double x)
{
    (void)order;
    return (special_complex){cosl(x), sinl(x)};
}

#endif
