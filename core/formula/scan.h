/* Finding a formula's singular points, breaks and narrow features from its structure. */
#ifndef FILON_SCAN_H
#define FILON_SCAN_H

#include "findings.h"
#include "program.h"

/* Nothing is searched, or sampled, nearer to 0 or farther from it than this. */
static const double NEAREST_OFFSET = 1e-250, FARTHEST_OFFSET = 1e250;

/* Oscillations are followed until they have taken this part of the work that is left, and the rest
 * until twice that. */
static const double SCAN_SHARE = 0.4;

typedef struct {
    twofold_real low, high; /* either may be infinite */
    /* The cells that an oscillating inner value may take on each side, such as the sine in
     * abs(sin(x)). Where they run out, the rest is unsearched. */
    size_t effort;
    int (*interrupt)(void *context); /* may be NULL */
    void *context;
} search;

/* Replaces *found, which must be freed. Adds nodes to the program. */
filon_status filon_scan(program *p, node_id root, const search *s, features *found);

#endif
