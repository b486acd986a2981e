/* The daemon's handlers. Each sets the exchange's outcome. */
#ifndef FILOND_HANDLERS_H
#define FILOND_HANDLERS_H

#include "exchange.h"

/* lending.c */
extern const door DAEMON;
/* Runs the service's handler. */
void handle_task(exchange *x);
/* The same for weights or moments, unless the cache has the reply. */
void handle_table(exchange *x);

/* assets.c */
void handle_health(exchange *x);
void handle_specification(exchange *x);
void handle_page(exchange *x);
void handle_script(exchange *x);
void handle_style(exchange *x);

/* metrics.c */
void handle_metrics(exchange *x);

#endif
