/* The derivative of a node in x, as a node of the same program. */
#ifndef FILON_FORMULA_DERIVATIVE_H
#define FILON_FORMULA_DERIVATIVE_H

#include "program.h"

/* Sets *slope, to NODE_ZERO if the node has a function whose derivative is not known here, or is
 * very long. At a break it is that of one side. It may be NaN where the true one is a limit. */
filon_status filon_program_derivative(program *p, node_id id, node_id *slope);

#endif
