/* The plain oscillatory moments omega_n, the integrals of T_n(t) E over [-1, 1].
 *
 * Their right-hand side is the boundary term alone: R_n = E(1) - (-1)^n E(-1). */
#ifndef FILON_PLAIN_H
#define FILON_PLAIN_H

#include "frame.h"
#include "recurrence.h"

/* omega[n - first] for the rows that `rec` has planned. */
INLINE void plain_moments(const frame *fr, const recurrence *rec, clanes *omega)
{
    clanes even = c_sub(fr->top.E, fr->bottom.E), odd = c_add(fr->top.E, fr->bottom.E);
    for (ptrdiff_t n = rec->first; n <= rec->end; n++)
        omega[n - rec->first] = n & 1 ? odd : even;
    recurrence_solve(rec, omega);
}

#endif
