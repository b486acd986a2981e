/* Two locks guard the planner. FFTW's own keeps the host's planning apart from ours, but is missing
 * if the host links libfftw3_omp. Ours keeps this library's threads apart in any case.
 *
 * The host's fftw_plan_with_nthreads is left as it is. FFTW changes that number while it plans, and
 * its lock cannot be taken from outside, so saving and restoring it could spoil the host's setting.
 */
#include "planner.h"

#include "base/locks.h"

/* At load time, since a plan that is under way would release FFTW's lock without having taken it.
 * The lock cannot be removed again, which is why the library is linked never to be unloaded. */
__attribute__((constructor)) static void install_fftw_lock(void)
{
    fftw_make_planner_thread_safe();
}

fftw_plan filon_plan_create(int length, fftw_complex *in, fftw_complex *out)
{
    filon_lock(PLANNER_LOCK);
    /* FFTW_ESTIMATE picks the same plan every time. */
    fftw_plan plan =
        fftw_plan_dft_1d(length, in, out, FFTW_FORWARD, FFTW_ESTIMATE | FFTW_DESTROY_INPUT);
    filon_unlock(PLANNER_LOCK);
    return plan;
}

void filon_plan_free(fftw_plan plan)
{
    if (!plan)
        return;
    filon_lock(PLANNER_LOCK);
    fftw_destroy_plan(plan);
    filon_unlock(PLANNER_LOCK);
}
