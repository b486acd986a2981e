/* Integrating items that have one layout. Neighbours share a plan, as long as that pays. */
#ifndef FILON_GROUP_H
#define FILON_GROUP_H

#include "plan.h"
#include "sum.h"

typedef struct {
    const bounded_sweep *sweep;
    size_t first; /* the chunk's first item */
    const whole_integrand *integrand;
    fixed_values *fixed;
    layout *layout;
    planner planner;
    summer summer;
    plan plan;
    sums totals; /* for each row */
    /* The least part of its surveyed size that an integral of the latest group came to, or 0. */
    double cancellation;
} group_solver;

/* Sets the result of each row that it can finish, and adds to the evaluations of all. A failure is
 * left in the planner. */
void filon_solve_rows(group_solver *g, row_range rows);

static inline filon_result *result_of(const group_solver *g, size_t row)
{
    return &g->sweep->results[g->first + g->fixed->items[row]];
}

/* polish.c: does the panels of the plan again, in more precision where their rounding matters. The
 * row's totals are then those of the whole plan. False if that cannot be done. */
bool filon_polish_row(group_solver *g, size_t row, double goal);

#endif
