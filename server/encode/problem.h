/* The one error writer: a refusal as application/problem+json. It never allocates. */
#ifndef FILOND_PROBLEM_H
#define FILOND_PROBLEM_H

#include "service/refusal.h"

/* Escaping makes at most six bytes of one. */
enum { PROBLEM_BYTES = 6 * sizeof(refusal) + 128 };

/* Returns the length. */
size_t write_problem(char out[PROBLEM_BYTES], const refusal *why);

const char *status_title(unsigned status);

#endif
