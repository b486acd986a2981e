/* A sweep of integrals over real intervals. A formula's items are first given to the rules with
 * bounds, and those that are left to the adaptive mesh. */
#ifndef FILON_LINE_H
#define FILON_LINE_H

#include "item.h"

/* All of it has been checked, and the options are whole. */
filon_status filon_sweep_line(sweep s, filon_result *results, filon_fault *fault);

#endif
