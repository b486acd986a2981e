#include "admission.h"

#include <math.h>

/* The dearest work that each lane takes, in nanoseconds, and the seconds it may wait for memory. */
static const double LANE_LIMIT[LANE_COUNT] = {3e5, 3e7, MOST_WORK};
static const double LANE_PATIENCE[LANE_COUNT] = {0, 0, 5};

/* Between looks at whether the client is still there. */
static const double LOOK_SECONDS = 1;

void enter_lane(exchange *x)
{
    x->memory.patience = LANE_PATIENCE[x->lane];
    x->task.admitted = 0;
}

bool fits_lane(exchange *x, double nanoseconds)
{
    lane present = x->lane;
    while (x->lane < LANE_SLOW && nanoseconds > LANE_LIMIT[x->lane])
        x->lane++;
    return x->lane == present;
}

bool admit(task *t, expense work)
{
    exchange *x = exchange_of(t);
    /* What can never fit is refused at once, not after a wait in the queue. */
    bool possible = work.bytes <= budget_ceiling(x->memory.budget) - x->memory.held;
    if (possible && !fits_lane(x, work.nanoseconds))
        return false;
    if (account_charge(&x->memory, work.bytes, 422, &t->refusal))
        return true;
    if (possible && x->lane != LANE_SLOW) { /* where it can wait */
        t->refusal.status = 0;
        x->lane = LANE_SLOW;
    }
    return false;
}

bool must_stop(task *t, double time)
{
    exchange *x = exchange_of(t);
    if (x->shared->abandoning)
        return !REFUSE(&t->refusal, 503, NULL, "the server is shutting down");
    if (time < x->next_look || !x->client_has_left)
        return false;
    x->next_look = time + LOOK_SECONDS;
    return x->client_has_left(x) &&
           !REFUSE(&t->refusal, 503, NULL,
                   "the client closed its connection before the work was done");
}

/* Its threads are those that other workers leave idle. */
allowance lane_allowance(const task *t)
{
    const exchange *x = exchange_of(t);
    const resources *s = x->shared;
    allowance a = {1, x->lane == LANE_SLOW ? INFINITY : LANE_LIMIT[x->lane],
                   budget_ceiling(&s->memory)};
    if (x->lane == LANE_INLINE)
        return a;
    size_t busy = workers_busy(s->pools[LANE_QUICK]) + workers_busy(s->pools[LANE_SLOW]);
    if (busy < s->config->threads)
        a.threads = (unsigned)(s->config->threads + 1 - busy);
    return a;
}

void move_up(task *t, size_t bytes)
{
    exchange *x = exchange_of(t);
    account_refund(&x->memory, bytes);
    x->lane++;
}
