/* Refining one panel or tail. */
#ifndef FILON_ADAPTIVE_REFINE_H
#define FILON_ADAPTIVE_REFINE_H

#include "mesh/mesh.h"

/* *done is false if the evaluations left do not allow it. Other panels keep their places. */
filon_status filon_refine(mesh *m, size_t index, bool *done);

#endif
