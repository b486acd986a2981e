/* A tail that oscillates and falls only like a power, as cos(cx)/(1 + x^2) does, is taken along a
 * ray into the complex plane, on which each of its waves decays. */
#ifndef FILON_TURNED_H
#define FILON_TURNED_H

#include "layout.h"

/* Replaces each unbounded segment for which that can be justified, by a finite one and the ray. */
void filon_turn_tails(layout *l, fixed_values *v);

#endif
