/* An integral that is a sum of parts, each of which must converge by itself. */
#ifndef FILON_PARTS_OF_SUM_H
#define FILON_PARTS_OF_SUM_H

#include "filon.h"

/* Integrates one part, for `count` items from `first`. The arrays in `options` and `results` start
 * at that item. */
typedef filon_status part_integrator(void *context, size_t part, size_t first, size_t count,
                                     const filon_options *options, filon_result *results);

/* The tolerance and the evaluations are those of the sum. */
filon_status filon_add_parts(part_integrator *integrate, void *context, size_t parts, size_t items,
                             const filon_options *options, filon_result *results);

#endif
