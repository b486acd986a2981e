/* How to refine a panel: by doubling the degree on nested nodes, by cutting toward the trouble, or
 * by peeling panels off a tail. */
#include "refine.h"

#include "final.h"
#include "integrand/callback/locate.h"
#include "mesh/diagnose.h"
#include "mesh/replace.h"
#include "mesh/tail.h"

/* The narrowest panel, in units of the spacing of the doubles there. At degree 16 its nodes are
 * still distinct. A formula is not held to the doubles. */
static const double NARROWEST = 200, FORMULA_FINENESS = 0x1p-36;
/* A tail gives up at least this much depth at a time, and then as much as it has given already. */
static const double LEAST_PEEL = 5.5;
/* Where rounding sets the horizon, rungs nearer to it than this are too noisy for a law. */
static const double LADDER_ROOM = 8;

enum {
    /* Cuts in a row toward one trouble, after which it is taken for a singular point: at a named
     * end, inside a panel, and at a cut that has happened to hit it. */
    END_STRIKES = 1,
    INNER_STRIKES = 2,
    CUT_STRIKES = 6,
    /* Beyond this, more nodes help a wave less than a cut does. */
    WAVE_DEGREE = 64
};

static double finest_of(const mesh *m, const region *r)
{
    double resolution = resolution_of(r);
    if (is_held_to_doubles(m, r))
        return resolution;
    double offset = greater(fabs(r->ends[LOW].hi), fabs(r->ends[HIGH].hi));
    return greater(FORMULA_FINENESS * lesser(resolution, DBL_EPSILON * offset), FILON_MIN_WIDTH);
}

static bool can_cut_at(const mesh *m, const region *r, twofold_real offset)
{
    region low = part_of(r, LOW, offset, END_PLAIN), high = part_of(r, HIGH, offset, END_PLAIN);
    return width_of(&low) >= NARROWEST * finest_of(m, &low) &&
           width_of(&high) >= NARROWEST * finest_of(m, &high);
}

static filon_status refine_tail(mesh *m, size_t index, bool *done)
{
    panel *p = &m->panels[index];
    advice wanted = p->score.advice;
    *done = can_afford(m, MAX_RUNGS + 2 * cost_of_panel(SPLIT_DEGREE));
    if (!*done)
        return FILON_OK;
    if (wanted.action == SEEK_NOISE) {
        filon_status status = filon_seek_noise(m, p);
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

static bool is_troubled_at(const panel *p, double position)
{
    return p->diagnosis.localised && position >= p->diagnosis.trouble_low &&
           position <= p->diagnosis.trouble_high;
}

/* The end that has shown itself to be singular, if there is room for a tail; or -1. */
static int singular_end(const mesh *m, const panel *p)
{
    for (int end = LOW; end <= HIGH; end++) {
        double position = end == LOW ? -1 : 1,
               near = end == LOW ? p->diagnosis.trouble_low : p->diagnosis.trouble_high;
        bool troubled = p->diagnosis.localised && fabs(near - position) < 0.005;
        unsigned enough = p->region.kinds[end] == END_PLAIN ? CUT_STRIKES : END_STRIKES;
        if (troubled && (is_singular_at(p, end) || p->lineage.strikes >= enough) &&
            width_of(&p->region) > NARROWEST * NARROWEST * finest_of(m, &p->region))
            return end;
    }
    return -1;
}

/* A suspect point within the trouble: where f is not finite, 0, or the landmark. */
static bool find_suspect(const mesh *m, const panel *p, twofold_real *offset)
{
    const region *r = &p->region;
    for (size_t j = 1; j < p->N + 2; j++) {
        if (j < p->N && is_finite(p->diagnosis.worst->term.amplitudes[j]))
            continue;
        *offset = j < p->N ? rounded(r, p->offsets[j])
                           : offset_of(r, twofold_of(j == p->N ? 0 : m->landmark));
        bool troubled = j < p->N ? p->diagnosis.localised
                                 : is_opaque(m) && holds(r, *offset) &&
                                       is_troubled_at(p, position_of(r, *offset));
        if (troubled && can_cut_at(m, r, *offset))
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
    if (!can_cut_at(m, &p->region, offset))
        offset = rounded(&p->region, offset_at(&p->region, 0));
    if (!can_cut_at(m, &p->region, offset))
        return filon_finalise(m, p);
    *done = can_afford(m, 2 * cost_of_panel(N));
    return *done ? filon_cut_panel(m, index, offset, END_PLAIN, 0, N) : FILON_OK;
}

static filon_status cut_at_trouble(mesh *m, size_t index, bool *done)
{
    panel *p = &m->panels[index];
    int end = singular_end(m, p);
    if (end >= 0 && can_afford(m, MAX_RUNGS + 3 * cost_of_panel(SPLIT_DEGREE)))
        return filon_make_singular(m, index, end);
    twofold_real offset;
    double sliver = 0;
    bool found = find_suspect(m, p, &offset),
         inner = p->diagnosis.trouble_low > -1 && p->diagnosis.trouble_high < 1;
    if (!found && inner && is_opaque(m) && p->lineage.strikes % 8 == INNER_STRIKES) {
        filon_status status = filon_locate(m, p, &offset, &sliver, &found);
        if (status)
            return status;
    }
    if (found && can_cut_at(m, &p->region, offset) &&
        can_afford(m, 2 * cost_of_panel(SPLIT_DEGREE)))
        return filon_cut_panel(m, index, offset, END_NAMED, sliver, SPLIT_DEGREE);
    return cut_near(m, index, graded_cut(p->diagnosis.trouble_low, p->diagnosis.trouble_high, 8),
                    SPLIT_DEGREE, done);
}

static filon_status double_or_halve(mesh *m, size_t index, size_t most, bool *done)
{
    panel *p = &m->panels[index];
    /* After doubling, the nodes at the ends are 0.6/N^2 of the width apart. */
    bool room = width_of(&p->region) > (double)(2 * p->N * p->N) * finest_of(m, &p->region);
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
    filon_status status = filon_test_for_noise(m, p);
    if (status || p->diagnosis.worst->shape != before)
        return status;
    if (p->diagnosis.localised)
        return cut_at_trouble(m, index, done);
    return double_or_halve(m, index, before == RESOLVED ? 0 : TOP_DEGREE, done);
}
