/* The first mesh. */
#include "cover.h"
#include "integrand/callback/probe.h"
#include "replace.h"
#include "sample.h"
#include "tail.h"

/* An f that is 0 on a whole ladder gets dense nodes to this depth. */
static const double BLANK_DEPTH = 16;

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
            status = filon_peel(m, i, BLANK_DEPTH, false);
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
