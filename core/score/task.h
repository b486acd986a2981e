/* What a panel is scored for. */
#ifndef FILON_SCORE_TASK_H
#define FILON_SCORE_TASK_H

#include "base/parts.h"
#include "base/twofold.h"

#include <stdbool.h>

/* The limits of f on the two sides of a pole are the same if they agree to this, and their errors.
 */
static const double SAME_LIMIT = 1e-13;

/* One item of a sweep. */
typedef struct {
    filon_problem problem; /* without its ends, which are in the mesh */
    twofold_real alpha;    /* at an end of the interval, it is that end as written */
    bool has_point;
    bool is_real; /* f, the kernel and the wave all are */
} task;

#endif
