/* A mesh holds what is known of f on one interval: panels, each with a Chebyshev series for every
 * term of f, and tails. None of it depends on the kernel or on k, so one mesh serves a whole sweep;
 * only a panel's score does.
 *
 *     start.c      the first mesh
 *     cover.c      cuts a region into panels and tails, by what f knows of itself
 *     replace.c    puts finer ones in the place of one
 *     panel.c      samples a panel
 *     tail.c       samples a tail
 *     sample.c     every call of f
 *     series.c     expands one term's samples
 *     diagnose.c   reads a panel's series: resolved or not, and where the trouble is
 *     verify.c     holds them against values of f off the grid
 *     policy.h     what depends on the kind of integrand */
#ifndef FILON_MESH_MESH_H
#define FILON_MESH_MESH_H

#include "panel.h"

/* A sum of waves holds every term at every site. This bounds their memory by the evaluations. */
enum { BYTES_PER_TERM = 80, TERMS_PER_EVALUATION = 2 };

typedef struct check_point check_point; /* in verify.h */
typedef struct policy policy;           /* in policy.h */

struct mesh {
    integrand *f;
    const policy *policy;
    const filon_options *options;
    int (*interrupt)(void *context); /* in place of theirs */
    void *context;
    filon_fault *fault;

    twofold_real ends[2];
    double end_powers[2]; /* of the distance from each, which multiply f */
    bool regular[2];      /* there is such a power, and f itself is finite at that end */
    features features;
    bool searched_fully; /* with all the effort that the evaluations could make use of */
    double accuracy;     /* that is asked of the samples; see `sites` */
    double landmark;     /* the kernel's singular point, where f may have a feature too; or NaN */
    bool tailored;       /* to the stationary points of some item */

    meter *meter; /* NULL for a callback, whose cost is not known */
    size_t evaluations;
    size_t stored;   /* the panels' blocks, in BYTES_PER_TERM */
    size_t promised; /* evaluations that the step in progress still needs */
    size_t bytes;    /* of the panels' blocks, and of the caller's own */

    panel *panels;
    size_t panel_count, panel_room;
    panel coarse; /* one being doubled, or on trial. It is kept here in case f ends the thread */
    check_point *check_points;
    size_t check_point_count, check_point_room;

    void *scratch;          /* for a transform or an engine at TOP_DEGREE */
    filon_complex *moments; /* 2 MAX_LANES rows */
};

/* Whether a region can resolve no more than the doubles. A formula can, and so can the power of an
 * end, beside which f itself barely changes. */
static inline bool is_held_to_doubles(const mesh *m, const region *r)
{
    for (int end = LOW; end <= HIGH && m->f->takes_doubles; end++)
        if (m->regular[end] && r->origin.hi == m->ends[end].hi && r->origin.hi != 0)
            return false;
    return m->f->takes_doubles;
}

/* Whether that matters, so near to a singular point. f's values are then moved to the nodes. */
static inline bool misses_nodes(const mesh *m, const region *r)
{
    return r->origin.hi != 0 && is_held_to_doubles(m, r);
}

/* Elsewhere they are left as they are, and the rounding of the nodes counts as noise. */
static inline bool has_rounded_nodes(const mesh *m, const region *r)
{
    return m->f->takes_doubles && r->spread == SPREAD_EVENLY && r->origin.hi == 0;
}

static inline bool is_inside(const mesh *m, twofold_real x)
{
    return is_before(m->ends[LOW], x) && is_before(x, m->ends[HIGH]) &&
           !is_same_place(x, m->ends[LOW]) && !is_same_place(x, m->ends[HIGH]);
}

static inline bool has_weights(const mesh *m)
{
    return m->end_powers[LOW] != 0 || m->end_powers[HIGH] != 0;
}

static inline bool can_afford(const mesh *m, size_t evaluations)
{
    size_t most = m->options->max_evaluations;
    return m->evaluations + m->promised + evaluations <= most &&
           m->stored / TERMS_PER_EVALUATION <= most && !has_spent(m->meter, 1);
}

/* Replaces the panels by new ones for the pieces between the `count` ascending points. */
filon_status filon_mesh_start(mesh *m, const double *points, size_t count);

void filon_mesh_clear(mesh *m);

/* Gives a panel a block for `count` sites and its form's terms, in place of the one it had. */
filon_status filon_panel_allocate(mesh *m, panel *p, size_t count);

void filon_panel_free(mesh *m, panel *p);

#endif
