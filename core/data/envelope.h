/* On a stretch of the interval, K |x - a|^p |x - b|^q exp(ikx) is split into a problem that an
 * engine integrates exactly, and an envelope: the factors that are smooth there. */
#ifndef FILON_ENVELOPE_H
#define FILON_ENVELOPE_H

#include "spline.h"

typedef struct {
    filon_problem rest; /* on the stretch */
    bool has_kernel;    /* in the envelope */
    size_t nodes;       /* that interpolate it to a rounding; 0 if it is 1 */
    bool resolved;      /* false if that takes more than ENVELOPE_NODES */
} envelope;

/* In all of these the problem has a < b, and a <= low < high <= b. */

/* With all that can go into the envelope but the wave. */
envelope filon_envelope_on(const filon_problem *problem, double low, double high);

/* With everything in it, for a block. False if BLOCK_NODES would not do. */
bool filon_whole_envelope(const filon_problem *problem, double low, double high, envelope *e);

/* The values on the Gauss grid of e->nodes. Returns the size of the largest. */
double filon_envelope_values(const filon_problem *problem, const envelope *e,
                             double complex *values);

/* What an error of size 1 in f, which varies no faster than a cubic on a piece of this width, can
 * add to the integral of e->rest. */
double filon_exposure(const envelope *e, double piece_width);

#endif
