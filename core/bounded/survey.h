/* A first look at an item, by a few samples. It only guides the plan, and no bound rests on it. */
#ifndef FILON_SURVEY_H
#define FILON_SURVEY_H

#include "layout.h"
#include "sum.h"

/* The most samples that a survey takes of one segment. */
enum { SURVEY_SAMPLES = 3 * SAMPLES };

/* About the integral of |f|. It raises reach[i] to a u beyond most of that, for each unbounded
 * segment, and adds the samples to *evaluations. */
double filon_survey(summer *s, fixed_values *v, layout *l, size_t row, double *reach,
                    size_t *evaluations);

#endif
