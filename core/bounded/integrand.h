/* What is integrated, for a chunk of items: f times the kernel, the end powers and the wave. */
#ifndef FILON_BOUNDED_INTEGRAND_H
#define FILON_BOUNDED_INTEGRAND_H

#include "bounded.h"
#include "tape/tape.h"

typedef struct {
    tape tape;
    step_id root;
    step_id limits[2]; /* a and b */
    /* Of a principal value: the line x - alpha, and the root times that. Else STEP_ZERO. */
    step_id pole, numerator;
    bool is_formula; /* the root is f and nothing else */
} whole_integrand;

/* The tape must be freed, and says whether this has failed. */
void filon_whole_integrand(whole_integrand *w, const bounded_sweep *s, size_t first, size_t count);

#endif
