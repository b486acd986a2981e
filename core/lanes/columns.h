/* A tape's steps in SIMD lanes: values in doubles, each with a bound on its error.
 *
 * The bound is a running one. It takes in the errors of the operands, and the stated accuracy of
 * the operation. Where there is no bound, as next to a pole or after an overflow, the error is
 * infinite or NaN. Its own rounding is left to the user, who allows for it once, with ERROR_MARGIN.
 *
 *     engine.c       runs steps and adds up columns; it is compiled for each instruction set
 *     cells.h        one vector of a column
 *     real.h         the real operations
 *     complex.h      the complex ones
 *     special.h      the special functions; fits.c has the polynomials that they use */
#ifndef FILON_COLUMNS_H
#define FILON_COLUMNS_H

#include "tape/tape.h"

#define ROUNDING (DBL_EPSILON / 2)
#define ERROR_MARGIN 1.001

/* A step's values, in vectors of the engine's width, which need no alignment. Vector j is at index
 * j & mask, so a column with mask 0 has one vector that stands for all. `im` of a real column
 * points to as many zeros, which are never written. */
typedef struct {
    double *re, *im, *error;
    size_t mask;
} column;

/* Sums of weights times values: the value, a bound on its error, and the sum of the sizes. */
typedef struct {
    double *re, *im, *error, *mass;
} sums;

typedef struct {
    size_t width;
    /* Computes `vectors` vectors of each listed step, in order. There is a column for each step. */
    void (*run)(const step *steps, const step_id *list, size_t count, const column *columns,
                size_t vectors);
    /* Adds to each lane of `to` the size of the factor's first vector times the sum of weights
     * times values. */
    void (*add_down)(const column *values, const column *weights, size_t vectors,
                     const column *factor, sums to);
    /* The same, summed over the lanes too, into one number, and with the factor's first value. */
    void (*add_across)(const column *values, const column *weights, size_t vectors,
                       const column *factor, sums to);
} lane_engine;

extern const lane_engine filon_lanes_pair, filon_lanes_avx2, filon_lanes_avx512;

/* The widest that the processor has, or that FILON_ISA allows. */
const lane_engine *filon_lane_engine(void);

#endif
