/* What the suites of the adaptive integrator ask of a result. */
#ifndef FILON_TEST_OUTCOME_H
#define FILON_TEST_OUTCOME_H

#include "support.h"

/* Prints a result that the format "%s" takes. It lasts until the next call. */
static inline const char *described(filon_result r, long double complex exact)
{
    static char text[160];
    (void)snprintf(text, sizeof text, "convergence %d, error %.1Le, estimate %.1e, %zu evaluations",
                   (int)r.convergence, cabsl(z_of(r.value) - exact), r.error_estimate,
                   r.evaluations);
    return text;
}

/* The estimate covers the error, and `converged` means that the tolerance is met. */
static inline bool is_honest(filon_result r, long double complex exact, double rtol)
{
    long double error = cabsl(z_of(r.value) - exact);
    return error <= r.error_estimate &&
           (r.convergence != FILON_CONVERGED || error <= rtol * cabsl(exact));
}

static inline bool has_met(filon_result r, long double complex exact, double rtol)
{
    return r.convergence == FILON_CONVERGED && is_honest(r, exact, rtol);
}

static inline filon_options options_at(double rtol)
{
    filon_options options = FILON_OPTIONS;
    options.rtol = rtol;
    return options;
}

#endif
