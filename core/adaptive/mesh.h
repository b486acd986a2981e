/* A mesh holds what is known of f on one interval: panels, each with its Chebyshev series. None of
 * it depends on alpha or k, so one mesh serves a whole sweep; only a panel's score does.
 *
 *     driver.c     decides which panels to refine, and when to stop
 *     score.c      a panel's integral and error for one problem
 *     refine.c     makes, doubles and splits panels
 *     diagnose.c   reads a panel's samples: resolved or not, and where the trouble is
 *     verify.c     holds a panel's series against values of f off its grid
 *     singular.c   what lies closer to a singularity than any sample
 *     sample.c     every call of f */
#ifndef FILON_MESH_H
#define FILON_MESH_H

#include "rule/scratch.h"
#include "rule/series.h"

#include <float.h>

enum {
    LEAST_DEGREE = 4,  /* only when max_evaluations allows no more */
    SPLIT_DEGREE = 16, /* of the panels from a split toward trouble */
    FIRST_DEGREE = 32,
    TOP_DEGREE = FILON_RESIDENT_DEGREE,
    CHECKS = 3 /* the points off its grid at which a new panel samples f */
};

/* A value of f away from a panel's nodes, which the panel's series must reproduce. Nested grids
 * alias, and a new grid can miss what an old one saw; witnesses catch both. */
typedef struct {
    double x;
    filon_complex f;
    double slack; /* the relative error that cancellation may have put in f */
    size_t next;  /* in a panel's list: an index plus 1, or 0 at the end */
} witness;

typedef enum {
    RESOLVED, /* down to the noise in f */
    DECAYING, /* geometrically */
    FAINT,    /* not decaying, but at a level that may be noise */
    ROUGH     /* not decaying, or contradicted by a witness */
} panel_shape;

/* f near an end where it is not finite. With u the distance from there over the panel's width, it
 * is at_width u^exponent + per_log log(u), where either the exponent or per_log is 0. */
typedef struct {
    bool fitted;
    double end, exponent;
    filon_complex at_width, per_log;
    double misfit; /* the largest relative departure of a sample */
} end_law;

typedef struct {
    double low, high;
    size_t N;
    filon_complex *samples;      /* from high to low, as f gave them */
    filon_complex *coefficients; /* in the same block */
    size_t witnesses;

    /* The diagnosis. */
    spectrum spectrum;
    panel_shape shape;
    double mass;      /* about the integral of |f| */
    double roughness; /* about the largest error of the series */
    double unseen;    /* the integral of |f| that may hide between the samples; can be infinite */
    end_law law;
    bool patched;                     /* one sample is NaN, and has been interpolated */
    bool lopsided;                    /* most of the mass is in a small part */
    bool localised;                   /* the trouble is in one place, */
    double trouble_low, trouble_high; /* between these */
    bool verified;                    /* against its witnesses */
    bool final;                       /* too narrow, or f too large, to refine */

    /* A rough panel earns trust when refining stops turning up more roughness. */
    double earlier_roughness;
    unsigned earlier_calm;
    double earlier_decay; /* at half the degree, or infinite */

    /* The score for the current problem. */
    bool scored;
    filon_complex value;
    double reducible, irreducible; /* the error that refining would remove, and the rest */
} panel;

typedef struct {
    filon_function *f;
    void *context;
    filon_fault *fault;
    double low, high;
    size_t evaluations, max_evaluations;
    size_t promised; /* evaluations that the step in progress still needs */

    panel *panels;
    size_t panel_count, panel_room;
    witness *witnesses;
    size_t witness_count, witness_room;

    void *scratch;          /* for a transform or an engine at TOP_DEGREE */
    filon_complex *moments; /* MAX_LANES rows */
} mesh;

/* f at a boundary between panels, as the panel on each side should see it. */
typedef struct {
    double x;
    filon_complex below, above;
} edge;

static inline double width_of(const panel *p)
{
    return p->high - p->low;
}

static inline double decay_of(const panel *p)
{
    return p->spectrum.top / p->spectrum.third;
}

static inline bool has_singular_end(const panel *p)
{
    return !is_finite(p->samples[0]) || !is_finite(p->samples[p->N]);
}

static inline bool is_infinite(filon_complex z)
{
    return isinf(z.re) || isinf(z.im);
}

static inline double distance_between(filon_complex a, filon_complex b)
{
    return size_of((filon_complex){a.re - b.re, a.im - b.im});
}

/* The error in f's values that the rounding of f and of the nodes would explain. */
static inline double noise_in(const panel *p)
{
    double reach = 2 * greater(fabs(p->low), fabs(p->high)) / width_of(p);
    double steep = DBL_EPSILON * p->spectrum.steepness * (double)p->N;
    return DBL_EPSILON * p->spectrum.total + reach * steep + DBL_MIN;
}

static inline void set_trouble(panel *p, double x)
{
    p->localised = true;
    p->trouble_low = p->trouble_high = x;
}

static inline bool can_afford(const mesh *m, size_t evaluations)
{
    return m->evaluations + m->promised + evaluations <= m->max_evaluations;
}

/* Grows an array by half when it is full. Returns NULL, and leaves it be, if memory has run out. */
static inline void *with_room(void *array, size_t count, size_t *room, size_t item_bytes)
{
    if (count < *room)
        return array;
    size_t more = *room + *room / 2 + 1024 / item_bytes * 2;
    array = realloc(array, more * item_bytes);
    if (array)
        *room = more;
    return array;
}

/* sample.c */

/* Evaluations that were promised. A value that is not finite must be an isolated one, on the scale
 * of `width`. */
filon_status filon_sample(mesh *m, size_t count, const double *x, filon_complex *f, double width);
/* One evaluation that was not promised; the caller has asked can_afford. */
filon_status filon_sample_extra(mesh *m, size_t count, const double *x, filon_complex *f);
/* Takes e->below and e->above from f's limits, and adds witnesses that close in on e->x from
 * `from_below` and `from_above`. Either may equal e->x, for no panel on that side. */
filon_status filon_survey_edge(mesh *m, edge *e, double from_below, double from_above,
                               size_t *list);
/* Adds witnesses at a point where narrow features like to sit, and closing in on it. */
filon_status filon_survey_landmark(mesh *m, double x, double low, double high, size_t *list);
/* Many more witnesses toward both ends, for a panel on which f has been 0 everywhere so far. */
filon_status filon_search_panel(mesh *m, panel *p);
/* Adds a witness to a list, unless f is not finite. */
filon_status filon_add_witness(mesh *m, size_t *list, witness w);

/* diagnose.c */

/* Fills in the coefficients and the diagnosis, from the samples at these nodes. */
filon_status filon_diagnose(mesh *m, panel *p, const grid *g, const double *nodes);
/* Looks at f on a much finer scale, and marks the panel RESOLVED if its roughness is only noise. */
filon_status filon_test_for_noise(mesh *m, panel *p);
/* Makes witnesses of the samples that stand out, so that the panel's children cannot lose them. */
filon_status filon_bequeath(mesh *m, panel *p, const grid *g, const double *nodes);

/* verify.c */

/* Returns whether a witness changed the diagnosis. */
bool filon_verify(const mesh *m, panel *p);

/* singular.c */

void filon_fit_law(const mesh *m, panel *p, const double *nodes);
/* The law's integral over the panel of f (log(u) + offset)/offset, which for an infinite offset is
 * that of f; the size of that; and a bound on its error. */
filon_complex filon_law_integral(const panel *p, double offset);
double filon_law_mass(const panel *p);
double filon_law_doubt(const panel *p);
/* Whether f has stopped being finite so close to a singular end that a split would sample it there.
 * That is cancellation, as in log(1 - cos(x)), and the panel is as fine as f allows. */
filon_status filon_meets_plateau(mesh *m, const panel *p, bool *meets);
/* Marks a panel final, and gauges how fast f grows toward it. */
filon_status filon_finalise(mesh *m, panel *p);

/* refine.c */

/* Replaces the panels by one for each piece between the `count` ascending edges. */
filon_status filon_mesh_start(mesh *m, const double *edges, size_t count, double alpha);
void filon_mesh_clear(mesh *m);
/* Doubles or splits a panel. *done is false if the evaluations left do not allow it. */
filon_status filon_refine(mesh *m, size_t index, double alpha, bool *done);

/* score.c */

/* A bound on the integral of |f - series| over a rough panel. */
static inline double series_doubt(const panel *p)
{
    return 3 * p->roughness * width_of(p) + p->unseen;
}

/* Scores each panel that is not scored. */
void filon_score(mesh *m, const filon_problem *problem);

#endif
