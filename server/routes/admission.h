/* Where, whether and for how long a request may work. */
#ifndef FILOND_ADMISSION_H
#define FILOND_ADMISSION_H

#include "exchange.h"

/* Before each attempt, on a thread of x->lane. */
void enter_lane(exchange *x);

/* Whether the present lane will do. If not, x->lane becomes the one that will. */
bool fits_lane(exchange *x, double nanoseconds);

/* The time beyond which a request is refused, in nanoseconds. */
#define MOST_WORK 30e9

/* Asks to do about `nanoseconds` of work in `bytes` of memory. If false, the handler must return
 * and hold nothing: the exchange is refused, or the handler will run again in another lane. */
bool admit(exchange *x, double nanoseconds, size_t bytes);

/* For work that runs long. If true, the exchange is refused and the handler must end: the server is
 * stopping, the client has left, or MOST_WORK has passed. */
bool must_stop(exchange *x);

/* For work whose cost cannot be known beforehand: the nanoseconds that the present lane allows, and
 * the way on to the next, when they were not enough. `bytes` is what was admitted. */
double lane_allowance(const exchange *x);
void move_up(exchange *x, size_t bytes);

#endif
