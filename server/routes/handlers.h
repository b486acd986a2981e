/* The handlers. Each estimates its cost, asks to be admitted, and sets the exchange's outcome. */
#ifndef FILOND_HANDLERS_H
#define FILOND_HANDLERS_H

#include "admission.h"

/* tables.c */
void handle_nodes(exchange *x);
void handle_weights(exchange *x);
void handle_moments(exchange *x);
void handle_batch_weights(exchange *x);
void handle_batch_moments(exchange *x);

/* integrals.c */
void handle_integrate(exchange *x);
void handle_batch_integrate(exchange *x);

/* splines.c */
void handle_spline(exchange *x);

/* formulas.c */
void handle_adaptive(exchange *x);
void handle_evaluate(exchange *x);

/* assets.c */
void handle_health(exchange *x);
void handle_specification(exchange *x);
void handle_page(exchange *x);
void handle_script(exchange *x);
void handle_style(exchange *x);

/* metrics.c */
void handle_metrics(exchange *x);

/* ---- common.c: what the handlers share ---- */

/* Generous estimates in nanoseconds, of so many cosine transforms and of the request's moments. */
double transforms_cost(size_t N, size_t count);
double moments_cost(const request *r);

/* The request's batch, with the threads that other workers leave idle and that memory allows. */
filon_batch batch_with_idle_threads(const exchange *x);
filon_batch batch_of(const exchange *x);
/* `count` items of a batch, from `first`. */
filon_batch part_of_batch(const filon_batch *all, size_t first, size_t count);
size_t scratch_for(const exchange *x, const filon_batch *batch);
/* The nodes of an item's interval. */
filon_status nodes_of(const request *r, size_t item, double *nodes);

/* An item's formula at `count` points, or FILON_STOPPED once must_stop says so. */
filon_status sample_formula(exchange *x, size_t item, size_t count, const double *at,
                            filon_complex *values);

/* Adds to the answer for an integral what was assumed of the request. */
void add_remarks(const request *r, answer *a);

/* Sets the outcome: the encoded answer, or the refusal for a status from libfilon. */
void conclude(exchange *x, filon_status status, const filon_fault *fault, const answer *a);

/* Counts a hit or a miss, gets the table if *t is NULL, and sets X-Cache. */
filon_status obtain_table(exchange *x, table **t);

#endif
