/* The one way into FFTW's planner, which the whole process shares. Any thread may call these. */
#ifndef FILON_PLANNER_H
#define FILON_PLANNER_H

#include <fftw3.h>

/* A forward transform that may destroy its input. The arrays are left untouched. NULL on failure.
 */
fftw_plan filon_plan_create(int length, fftw_complex *in, fftw_complex *out);
void filon_plan_free(fftw_plan plan); /* accepts NULL */

#endif
