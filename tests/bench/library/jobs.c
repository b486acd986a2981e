/* The everyday jobs: each as a user types it, and compiled for GSL. */
#include "jobs.h"

#include <complex.h>
#include <gsl/gsl_sf_bessel.h>
#include <math.h>

#define COMPILED(name, value)                        \
    static double name(double x, void *parameter)    \
    {                                                \
        const double c = *(const double *)parameter; \
        (void)c;                                     \
        return value;                                \
    }

/* The logarithm of the characteristic function in Heston's model of volatility. */
static double complex heston_exponent(double x)
{
    double complex u = x - 0.5 * I, s = 1.5 + 0.35 * I * u;
    double complex d = csqrt(s * s + 0.25 * u * (u + I));
    double complex g = (s - d) / (s + d), decay = cexp(-d), rest = 1 - g * decay;
    return 0.24 * (s - d - 2 * clog(rest / (1 - g))) + 0.16 * (s - d) * (1 - decay) / rest;
}

/* A plane wave at the height 0.5, in a medium with the wavenumber 5 + 0.01i. */
static double plane_wave(double x)
{
    const double complex k = 5 + 0.01 * I, z = csqrt(k * k - x * x);
    return -cimag(cexp(0.5 * I * z) / z);
}

/* clang-format off */
COMPILED(bell, exp(-c * x * x))
COMPILED(distance, 1 / sqrt(0.7 + 0.3 * (1 + x) * (1 + x) * (1 + x)))
COMPILED(debye, x * x * x / expm1(x))
COMPILED(elliptic, 1 / sqrt((1 - c * x * x) * (1 + x)))
COMPILED(fermi, sqrt(x) / (exp(x - c) + 1))
COMPILED(euler, exp(-x) * pow(x, c - 1))
COMPILED(voigt, exp(-x * x) / (1e-4 + (x - c) * (x - c)))
COMPILED(hilbert, exp(-x * x))
COMPILED(fourier, 1 / (x * x + 1))
COMPILED(stable, exp(-pow(x, 1.5)))
COMPILED(heston, creal(cexp(heston_exponent(x) + I * (x * log(100 / c)))) / (0.25 + x * x))
COMPILED(hankel, j0(c * x) * exp(-x) / (1 + x))
COMPILED(hankel_nu, gsl_sf_bessel_Jnu(2.3, c * x) * exp(-x))
COMPILED(spherical, gsl_sf_bessel_jl(10, c * x) * exp(-x) * sqrt(x))
COMPILED(sommerfeld, x * j0(c * x) * plane_wave(x))
COMPILED(chirp, exp(x) * cos(c * x * x))

#define HELPER(name, formula) {name, formula, NULL, 0}

const job JOBS[] = {
    {"bell", "exp(-c*x^2)", 0, 1, 0.5, 5, GAUSS_21, .compiled = bell},
    {"distance", "1/sqrt(0.3*(1+x)^3+0.7)", 0, NAN, 0.01, 10, GAUSS_21, .compiled = distance},
    {"debye", "x^3/(exp(x)-1)", 0, NAN, 0.1, 50, GAUSS_21, .compiled = debye},
    {"elliptic", "1/sqrt((1-x^2)*(1-c*x^2))", 0, 1, 0.05, 0.99, ROOT_AT_END, .compiled = elliptic},
    {"fermi", "sqrt(x)/(1+exp(x-c))", 0, INFINITY, 0.5, 30, HALF_LINE, .compiled = fermi},
    {"euler", "x^(c-1)*exp(-x)", 0, INFINITY, 0.3, 6, HALF_LINE, .compiled = euler},
    {"voigt", "exp(-x^2)/((x-c)^2+1e-4)", -INFINITY, INFINITY, 0.01, 4, PEAK_AT_C, voigt, .reach = 7},
    {"hilbert", "exp(-x^2)", -INFINITY, INFINITY, 0.01, 5, POLE_AT_C, hilbert, .reach = 7},
    {"fourier", "cos(c*x)/(1+x^2)", 0, INFINITY, 0.01, 5, COSINE, .compiled = fourier},
    {"stable", "exp(-x^1.5)*cos(c*x)", 0, INFINITY, 0.1, 20, COSINE, .compiled = stable},
    {"heston", "real(exp(i*x*log(100/c)+0.24*(s-d-2*log((1-g*exp(-d))/(1-g)))"
               "+0.16*(s-d)*(1-exp(-d))/(1-g*exp(-d))))/(x^2+0.25)",
     0, INFINITY, 60, 140, HALF_LINE, heston,
     .helpers = {HELPER("u", "x-0.5i"), HELPER("s", "1.5+0.35i*u"),
                 HELPER("d", "sqrt(s^2+0.25*(i*u+u^2))"), HELPER("g", "(s-d)/(s+d)")}},
    {"hankel", "exp(-x)*besselj(0,c*x)/(1+x)", 0, INFINITY, 0.01, 100, GAUSS_61, hankel, .reach = 25},
    {"hankel_nu", "exp(-x)*besselj(2.3,c*x)", 0, INFINITY, 0.1, 100, GAUSS_61, hankel_nu, .reach = 30},
    {"spherical", "exp(-x)*spherical_jn(10,c*x)*sqrt(x)", 0, INFINITY, 1, 100, GAUSS_61, spherical,
     .reach = 40},
    {"sommerfeld", "real(i*x*j0(c*x)*exp(0.5i*z)/z)", 0, INFINITY, 0.1, 30, GAUSS_61, sommerfeld, 55,
     {HELPER("z", "sqrt((5+0.01i)^2-x^2)")}},
    {"chirp", "cos(c*x^2)*exp(x)", -1, 1, 10, 1e4, GAUSS_61, .compiled = chirp},
};
/* clang-format on */
const job *const JOBS_END = JOBS + sizeof JOBS / sizeof *JOBS;
