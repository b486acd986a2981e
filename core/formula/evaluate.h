/* Evaluating a program's nodes at many x, with a bound on each error. */
#ifndef FILON_EVALUATE_H
#define FILON_EVALUATE_H

#include "program.h"

/* The points origin + offsets[j], which can lie far closer to the origin than the doubles do. An
 * origin with a low part is taken to be a rounded number itself. */
typedef struct {
    twofold_real origin;
    size_t count;
    const twofold_real *offsets;
} abscissae;

/* A fixed or linear node about the origin, in wide precision and in doubles. */
typedef struct {
    ball precise_start;
    twofold_real start,
        slope; /* of a fixed node, the real and the imaginary part are in their hi */
    double start_error, slope_error;
    bool unit; /* the slope is 1 or -1 */
} linear_node;

/* Scratch space for one thread, and the nodes that some chosen outputs need. */
typedef struct {
    const program *program;
    const node_id *outputs;
    size_t output_count;

    void *block;
    size_t room;              /* in nodes */
    node_id *steps, *step_of; /* the needed nodes in order, and each node's place among them */
    size_t step_count, width; /* the points that go through at a time */
    double *columns;          /* for each step, `width` each of re, im and error */
    double cost, wide_cost;   /* of one point */
    linear_node *lines;
    twofold_real origin; /* of the lines; NaN if they are not drawn */
    ball *balls;
    size_t expanded; /* what has been spent on expansions */
} evaluator;

/* An evaluator starts as {program}. `outputs` must stay as they are while it is used on them. */
filon_status filon_evaluator_choose(evaluator *e, const node_id *outputs, size_t count);
void filon_evaluator_free(evaluator *e);
size_t filon_evaluator_bytes(size_t nodes);

/* In doubles. Fills a row of at->count values and errors for each output. An error that has no
 * bound is infinite or NaN. */
void filon_evaluate(evaluator *e, const abscissae *at, filon_complex *values, double *errors);

/* One point in wide precision, after which precise_value has each output. */
void filon_evaluate_precisely(evaluator *e, twofold_real origin, wide offset);

static inline const ball *precise_value(const evaluator *e, size_t output)
{
    return &e->balls[e->step_of[e->outputs[output]]];
}

/* Does point j of filon_evaluate's rows again, in wide precision. If overflow or cancellation
 * leaves an error of more than `accuracy` of a value, expansions are tried too. */
void filon_evaluate_again(evaluator *e, const abscissae *at, size_t j, double accuracy,
                          filon_complex *values, double *errors);

/* Whether an error is at most this part of a finite value, or too small for a double to show. */
static inline bool is_within(filon_complex value, double error, double accuracy)
{
    double size = fabs(value.re) + fabs(value.im);
    return size <= DBL_MAX && error <= accuracy * size + 64 * DBL_MIN;
}

/* In doubles, and again wherever an error is more than this part of its value. */
void filon_evaluate_to(evaluator *e, const abscissae *at, double accuracy, filon_complex *values,
                       double *errors);

#endif
