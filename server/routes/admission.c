#include "admission.h"

#include "service/clock.h"

/* The dearest work that each lane takes, in nanoseconds, and the seconds it may wait for memory. */
static const double LANE_LIMIT[LANE_COUNT] = {3e5, 3e7, MOST_WORK};
static const double LANE_PATIENCE[LANE_COUNT] = {0, 0, 5};

/* Between looks at whether the client is still there. */
static const double LOOK_SECONDS = 1;

void enter_lane(exchange *x)
{
    x->memory.patience = LANE_PATIENCE[x->lane];
    x->admitted = 0;
}

bool fits_lane(exchange *x, double nanoseconds)
{
    lane present = x->lane;
    while (x->lane < LANE_SLOW && nanoseconds > LANE_LIMIT[x->lane])
        x->lane++;
    return x->lane == present;
}

bool admit(exchange *x, double nanoseconds, size_t bytes)
{
    if (nanoseconds > MOST_WORK)
        return REFUSE(&x->refusal, 422, NULL,
                      "this request would take about %.0f s, and the limit on one request's work "
                      "is %.0f s; send it in parts",
                      nanoseconds / 1e9, MOST_WORK / 1e9);
    /* What can never fit is refused at once, not after a wait in the queue. */
    bool possible = bytes <= budget_ceiling(x->memory.budget) - x->memory.held;
    if (possible && !fits_lane(x, nanoseconds))
        return false;
    if (account_charge(&x->memory, bytes, 422, &x->refusal)) {
        x->admitted = now();
        return true;
    }
    if (possible && x->lane != LANE_SLOW) { /* where it can wait */
        x->refusal.status = 0;
        x->lane = LANE_SLOW;
    }
    return false;
}

bool must_stop(exchange *x)
{
    double time = now();
    if (x->shared->abandoning)
        return !REFUSE(&x->refusal, 503, NULL, "the server is shutting down");
    if (x->admitted && 1e9 * (time - x->admitted) > MOST_WORK)
        return !REFUSE(&x->refusal, 422, NULL,
                       "this request has reached the limit of %.0f s on one request's work; send "
                       "it in parts, or ask for less",
                       MOST_WORK / 1e9);
    if (time < x->next_look || !x->client_has_left)
        return false;
    x->next_look = time + LOOK_SECONDS;
    return x->client_has_left(x) &&
           !REFUSE(&x->refusal, 503, NULL,
                   "the client closed its connection before the work was done");
}

double lane_allowance(const exchange *x)
{
    return LANE_LIMIT[x->lane];
}

void move_up(exchange *x, size_t bytes)
{
    account_refund(&x->memory, bytes);
    x->lane++;
}
