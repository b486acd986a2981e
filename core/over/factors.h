/* A wave whose phase is linear in an outer variable is a factor of the inner integral. The outer
 * mesh then takes it by its moments, at a cost that does not grow with the frequency. */
#ifndef FILON_FACTORS_H
#define FILON_FACTORS_H

#include "over.h"

enum { MOST_OUTER_WAVES = 16 };

/* amplitude exp(i k[level] variable), over the outer levels. */
typedef struct {
    node_id amplitude;
    double k[FILON_MAX_VARIABLES];
} outer_wave;

typedef struct {
    outer_wave terms[MOST_OUTER_WAVES];
    size_t count;
} outer_waves;

/* Adds nodes to the formula. False if it has no fast wave of that kind. */
bool filon_factor_waves(on_pieces *p, outer_waves *sum);

/* Terms can be singular at 0 where their sum is not, as in sin(kx)/x. This fades them out there,
 * and adds the root under the opposite window as one more. False unless the waves are all in one
 * variable. */
bool filon_window_waves(on_pieces *p, outer_waves *sum);

#endif
