/* Finding a singular point by sampling. */
#ifndef FILON_INTEGRAND_CALLBACK_LOCATE_H
#define FILON_INTEGRAND_CALLBACK_LOCATE_H

#include "mesh/mesh.h"

/* Tries 0, the landmark and then bisection. *found says whether that ended at a point, and
 * *sliver is for the regions that end there. */
filon_status filon_locate(mesh *m, const panel *p, twofold_real *offset, double *sliver,
                          bool *found);

#endif
