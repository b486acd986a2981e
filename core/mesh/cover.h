/* Making panels and tails. Each region that is passed has had cost_of_panel(N) promised. */
#ifndef FILON_MESH_COVER_H
#define FILON_MESH_COVER_H

#include "mesh.h"

/* Appends panels and tails that cover a region. They take their check points from l->check_points.
 */
filon_status filon_cover(mesh *m, region r, lineage *l, size_t N);

/* The same for a tail, of which the first `depth` becomes panels: even ones, or one in the log. */
filon_status filon_cover_peeled(mesh *m, const region *r, double depth, bool evenly, lineage *l,
                                size_t N);
/* The power that f goes like toward the limit of a tail, or NaN. */
filon_status filon_seek_power(mesh *m, const region *tail, const lineage *l, double *power);

#endif
