/* An integral over several variables, for one item and one choice of pieces. */
#ifndef FILON_ITERATED_H
#define FILON_ITERATED_H

#include "over.h"

typedef struct {
    const over *over;
    piece_order order;
    const filon_options *options;
    void *context; /* for options->interrupt */
    unsigned threads;
} iterated;

filon_status filon_integrate_iterated(const iterated *whole, filon_result *result,
                                      filon_fault *fault);

#endif
