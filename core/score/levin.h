/* A term under any phase, by collocation. */
#ifndef FILON_SCORE_LEVIN_H
#define FILON_SCORE_LEVIN_H

#include "stations.h"

filon_status filon_score_by_levin(const mesh *m, const panel *p, const stations *at, score *out);

#endif
