/* Branch and bound over the boxes of an integral's region, for the least score of one step. */
#ifndef FILON_HUNT_H
#define FILON_HUNT_H

#include "enclose/enclose.h"
#include "landmarks.h"

typedef enum { BY_REAL_PART, BY_SIZE } measure;

typedef struct cell cell;

/* The score is the sign times the measure of the step. */
typedef struct {
    const landscape *landscape;
    size_t level; /* those outside it have one value */
    interval ranges[FILON_MAX_VARIABLES];
    encloser encloser;
    step_id *list;
    cell *heap;
    size_t boxes; /* enclosed so far */
    step_id step;
    unsigned searched; /* a bit for each variable that the score or the region depends on */
    measure measure;
    double sign;
} hunter;

/* It must be closed, whether or not this succeeds. */
bool filon_hunter_open(hunter *h, const landscape *l, size_t level, const double *outer,
                       interval range);
void filon_hunter_close(hunter *h);
void filon_hunter_aim(hunter *h, step_id step, measure m, double sign);

/* A score that is reached, or infinity; and the level's variable there. */
typedef struct {
    double score, x;
} find;

/* The hunt ends at a score of at most `enough`. It passes over boxes that cannot get below
 * `ceiling`, or below the best so far times `ratio` less `margin`. */
typedef struct {
    double enough, ceiling, ratio, margin;
} hunt_goal;

find filon_hunt(hunter *h, interval range, hunt_goal goal);
/* A bound on the size of the step that it is aimed at, where the level's variable is x. */
double filon_hunter_bound(hunter *h, double x);

#endif
