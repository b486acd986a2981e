/* Two locks guard the planner. FFTW's own keeps the host's planning apart from ours, but is missing
 * if the host links libfftw3_omp. Ours keeps this library's threads apart in any case. FFTW waits
 * for its own at a cancellation point, so cancelling is held off. */
#include "planner.h"

#include "base/locks.h"
#include "base/threads.h"

#include <stdbool.h>

/* At load time, since a plan that is under way would release FFTW's lock without having taken it.
 * The lock cannot be removed again, which is why the library is linked never to be unloaded. */
__attribute__((constructor)) static void install_fftw_lock(void)
{
    fftw_make_planner_thread_safe();
}

/* FFTW has it from 3.3.9 on. */
int fftw_planner_nthreads(void)
    __attribute__((weak)); /* NOLINT(readability-redundant-declaration) */

/* FFTW_ESTIMATE picks the same plan every time. */
static fftw_plan plan_now(int length, fftw_complex *in, fftw_complex *out)
{
    return fftw_plan_dft_1d(length, in, out, FFTW_FORWARD, FFTW_ESTIMATE | FFTW_DESTROY_INPUT);
}

/* The host's fftw_plan_with_nthreads. FFTW's lock cannot be taken from outside, but a trivial plan
 * waits for it, and so for a plan under way, during which FFTW changes this number. */
static int threads_of_host(fftw_complex *in, fftw_complex *out)
{
    if (!fftw_planner_nthreads)
        return 1;
    fftw_destroy_plan(plan_now(1, in, out));
    return fftw_planner_nthreads();
}

/* Threads make a small transform many times slower, and a forked child lacks them. */
fftw_plan filon_plan_create(int length, fftw_complex *in, fftw_complex *out)
{
    int state = hold_cancellation();
    filon_lock(PLANNER_LOCK);
    int threads = threads_of_host(in, out);
    /* Without fftw_init_threads the next call would ruin every plan, if the host's threads come
     * from another of FFTW's libraries than ours. */
    bool lowered = threads > 1 && fftw_init_threads();
    if (lowered)
        fftw_plan_with_nthreads(1);
    fftw_plan plan = plan_now(length, in, out);
    if (lowered && fftw_planner_nthreads() == 1) /* or else the host has set it meanwhile */
        fftw_plan_with_nthreads(threads);
    filon_unlock(PLANNER_LOCK);
    restore_cancellation(state);
    return plan;
}

void filon_plan_free(fftw_plan plan)
{
    if (!plan)
        return;
    int state = hold_cancellation();
    filon_lock(PLANNER_LOCK);
    fftw_destroy_plan(plan);
    filon_unlock(PLANNER_LOCK);
    restore_cancellation(state);
}
