/* Debye's expansions of the Bessel functions, for finite v >= 0 and finite x > 0. Each returns
 * false, and writes nothing, where it would not give every digit. */
#ifndef FILON_DEBYE_H
#define FILON_DEBYE_H

#include "special.h"

#include <stdbool.h>

/* Two solutions of one equation: J and Y, or I and K. */
typedef struct {
    long double first, second;
} bessel_pair;

/* H1(v, x) exp(-ix), for x well above v. */
bool filon_debye_amplitude(long double v, long double x, special_complex *amplitude);
/* J and Y, for x well below v. */
bool filon_debye_ordinary(long double v, long double x, bessel_pair *pair);
/* I exp(-shift) and K exp(shift), for large v or x. The shift is 0, x or -x. */
bool filon_debye_modified(long double v, long double x, long double shift, bessel_pair *pair);

#endif
