/* Replacing the panel at an index by finer ones. Other panels keep their places, and the caller
 * has asked can_afford. */
#ifndef FILON_MESH_REPLACE_H
#define FILON_MESH_REPLACE_H

#include "mesh.h"

/* The narrowest panel, in units of filon_finest_of. At degree 16 its nodes are still distinct. */
static const double NARROWEST = 200;

/* The least distance that f resolves in a region. */
double filon_finest_of(const mesh *m, const region *r);
bool filon_can_cut_at(const mesh *m, const region *r, twofold_real offset);

/* In two of degree N, whose new ends get this kind and sliver. */
filon_status filon_cut_panel(mesh *m, size_t index, twofold_real offset, end_kind kind,
                             double sliver, size_t N);
/* Anew, with this end taken for a singular point. */
filon_status filon_make_singular(mesh *m, size_t index, int end);
/* A tail, as by filon_cover_peeled. At depth 0 it is only sampled again. */
filon_status filon_peel(mesh *m, size_t index, double depth, bool evenly);
/* A panel with a power, by a shorter one if it may try again, or else by a tail. */
filon_status filon_drop_power(mesh *m, size_t index, bool may_try_again);

#endif
