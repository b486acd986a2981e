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

/* Functions of x >= 0 that fall like 1/x or faster. Below 1, some fit what follows the semicolon.
 */
typedef enum {
    FIT_ERFCX,
    FIT_ERF,    /* erf(x)/x */
    FIT_DAWSON, /* D; D/x */
    FIT_EXP1,   /* E1 exp(x); E1 + log x */
    FIT_EXPI,   /* Ei exp(-x); Ei - log x */
    FIT_COSINT, /* the real part of the amplitude of Ci + i Si; Ci - log x */
    FIT_SININT, /* its imaginary part; Si/x */
    FIT_KINDS
} fit_kind;

/* The first piece is from 0 to 1, and each of the next an octave. The last, from LAST_PIECE_FROM to
 * infinity, is of x times the function, with t = 2 LAST_PIECE_FROM/x - 1. */
enum { FIT_PIECES = 7, PIECE_TERMS = 24, LAST_PIECE_FROM = 1 << (FIT_PIECES - 2) };

typedef struct {
    double terms[FIT_PIECES][PIECE_TERMS];
} piecewise_fit;

const piecewise_fit *filon_piecewise_fit(fit_kind kind);

#endif
