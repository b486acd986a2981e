/* One outer variable of an iterated integral. Its integrand is the integral over the variables
 * inside it, which the adaptive mesh samples as it would a callback.
 *
 *     level.c   the outer integral, and the inner errors' share in its estimate
 *     rows.c    the inner integrals at a batch of its nodes */
#ifndef FILON_LEVEL_H
#define FILON_LEVEL_H

#include "landmarks.h"
#include "sweep/pool.h"

/* What all levels share. The integrand is the root times exp(i k[level] variable) for each level.
 */
typedef struct {
    const on_pieces *pieces;
    node_id root;
    const double *k;
    const landscape *landscape;
    size_t max_bytes;
} nest;

typedef struct {
    const nest *nest;
    size_t level;
    double outer[FILON_MAX_VARIABLES]; /* the values of the levels outside it */
    double limits[2];
    double rtol, atol;
    size_t max_evaluations; /* of f */
    unsigned threads;
    interrupter *interrupt; /* may be NULL */
    void *context;
} level_task;

/* FILON_NOT_FINITE if f is NaN over a stretch. */
filon_status filon_integrate_level(const level_task *t, filon_result *result, filon_fault *fault);

/* The inner integrals where the task's variable is x. Their tolerance and the evaluations of all of
 * them are those of `inner`, whose level is the task's own. A row that has no value is NaN. */
filon_status filon_integrate_rows(const level_task *inner, size_t count, const double *x,
                                  filon_result *rows);

/* A task's limits, from the levels outside it. */
filon_status filon_find_limits(level_task *t);

#endif
