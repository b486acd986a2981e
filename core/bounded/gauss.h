/* Gauss-Legendre rules on [0, 1], of every even number of nodes up to MOST_NODES. */
#ifndef FILON_GAUSS_H
#define FILON_GAUSS_H

#include "base/twofold.h"

enum { MOST_NODES = 64 };

/* A pair of nodes, each `gap` from its end, so that they keep their digits there. Both numbers are
 * good to GAUSS_ERROR of their size. */
typedef struct {
    twofold_real gap, weight;
} gauss_pair;

#define GAUSS_ERROR 1e-26

/* nodes/2 pairs, from the ends inward. A rule is worked out when it is first asked for. */
const gauss_pair *filon_gauss_rule(unsigned nodes);

#endif
