/* An outer mesh sees only the inner integrals at its nodes, so a small disc or a narrow bump could
 * lie between them. f is rough or narrow only where some inner value passes a critical one.
 * Enclosures find those places among all the variables at once, and their outer coordinates become
 * `points`. */
#ifndef FILON_LANDMARKS_H
#define FILON_LANDMARKS_H

#include "over.h"
#include "tape/tape.h"

/* How an inner value can make f rough or narrow. */
typedef enum {
    AT_ZERO,    /* where it is 0, or nearest to that: a denominator, or under a root or a step */
    AT_TOP,     /* where its real part is largest: an exponent */
    AT_CORE,    /* where it is within 1 of 0: under tanh, atan and the like */
    AT_RIM,     /* where its size is largest: under a high power */
    AT_OVERLAP, /* where its size is largest: a product of factors, each of which is small in places
                 */
    AT_STEPS    /* at its highest and its lowest whole number: under floor */
} sensitivity_kind;

typedef struct {
    step_id step;
    sensitivity_kind kind;
} critical_value;

/* The formula on a tape on which every variable is an input. */
typedef struct {
    tape tape;
    size_t variables;
    step_id root;
    step_id inputs[FILON_MAX_VARIABLES];
    step_id limits[FILON_MAX_VARIABLES][2];
    bool is_infinite[FILON_MAX_VARIABLES][2];
    uint8_t *levels; /* for each step, a bit for each variable that it depends on */
    bool *is_mixed;  /* for each step: it has a sum whose terms share a variable */
    /* For each variable, a bit for itself and for each that its limits lead back to. */
    uint8_t ancestors[FILON_MAX_VARIABLES];
    critical_value *values;
    size_t count, room;
} landscape;

/* It must be closed, and the pieces must outlive it. */
filon_status filon_landscape_open(landscape *l, const on_pieces *p);
void filon_landscape_close(landscape *l);

enum { MOST_LANDMARKS = 256 };

typedef struct {
    double points[MOST_LANDMARKS]; /* ascending */
    size_t count;
} landmarks;

/* For the variable of this level, between its limits, given the values of those outside it. */
filon_status filon_find_landmarks(const landscape *l, size_t level, const double *outer,
                                  const double limits[2], landmarks *found);

#endif
