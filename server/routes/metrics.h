/* Counts of finished requests, for /metrics. Any thread may record. */
#ifndef FILOND_METRICS_H
#define FILOND_METRICS_H

#include "exchange.h"

metrics *metrics_create(void);
void metrics_free(metrics *m);

/* `r` is NULL for a path that has no route. */
void metrics_record(metrics *m, const route *r, unsigned status, double seconds);

#endif
