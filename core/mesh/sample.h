/* Every call of f. The caller has asked can_afford. */
#ifndef FILON_MESH_SAMPLE_H
#define FILON_MESH_SAMPLE_H

#include "mesh.h"

/* Samples the panel's terms at its sites from `first`, weights included. */
filon_status filon_sample_terms(mesh *m, panel *p, size_t first, size_t count);

/* f itself, times the powers of the ends, at offsets in a region. */
filon_status filon_sample_values(mesh *m, const region *r, size_t count,
                                 const twofold_real *offsets, filon_complex *f);

/* f alone, at one x. */
filon_status filon_sample_unweighted(mesh *m, twofold_real x, filon_complex *f);
/* FILON_NOT_FINITE, unless f is finite on both sides of an offset at which it is not. */
filon_status filon_check_isolated(mesh *m, const region *r, twofold_real offset);

#endif
