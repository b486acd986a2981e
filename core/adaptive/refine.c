/* How to refine a panel: by doubling the degree on nested nodes, by cutting toward the trouble, or
 * by peeling panels off a tail. */
#include "refine.h"

#include "final.h"
#include "mesh/cover.h"
#include "mesh/diagnose.h"
#include "mesh/policy.h"
#include "mesh/replace.h"
#include "mesh/tail.h"

/* A tail gives up at least this much depth at a time, and then as much as it has given already. */
static const double LEAST_PEEL = 5.5;
/* Where rounding sets the horizon, rungs nearer to it than this are too noisy for a law. */
static const double LADDER_ROOM = 8;
/* A cut at an eighth divides the roughness of u^p by 8^p, which is this at p = 0.2. */
static const double FADING = 1.5;
/* A kink's roughness is a smaller part of f than this. The flank of a peak has more. */
static const double SLIGHT = 0.02;

enum {
    /* Cuts in a row toward one trouble, after which it is taken for a singular point: at a named
     * end, and at a cut that has happened to hit it. */
    END_STRIKES = 1,
    CUT_STRIKES = 6,
    /* Beyond this, more nodes help a wave less than a cut does. */
    WAVE_DEGREE = 64
};

static filon_status refine_tail(mesh *m, size_t index, bool *done)
{
    panel *p = &m->panels[index];
    advice wanted = p->score.advice;
    *done = can_afford(m, MAX_RUNGS + 2 * cost_of_panel(SPLIT_DEGREE));
    if (!*done)
        return FILON_OK;
    if (wanted.action == SEEK_NOISE) {
        filon_status status = m->policy->seek_noise(m, p);
        p->scored = false;
        return status || p->lineage.horizon_noise == 0 ? status : filon_peel(m, index, 0, false);
    }
    /* What is left must hold a ladder. */
    double room = filon_tail_room(m, &p->region, &p->lineage);
    bool gently = wanted.action == PEEL_EVENLY || misses_nodes(m, &p->region);
    double depth = wanted.at > 0 ? wanted.at : greater(gently ? 0 : p->lineage.depth, LEAST_PEEL);
    bool noisy = misses_nodes(m, &p->region) || p->lineage.horizon_noise > 0;
    depth = lesser(depth, noisy ? room - LADDER_ROOM : room / 2);
    if (depth < (noisy ? 1 : 0.25))
        return filon_finalise(m, p);
    size_t panels = wanted.action == PEEL_EVENLY ? 1 + (size_t)depth : 1;
    *done = can_afford(m, MAX_RUNGS + panels * cost_of_panel(SPLIT_DEGREE));
    return *done ? filon_peel(m, index, depth, wanted.action == PEEL_EVENLY) : FILON_OK;
}

/* While its series decays, a panel with a power gets more nodes, and then gives way to a shorter
 * one. Anything else calls for a tail. */
static filon_status refine_power(mesh *m, size_t index, bool *done)
{
    panel *p = &m->panels[index];
    bool decays = p->diagnosis.worst->shape == DECAYING;
    *done = can_afford(m, MAX_RUNGS + 2 * cost_of_panel(SPLIT_DEGREE));
    if (!*done || (decays && p->N < FIRST_DEGREE))
        return *done ? filon_double_degree(m, p) : FILON_OK;
    return filon_drop_power(m, index, decays);
}

/* Whether cuts alone are wearing the trouble down, as at a kink on a smooth background. Its panels
 * are even and have exact moments, which is quicker than a tail. Structure would have named it. */
static bool is_fading(const mesh *m, const panel *p)
{
    const series *s = p->diagnosis.worst;
    return !m->f->search && FADING * s->roughness < p->lineage.roughness &&
           s->roughness < SLIGHT * s->spectrum.total;
}

/* Sets *singular if the trouble is at this end, that has shown itself to be singular, and there is
 * room for a tail. Where f has no structure to name such a point, a power shows it at once. */
static filon_status judge_end(mesh *m, const panel *p, int end, bool *singular)
{
    const region *r = &p->region;
    double off = end == LOW ? p->diagnosis.trouble_low + 1 : 1 - p->diagnosis.trouble_high;
    if (off >= 0.005 || !(width_of(r) > NARROWEST * NARROWEST * filon_finest_of(m, r)))
        return FILON_OK;
    unsigned enough = r->kinds[end] == END_PLAIN ? CUT_STRIKES : END_STRIKES;
    *singular = is_singular_at(p, end) || (p->lineage.strikes >= enough && !is_fading(m, p));
    if (*singular || m->f->search || r->spread != SPREAD_EVENLY)
        return FILON_OK;
    region tail = tail_toward(r, end);
    double power;
    filon_status status = filon_seek_power(m, &tail, &p->lineage, &power);
    *singular = !isnan(power);
    return status;
}

/* An inner node at which f is not finite. */
static bool find_bad_node(const mesh *m, const panel *p, twofold_real *offset)
{
    for (size_t j = 1; j < p->N; j++) {
        if (is_finite(p->diagnosis.worst->term.amplitudes[j]))
            continue;
        *offset = rounded(&p->region, p->offsets[j]);
        if (filon_can_cut_at(m, &p->region, *offset))
            return true;
    }
    return false;
}

/* The position that cuts off the eighth, quarter or half that holds a trouble. */
static double graded_cut(double low, double high, int most_parts)
{
    for (int parts = most_parts; parts > 2; parts /= 2) {
        double part = 2.0 / parts;
        if (high + 1 < 0.7 * part)
            return part - 1;
        if (1 - low < 0.7 * part)
            return 1 - part;
    }
    return 0;
}

static filon_status cut_near(mesh *m, size_t index, double position, size_t N, bool *done)
{
    panel *p = &m->panels[index];
    twofold_real offset = rounded(&p->region, offset_at(&p->region, position));
    if (!filon_can_cut_at(m, &p->region, offset))
        offset = rounded(&p->region, offset_at(&p->region, 0));
    if (!filon_can_cut_at(m, &p->region, offset))
        return filon_finalise(m, p);
    *done = can_afford(m, 2 * cost_of_panel(N));
    return *done ? filon_cut_panel(m, index, offset, END_PLAIN, 0, N) : FILON_OK;
}

static filon_status cut_at_trouble(mesh *m, size_t index, bool *done)
{
    panel *p = &m->panels[index];
    for (int end = LOW; end <= HIGH; end++) {
        bool singular = false;
        filon_status status = judge_end(m, p, end, &singular);
        if (status)
            return status;
        if (singular && can_afford(m, MAX_RUNGS + 3 * cost_of_panel(SPLIT_DEGREE)))
            return filon_make_singular(m, index, end);
    }
    twofold_real offset;
    double sliver = 0;
    bool found = find_bad_node(m, p, &offset);
    if (!found && m->policy->locate) {
        filon_status status = m->policy->locate(m, p, &offset, &sliver, &found);
        if (status)
            return status;
    }
    if (found && filon_can_cut_at(m, &p->region, offset) &&
        can_afford(m, 2 * cost_of_panel(SPLIT_DEGREE)))
        return filon_cut_panel(m, index, offset, END_NAMED, sliver, SPLIT_DEGREE);
    return cut_near(m, index, graded_cut(p->diagnosis.trouble_low, p->diagnosis.trouble_high, 8),
                    SPLIT_DEGREE, done);
}

static filon_status double_or_halve(mesh *m, size_t index, size_t most, bool *done)
{
    panel *p = &m->panels[index];
    /* After doubling, the nodes at the ends are 0.6/N^2 of the width apart. */
    bool room = width_of(&p->region) > (double)(2 * p->N * p->N) * filon_finest_of(m, &p->region);
    if (p->N < most && room) {
        *done = can_afford(m, p->N);
        return *done ? filon_double_degree(m, p) : FILON_OK;
    }
    /* Where the trouble is everywhere, each half will need half the degree at least. */
    return cut_near(m, index, 0, p->N == TOP_DEGREE ? TOP_DEGREE / 2 : SPLIT_DEGREE, done);
}

filon_status filon_refine(mesh *m, size_t index, bool *done)
{
    panel *p = &m->panels[index];
    *done = true;
    if (is_tail(&p->region))
        return refine_tail(m, index, done);
    if (has_power(&p->region))
        return refine_power(m, index, done);
    advice wanted = p->scored ? p->score.advice : (advice){AS_DIAGNOSED, 0};
    if (wanted.action == MORE_NODES)
        return double_or_halve(m, index, WAVE_DEGREE, done);
    if (wanted.action == CUT_NEAR) {
        /* A stationary point near an end is closed in on, and one inside is made an end. */
        double graded = graded_cut(wanted.at, wanted.at, 4);
        m->tailored |= p->form.curved;
        p->diagnosis.localised = false;
        return cut_near(m, index, graded != 0 ? graded : wanted.at, SPLIT_DEGREE, done);
    }
    series_shape before = p->diagnosis.worst->shape;
    filon_status status = m->policy->test_for_noise ? m->policy->test_for_noise(m, p) : FILON_OK;
    if (status || p->diagnosis.worst->shape != before)
        return status;
    if (p->diagnosis.localised)
        return cut_at_trouble(m, index, done);
    return double_or_halve(m, index, before == RESOLVED ? 0 : TOP_DEGREE, done);
}
