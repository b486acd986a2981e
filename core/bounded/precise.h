/* A panel in wide precision, for where f loses too many digits in doubles. */
#ifndef FILON_BOUNDED_PRECISE_H
#define FILON_BOUNDED_PRECISE_H

#include "formula/evaluate.h"
#include "panel.h"

typedef struct {
    wide re, im;
    long double error;
} precise_sum;

/* Adds the panel's integral, where `e` has f as its one output. The side runs from `origin` over
 * `length`. */
void filon_sum_precisely(evaluator *e, const gauss_panel *p, twofold_real origin, wide length,
                         precise_sum *to);

#endif
