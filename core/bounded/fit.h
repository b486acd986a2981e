/* Bounds on one panel, from enclosures of the integrand. All are of integrals over u. */
#ifndef FILON_FIT_H
#define FILON_FIT_H

#include "panel.h"

/* The encloser is bound to the panel's side. */
typedef struct {
    encloser encloser;
    step_id root;
    size_t boxes; /* the enclosures made so far */
} bounder;

typedef struct {
    verdict verdict;
    unsigned nodes; /* even; 0 if the integrand is 0; it may be far above MOST_NODES */
    double error;   /* with that many */
} fit;

/* The fewest nodes with an error of at most `allowed`. A node costs as much as `node_cost`
 * enclosures, which says how long it pays to look for a better ellipse. */
fit filon_fit_rule(bounder *b, const gauss_panel *p, double allowed, double node_cost);
/* The same for the principal value of numerator/u, on a linear panel about 0. */
fit filon_fit_pole(bounder *b, const gauss_panel *p, step_id numerator, double allowed,
                   double node_cost);

/* What can be said without evaluating. */
typedef struct {
    interval mass; /* the integral of |f| */
    double turn;   /* the radians of the fastest wave */
    /* On a POWER_MAP panel with exponent 1 or -1: the mass falls at least like this power of the
     * distance that is left, and does so ever faster. */
    double rate;
    bool is_exponential;
    bool has_break; /* a jump or a kink may lie there */
} outline;

outline filon_outline(bounder *b, const gauss_panel *p);

#endif
