/* One integral of a periodic formula, as its steps share it. */
#ifndef FILON_PERIODIC_WORK_H
#define FILON_PERIODIC_WORK_H

#include "separate.h"
#include "sweep/item.h"

enum { MAX_ZONES = 32, MAX_HARMONICS = 256, MARKS_TESTED = 32 };

/* A stretch on which the harmonics stand for f. At each end they take over from it on a ramp, from
 * `ends` to `inner`, unless the phase has no limit there: `inner` is then NaN. */
typedef struct {
    twofold_real ends[2];
    double inner[2];
} zone;

typedef struct {
    double order;
    bool resonant;     /* with k, the kernel or a wave of a slow factor, or nearly */
    node_id amplitude; /* of exp(i order phase) */
    node_id doubt;     /* what the amplitude may have lost where a coefficient was taken for 0 */
} harmonic;

typedef struct {
    const sweep *sweep;
    int (*interrupt)(void *context);
    void *context;
    filon_problem problem; /* the item's, without its `ends`, which are in the formula */
    twofold_real ends[2];
    size_t budget, evaluations;
    meter meter;

    filon_formula formula; /* the item's program, with the root of the present piece */
    evaluator evaluator;
    node_id f;
    bool is_real; /* so is the integral, and a harmonic stands for its mirror image too */
    periodic_form form;
    separation parts;
    node_id pace;     /* the derivative of the phase */
    node_id envelope; /* of about the size of any harmonic's amplitude, and as smooth */

    features features; /* of the latest scan */
    zone zones[MAX_ZONES];
    size_t zone_count;
    harmonic harmonics[MAX_HARMONICS]; /* in rising order */
    size_t harmonic_count;
    size_t slow_waves; /* the terms that one harmonic is split into */
    double test_points[MAX_ZONES * (SPOTS / 3 + 1) + MARKS_TESTED]; /* in the zones */
    size_t test_count;

    /* The present piece. */
    worker worker;
    sweep piece;
    filon_problem piece_problem;
    filon_options options;
    double rests[2];
    filon_fault fault;
    bool worker_is_open;
} periodic_work;

/* total.c, within the owner's meter. An integral that is not of this kind, or that a piece refuses,
 * is left with no bound. So is one that the mesh should try first, if there is a `deferred` to set.
 */
filon_status filon_integrate_by_harmonics(worker *owner, size_t index, size_t budget,
                                          bool *deferred, filon_result *result);

/* piece.c: gives a node to the mesh. It may then be integrated at several k. */
filon_status filon_piece_open(periodic_work *w, node_id root, const filon_problem *problem,
                              const twofold_real *ends);
filon_status filon_piece_integrate(periodic_work *w, double k, double rtol, double atol,
                                   filon_result *result);
void filon_piece_close(periodic_work *w);
/* Sets w->features. UNSUITED if they are too many to find. */
filon_status filon_piece_scan(periodic_work *w, node_id root, const twofold_real *ends);

/* The harmonics that are left out differ in frequency from any other wave by GAP times that of the
 * phase. A ramp is the error function over RAMP radians, from -6 to 6, which lets exp(-36) of them
 * through. It begins MARGIN radians from whatever is not smooth. */
static const double GAP = 6.5, RAMP = 144 / 6.5, MARGIN_OF_RAMP = 24 / 6.5;
/* On a stretch that turns less, ramps would save nothing. */
static const double LEAST_TURN = 120;

/* zones.c: sets the zones and the test points. With caution, ramps are longer, and shun more. */
filon_status filon_find_zones(periodic_work *w, bool cautious);
/* orders.c: sets the harmonics' orders. */
filon_status filon_choose_orders(periodic_work *w);
/* series.c: sets their amplitudes, and the envelope. */
filon_status filon_find_amplitudes(periodic_work *w, bool sharply);
/* sharp.c: improves, if it can, the integral over a period of `root` times exp(-i order x). The
 * present piece is that of `root`. */
filon_status filon_sharpen(periodic_work *w, node_id root, double order, ball *integral);

/* The sum of the products at one t, which has all their features in x. */
node_id filon_slow_sample(periodic_work *w, double t);

/* drift.c: the Fourier coefficients of a product's periodic factor, as functions of x. */
typedef struct {
    node_id of[MAX_HARMONICS], doubts[MAX_HARMONICS];
    node_id size;
} coefficients;
filon_status filon_drifting_coefficients(periodic_work *w, node_id periodic, coefficients *c);

static inline program *program_of(periodic_work *w)
{
    return &w->formula.program;
}

/* A factor of size 1 to 2 for term i of a sum that gauges an error, so that no symmetry makes the
 * terms cancel. */
static inline node_id unlike_others(program *p, size_t i)
{
    double size = 1 + fmod(0.618 * (double)i, 1), angle = 2.4 * (double)i;
    return filon_program_constant(p, (ball){size * cos(angle), size * sin(angle), 0}, true);
}

/* One period of t. */
static inline twofold_real period_end(int end)
{
    return twofold_from_wide(end == LOW ? 0 : 2 * WIDE_PI);
}

#endif
