/* Integrals to a tolerance, each on a thread of its own.
 *
 * An error or a Ctrl-C in a handle that the gateway called would jump over libfilon's frames, and
 * the MEX API cannot trap the second. So the gateway calls no handle. It returns the points to
 * in_process.m, which comes back with the values, or closes the job on its way out. The thread
 * never touches the host, and the functions here run on the host's. */
#ifndef GATEWAY_JOBS_H
#define GATEWAY_JOBS_H

#include "mex.h"

#pragma GCC visibility push(hidden) /* the host has one name space for all that it loads */

/* A number for a job. It holds nothing, so the caller can arrange to close it before it starts. */
double job_ticket(void);

/* For the formula `f` among the fields, or else for a handle. */
void job_start(double ticket, const mxArray *fields);

/* Hands over `values`, unless it is empty, and waits a moment. Sets *state to "f" or "phase" and
 * returns the points at which that is wanted; or to "busy"; or to "done", and returns a column of
 * re, im, estimate, evaluations, convergence and whether it is rigorous for each item. */
mxArray *job_step(double ticket, const mxArray *values, const char **state);

/* Stops the job if it still runs, and frees it. Any ticket will do. */
void job_close(double ticket);

#pragma GCC visibility pop

#endif
