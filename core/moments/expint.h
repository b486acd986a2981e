/* The integral of exp(ikx)/(x - z) over an interval, for z = alpha + i offset. */
#ifndef FILON_EXPINT_H
#define FILON_EXPINT_H

#include "filon.h"

/* exp(ikx) at the two ends and at alpha. */
typedef struct {
    filon_complex from, to, alpha;
} pole_waves;

/* With no offset it is the principal value, or the finite part at an end. The error is a few
 * roundings of the larger end's term, so z should be within a few lengths of the interval. */
filon_complex filon_pole_integral(double from, double to, double alpha, double offset, double k,
                                  const pole_waves *waves);

#endif
