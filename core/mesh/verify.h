/* Check points, and a panel's series held against them. */
#ifndef FILON_MESH_VERIFY_H
#define FILON_MESH_VERIFY_H

#include "mesh.h"

/* A value of f away from a panel's nodes, which the panel's series must reproduce. Nested grids
 * alias, and a new grid can miss what an old one saw; check points catch both. */
struct check_point {
    double x;
    filon_complex f;
    double slack; /* the relative error that cancellation may have put in f */
    size_t next;  /* in a panel's list: an index plus 1, or 0 at the end */
};

/* One whose value is not finite is left out. */
filon_status filon_add_check_point(mesh *m, panel *p, check_point point);
/* Moves the check points that lie inside the panel from `list` to it. */
void filon_adopt_check_points(mesh *m, panel *p, size_t *list);

/* Returns whether a check point changed the diagnosis. */
bool filon_verify(const mesh *m, panel *p);

#endif
