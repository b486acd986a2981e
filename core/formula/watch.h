/* The inner values of a formula that decide where it is rough.
 *
 * Sums and products of smooth values are smooth. So a formula is singular, breaks or is narrow only
 * where some inner value passes a critical one, and those inner values are tamer than the formula:
 * the argument of exp(-(1e4 (x - c))^2) is a parabola. */
#ifndef FILON_WATCH_H
#define FILON_WATCH_H

#include "program.h"

typedef enum {
    WATCH_BREAK,    /* f jumps or has a kink where it is 0 */
    WATCH_SINGULAR, /* f is singular where it is 0, and narrow where it is nearly so */
    WATCH_GROWTH,   /* f goes with its exponential */
    WATCH_ANGLE     /* another watched value oscillates with it */
} watch_kind;

typedef struct {
    watch_kind kind;
    /* Each angle has a bit. For an angle this is its own; for the rest, those they oscillate with.
     */
    uint64_t angles;
    double harmless; /* the latest x at which it had a least size that was not 0 */
} watch;

/* Inner values come before the values that are made from them. */
typedef struct {
    node_id *nodes;
    watch *watches;
    size_t count;
} watch_list;

/* Adds the nodes that it needs to the program. The list must be freed, even on failure.
 * FILON_BAD_FORMULA means that there were too many. */
filon_status filon_watch_list(watch_list *list, program *p, node_id root);
void filon_watch_free(watch_list *list);

#endif
