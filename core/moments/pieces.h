/* A walk from the lower end of an interval to the upper, in pieces on which 24 nodes integrate
 * T_N K |x - a|^p |x - b|^q exp(ikx) to a rounding. The phase is g = k x + wavenumber r. */
#ifndef FILON_PIECES_H
#define FILON_PIECES_H

#include "engine.h"

/* A point between pieces. Neighbours share it, and its phase, to the last bit of a twofold. */
typedef struct {
    twofold_real x;
    double from_low, to_high;
    double d; /* x - alpha */
    twofold_real r, phase;
    double slope; /* of the phase; at r = 0, the mean of the two sides' */
} cut;

typedef enum {
    SMOOTH_PIECE,   /* the phase turns little: Gauss's rule */
    WAVY_PIECE,     /* it turns much, and steadily: Filon's rule */
    SINGULAR_PIECE, /* it turns little, and the origin is singular: a product rule */
    RAY_PIECE /* the path of steepest descent from a stop, with the amplitude known on the piece */
} piece_kind;

/* The integral over a wavy piece is a term at its end less a term at its start. */
typedef enum { BOTH_TERMS, START_TERM, END_TERM } wavy_terms;

typedef struct {
    piece_kind kind;
    wavy_terms wanted;
    cut origin;
    double length;     /* negative if the piece lies below its origin, as only one at a stop can */
    twofold_real turn; /* of the phase, over a wavy piece */
    /* A piece at a stop has u^(order - 1) at a distance u from its origin. Order 0 is a pole. */
    twofold_real order;
} piece;

/* How long a piece of some kind may be. */
typedef struct {
    double clearance;     /* the least sum of a singularity's distances to both ends, in lengths */
    double sine, versine; /* of the greatest step in acos(t), with t in [-1, 1] */
} piece_limits;

typedef struct {
    filon_problem problem; /* with a < b */
    bool has_point;
    double stationary; /* d where the phase is stationary off the line, or NaN */
    piece_limits smooth, wavy, singular;
    /* The wave damps a singularity off the line by exp(-damping). It is 0 unless that hides it. */
    double damping;
    cut here;
    piece pending; /* the far side of a leap, if its END_TERM is wanted */
    /* The logarithm of the largest term that leaps have passed over, if `measuring`. */
    double passed;
    bool measuring;
    /* The walk goes from stop to stop, and those are the ends and a singular alpha between them. */
    double stop;
    bool leaving; /* `here` is a stop */
    cut last;     /* where the singular piece at the next stop begins; else that stop */
} walk;

/* Whether the phase is not linear between stops. */
static inline bool is_curved(const filon_problem *problem)
{
    return problem->wavenumber != 0 && problem->offset != 0;
}

static inline double total_power(const filon_problem *problem)
{
    return fabs(problem->ends[0]) + fabs(problem->ends[1]) + fabs(kernel_power(problem));
}

/* For a valid problem with a != b. False if the phase is out of range, which a check rules out. */
bool filon_walk_start(walk *w, const filon_problem *problem, size_t N, bool measuring);

/* False once the interval is covered. */
bool filon_walk_next(walk *w, piece *p);

/* An upper bound on the number of pieces. */
double filon_most_pieces(const filon_problem *problem, size_t N);

#endif
