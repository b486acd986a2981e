/* The adaptive loop on one mesh. */
#ifndef FILON_DRIVER_H
#define FILON_DRIVER_H

#include "mesh.h"

/* Refines a started mesh until it serves this problem, whose interval it covers in either
 * direction. Fills in all of `result` but the evaluations. */
filon_status filon_drive(mesh *m, const filon_problem *problem, const filon_options *options,
                         filon_result *result);

/* The point that refinement treats as suspect: alpha, or none. */
static inline double landmark_of(const filon_problem *problem)
{
    return problem->kernel == FILON_KERNEL_LOG ? problem->alpha : NAN;
}

#endif
