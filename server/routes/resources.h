/* What all requests share. */
#ifndef FILOND_RESOURCES_H
#define FILOND_RESOURCES_H

#include "cache/cache.h"
#include "runtime/budget.h"
#include "runtime/config.h"
#include "runtime/workers.h"

/* Where a request is worked on, by what it costs. Each has its own threads, so that nothing waits
 * behind a dearer request. */
typedef enum {
    LANE_INLINE, /* on the thread that serves the connection */
    LANE_QUICK,
    LANE_SLOW,
    LANE_COUNT
} lane;

typedef struct metrics metrics;

typedef struct {
    const config *config;
    cache *cache;
    metrics *metrics;
    budget memory;
    budget uploads; /* a second cap, on bodies alone, that leaves memory in which to work on them */
    workers *pools[LANE_COUNT];
    atomic_size_t in_flight, connections;
    atomic_bool draining;   /* new requests are refused */
    atomic_bool abandoning; /* and so are those that still wait or can be stopped */
} resources;

/* They must be closed, whether or not this succeeds. */
bool resources_open(resources *s, const config *c);
/* Makes unfinished work end as soon as it can. */
void resources_abandon(resources *s);
void resources_close(resources *s);

#endif
