/* The functions that come from Arb, the library of ball arithmetic (Johansson, IEEE Trans. Comput.
 * 66, 2017): those of a complex argument, and those with parameters.
 *
 * They are thread-safe, and take from 5 microseconds to tens of milliseconds. A value is good to
 * ARB_ERROR of its modulus, or else it is NaN: at a pole, beyond the limits here, or where
 * ARB_MOST_BITS do not suffice. On a branch cut it is the limit from above. Arb aborts if memory
 * runs out.
 *
 * Arb has no static library, so arb.c is linked only on request, by `-u filon_arb`. */
#ifndef FILON_ARB_H
#define FILON_ARB_H

#include "special.h"

#include <stdbool.h>

#define ARB_ERROR (0x1p-57 + LDBL_EPSILON)

/* On the working precision, the size of a parameter and of polylog's, and the imaginary part of
 * zeta's argument. */
enum {
    ARB_MOST_BITS = 1400,
    ARB_MOST_PARAMETER = 500,
    ARB_MOST_POLYLOG = 100,
    ARB_MOST_HEIGHT = 1000000
};

/* Each is of z, and of the parameters that are named. */
typedef enum {
    NOT_FROM_ARB,
    ARB_BESSEL_J, /* p */
    ARB_BESSEL_Y,
    ARB_BESSEL_I,
    ARB_BESSEL_I_SCALED, /* I exp(-|Re z|) */
    ARB_BESSEL_K_SCALED, /* K exp(z) */
    ARB_HANKEL_1,        /* H1 exp(-iz) */
    ARB_HANKEL_2,        /* H2 exp(iz) */
    ARB_AIRY_AI,
    ARB_AIRY_BI,
    ARB_LOG_GAMMA,
    ARB_DIGAMMA,
    ARB_ZETA,
    ARB_LAMBERT_W, /* the branch p */
    ARB_POLYLOG,   /* p */
    ARB_UPPER_GAMMA,
    ARB_UPPER_GAMMA_SCALED, /* times exp(z) */
    ARB_LOWER_GAMMA,
    ARB_KUMMER, /* 1F1(p; Re q; z) */
    ARB_GAUSS,  /* 2F1(p, Re q; Im q; z) */
    ARB_LEGENDRE,
    ARB_CHEBYSHEV,
    ARB_HERMITE,
    ARB_LAGUERRE
} arb_function;

/* A sum, which can have more digits than a long double. */
typedef struct {
    special_complex value, rest;
} arb_operand;

typedef struct {
    arb_function function;
    arb_operand z, p, q;
    bool is_real; /* a value that is not real is then NaN */
} arb_call;

/* NULL in a program that was linked without it. */
__attribute__((weak)) special_complex filon_arb(const arb_call *call);

#endif
