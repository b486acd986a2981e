/* Putting the items of a chunk in an order in which neighbours are alike. */
#ifndef FILON_BOUNDED_ORDER_H
#define FILON_BOUNDED_ORDER_H

#include "fixed.h"

/* Fills `items` with 0 to count - 1, in the order of the tape's lists. */
void filon_order_items(const tape *t, item_id *items, size_t count);

#endif
