/* Integrals of a formula that is a periodic function of one phase, at a cost that does not grow
 * with its frequency.
 *
 * Such an f is a sum of harmonics c_n(x) exp(i n phase(x)), which may converge slowly. But under a
 * window that is smooth on the scale of a period, all but a few of them integrate to nothing: those
 * few are nearly in step with k or with another wave. So f itself is integrated for some periods
 * around each end and each feature, the few harmonics everywhere else, and ramps of the error
 * function blend the two. This is the splitting of Ewald (Ann. Phys. 369, 1921). Every piece is a
 * formula, and goes to the adaptive mesh.
 *
 *     periodic.c   chooses between this method and the mesh
 *     phase.c      finds the phase
 *     separate.c   writes f as a sum of slow factors times periodic ones
 *     zones.c      where the harmonics stand for f, and the ramps
 *     orders.c     which harmonics are kept
 *     series.c     their amplitudes; drift.c where a periodic factor changes with x
 *     sharp.c      a coefficient in wide precision
 *     total.c      adds up the pieces, and gauges what was left out; piece.c integrates one
 *     algebra.c    substitution in a program */
#ifndef FILON_PERIODIC_H
#define FILON_PERIODIC_H

#include "sweep/item.h"

/* In the place of filon_integrate_item, to which it leaves any other integral. */
filon_status filon_integrate_by_any_means(worker *w, size_t index, filon_result *result);

#endif
