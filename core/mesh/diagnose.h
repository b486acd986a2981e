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

/* Looks at f on a much finer scale, and marks the panel RESOLVED if its roughness is only noise. */
filon_status filon_test_for_noise(mesh *m, panel *p);

/* Replaces `count` values by their differences of this order, and returns their mean size. */
double filon_differences(int count, int order, filon_complex *f);

#endif
