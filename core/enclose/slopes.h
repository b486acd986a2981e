/* The mean-value form. A box takes the two x in x^2 - x for unrelated, and so overstates a sum by
 * about the box's width. The value at the centre, plus a slope times the distance from there,
 * overstates it by only the square of that (Moore, Interval Analysis, 1966). */
#ifndef FILON_SLOPES_H
#define FILON_SLOPES_H

#include "scaled.h"
#include "tape/tape.h"

/* The derivative of a step in the tape's variable, on a PLAIN domain, from the enclosures of all
 * steps up to it and the slopes of those before it. It is refused where it is not known. */
enclosure filon_slope_of(const step *steps, step_id id, const enclosure *values,
                         const enclosure *slopes);

/* Narrows a value to its centre plus the slope times `offsets`. */
void filon_narrow(enclosure *value, const enclosure *centre, const enclosure *slope,
                  const box *offsets);

#endif
