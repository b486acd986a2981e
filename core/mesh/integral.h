/* A panel's integral for the present item. score/ works it out and adaptive/ acts on it; the mesh
 * only keeps it, and notes when it is stale. */
#ifndef FILON_MESH_INTEGRAL_H
#define FILON_MESH_INTEGRAL_H

#include "filon.h"

/* How the error would best be reduced. */
typedef struct {
    enum {
        AS_DIAGNOSED,
        MORE_NODES,
        CUT_NEAR,    /* the position `at`, from -1 to 1 */
        PEEL,        /* a panel off a tail */
        PEEL_EVENLY, /* several, for a wave; `at` is the depth from which it is slow, or 0 */
        SEEK_NOISE   /* in a tail that is contradicted deep down */
    } action;
    double at;
} advice;

typedef struct {
    filon_complex value;
    double reducible, irreducible; /* the error that refining would remove, and the rest */
    double mass;                   /* about the integral of |f K| */
    /* With a pole at an end, the finite part has dropped log(1/eps) times this. */
    filon_complex residue;
    double residue_error;
    advice advice;
} score;

#endif
