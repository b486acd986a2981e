/* Each panel's integral for one problem, and its error.
 *
 *     score.c      a term whose phase is linear, or nearly: its series against the moments
 *     stations.c   a term times the kernel and the wave, at the nodes or the rungs
 *     levin.c      any other phase, by collocation
 *     ladder.c     a tail, by parts or by a law
 *     law.c        the laws that its rungs may follow */
#ifndef FILON_SCORE_SCORE_H
#define FILON_SCORE_SCORE_H

#include "mesh/mesh.h"
#include "task.h"

/* Scores each panel that is not scored. */
filon_status filon_score(mesh *m, const task *t);

#endif
