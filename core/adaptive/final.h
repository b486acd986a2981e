/* A panel that cannot be refined. */
#ifndef FILON_ADAPTIVE_FINAL_H
#define FILON_ADAPTIVE_FINAL_H

#include "mesh/mesh.h"

/* Marks a panel final, and gauges how fast f grows toward it. */
filon_status filon_finalise(mesh *m, panel *p);

#endif
