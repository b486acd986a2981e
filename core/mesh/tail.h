/* A tail: a ladder of samples, its rungs, that closes in on a singular point or on infinity. The
 * panels that lead up to it are spread in the logarithm of the distance. score/ladder.c has its
 * integral. */
#ifndef FILON_MESH_TAIL_H
#define FILON_MESH_TAIL_H

#include "mesh.h"

enum {
    FIRST_RUNGS = 8, /* at fixed depths */
    LEAST_RUNGS = 12,
    MAX_RUNGS = MAX_TEST_POINTS
};

/* Four of the first rungs are evenly spaced, for laws to be fitted to. The rest of them check the
 * law in between, where a steep term of f may yet be large. */
static const double FIRST_DEPTHS[FIRST_RUNGS] = {0, 0.11, 0.3, 0.6, 1, 1.5, 2, 3};

static const size_t EVEN_RUNGS[] = {0, 4, 6, 7};

/* The rungs for a tail, at most `most`. Returns how many, or 0 if there is no room for a ladder. */
size_t filon_place_rungs(const mesh *m, const region *r, const lineage *l, size_t most,
                         twofold_real *offsets);

/* Samples a tail whose region, lineage and form are set, as far as f is of use. */
filon_status filon_fill_tail(mesh *m, panel *p, size_t count, const twofold_real *rungs);

/* How much deeper its horizon lies than its start. */
double filon_tail_room(const mesh *m, const region *r, const lineage *l);

/* For a sampled tail toward infinity, the offset from which every wave of f is too fast for any
 * smooth feature to count, and quickens like an exponential; or NaN. */
double filon_onset_of_frenzy(const panel *p);

/* About the integral of |f| over its first unit of depth, if f fades there; else 0. */
double filon_tail_mass(const panel *p);

#endif
