/* A host that loads the named library, calls it and unloads it, as MATLAB and Julia do. Its own
 * FFTW plans and its arithmetic must be none the worse. */
#include <dlfcn.h>
#include <fftw3.h>
#include <filon.h>
#include <float.h>

int main(int argc, char **argv)
{
    static fftw_complex data[100];
    for (int round = 0; round < 2; round++) {
        void *library = argc == 2 ? dlopen(argv[1], RTLD_NOW) : NULL;
        if (!library)
            return 2;
        filon_status (*prepare)(size_t) = (filon_status(*)(size_t))dlsym(library, "filon_prepare");
        if (!prepare || prepare(32) != FILON_OK || dlclose(library) != 0)
            return 3;
        fftw_destroy_plan(fftw_plan_dft_1d(100, data, data, FFTW_FORWARD, FFTW_ESTIMATE));
    }
    volatile double least = DBL_MIN, subnormal = least / 2;
    return subnormal * 2 == least ? 0 : 4;
}
