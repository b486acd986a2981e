/* Items that differ only in one limit share an antiderivative. */
#ifndef FILON_BOUNDED_LIMITS_H
#define FILON_BOUNDED_LIMITS_H

#include "integrand.h"
#include "side.h"

typedef struct {
    const bounded_sweep *sweep;
    filon_result *results; /* of the chunk */
    whole_integrand *integrand;
    const body *body;
    arena *memory;
    /* Integrates one item by itself. It may cut the tape back to the length that it has then. */
    void (*solve)(void *context, item_id item);
    void *context;
} limit_sweep;

/* Finishes what items it can, if this is such a sweep. They are in the order of their limits. */
void filon_share_limits(const limit_sweep *s, const item_id *items, size_t count);

#endif
