/* What this folder does with a program's nodes: substitution, simple sums, and values. */
#ifndef FILON_PERIODIC_ALGEBRA_H
#define FILON_PERIODIC_ALGEBRA_H

#include "formula/evaluate.h"

/* The status of a step that finds the integral not to be of this folder's kind. A program that is
 * full has the same. */
#define UNSUITED FILON_BAD_FORMULA

/* A real node as shift + scale core, where the first two are fixed. A constant's core is 0. */
typedef struct {
    node_id shift, scale, core;
} affine;

affine filon_affine_of(program *p, node_id id);

/* a + b, as a constant if their cores cancel. */
node_id filon_sum_of(program *p, node_id a, node_id b);

/* The operation of node `id` on other operands. */
node_id filon_redo(program *p, node_id id, node_id a, node_id b, node_id c);

/* Node `root` with `to` in the place of `from`, and `x` in the place of x elsewhere. */
node_id filon_substitute(program *p, node_id root, node_id from, node_id to, node_id x);

/* The constant c for which u = c v, if both are plain sums of waves in `t`. Else returns false. */
bool filon_find_ratio(program *p, node_id u, node_id v, node_id t, node_id *c);

static inline node_id wide_number(program *p, wide x)
{
    return filon_program_constant(p, (ball){x, 0, 0}, false);
}

static inline node_id written(program *p, const char *text, node_id u, node_id v)
{
    return filon_program_expand(p, text, u, v, NODE_ZERO);
}

/* Adds a b to *sum, unless b is 0. */
static inline void add_product(program *p, node_id *sum, node_id a, node_id b)
{
    if (b != NODE_ZERO)
        *sum = filon_program_add(p, ADD, *sum, filon_program_add(p, MULTIPLY, a, b));
}

static inline bool is_call_of(const node *n, operation op)
{
    return n->code == CALL && n->function->operation == op;
}

static inline bool may_be_zero(const node *fixed)
{
    return ball_size(&fixed->value) <= fixed->value.error;
}

/* Points that show what a value does on a stretch, in order: some are even, and the rest close in
 * on each end. */
enum { SPOTS = 48 };
void filon_place_spots(double low, double high, double *x);

/* A node at up to SPOTS points. Returns false if memory has run out. */
bool filon_values_at(evaluator *e, node_id id, size_t count, const double *x,
                     filon_complex *values);

#endif
