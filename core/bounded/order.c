/* With one list the items are sorted by it. With several, each half is sorted by the next list in
 * turn, as in a k-d tree (Bentley, Comm. ACM 18, 1975). */
#include "order.h"

#include "bounded.h"

#include <string.h>

enum { MOST_KEYS = 8, LEAF = 8 };

typedef struct {
    const double *lists[MOST_KEYS];
    size_t count;
} keys;

static bool is_monotonic(const double *key, const item_id *items, size_t count)
{
    bool rises = true, falls = true;
    for (size_t i = 1; i < count; i++) {
        rises &= key[items[i - 1]] <= key[items[i]];
        falls &= key[items[i - 1]] >= key[items[i]];
    }
    return rises || falls;
}

/* A merge sort, which is stable, and several times as fast as qsort's calls. */
static void sort_by(const double *key, item_id *items, size_t count, item_id *spare)
{
    size_t half = count / 2;
    if (half == 0)
        return;
    sort_by(key, items, half, spare);
    sort_by(key, items + half, count - half, spare);
    memcpy(spare, items, half * sizeof *items);
    for (size_t i = 0, j = half, at = 0; i < half; at++) {
        bool takes_upper = j < count && key[items[j]] < key[spare[i]];
        items[at] = takes_upper ? items[j] : spare[i];
        j += takes_upper;
        i += !takes_upper;
    }
}

static void order_by(const keys *k, size_t turn, item_id *items, size_t count, item_id *spare)
{
    size_t tried = 0;
    while (tried < k->count && is_monotonic(k->lists[tried], items, count))
        tried++;
    if (tried == k->count)
        return;
    sort_by(k->lists[turn % k->count], items, count, spare);
    if (k->count > 1 && count > LEAF) {
        order_by(k, turn + 1, items, count / 2, spare);
        order_by(k, turn + 1, items + count / 2, count - count / 2, spare);
    }
}

void filon_order_items(const tape *t, item_id *items, size_t count)
{
    keys k = {.count = 0};
    item_id spare[CHUNK_ITEMS / 2];
    for (size_t i = 0; i < count; i++)
        items[i] = (item_id)i;
    for (size_t id = 0; id < t->count && k.count < MOST_KEYS; id++)
        if (t->steps[id].operation == OP_INPUT)
            k.lists[k.count++] = t->steps[id].list;
    order_by(&k, 0, items, count, spare);
}
