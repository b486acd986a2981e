/* Checks of arguments, and the items of a batch. */
#ifndef FILON_PROBLEM_H
#define FILON_PROBLEM_H

#include "filon.h"

static inline filon_status check_degree(size_t N)
{
    return N >= 1 && N <= FILON_MAX_DEGREE ? FILON_OK : FILON_BAD_DEGREE;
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

static inline filon_problem batch_item(const filon_problem *problem, const filon_batch *batch,
                                       size_t i)
{
    return (filon_problem){sizeof(filon_problem),
                           batch->alpha ? batch->alpha[i] : problem->alpha,
                           batch->k ? batch->k[i] : problem->k,
                           batch->a ? batch->a[i] : problem->a,
                           batch->b ? batch->b[i] : problem->b,
                           problem->kernel};
}

#endif
