/* A request from in_process.m, as libfilon takes it. */
#ifndef GATEWAY_REQUEST_H
#define GATEWAY_REQUEST_H

#include "filon.h"
#include "mex.h"

#include <stdbool.h>

#pragma GCC visibility push(hidden) /* the host has one name space for all that it loads */

/* Raises an error in the host and does not return, so whatever the caller holds must be the
 * host's, or a job's. */
#define REFUSE(...) mexErrMsgIdAndTxt("filon:refused", __VA_ARGS__)

/* The arrays belong to the host, and last until the gateway returns. */
typedef struct {
    const mxArray *fields;
    filon_problem problem;
    filon_batch batch;
    filon_options options;
} request;

request request_from(const mxArray *fields);

/* A member's doubles, or NULL and 0 if it is absent. */
const double *numbers_in(const mxArray *fields, const char *name, size_t *count);
double number_in(const mxArray *fields, const char *name, double fallback);

/* The member `f` with the members `parameters` and `over`, or NULL if there is none. The caller
 * frees it. */
filon_formula *formula_in(const mxArray *fields);

/* Refuses unless the status is FILON_OK. `r` and `fault` may be NULL. */
void require(filon_status status, const request *r, const filon_fault *fault);

#pragma GCC visibility pop

#endif
