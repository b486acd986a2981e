/* Checks of arguments, and the items of a batch. */
#ifndef FILON_PROBLEM_H
#define FILON_PROBLEM_H

#include "moments/engine.h"

#include <string.h>

/* The sizes in release 1.0.0, tail padding included. Nothing past them may be read. */
enum {
    FIRST_PROBLEM_SIZE = offsetof(filon_problem, offset),
    FIRST_BATCH_SIZE = offsetof(filon_batch, offset)
};

static const filon_batch ONE_ITEM = FILON_BATCH(1);

/* A caller's struct, of any released size, at the present one. */
static inline filon_problem whole_problem(const filon_problem *problem)
{
    if (problem->size == sizeof *problem)
        return *problem;
    filon_problem whole = {0};
    memcpy(&whole, problem, FIRST_PROBLEM_SIZE);
    whole.size = sizeof whole;
    return whole;
}

/* The same without a copy, unless the struct is an old one. That goes to `spare`. */
static inline const filon_problem *as_whole(const filon_problem *problem, filon_problem *spare)
{
    if (problem->size == sizeof *problem)
        return problem;
    *spare = whole_problem(problem);
    return spare;
}

static inline filon_batch whole_batch(const filon_batch *batch)
{
    if (batch->size == sizeof *batch)
        return *batch;
    filon_batch whole = {0};
    memcpy(&whole, batch, FIRST_BATCH_SIZE);
    whole.size = sizeof whole;
    return whole;
}

static inline filon_status check_degree(size_t N)
{
    return N >= 1 && N <= FILON_MAX_DEGREE ? FILON_OK : FILON_BAD_DEGREE;
}

static inline filon_status check_degree_for(const filon_problem *whole, size_t N)
{
    if (N > FILON_MAX_COMPOSITE_DEGREE && N <= FILON_MAX_DEGREE && !has_recurrence(whole))
        return FILON_DEGREE_PAST_LIMIT;
    return check_degree(N);
}

static inline filon_status check_samples(const void *samples, filon_dtype dtype)
{
    return samples && (dtype == FILON_REAL || dtype == FILON_COMPLEX) ? FILON_OK
                                                                      : FILON_BAD_ARGUMENT;
}

/* The problem and the degree together. */
filon_status filon_check_rule(const filon_problem *problem, size_t N);

/* Zeroes and returns the caller's fault, or `spare` if there is none. */
static inline filon_fault *fault_or(filon_fault *fault, filon_fault *spare)
{
    fault = fault ? fault : spare;
    *fault = (filon_fault){0};
    return fault;
}

/* Overwrites the fields that the batch has lists for. Both are of the present size. */
static inline void take_item(filon_problem *item, const filon_batch *lists, size_t i)
{
    if (lists->alpha)
        item->alpha = lists->alpha[i];
    if (lists->k)
        item->k = lists->k[i];
    if (lists->a)
        item->a = lists->a[i];
    if (lists->b)
        item->b = lists->b[i];
    if (lists->offset)
        item->offset = lists->offset[i];
    if (lists->wavenumber)
        item->wavenumber = lists->wavenumber[i];
}

/* Item i at the present size, from a problem and a batch of any released size. */
static inline filon_problem batch_item(const filon_problem *problem, const filon_batch *batch,
                                       size_t i)
{
    filon_problem item = whole_problem(problem);
    filon_batch lists = whole_batch(batch);
    take_item(&item, &lists, i);
    return item;
}

#endif
