/* The LRU cache of weight tables, bounded in bytes and safe for any number of threads.
 *
 * Tables are reference-counted: eviction only unlinks one, and its last user frees it. A table also
 * keeps the replies that were made from it, so that a hit prints nothing. */
#ifndef FILOND_CACHE_H
#define FILOND_CACHE_H

#include "filon.h"
#include "service/blob.h"

#include <stdbool.h>

typedef struct cache cache;
typedef struct table table;

enum { TABLE_VIEWS = 8 }; /* the replies that one table can keep */

typedef struct {
    size_t hits, misses, evictions, built, entries, bytes;
} cache_statistics;

/* NULL if memory has run out. With a capacity of 0 nothing is kept. */
cache *cache_create(size_t capacity);
/* No call may be in progress. Accepts NULL. */
void cache_destroy(cache *c);

/* The table if it is ready, or NULL. It never waits for a build, and counts nothing. */
table *cache_find(cache *c, const filon_problem *problem, size_t N);

/* Counts a hit or a miss. If *t is NULL it gets the table: built now, outside the lock, unless
 * another thread is already building it. A table that is larger than the cache is not kept. */
filon_status cache_obtain(cache *c, const filon_problem *problem, size_t N, table **t, bool *hit);

void table_release(table *t); /* accepts NULL */
const filon_rule *table_rule(const table *t);

/* A new reference to a kept reply, or NULL. */
blob *table_view(table *t, unsigned view);
/* Keeps a reply with its table, if that is still cached and there is room for both. */
void cache_keep_view(cache *c, table *t, unsigned view, blob *reply);

cache_statistics cache_measure(cache *c);

#endif
