/* A panel: a region, the samples of f on it, and what has been concluded from them. */
#ifndef FILON_MESH_PANEL_H
#define FILON_MESH_PANEL_H

#include "integral.h"
#include "region.h"
#include "series.h"

enum { CHECKS = 3 }; /* the check points that a panel samples itself */

enum { MOST_POWER_TRIALS = 4 };

/* The mesh, which mesh.h defines. */
typedef struct mesh mesh;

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

/* What f's structure says of the region. cover.c writes it, before f is sampled. */
typedef struct {
    bool hides;       /* a feature that the evaluations did not allow a cut at */
    bool marked;      /* there is something narrow */
    bool unsearched;  /* the structure could not be read */
    double spikiness; /* there, how many times its mass f may have between the samples */
    double most_mass; /* and what its enclosures allow it to have; 0 if they say nothing */
} survey;

/* What the samples say. It is written through diagnose.h. */
typedef struct {
    const series *worst;
    double mass;
    double doubt;  /* a bound on the integral of |f - series| where that is rough */
    double slack;  /* about the same where it is not */
    double unseen; /* the integral of |f| that may hide between the samples; can be infinite */
    double earlier_decay;             /* at half the degree, or infinite */
    bool patched;                     /* one sample is NaN, and has been interpolated */
    bool localised;                   /* the trouble is in one place, */
    double trouble_low, trouble_high; /* between these positions */
} diagnosis;

/* How far verify.c has held the series against the check points. */
typedef struct {
    bool done;
    size_t before; /* the inherited ones from this one on have been compared */
} verification;

typedef struct {
    region region;
    lineage lineage;
    survey survey;

    /* The samples, from panel.c or tail.c. */
    form form;             /* with no terms if the evaluations did not allow a sample */
    size_t N;              /* the degree; or the rungs, less one */
    twofold_real *offsets; /* of the nodes or the rungs */
    series *series;        /* the block that holds all the rest */
    size_t bytes;          /* of that */

    diagnosis diagnosis;
    verification verification;
    bool final;  /* it cannot be refined */
    bool scored; /* `score` is for these samples and the present item */
    score score;
} panel;

static inline size_t cost_of_panel(size_t N)
{
    return N > 0 ? N + 1 + CHECKS : 0;
}

/* A wave's amplitude times the offset may grow without bound while its integral shrinks. Such a
 * series says nothing by itself, and is judged when it is scored. */
static inline bool is_left_to_score(const panel *p, const series *s)
{
    return p->region.spread == SPREAD_IN_LOG && has_phase(&s->term) && !p->form.plan.rippled;
}

static inline bool is_singular_at(const panel *p, int end)
{
    return !is_finite(p->series->term.amplitudes[end == HIGH ? 0 : p->N]);
}

static inline bool has_singular_end(const panel *p)
{
    return is_singular_at(p, LOW) || is_singular_at(p, HIGH);
}

/* What a panel's successors need to know of it. */
static inline lineage lineage_after(const panel *p)
{
    lineage l = p->lineage;
    bool calm =
        p->diagnosis.worst->shape == ROUGH && p->diagnosis.worst->roughness <= 2 * l.roughness;
    l.calm = calm ? l.calm + 1 : 0;
    l.roughness = p->diagnosis.worst->roughness;
    return l;
}

/* The grids up to TOP_DEGREE are resident, and need no release. */
void filon_place_nodes(const mesh *m, const region *r, const grid *g, twofold_real *offsets);

/* Samples and diagnoses a panel whose region, lineage, form and degree are set. */
filon_status filon_fill_panel(mesh *m, panel *p, const twofold_real *nodes);

filon_status filon_double_degree(mesh *m, panel *p);

#endif
