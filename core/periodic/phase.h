/* The phase on which a formula depends periodically. */
#ifndef FILON_PERIODIC_PHASE_H
#define FILON_PERIODIC_PHASE_H

#include "algebra.h"

/* Waves have one period if their frequencies are multiples, up to this one, of a common one. */
enum { LARGEST_MULTIPLE = 32 };

typedef struct {
    node_id root;  /* the formula, in which the buried waves are sines, cosines and the like */
    node_id valid; /* 1 where that form holds, and else 0 */
    affine angle;  /* of the fastest of them */
} periodic_form;

/* A wave is buried if sums and products do not bring it up to the formula's value. Returns a flag
 * for each node up to the root, which the caller frees; or NULL if memory has run out. */
bool *filon_find_buried(const program *p, node_id root);

/* Whether there may be such a wave. It adds no node, and so suits any formula. */
bool filon_may_be_periodic(const program *p, node_id root);

/* The radians in a unit of the argument, as a node, if the node is a function of one real argument
 * that is periodic, or that is a line plus such a function. Else NODE_ZERO. */
node_id filon_radians_of(program *p, node_id id);

/* UNSUITED unless a buried wave turns by `least_turn` between the bounds. */
filon_status filon_find_phase(program *p, evaluator *e, node_id root, double low, double high,
                              double least_turn, periodic_form *form);

#endif
