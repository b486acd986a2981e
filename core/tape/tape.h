/* A tape is a formula in the few operations that run in lanes (lanes/) and on boxes (enclose/): a
 * list of steps, each computed from earlier ones. Unlike a program, it serves all items of a sweep
 * at once, and it is in doubles.
 *
 * x itself is no step. Whatever is linear in x is a line, start + rate u, where the tape's user
 * chooses the variable u and gives each line its start and its rate. A line is thus exactly 0 at
 * its root, and has all its digits beside it, if u is the distance from there.
 *
 *     tape.c    adds steps, and keeps track of lines
 *     lower.c   writes a program's nodes as steps
 *     special.c   does so for the special functions
 *     harmonics.c   splits a step into waves, and continues it off the real axis */
#ifndef FILON_TAPE_H
#define FILON_TAPE_H

#include "formula/program.h"

typedef uint32_t step_id;

/* The first steps of every tape. */
enum { STEP_ZERO, STEP_ONE, STEP_VARIABLE };

/* What a step depends on, as a set of bits. A step that does not depend on x is called fixed. */
enum { ON_ITEM = 1, ON_X = 2 };

/* slope (x - shift) + offset, where all three are fixed. */
typedef struct {
    step_id slope, shift, offset;
} line_form;

typedef struct {
    operation operation;
    step_id a, b, c; /* STEP_ZERO where there is no such operand */
    uint8_t depends;
    bool is_complex;
    bool avoids_cut; /* a complex root or logarithm that has no value on its cut */
    bool saturates;  /* real, and infinite only if it is truly beyond SATURATED_STEP in size */
    union {
        struct {
            double re, im, error;
            double rest; /* what rounding has left of a real one; `error` includes it */
        } constant;
        const double *list; /* of OP_INPUT */
        const node *node;   /* of OP_OTHER, which is fixed */
        line_form line;
    };
} step;

#define SATURATED_STEP 1e290

typedef struct {
    step *steps;
    size_t count, room;
    /* Once one of these is set, new steps come out as STEP_ZERO, so callers check only at the end.
     */
    bool lacks_memory;
    bool lacks_operation; /* a function of x has no form in lanes */
} tape;

/* A tape must be freed. */
void filon_tape_start(tape *t);
void filon_tape_free(tape *t);

step_id filon_tape_constant(tape *t, double re, double im, double error);
/* A real constant with more digits than a double has. */
step_id filon_tape_twofold(tape *t, twofold_real x);
/* The list must outlive the tape. Equal lists of `count` values share a step. */
step_id filon_tape_input(tape *t, const double *list, size_t count);
step_id filon_tape_x(tape *t);

/* An operation whose result is complex if an operand is, and the operation has a complex form. */
step_id filon_tape_add(tape *t, operation op, step_id a, step_id b);
/* Any step. Its `depends` and `saturates` are worked out here. */
step_id filon_tape_append(tape *t, step s);

/* A line's value at a fixed x. */
step_id filon_line_at(tape *t, step_id line, step_id x);

/* lower.c: the steps for some of a formula's nodes, for `count` items from `first`. The formula
 * must outlive the tape. */
void filon_tape_lower(tape *t, const filon_formula *f, size_t first, size_t count,
                      const node_id *roots, size_t root_count, step_id *steps);
/* base^exponent, with the meaning that it has in a formula. */
step_id filon_tape_power(tape *t, step_id base, step_id exponent);

static inline step_id tape_number(tape *t, double x)
{
    return filon_tape_constant(t, x, 0, 0);
}

static inline step_id tape_apply(tape *t, operation op, step_id argument)
{
    return filon_tape_add(t, op, argument, STEP_ZERO);
}

static inline bool is_fixed(const step *s)
{
    return !(s->depends & ON_X);
}

static inline bool is_exact_constant(const step *s)
{
    return s->operation == OP_CONSTANT && !s->is_complex && s->constant.error == 0;
}

#endif
