/* The work that one integral has taken. An evaluation can cost 20 nanoseconds or a millisecond, and
 * a scan makes none, so max_evaluations alone does not bound the time. Work is counted and not
 * timed, so that a result never depends on the machine. Its unit is about a nanosecond. */
#ifndef FILON_METER_H
#define FILON_METER_H

#include <stdbool.h>

typedef struct {
    double spent, allowed;
} meter;

/* Both accept NULL, for work that is not bounded. */

static inline void charge(meter *m, double work)
{
    if (m)
        m->spent += work;
}

/* Whether more than this part of what is allowed has been spent. */
static inline bool has_spent(const meter *m, double part)
{
    return m && m->spent > part * m->allowed;
}

#endif
