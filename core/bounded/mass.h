/* A bound on the integral of |f| from enclosures alone, for a stretch that the mesh has not
 * searched. */
#ifndef FILON_BOUNDED_MASS_H
#define FILON_BOUNDED_MASS_H

#include "formula/program.h"

/* The program is one item's. One end may be infinite. *mass is infinite if there is no bound. */
filon_status filon_bound_mass(const program *p, node_id root, double low, double high,
                              double *mass);

#endif
