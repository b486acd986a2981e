/* Probes: where to look for what an f without structure hides. */
#ifndef FILON_INTEGRAND_CALLBACK_PROBE_H
#define FILON_INTEGRAND_CALLBACK_PROBE_H

#include "mesh/policy.h"

/* Appends to a new panel's sites those that its named ends and landmarks call for, as far as the
 * evaluations allow, and returns how many. */
size_t filon_plan_probes(const mesh *m, const region *r, size_t reserved, twofold_real *offsets);

/* Makes check points of their values, and takes f's limits at named ends. */
filon_status filon_take_probes(mesh *m, panel *p, size_t first, size_t count);

/* Check points at and around a new landmark. */
filon_status filon_probe_landmark(mesh *m);

/* Many more, and more nodes, if f has been 0 everywhere so far. */
filon_status filon_search_blank(mesh *m);
/* Makes check points of the samples that stand out, so that the panel's children cannot lose them.
 */
filon_status filon_bequeath(mesh *m, panel *p);

#endif
