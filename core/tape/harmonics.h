/* A step as a sum of algebraic amplitudes times waves exp(i phase), each phase a line; and such an
 * amplitude off the real axis. */
#ifndef FILON_HARMONICS_H
#define FILON_HARMONICS_H

#include "tape.h"

enum { MOST_PHASES = 3, MOST_HARMONICS = 9 };

/* The phase is the sum of these multiples of the lines in `phases`. */
typedef struct {
    step_id amplitude;
    int multiples[MOST_PHASES];
} harmonic;

typedef struct {
    harmonic terms[MOST_HARMONICS];
    size_t count;
} harmonic_sum;

typedef struct {
    harmonic_sum sum;
    step_id phases[MOST_PHASES];
    size_t phase_count;
    bool is_real_part; /* the step is the real part of the sum */
} harmonics;

/* False if the step has no such form, or no wave. */
bool filon_split_harmonics(tape *t, step_id root, harmonics *h);

/* A term's phase: a line, or STEP_ZERO. */
step_id filon_phase_of(tape *t, const harmonics *h, const harmonic *term);

/* An amplitude at `origin` + `direction` x, both fixed. It has no value on a cut. */
step_id filon_amplitude_along(tape *t, step_id amplitude, step_id origin, step_id direction);

#endif
