/* The adaptive loop on one mesh. */
#ifndef FILON_DRIVER_H
#define FILON_DRIVER_H

#include "score/score.h"

/* Refines a started mesh until it serves this task. Fills in all of `result` but the evaluations,
 * for the integral from the lower end to the higher. It comes in with what an earlier mesh gave, or
 * with an unbounded estimate.
 *
 * *search_more is set, and the result is not final, if what is unsearched matters and the mesh is
 * not searched_fully. */
filon_status filon_drive(mesh *m, const task *t, filon_result *result, bool *search_more);

#endif
