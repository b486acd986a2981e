/* Polynomials for the special functions in lanes, each in a variable t from -1 to 1. They are
 * interpolated from the functions in special/ at first use, and are good to about a rounding. */
#ifndef FILON_FITS_H
#define FILON_FITS_H

#include "special/special.h"

/* What they lose besides, where long double is only a double. */
#define FIT_ERROR (LDBL_MANT_DIG >= 64 ? 0 : 8 * SPECIAL_ERROR)

/* Every count is even, and the constant term comes first. */
enum { GAMMA_TERMS = 10, AMPLITUDE_TERMS = 26, ORDER_TERMS = 12 };

/* 1/gamma(1 + m) = even - m odd, for |m| <= 1/2, with t = 8 m^2 - 1. */
typedef struct {
    double even[GAMMA_TERMS], odd[GAMMA_TERMS];
} gamma_fit;

const gamma_fit *filon_gamma_fit(void);

/* A function of x and of an order v up to 3/2. Each term in t is a polynomial in 8 v^2 / 9 - 1. */
typedef double amplitude_fit[AMPLITUDE_TERMS][ORDER_TERMS];

#define WAVE_FROM 4.0
#define DECAY_FROM 2.0

/* P and x Q of DLMF 10.17.3, with t = 2 (WAVE_FROM/x)^2 - 1. */
const amplitude_fit *filon_wave_fits(void);
/* sqrt(2x/pi) exp(x) K(x), with t = 2 DECAY_FROM/x - 1. */
const amplitude_fit *filon_decay_fit(void);

#endif
