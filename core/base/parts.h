/* Between C's complex numbers and their parts. */
#ifndef FILON_PARTS_H
#define FILON_PARTS_H

#include "filon.h"

#include <complex.h>
#include <math.h>

/* C11's CMPLX, which not every compiler has. Arithmetic would lose the sign of a zero. */
static inline double complex complex_of(double re, double im)
{
    union {
        double parts[2];
        double complex whole;
    } z = {{re, im}};
    return z.whole;
}

static inline double complex as_complex(filon_complex z)
{
    return complex_of(z.re, z.im);
}

static inline filon_complex as_parts(double complex z)
{
    return (filon_complex){creal(z), cimag(z)};
}

/* Within a factor sqrt(2) above the modulus. */
static inline double taxicab(double complex z)
{
    return fabs(creal(z)) + fabs(cimag(z));
}

#endif
