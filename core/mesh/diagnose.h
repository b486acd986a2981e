/* What a panel's samples say of f. */
#ifndef FILON_MESH_DIAGNOSE_H
#define FILON_MESH_DIAGNOSE_H

#include "mesh.h"

filon_status filon_diagnose(mesh *m, panel *p, const grid *g);

/* Sums the panel's doubt and slack, and finds its worst series. */
void filon_take_stock(panel *p);

static inline void set_trouble(panel *p, double position)
{
    p->diagnosis.localised = true;
    p->diagnosis.trouble_low = p->diagnosis.trouble_high = position;
}

#endif
