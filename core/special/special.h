/* Special functions, for formulas and kernels alike.
 *
 * All are thread-safe, and take at most some 30 microseconds, whatever the argument. None aborts,
 * throws, prints or allocates. Outside its real domain a function is NaN, at a pole or on overflow
 * an infinity, and on underflow 0. Where a pole has two signs, it gets the one on its right. Past a
 * stated limit the result is NaN, never a number with fewer digits. */
#ifndef FILON_SPECIAL_H
#define FILON_SPECIAL_H

#include "filon.h"

#include <float.h>

/* A bound on the relative error, which is relative to the envelope where a function oscillates or
 * changes sign, and to the modulus where it is complex. The worst measured against mpmath is
 * 4e-16, at orders near 2000. It holds for values that a double can hold. Beyond those allow ten
 * times as much, and within a factor 1e20 of the ends of long double, an early 0 or infinity.
 * Where long double is only a double, the figure is scaled from these, and was not measured. */
#define SPECIAL_ERROR (LDBL_MANT_DIG >= 64 ? 1e-15 : 2e-12)

typedef struct {
    long double re, im;
} special_complex;

/* Any real order up to this size, at any x. Larger orders are NaN for
 * |order| / 4 < |x| < order^2 / SPECIAL_MAX_ORDER. */
enum { SPECIAL_MAX_ORDER = 2000 };

/* J and I take a negative x if the order is whole. */
long double filon_bessel_j(long double order, long double x);
long double filon_bessel_y(long double order, long double x);
long double filon_bessel_i(long double order, long double x);
long double filon_bessel_k(long double order, long double x);
/* I exp(-|x|) and K exp(x). */
long double filon_bessel_i_scaled(long double order, long double x);
long double filon_bessel_k_scaled(long double order, long double x);

/* NaN for finite x < -1e15, where the phase is out of reach. The amplitude has no such limit. */
long double filon_airy_ai(long double x);
long double filon_airy_bi(long double x);

long double filon_digamma(long double x);
/* erfc(x) exp(x^2). */
long double filon_erfcx(long double x);
/* exp(-x^2) times the integral of exp(t^2) from 0 to x. */
long double filon_dawson(long double x);

long double filon_inverse_erf(long double y);
/* The integrals of cos(pi t^2 / 2) and sin(pi t^2 / 2) from 0 to x. */
long double filon_fresnel_c(long double x);
long double filon_fresnel_s(long double x);
/* Where exp(z^2) matters to these, a rounding of z^2 adds to their error. */
special_complex filon_complex_erf(special_complex z);
special_complex filon_complex_erfc(special_complex z);
special_complex filon_complex_erfcx(special_complex z);

/* P, T, the physicists' H, and L. Near the ends of the range where one oscillates, its error grows
 * to the square of the degree times LDBL_EPSILON. A degree that is not a whole number from 0 to
 * SPECIAL_MAX_DEGREE is left to arb.h, on its terms, and is NaN without it. */
enum { SPECIAL_MAX_DEGREE = 5000 };
long double filon_legendre(long double degree, long double x);
long double filon_chebyshev(long double degree, long double x);
long double filon_hermite(long double degree, long double x);
long double filon_laguerre(long double degree, long double x);

/* The complete integrals of the parameter m <= 1, given complement = 1 - m. */
long double filon_elliptic_k(long double complement);
long double filon_elliptic_e(long double complement);

/* Si, Ci (x >= 0), E1 (x >= 0) and Ei. */
long double filon_sine_integral(long double x);
long double filon_cosine_integral(long double x);
long double filon_exponential_integral(long double x);
long double filon_exponential_integral_ei(long double x);

/* Off the real axis the error is SPECIAL_ERROR max(1, |z| / 200), and past |z| = 20000 the result
 * is NaN unless it underflows or overflows. An overflow of unknown phase is (inf, NaN). */
special_complex filon_complex_gamma(special_complex z);

/* Amplitudes: what is left of a wave without its oscillation. */

/* H1(order, x) exp(-ix), for x > 0. */
special_complex filon_hankel_amplitude(long double order, long double x);
/* (Ai(-x) - i Bi(-x)) exp(-i (2/3) x^(3/2)), for x >= 1. */
special_complex filon_airy_amplitude(long double x);
/* (Ci(x) + i (Si(x) - pi/2)) exp(-ix), for x >= 1. */
special_complex filon_sici_amplitude(long double x);

/* H1(0, x) exp(-ix) and H1(1, x) exp(-ix) for inner loops: x > 0, good to 2 DBL_EPSILON of the
 * modulus. They take 10 to 50 ns, and the first call a third of a millisecond. */
filon_complex filon_hankel0_amplitude(double x);
filon_complex filon_hankel1_amplitude(double x);

#endif
