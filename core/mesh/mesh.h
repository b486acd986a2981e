/* A mesh holds what is known of f on one interval: panels, each with a Chebyshev series for every
 * term of f, and tails, each with a ladder of samples that closes in on a singular point or on
 * infinity. None of it depends on the kernel or on k, so one mesh serves a whole sweep; only a
 * panel's score does.
 *
 *     driver.c     decides which panels to refine, and when to stop
 *     score.h      a panel's integral and error for one problem
 *     refine.c     decides how to refine one
 *     cover.c      cuts a region into panels and tails, by what f knows of itself
 *     panel.c      samples a panel
 *     tail.c       samples a tail
 *     diagnose.c   reads a panel's samples: resolved or not, and where the trouble is
 *     verify.c     holds a panel's series against values of f off its grid
 *     probe.c      where to look for what an f without structure hides
 *     singular.c   finds a singular point by sampling
 *     power.c      finds the power of a singular end
 *     sample.c     every call of f */
#ifndef FILON_MESH_H
#define FILON_MESH_H

#include "base/room.h"
#include "base/scratch.h"
#include "region.h"

enum {
    LEAST_DEGREE = 4,  /* only when max_evaluations allows no more */
    SPLIT_DEGREE = 16, /* of the panels from a cut */
    FIRST_DEGREE = 32,
    TOP_DEGREE = FILON_RESIDENT_DEGREE,
    CHECKS = 3,      /* the points off its grid at which a panel samples f */
    FIRST_RUNGS = 8, /* of a tail, at fixed depths */
    LEAST_RUNGS = 12,
    MAX_RUNGS = MAX_TEST_POINTS,
    /* A sum of waves holds every term at every site. This bounds their memory by the evaluations.
     */
    BYTES_PER_TERM = 80,
    TERMS_PER_EVALUATION = 2
};

/* Four of the first rungs are evenly spaced, for laws to be fitted to. The rest of them check the
 * law in between, where a steep term of f may yet be large. */
static const double FIRST_DEPTHS[FIRST_RUNGS] = {0, 0.11, 0.3, 0.6, 1, 1.5, 2, 3};
static const size_t EVEN_RUNGS[] = {0, 4, 6, 7};

/* A value of f away from a panel's nodes, which the panel's series must reproduce. Nested grids
 * alias, and a new grid can miss what an old one saw; check points catch both. */
typedef struct {
    double x;
    filon_complex f;
    double slack; /* the relative error that cancellation may have put in f */
    size_t next;  /* in a panel's list: an index plus 1, or 0 at the end */
} check_point;

typedef enum {
    RESOLVED, /* down to the noise in f */
    DECAYING, /* geometrically */
    FAINT,    /* not decaying, but at a level that may be noise */
    ROUGH     /* not decaying, or contradicted by a check point */
} series_shape;

/* One term on a panel. Where the panel is spread in the logarithm, the amplitudes have been
 * multiplied by |offset|, so that they are the integrand in that variable. */
typedef struct {
    _Alignas(bend)
        term term; /* at the nodes from high to low, then at the checks; or at a tail's rungs */
    filon_complex *coefficients;
    spectrum spectrum;
    series_shape shape;
    double mass;        /* about the integral of |amplitude| */
    double roughness;   /* about the largest error of the series */
    double known_noise; /* the root mean square of the errors that f has declared */
    double noise;       /* with what the rounding of the nodes and of the transform would explain */
} series;

/* What a panel hands down to those that replace it. */
typedef struct {
    size_t check_points;
    /* A rough panel earns trust when refining stops turning up more roughness. */
    double roughness;
    unsigned calm;
    unsigned strikes; /* the cuts in a row that have closed in on one trouble */
    /* Of a tail: how deep its start lies; the offset beyond which f is of no use, or 0 if that is
     * not known; and the relative noise in f there. */
    double depth, horizon, horizon_noise;
    bool noise_sought;
    unsigned power_trials; /* the panels with a power that have failed at this end */
} lineage;

typedef struct {
    enum {
        AS_DIAGNOSED,
        MORE_NODES,
        CUT_NEAR,    /* the position `at`, from -1 to 1 */
        PEEL,        /* a panel off a tail */
        PEEL_EVENLY, /* several, for a wave; `at` is the depth from which it is slow, or 0 */
        SEEK_NOISE   /* in a tail that is contradicted deep down */
    } action;
    double at;
} advice;

typedef struct {
    filon_complex value;
    double reducible, irreducible; /* the error that refining would remove, and the rest */
    double mass;                   /* about the integral of |f K| */
    /* With a pole at an end, the finite part has dropped log(1/eps) times this. */
    filon_complex residue;
    double residue_error;
    advice advice;
} score;

typedef struct {
    region region;
    lineage lineage;
    form form;              /* with no terms if the evaluations did not allow a sample */
    size_t N;               /* the degree; or the rungs, less one */
    twofold_real *offsets;  /* of the nodes or the rungs */
    series *series;         /* the block that holds all the rest */
    size_t bytes;           /* of that */
    double earlier_decay;   /* at half the degree, or infinite */
    size_t verified_before; /* the check points from this one on have been checked */

    /* The diagnosis. */
    const series *worst;
    double mass;
    double doubt;   /* a bound on the integral of |f - series| where that is rough */
    double slack;   /* about the same where it is not */
    double unseen;  /* the integral of |f| that may hide between the samples; can be infinite */
    bool patched;   /* one sample is NaN, and has been interpolated */
    bool localised; /* the trouble is in one place, */
    double trouble_low, trouble_high; /* between these positions */
    bool hides;                       /* a feature that the evaluations did not allow a cut at */
    bool marked;                      /* f's structure shows something narrow here */
    bool unsearched;                  /* f's structure could not be read here */
    bool verified;                    /* against its checks and check points */
    bool final;                       /* it cannot be refined */

    bool scored;
    score score;
} panel;

typedef struct {
    integrand *f;
    const filon_options *options;
    int (*interrupt)(void *context); /* in place of theirs */
    void *context;
    filon_fault *fault;

    twofold_real ends[2];
    double end_powers[2]; /* of the distance from each, which multiply f */
    bool regular[2];      /* there is such a power, and f itself is finite at that end */
    features features;
    bool searched_fully; /* with all the effort that the evaluations could make use of */
    double landmark;     /* the kernel's singular point, where f may have a feature too; or NaN */
    bool tailored;       /* to the stationary points of some item */

    size_t evaluations;
    size_t stored;   /* the panels' blocks, in BYTES_PER_TERM */
    size_t promised; /* evaluations that the step in progress still needs */
    size_t bytes;    /* of the panels' blocks, and of the caller's own */

    panel *panels;
    size_t panel_count, panel_room;
    panel coarse; /* the one being doubled. It is kept here in case f ends the thread */
    check_point *check_points;
    size_t check_point_count, check_point_room;

    void *scratch;          /* for a transform or an engine at TOP_DEGREE */
    filon_complex *moments; /* 2 MAX_LANES rows */
} mesh;

/* Whether nothing is known of f but its samples. */
static inline bool is_opaque(const mesh *m)
{
    return !m->f->search;
}

/* Whether a region can resolve no more than the doubles. A formula can, and so can the power of an
 * end, beside which f itself barely changes. */
static inline bool is_held_to_doubles(const mesh *m, const region *r)
{
    for (int end = LOW; end <= HIGH; end++)
        if (m->regular[end] && r->origin.hi == m->ends[end].hi && r->origin.hi != 0)
            return false;
    return is_opaque(m);
}

/* Whether that matters, so near to a singular point. f's values are then moved to the nodes. */
static inline bool misses_nodes(const mesh *m, const region *r)
{
    return r->origin.hi != 0 && is_held_to_doubles(m, r);
}

static inline bool has_weights(const mesh *m)
{
    return m->end_powers[LOW] != 0 || m->end_powers[HIGH] != 0;
}

static inline bool has_phase(const term *t)
{
    return t->curved || t->rate.hi != 0;
}

/* A wave's amplitude times the offset may grow without bound while its integral shrinks. Such a
 * series says nothing by itself, and is judged when it is scored. */
static inline bool is_left_to_score(const panel *p, const series *s)
{
    return p->region.spread == SPREAD_IN_LOG && has_phase(&s->term) && !p->form.plan.rippled;
}

static inline double decay_of(const series *s)
{
    return s->spectrum.top / s->spectrum.third;
}

static inline bool is_lopsided(const series *s, double extent)
{
    return 8 * s->mass < s->spectrum.total * extent;
}

static inline bool is_infinite(filon_complex z)
{
    return isinf(z.re) || isinf(z.im);
}

/* Without a branch for each, since they nearly always are. */
static inline bool are_finite(size_t count, const filon_complex *z)
{
    filon_complex sums[2] = {{0, 0}, {0, 0}};
    for (size_t j = 0; j + 1 < count; j += 2)
        for (size_t i = 0; i < 2; i++)
            sums[i] = (filon_complex){sums[i].re + z[j + i].re * 0, sums[i].im + z[j + i].im * 0};
    return size_of(sums[0]) + size_of(sums[1]) == 0 && is_finite(z[count - 1]);
}

static inline bool is_singular_at(const panel *p, int end)
{
    return !is_finite(p->series->term.amplitudes[end == HIGH ? 0 : p->N]);
}

static inline bool has_singular_end(const panel *p)
{
    return is_singular_at(p, LOW) || is_singular_at(p, HIGH);
}

static inline double distance_between(filon_complex a, filon_complex b)
{
    return size_of((filon_complex){a.re - b.re, a.im - b.im});
}

static inline void set_trouble(panel *p, double position)
{
    p->localised = true;
    p->trouble_low = p->trouble_high = position;
}

/* What a panel's successors need to know of it. */
static inline lineage lineage_after(const panel *p)
{
    lineage l = p->lineage;
    bool calm = p->worst->shape == ROUGH && p->worst->roughness <= 2 * l.roughness;
    l.calm = calm ? l.calm + 1 : 0;
    l.roughness = p->worst->roughness;
    return l;
}

static inline bool can_afford(const mesh *m, size_t evaluations)
{
    size_t most = m->options->max_evaluations;
    return m->evaluations + m->promised + evaluations <= most &&
           m->stored / TERMS_PER_EVALUATION <= most;
}

static inline size_t cost_of_panel(size_t N)
{
    return N > 0 ? N + 1 + CHECKS : 0;
}

/* sample.c. The caller has asked can_afford. */

/* Gives a panel a block for `count` sites and its form's terms, in place of the one it had. */
filon_status filon_panel_allocate(mesh *m, panel *p, size_t count);
void filon_panel_free(mesh *m, panel *p);
/* Samples the panel's terms at its sites from `first`, weights included. */
filon_status filon_sample_terms(mesh *m, panel *p, size_t first, size_t count);
/* f itself, times the powers of the ends, at offsets in a region. */
filon_status filon_sample_values(mesh *m, const region *r, size_t count,
                                 const twofold_real *offsets, filon_complex *f);
/* Sets m->regular. */
filon_status filon_check_ends(mesh *m);
/* FILON_NOT_FINITE, unless f is finite on both sides of an offset at which it is not. */
filon_status filon_check_isolated(mesh *m, const region *r, twofold_real offset);

/* probe.c */

enum { MAX_PROBES = 48 };
/* Appends to a new panel's sites those that its named ends and landmarks call for, as far as the
 * evaluations allow, and returns how many. */
size_t filon_plan_probes(const mesh *m, const region *r, size_t reserved, twofold_real *offsets);
/* Makes check points of their values, and takes f's limits at named ends. */
filon_status filon_take_probes(mesh *m, panel *p, size_t first, size_t count);
/* Check points at and around a new landmark. */
filon_status filon_probe_landmark(mesh *m);
/* Many more toward both ends, for a panel on which f has been 0 everywhere so far. */
filon_status filon_probe_blank(mesh *m, panel *p);
/* Makes check points of the samples that stand out, so that the panel's children cannot lose them.
 */
filon_status filon_bequeath(mesh *m, panel *p);
/* Moves the check points that lie inside the panel from `list` to it. */
void filon_adopt_check_points(mesh *m, panel *p, size_t *list);

/* panel.c. The grids up to TOP_DEGREE are resident, and need no release. */

void filon_place_nodes(const region *r, const grid *g, twofold_real *offsets);
/* Samples and diagnoses a panel whose region, lineage, form and degree are set. */
filon_status filon_fill_panel(mesh *m, panel *p, const twofold_real *nodes);
filon_status filon_double_degree(mesh *m, panel *p);

/* tail.c */

/* The rungs for a tail, at most `most`. Returns how many, or 0 if there is no room for a ladder. */
size_t filon_place_rungs(const mesh *m, const region *r, const lineage *l, size_t most,
                         twofold_real *offsets);
/* Samples a tail whose region, lineage and form are set, as far as f is of use. */
filon_status filon_fill_tail(mesh *m, panel *p, size_t count, const twofold_real *rungs);
/* How much deeper its horizon lies than its start. */
double filon_tail_room(const mesh *m, const region *r, const lineage *l);
/* About the integral of |f| over its first unit of depth, if f fades there; else 0. */
double filon_tail_mass(const panel *p);
/* Looks for the depth at which f dissolves into rounding, and moves the horizon there. */
filon_status filon_seek_noise(mesh *m, panel *p);

/* diagnose.c */

/* Fills in all but the term, from N + 1 finite values whose errors have s->known_noise. `reach` is
 * the error in the nodes over what rounding t would cause. */
filon_status filon_analyse(const mesh *m, series *s, const grid *g, const filon_complex *values,
                           double extent, double reach);
filon_status filon_diagnose(mesh *m, panel *p, const grid *g);
/* Replaces the coefficients up to `top` by the values of their derivative at the nodes. */
void filon_differentiate(const mesh *m, const grid *g, size_t top, filon_complex *c);
/* Sums the panel's doubt and slack, and finds its worst series. */
void filon_take_stock(panel *p);
/* The size at each node of the upper half of the series. Returns the index of the largest. */
size_t filon_high_pass(const mesh *m, const series *s, const grid *g, double *size);
/* Looks at f on a much finer scale, and marks the panel RESOLVED if its roughness is only noise. */
filon_status filon_test_for_noise(mesh *m, panel *p);
/* Replaces `count` values by their differences of this order, and returns their mean size. */
double filon_differences(int count, int order, filon_complex *f);

/* verify.c */

/* Returns whether a check or a check point changed the diagnosis. */
bool filon_verify(const mesh *m, panel *p);

/* singular.c */

/* Closes in on a panel's trouble by bisection. *found says whether that ended at a point, and
 * *sliver is for the regions that end there. */
filon_status filon_locate(mesh *m, const panel *p, twofold_real *offset, double *sliver,
                          bool *found);
/* Marks a panel final, and gauges how fast f grows toward it. */
filon_status filon_finalise(mesh *m, panel *p);

/* power.c */

/* The search for a power starts at this part of the width, and the end's own node is there too. */
static const double POWER_DEPTH = 0x1p-100;
enum { POWER_SAMPLES = 5, MOST_POWER_TRIALS = 4 };
/* For a formula, on a region that ends at its origin. *power is NaN if there is none. */
filon_status filon_find_power(mesh *m, const region *r, double *power);

/* cover.c. Each region that is passed has had cost_of_panel(N) promised. */

/* Appends panels and tails that cover a region. They take their check points from l->check_points.
 */
filon_status filon_cover(mesh *m, region r, lineage *l, size_t N);
/* The same for a tail, of which the first `depth` becomes panels: even ones, or one in the log. */
filon_status filon_cover_peeled(mesh *m, const region *r, double depth, bool evenly, lineage *l,
                                size_t N);

/* refine.c */

/* Replaces the panels by new ones for the pieces between the `count` ascending points. */
filon_status filon_mesh_start(mesh *m, const double *points, size_t count);
void filon_mesh_clear(mesh *m);
/* *done is false if the evaluations left do not allow it. Other panels keep their places. */
filon_status filon_refine(mesh *m, size_t index, bool *done);

#endif
