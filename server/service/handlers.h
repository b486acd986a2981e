/* The handlers. Each estimates its cost, asks to be admitted, and delivers an answer or refuses. */
#ifndef FILON_SERVICE_HANDLERS_H
#define FILON_SERVICE_HANDLERS_H

#include "service.h"

/* tables.c */
void handle_nodes(task *t);
void handle_weights(task *t);
void handle_moments(task *t);
void handle_batch_weights(task *t);
void handle_batch_moments(task *t);

/* integrals.c */
void handle_integrate(task *t);
void handle_batch_integrate(task *t);

/* splines.c */
void handle_spline(task *t);

/* formulas.c */
void handle_adaptive(task *t);
void handle_callback(task *t);
void handle_evaluate(task *t);

/* ---- common.c: what the handlers share ---- */

/* Generous estimates in nanoseconds, of so many cosine transforms and of the request's moments. */
double transforms_cost(size_t N, size_t count);
double moments_cost(const request *r);

/* The request's batch, with the threads that the door offers; and with those that memory allows
 * too. */
filon_batch batch_with_idle_threads(const task *t);
filon_batch batch_of(const task *t);
/* `count` items of a batch, from `first`. */
filon_batch part_of_batch(const filon_batch *all, size_t first, size_t count);
size_t scratch_for(const task *t, const filon_batch *batch);
/* The nodes of an item's interval. */
filon_status nodes_of(const request *r, size_t item, double *nodes);

/* An item's formula at `count` points, or FILON_STOPPED once task_must_stop says so. */
filon_status sample_formula(task *t, size_t item, size_t count, const double *at,
                            filon_complex *values);

/* Adds to the answer for an integral what was assumed of the request. */
void add_remarks(const request *r, answer *a);

/* Delivers the answer, or refuses for a status from libfilon. */
void conclude(task *t, filon_status status, const filon_fault *fault, const answer *a);

static inline allowance allowance_of(const task *t)
{
    return t->door->allowance_of(t);
}

/* Of delivering an answer. */
static inline expense expense_of(const task *t, const answer *a)
{
    return t->door->rationing ? t->door->rationing->expense_of(t, a) : (expense){0, 0};
}

/* Whether the request's rule is ready; and the rule itself, which the handler must not free. */
bool rule_is_ready(task *t);
filon_status obtain_rule(task *t, const filon_rule **rule);

/* resolve.c: what it takes to set f up for one more item of a sweep over parameters, or 0. */
double request_item_nanoseconds(const request *r);

#endif
