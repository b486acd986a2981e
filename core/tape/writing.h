/* Shorthand for the files that write functions as steps of a tape named t. */
#ifndef FILON_TAPE_WRITING_H
#define FILON_TAPE_WRITING_H

#include "tape.h"

#define SUM(a, b) filon_tape_add(t, OP_ADD, a, b)
#define DIFFERENCE(a, b) filon_tape_add(t, OP_SUBTRACT, a, b)
#define PRODUCT(a, b) filon_tape_add(t, OP_MULTIPLY, a, b)
#define QUOTIENT(a, b) filon_tape_add(t, OP_DIVIDE, a, b)
#define OF(op, a) tape_apply(t, op, a)
#define TIMES(a, re, im) PRODUCT(a, filon_tape_constant(t, re, im, 0))

/* A constant that has been rounded to a double. */
static inline step_id rounded(tape *t, double x)
{
    return filon_tape_constant(t, x, 0, fabs(x) * DBL_EPSILON / 2);
}

/* special.c: a special function of a real step, or an error function of any. The order is fixed. */
step_id filon_tape_special(tape *t, operation op, step_id u, step_id order);

#endif
