/* The adaptive loop on one mesh. */
#ifndef FILON_DRIVER_H
#define FILON_DRIVER_H

#include "score/score.h"

/* Refines a started mesh until it serves this task. Fills in all of `result` but the evaluations,
 * for the integral from the lower end to the higher. It comes in with what an earlier mesh gave, or
 * with an unbounded estimate.
 *
 * If *start_again is set, the result is not final, and the mesh must be started anew after a deeper
 * search: what is unsearched matters, or f's values must be more accurate. */
filon_status filon_drive(mesh *m, const task *t, filon_result *result, bool *start_again);

#endif
