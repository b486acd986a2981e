/* A plan is the panels that cover a layout, for a range of items, with a bound on all that they
 * leave out. Making one evaluates nothing. */
#ifndef FILON_PLAN_H
#define FILON_PLAN_H

#include "fit.h"
#include "layout.h"

/* What a plan is for, and what it may take. */
typedef struct {
    row_range rows;
    double tolerance;
    double
        rtol; /* a part of the integral that is found to be large loosens the tolerance by this */
    double reach[MOST_SEGMENTS]; /* of an unbounded segment: a u beyond most of its integral */
    size_t max_nodes, max_boxes;
    double max_turn;
} brief;

typedef struct {
    gauss_panel *panels; /* those of one side stand together */
    size_t count, room;
    size_t nodes;
    double truncation;
    /* The time that an item's nodes take, and that the plan took, in enclosures. */
    double item_cost;
    size_t boxes;
} plan;

typedef struct {
    layout *layout;
    fixed_values *fixed;
    step_id numerator; /* of a pole */
    bounder bounder;
    int (*interrupt)(void *context);
    void *context;
    filon_status failure; /* FILON_NO_MEMORY or FILON_STOPPED */
} planner;

/* Replaces what the plan holds. False if there is none within the brief. */
bool filon_plan(planner *p, const brief *b, plan *out);

/* The radians of the fastest wave on the finite segments, and on the others up to their reach. */
double filon_plan_turn(planner *p, const brief *b);

#endif
