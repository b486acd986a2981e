#ifndef FILON_OVER_INTEGRATE_H
#define FILON_OVER_INTEGRATE_H

#include "sweep/line.h"

/* A sweep whose formula has an `over`. Its options are valid and whole; the rest is checked here.
 */
filon_status filon_sweep_over(const sweep *s, filon_result *results, filon_fault *fault);

#endif
