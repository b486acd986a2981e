/* Tries base/environment.h by itself under the modes that $MODES names, which is how its portable
 * half gets tested. Then loads the library that its argument names, with traps on. */
#include "base/environment.h"
#include "modes.h"

#include <dlfcn.h>
#include <float.h>

static volatile double tiny = DBL_MIN, one = 1, zero = 0;
static volatile long double long_one = 1;

static int is_default(void)
{
    return tiny / 4 * 4 == tiny && one + tiny == one && one - tiny == one && one / zero > DBL_MAX &&
           long_one + LDBL_EPSILON > 1 && long_one + tiny == 1 && long_one / zero > DBL_MAX;
}

static int computes_in_default_modes(void)
{
    OWN_ENVIRONMENT;
    volatile int holds = is_default();
    fesetround(FE_UPWARD);
    feclearexcept(FE_ALL_EXCEPT);
    feenableexcept(FE_DIVBYZERO);
    holds = reclaim_environment(holds) && is_default();
    return holds;
}

int main(int argc, char **argv)
{
    modes m = before();
    int holds = computes_in_default_modes();
    after(m, "OWN_ENVIRONMENT");
    /* Boost.Math computes a few values as it is loaded, and those are inexact. */
    feenableexcept(FE_ALL_EXCEPT & ~FE_INEXACT);
    return !(holds && argc == 2 && dlopen(argv[1], RTLD_NOW));
}
