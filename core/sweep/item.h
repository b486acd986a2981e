/* Integrating the items of a sweep one after another, on a mesh that is kept while it fits. */
#ifndef FILON_ITEM_H
#define FILON_ITEM_H

#include "adaptive/driver.h"
#include "integrand/callback/callback.h"
#include "integrand/formula.h"

/* What all items of a call have in common. One of `f` and `formula` is set. */
typedef struct {
    const filon_problem *problem;
    const filon_batch *batch;
    filon_function *f;
    const filon_formula *formula;
    void *context;
    const filon_options *options;
    const double *points; /* those of the options, ascending */
} sweep;

/* One thread's part. */
typedef struct {
    const sweep *sweep;
    mesh mesh;
    meter meter; /* of the present item */
    scratch space;
    double *inner_points;
    size_t effort;       /* of the latest search */
    size_t first_panels; /* after the first item on this mesh */
    callback_integrand callback;
    formula_integrand formula;
    bool formula_is_open;
    bool outgrown; /* a periodic formula has proved too much for a small mesh */
} worker;

/* It must be closed, whether or not this succeeds, and must not move. It asks `interrupt`,
 * with `context`, in place of the options' own. */
filon_status filon_worker_open(worker *w, const sweep *s, int (*interrupt)(void *), void *context,
                               filon_fault *fault);
void filon_worker_close(worker *w);
/* What it takes before it has any panels. */
size_t filon_worker_bytes(size_t points);

/* The lower and the higher end of an item's interval, as written, and the power at each. */
void filon_ends_of_item(const sweep *s, size_t index, twofold_real *ends, double *powers);

/* Whether the integral of a real f is real. */
bool filon_keeps_real(const filon_problem *item);

filon_status filon_integrate_item(worker *w, size_t index, filon_result *result);

#endif
