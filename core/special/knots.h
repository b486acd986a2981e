/* The auxiliary functions of Si and Ci at the knots 4, 4.25, ..., 40. */
#ifndef FILON_KNOTS_H
#define FILON_KNOTS_H

#include "filon.h"

enum { FIRST_KNOT = 4, LAST_KNOT = 40, KNOTS_PER_UNIT = 4 };

/* g + i f, where Si = pi/2 - f cos - g sin and Ci = f sin - g cos. */
const filon_complex *filon_auxiliary_knots(void);

#endif
