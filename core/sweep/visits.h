/* The items of a sweep that are left to the adaptive mesh. */
#ifndef FILON_VISITS_H
#define FILON_VISITS_H

#include "item.h"

/* An item, under the key by which it shares a mesh with the ones beside it. */
typedef struct {
    double low, high;
    size_t item;
} visit;

/* Integrates those whose result is LEFT_OVER, with the evaluations that they still have. If some
 * fail, the first of them in the order of their intervals is reported. */
filon_status filon_visit_left_over(const sweep *s, filon_result *results, filon_fault *fault);

#endif
