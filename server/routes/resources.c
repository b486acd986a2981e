#include "resources.h"

#include "metrics.h"

/* Slow work yields the processor to everything else. */
enum { SLOW_NICENESS = 5 };

bool resources_open(resources *s, const config *c)
{
    *s = (resources){.config = c};
    budget_init(&s->memory, c->max_memory_mb << 20);
    budget_init(&s->uploads, c->max_memory_mb << 19);
    s->cache = cache_create(c->cache_mb << 20);
    s->metrics = metrics_create();
    /* A connection has one request at a time, so the quick queue is never full. */
    s->pools[LANE_QUICK] = workers_start((unsigned)c->threads, MAX_CONNECTIONS, 0);
    s->pools[LANE_SLOW] = workers_start((unsigned)c->threads, c->max_queue, SLOW_NICENESS);
    return s->cache && s->metrics && s->pools[LANE_QUICK] && s->pools[LANE_SLOW];
}

void resources_abandon(resources *s)
{
    s->draining = true;
    s->abandoning = true;
    budget_close(&s->memory);
}

void resources_close(resources *s)
{
    workers_stop(s->pools[LANE_QUICK]);
    workers_stop(s->pools[LANE_SLOW]);
    metrics_free(s->metrics);
    cache_destroy(s->cache);
    budget_destroy(&s->uploads);
    budget_destroy(&s->memory);
}
