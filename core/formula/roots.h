/* Where one node is 0, to the precision of an origin: about 31 digits, if its values allow. */
#ifndef FILON_ROOTS_H
#define FILON_ROOTS_H

#include "evaluate.h"

/* The evaluator has that node as its one output, and the bounds are offsets from the origin. */

/* The node is real, and has opposite signs at the bounds. */
twofold_real filon_root_between(evaluator *e, twofold_real origin, double low, double high);

/* The node is smaller at `middle` than at the bounds. Sets *x to where it is least, and returns
 * whether it comes to a point there as a zero does, or else flattens out. */
bool filon_least_between(evaluator *e, twofold_real origin, double low, double middle, double high,
                         twofold_real *x);

#endif
