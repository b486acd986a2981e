/* Where, whether and for how long a request may work. */
#ifndef FILOND_ADMISSION_H
#define FILOND_ADMISSION_H

#include "exchange.h"

/* Before each attempt, on a thread of x->lane. */
void enter_lane(exchange *x);

/* Whether the present lane will do. If not, x->lane becomes the one that will. */
bool fits_lane(exchange *x, double nanoseconds);

/* These four are lent to the service; see service/door.h. Work that is not admitted without being
 * refused, or that moves up, runs again in x->lane. Work must stop if the server is stopping or the
 * client has left. */
bool admit(task *t, expense work);
void move_up(task *t, size_t bytes);
bool must_stop(task *t, double time);
allowance lane_allowance(const task *t);

#endif
