/* The power of a singular end. */
#ifndef FILON_INTEGRAND_POWER_H
#define FILON_INTEGRAND_POWER_H

#include "mesh/mesh.h"

enum { POWER_SAMPLES = 5 };

/* For a formula, on a region that ends at its origin. *power is left as it is if there is none. */
filon_status filon_find_power(mesh *m, const region *r, double *power);

#endif
