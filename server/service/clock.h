#ifndef FILON_SERVICE_CLOCK_H
#define FILON_SERVICE_CLOCK_H

#include <time.h>

/* Seconds on a clock that never steps. */
static inline double now(void)
{
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static inline struct timespec timespec_of(double seconds)
{
    time_t whole = (time_t)seconds;
    return (struct timespec){whole, (long)(1e9 * (seconds - (double)whole))};
}

#endif
