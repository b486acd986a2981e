/* How to refine a panel: by doubling the degree on nested nodes, by cutting toward the trouble, or
 * by peeling panels off a tail. And the first mesh. */
#include "mesh/mesh.h"

/* The narrowest panel, in units of the spacing of the doubles there. At degree 16 its nodes are
 * still distinct. A formula is not held to the doubles. */
static const double NARROWEST = 200, FORMULA_FINENESS = 0x1p-36;
/* A tail gives up at least this much depth at a time, and then as much as it has given already. */
static const double LEAST_PEEL = 5.5;
/* Where rounding sets the horizon, rungs nearer to it than this are too noisy for a law. */
static const double LADDER_ROOM = 8;
/* An f that is 0 on a whole ladder gets dense nodes to this depth. */
static const double BLANK_DEPTH = 16;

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

/* ---- Replacing a panel ---- */

typedef struct {
    region region;
    lineage lineage;
    size_t index, first_new;
} replacement;

/* The panels that are appended from now on will take its place. */
static filon_status begin_replacing(mesh *m, size_t index, size_t N, replacement *r)
{
    panel *p = &m->panels[index];
    bool is_panel = !is_tail(&p->region);
    filon_status status =
        is_panel && is_held_to_doubles(m, &p->region) ? filon_bequeath(m, p) : FILON_OK;
    *r = (replacement){p->region, is_panel ? lineage_after(p) : p->lineage, index, m->panel_count};
    r->lineage.strikes = p->localised ? r->lineage.strikes + 1 : 0;
    m->promised = cost_of_panel(N);
    filon_panel_free(m, p);
    return status;
}

/* With no new panel, the old one stays as an empty one. */
static filon_status end_replacing(mesh *m, const replacement *r, filon_status status)
{
    if (m->panel_count > r->first_new)
        m->panels[r->index] = m->panels[--m->panel_count];
    else
        m->panels[r->index] = (panel){.region = r->region, .verified = true, .final = true};
    return status;
}

static filon_status cut_panel(mesh *m, size_t index, twofold_real offset, end_kind kind,
                              double sliver, size_t N)
{
    replacement r;
    filon_status status = begin_replacing(m, index, N, &r);
    m->promised += cost_of_panel(N);
    for (int side = LOW; side <= HIGH && !status; side++) {
        region part = part_of(&r.region, side, offset, kind);
        part.slivers[!side] = sliver;
        status = filon_cover(m, part, &r.lineage, N);
    }
    return end_replacing(m, &r, status);
}

static filon_status make_singular(mesh *m, size_t index, int end)
{
    replacement r;
    filon_status status = begin_replacing(m, index, SPLIT_DEGREE, &r);
    r.region.kinds[end] = END_SINGULAR;
    r.region.unprobed[end] = false;
    if (!status)
        status = filon_cover(m, r.region, &r.lineage, SPLIT_DEGREE);
    return end_replacing(m, &r, status);
}

static filon_status peel(mesh *m, size_t index, double depth, bool evenly)
{
    replacement r;
    filon_status status = begin_replacing(m, index, SPLIT_DEGREE, &r);
    if (!status)
        status = depth > 0
                     ? filon_cover_peeled(m, &r.region, depth, evenly, &r.lineage, SPLIT_DEGREE)
                     : filon_cover(m, r.region, &r.lineage, SPLIT_DEGREE);
    return end_replacing(m, &r, status);
}

/* ---- Choosing how ---- */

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
        return status || p->lineage.horizon_noise == 0 ? status : peel(m, index, 0, false);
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
    return *done ? peel(m, index, depth, wanted.action == PEEL_EVENLY) : FILON_OK;
}

/* While its series decays, a panel with a power gets more nodes, and then gives way to a shorter
 * one. Anything else calls for a tail. */
static filon_status refine_power(mesh *m, size_t index, bool *done)
{
    panel *p = &m->panels[index];
    bool decays = p->worst->shape == DECAYING;
    *done = can_afford(m, MAX_RUNGS + 2 * cost_of_panel(SPLIT_DEGREE));
    if (!*done || (decays && p->N < FIRST_DEGREE))
        return *done ? filon_double_degree(m, p) : FILON_OK;
    replacement r;
    filon_status status = begin_replacing(m, index, SPLIT_DEGREE, &r);
    r.lineage.power_trials = decays ? r.lineage.power_trials + 1 : MOST_POWER_TRIALS;
    if (!status)
        status = filon_cover(m, without_power(&r.region), &r.lineage, SPLIT_DEGREE);
    return end_replacing(m, &r, status);
}

static bool is_troubled_at(const panel *p, double position)
{
    return p->localised && position >= p->trouble_low && position <= p->trouble_high;
}

/* The end that has shown itself to be singular, if there is room for a tail; or -1. */
static int singular_end(const mesh *m, const panel *p)
{
    for (int end = LOW; end <= HIGH; end++) {
        double position = end == LOW ? -1 : 1, near = end == LOW ? p->trouble_low : p->trouble_high;
        bool troubled = p->localised && fabs(near - position) < 0.005;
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
        if (j < p->N && is_finite(p->worst->term.amplitudes[j]))
            continue;
        *offset = j < p->N ? rounded(r, p->offsets[j])
                           : offset_of(r, twofold_of(j == p->N ? 0 : m->landmark));
        bool troubled = j < p->N ? p->localised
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
    return *done ? cut_panel(m, index, offset, END_PLAIN, 0, N) : FILON_OK;
}

static filon_status cut_at_trouble(mesh *m, size_t index, bool *done)
{
    panel *p = &m->panels[index];
    int end = singular_end(m, p);
    if (end >= 0 && can_afford(m, MAX_RUNGS + 3 * cost_of_panel(SPLIT_DEGREE)))
        return make_singular(m, index, end);
    twofold_real offset;
    double sliver = 0;
    bool found = find_suspect(m, p, &offset), inner = p->trouble_low > -1 && p->trouble_high < 1;
    if (!found && inner && is_opaque(m) && p->lineage.strikes % 8 == INNER_STRIKES) {
        filon_status status = filon_locate(m, p, &offset, &sliver, &found);
        if (status)
            return status;
    }
    if (found && can_cut_at(m, &p->region, offset) &&
        can_afford(m, 2 * cost_of_panel(SPLIT_DEGREE)))
        return cut_panel(m, index, offset, END_NAMED, sliver, SPLIT_DEGREE);
    return cut_near(m, index, graded_cut(p->trouble_low, p->trouble_high, 8), SPLIT_DEGREE, done);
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
        p->localised = false;
        return cut_near(m, index, graded != 0 ? graded : wanted.at, SPLIT_DEGREE, done);
    }
    series_shape before = p->worst->shape;
    filon_status status = filon_test_for_noise(m, p);
    if (status || p->worst->shape != before)
        return status;
    if (p->localised)
        return cut_at_trouble(m, index, done);
    return double_or_halve(m, index, before == RESOLVED ? 0 : TOP_DEGREE, done);
}

/* ---- The first mesh ---- */

void filon_mesh_clear(mesh *m)
{
    for (size_t i = 0; i < m->panel_count; i++)
        filon_panel_free(m, &m->panels[i]);
    filon_panel_free(m, &m->coarse);
    m->panel_count = m->check_point_count = m->promised = 0;
    m->tailored = false;
}

static bool is_blank(const mesh *m)
{
    for (const panel *p = m->panels; p < m->panels + m->panel_count; p++)
        for (size_t j = 0; p->series && j <= p->N; j++)
            if (size_of(p->series->term.amplitudes[j]) > 0)
                return false;
    return true;
}

/* An f that has been 0 at every point so far gets a closer look before that is believed. */
static filon_status search_blank(mesh *m)
{
    filon_status status = FILON_OK;
    for (size_t i = 0, count = m->panel_count; i < count && !status; i++)
        if (m->panels[i].series && is_tail(&m->panels[i].region) &&
            goes_outward(&m->panels[i].region) && can_afford(m, MAX_RUNGS + TOP_DEGREE))
            status = peel(m, i, BLANK_DEPTH, false);
    for (panel *p = m->panels; p < m->panels + m->panel_count && !status; p++) {
        if (!p->series || is_tail(&p->region))
            continue;
        while (!status && p->N < TOP_DEGREE && can_afford(m, p->N))
            status = filon_double_degree(m, p);
        if (!status && p->region.spread == SPREAD_EVENLY)
            status = filon_probe_blank(m, p);
    }
    return status;
}

/* Edge i of the first mesh: the ends of the interval, with the points between them. */
static void set_end(const mesh *m, const double *points, size_t count, size_t i, region *r, int end)
{
    bool outer = i == 0 || i == count + 1;
    double power = outer ? m->end_powers[i > 0] : 0;
    r->ends[end] = outer ? m->ends[i > 0] : twofold_of(points[i - 1]);
    r->kinds[end] = power < 0 || power != floor(power) ? END_SINGULAR : END_NAMED;
    r->unprobed[end] = r->kinds[end] == END_NAMED;
}

/* An infinite end gets a tail from beyond 1, and beyond twice the other end. */
static filon_status cover_piece(mesh *m, region r, size_t N)
{
    lineage l = {0};
    filon_status status = FILON_OK;
    for (int end = LOW; end <= HIGH && !status; end++) {
        if (isfinite(r.ends[end].hi))
            continue;
        double other = isfinite(r.ends[!end].hi) ? fabs(r.ends[!end].hi) : 0;
        twofold_real start = twofold_of(copysign(greater(1, 2 * other), r.ends[end].hi));
        region tail = {.spread = SPREAD_TO_LIMIT};
        tail.ends[end] = r.ends[end];
        tail.ends[!end] = r.ends[end] = start;
        tail.kinds[end] = END_SINGULAR;
        r.kinds[end] = END_NAMED;
        size_t degree = can_afford(m, cost_of_panel(SPLIT_DEGREE)) ? SPLIT_DEGREE : 0;
        m->promised += cost_of_panel(degree);
        status = filon_cover(m, tail, &(lineage){0}, degree);
    }
    return status ? status : filon_cover(m, r, &l, N);
}

filon_status filon_mesh_start(mesh *m, const double *points, size_t count)
{
    filon_mesh_clear(m);
    filon_status status = filon_check_ends(m);
    /* A formula that has features will be cut at them. */
    size_t N = m->features.point_count > 0 ? SPLIT_DEGREE : FIRST_DEGREE;
    while (N > 0 && !can_afford(m, (count + 1) * cost_of_panel(N)))
        N = N > LEAST_DEGREE ? N / 2 : 0;
    m->promised = (count + 1) * cost_of_panel(N);
    for (size_t i = 0; i <= count && !status; i++) {
        region r = {.spread = SPREAD_EVENLY};
        set_end(m, points, count, i, &r, LOW);
        set_end(m, points, count, i + 1, &r, HIGH);
        status = cover_piece(m, r, N);
    }
    return status || !is_opaque(m) || !is_blank(m) ? status : search_blank(m);
}
