/* Enclosures of the analytic functions of a real step.
 *
 * The step is real on the real line, and its enclosure is of its analytic continuation. A
 * function's enclosure is of the continuation too, and is refused if that may not be analytic in
 * the region. On a region within the real line it need only be a bound, and is refused outside the
 * domain. */
#ifndef FILON_ENCLOSE_FUNCTIONS_H
#define FILON_ENCLOSE_FUNCTIONS_H

#include "formula/operation.h"
#include "scaled.h"

/* The argument has an enclosure. `order` is a plain real box, and 0 for most functions. */
enclosure filon_enclose_function(const domain *d, operation op, const enclosure *argument,
                                 interval order);

/* Whether the function oscillates along the real axis, by a radian for each unit. */
bool filon_function_turns(operation op);

#endif
