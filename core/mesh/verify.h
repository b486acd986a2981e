/* Check points, and a panel's series held against them. */
#ifndef FILON_MESH_VERIFY_H
#define FILON_MESH_VERIFY_H

#include "base/room.h"
#include "mesh.h"

/* A value of f away from a panel's nodes, which the panel's series must reproduce. Nested grids
 * alias, and a new grid can miss what an old one saw; check points catch both. */
struct check_point {
    double x;
    filon_complex f;
    double slack; /* the relative error that cancellation may have put in f */
    size_t next;  /* in a panel's list: an index plus 1, or 0 at the end */
};

/* One whose value is not finite is left out. It is inline because a call for each probe makes an
 * easy integral a tenth slower. */
static inline filon_status add_check_point(mesh *m, panel *p, check_point point)
{
    if (!is_finite(point.f))
        return FILON_OK;
    check_point *grown =
        with_room(m->check_points, m->check_point_count, &m->check_point_room, sizeof *grown);
    if (!grown)
        return FILON_NO_MEMORY;
    m->check_points = grown;
    point.next = p->lineage.check_points;
    m->check_points[m->check_point_count++] = point;
    p->lineage.check_points = m->check_point_count;
    p->verification.done = false;
    return FILON_OK;
}

/* Moves the check points that lie inside the panel from `list` to it. */
void filon_adopt_check_points(mesh *m, panel *p, size_t *list);

/* Returns whether a check point changed the diagnosis. */
bool filon_verify(const mesh *m, panel *p);

#endif
