/* A side is a stretch of the interval as seen from a point, its anchor: x = anchor + length u. The
 * tape's lines get their starts and rates from it, so u keeps its digits right up to the anchor. */
#ifndef FILON_SIDE_H
#define FILON_SIDE_H

#include "enclose/enclose.h"
#include "fixed.h"

typedef struct {
    step_id *ids;
    size_t count;
} step_list;

/* The steps that a root is computed from. */
typedef struct {
    step_id root;
    step_list of_x;     /* those that depend on x, in order */
    step_list lines;    /* those of them that are lines */
    step_list operands; /* the fixed steps that they use, but for the lines' starts and rates */
    bool is_complex, has_wave;
    bool has_mixed_sum; /* of two terms that both depend on x */
} body;

typedef struct {
    step_id place;
    step_id line; /* whose root this is, or STEP_ZERO */
} anchor;

typedef struct {
    const body *body;
    anchor anchor;
    step_id length;  /* with the sign of the direction */
    step_id *givens; /* the start and the rate of each line */
    /* The body's steps again: those that are the same for all items, and the others. */
    step_list shared, own;
    double own_share; /* of the time that all of them take */
} side;

/* Each returns false if memory has run out. */
bool filon_body_make(body *b, const tape *t, step_id root, arena *memory);
bool filon_side_make(side *s, const body *b, anchor from, step_id length, fixed_values *v);

/* Readies an encloser, whose arrays have room for the body, for these rows of this side. */
void filon_side_bind(const side *s, const fixed_values *v, row_range rows, encloser *e);

#endif
