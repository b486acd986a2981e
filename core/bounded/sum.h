/* Evaluating the integrand at a plan's nodes, and adding it up, with a bound on all rounding. */
#ifndef FILON_SUM_H
#define FILON_SUM_H

#include "panel.h"

/* Columns for the steps of any body on the tape. */
typedef struct {
    const fixed_values *fixed;
    column *columns;
    double *cells;  /* `vectors` for each step of a body, of each of its parts */
    size_t vectors; /* that go through at a time */
    column nodes, weights;
    double *zeros;
} summer;

/* `steps` is the most that a body has, and `last` the highest root. False if memory has run out. */
bool filon_summer_open(summer *s, const fixed_values *v, size_t steps, step_id last);

/* Adds the panels' integrals to these rows of `to`. Each of its arrays has a vector's worth of
 * spare rows, and those behind the range are spoilt. */
void filon_sum_panels(summer *s, const gauss_panel *panels, size_t count, row_range rows, sums to);

/* The sizes of the integrand for one row, at up to SAMPLES values of u. */
enum { SAMPLES = 16 };
void filon_sample_side(summer *s, const side *at, size_t row, const double *u, size_t count,
                       double *sizes);
/* The values themselves, where each u may be off by `error`. They last until the summer's next use.
 */
const column *filon_values_on_side(summer *s, const side *at, size_t row, const double *u,
                                   double error, size_t count);

#endif
