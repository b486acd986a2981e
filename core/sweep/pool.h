/* A pool of workers, among which the items of a sweep are shared out. */
#ifndef FILON_POOL_H
#define FILON_POOL_H

#include "item.h"

/* An item, under the key by which it shares a mesh with the ones beside it. */
typedef struct {
    double low, high;
    size_t item;
} visit;

/* Integrates the items in this order. If some fail, the first of them is reported. */
filon_status filon_visit_all(const sweep *s, const visit *visits, filon_result *results,
                             filon_fault *fault);

#endif
