/* The power with which a callback vanishes at a point. */
#ifndef FILON_INTEGRAND_CALLBACK_KINK_H
#define FILON_INTEGRAND_CALLBACK_KINK_H

#include "mesh/mesh.h"

/* The policy's find_power. */
filon_status filon_find_kink(mesh *m, const region *r, double *power);

#endif
