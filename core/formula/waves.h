/* Finding the waves in a formula. A function is split into exponentials only on a stretch where it
 * oscillates: elsewhere the halves of sin(x)/x, of 1 - cos(x) or of a Bessel function cancel. */
#ifndef FILON_WAVES_H
#define FILON_WAVES_H

#include "evaluate.h"
#include "terms.h"

enum { MAX_OSCILLATORS = 64 };

/* Which of the oscillators are split, by the first of their rules and by the second. */
typedef struct {
    uint64_t by_rule[2];
} splitting;

/* A node that can oscillate. */
typedef struct {
    node_id id;
    bool open;     /* its waves would reach the formula's value, through sums and products */
    bool enclosed; /* it is also under some other function, where it stays in an amplitude */
    const function *rule;
    node_id is[2]; /* NODE_ZERO until it is needed */
} oscillator;

typedef struct {
    program *program;
    node_id root;
    size_t own_nodes; /* the formula's, before any were added */
    oscillator oscillators[MAX_OSCILLATORS];
    node_id tests[3 * MAX_OSCILLATORS]; /* for each: its angle, and where each rule holds */
    size_t count;
    bool crowded; /* there are more */
    evaluator tester;

    /* The terms for the latest splitting. */
    splitting present;
    term_store store;
    const wave_term *terms;
    size_t term_count;
    wave_term whole; /* the one term of a formula that is not split */
} wave_finder;

/* It must be freed, whether or not this succeeds, and must not move. */
filon_status filon_waves_start(wave_finder *w, program *p, node_id root);
void filon_waves_free(wave_finder *w);

typedef struct {
    splitting splitting;
    size_t cut;    /* 0, or a point on only one side of which a wave can be split */
    bool rippled;  /* an amplitude oscillates */
    double ripple; /* the radians that the fastest wave in an amplitude turns by */
} wave_plan;

/* Plans for the stretch that these points, at most MAX_TEST_POINTS, cover in order.
 * With `to_limit` they close in on a limit, and the stretch goes all the way there. */
enum { MAX_TEST_POINTS = 48 };
filon_status filon_waves_choose(wave_finder *w, const abscissae *at, bool to_limit,
                                wave_plan *plan);

/* Sets w->terms. Past the limits in terms.h, the formula stays one term. */
filon_status filon_waves_split(wave_finder *w, splitting s);

#endif
