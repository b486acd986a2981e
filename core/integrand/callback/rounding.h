/* A callback takes x and gives its phase as doubles. These members of its policy allow for that. */
#ifndef FILON_INTEGRAND_CALLBACK_ROUNDING_H
#define FILON_INTEGRAND_CALLBACK_ROUNDING_H

#include "mesh/mesh.h"

/* Sets m->regular. */
filon_status filon_check_ends(mesh *m);
void filon_move_to_nodes(const mesh *m, panel *p, const grid *g, size_t first, size_t stride);
void filon_allow_for_rounding(const panel *p, series *s, const filon_complex *values);
void filon_find_slopes(const mesh *m, panel *p, const grid *g);

#endif
