/* Sampling a panel: at its nodes, and at twice as many. */
#include "panel.h"

#include "diagnose.h"
#include "policy.h"
#include "sample.h"

#include <string.h>

/* At a break, f is sampled this far inside, relative to x or to the width. */
static const double INSIDE = 0x1p-90;

/* Every `stride`th node from `first`, as offset_at would place it. */
static void place_inner_nodes(const region *r, const grid *g, size_t first, size_t stride,
                              twofold_real *out)
{
    const region own = *r;
    double half = own.spread == SPREAD_EVENLY ? width_of(r) / 2
                                              : log(own.ends[HIGH].hi / own.ends[LOW].hi) / 2;
    for (size_t j = first; j < g->N; j += stride) {
        double t = g->cosines[j], step = half * (t < 0 ? 1 + t : t - 1);
        twofold_real end = own.ends[t < 0 ? LOW : HIGH];
        *out++ = own.spread == SPREAD_EVENLY ? twofold_exact_sum(end.hi, step + end.lo)
                                             : twofold_of(end.hi * exp(step));
    }
}

void filon_place_nodes(const mesh *m, const region *r, const grid *g, twofold_real *offsets)
{
    place_inner_nodes(r, g, 1, 1, offsets + 1);
    offsets[0] = r->ends[HIGH];
    offsets[g->N] = r->ends[LOW];
    for (int end = LOW; end <= HIGH; end++)
        if (r->kinds[end] == END_BREAK) {
            double step = INSIDE * greater(fabs(end_x(r, end)), width_of(r));
            offsets[end == HIGH ? 0 : g->N] =
                twofold_sum(r->ends[end], twofold_of(end == HIGH ? -step : step));
        } else if (r->kinds[end] == END_POWER) {
            offsets[end == HIGH ? 0 : g->N] =
                twofold_of(misses_nodes(m, r) ? nearest_offset(r) : POWER_DEPTH * start_of_tail(r));
        }
}

static twofold_real check_offset(const mesh *m, const region *r, size_t i)
{
    /* Far from every node, and from any simple ratio. */
    static const double CHECK_AT[CHECKS] = {-0.6407635538, 0.1465834914, 0.7674220586};
    twofold_real offset = offset_at(r, CHECK_AT[i]);
    return is_held_to_doubles(m, r) ? on_doubles(r, offset) : offset;
}

/* If even there it is not clear which side of the break it is on, the series must supply it.
 * So too where a pole's place is known only to a double. */
static void drop_unclear_ends(panel *p)
{
    for (series *s = p->series; s < p->series + p->form.terms; s++)
        for (int end = LOW; end <= HIGH; end++) {
            size_t j = end == HIGH ? 0 : p->N, next = end == HIGH ? 1 : p->N - 1;
            const term *t = &s->term;
            double allowed = 1e-9 * size_of(t->amplitudes[next]) + 1e6 * t->errors[next];
            bool at_pole = p->region.kinds[end] == END_POWER && has_pole(&p->region);
            if (at_pole ? !is_within(t->amplitudes[j], t->errors[j], 1e-13)
                        : p->region.kinds[end] == END_BREAK && t->errors[j] > allowed)
                t->amplitudes[j].re = t->errors[j] = NAN;
        }
}

static filon_status check_sites(mesh *m, const panel *p, size_t first, size_t count)
{
    bool all_finite = true;
    for (size_t i = 0; i < p->form.terms; i++)
        all_finite &= are_finite(count, p->series[i].term.amplitudes + first);
    for (size_t j = first; j < first + count && !all_finite; j++) {
        bool finite = true;
        for (size_t i = 0; i < p->form.terms; i++)
            finite &= is_finite(p->series[i].term.amplitudes[j]);
        filon_status status =
            finite ? FILON_OK : filon_check_isolated(m, &p->region, p->offsets[j]);
        if (status)
            return status;
    }
    return FILON_OK;
}

filon_status filon_fill_panel(mesh *m, panel *p, const twofold_real *nodes)
{
    twofold_real probes[MAX_PROBES];
    size_t own = cost_of_panel(p->N), extra = 0;
    if (m->policy->plan_probes)
        extra = m->policy->plan_probes(m, &p->region, own, probes);
    filon_status status = filon_panel_allocate(m, p, own + extra);
    if (status)
        return status;
    memcpy(p->offsets, nodes, (p->N + 1) * sizeof *nodes);
    for (size_t i = 0; i < CHECKS; i++)
        p->offsets[p->N + 1 + i] = check_offset(m, &p->region, i);
    memcpy(p->offsets + own, probes, extra * sizeof *probes);

    status = filon_sample_terms(m, p, 0, own + extra);
    if (!status)
        status = check_sites(m, p, 0, own);
    if (!status)
        drop_unclear_ends(p);
    if (!status && extra > 0)
        status = m->policy->take_probes(m, p, own, extra);
    p->region.unprobed[LOW] = p->region.unprobed[HIGH] = false;
    p->diagnosis.earlier_decay = INFINITY;
    const grid *g = filon_grid_acquire(p->N);
    if (!status && misses_nodes(m, &p->region))
        m->policy->move_to_nodes(m, p, g, 0, 1);
    return status ? status : filon_diagnose(m, p, g);
}

/* The first N entries of `fine` are the new ones. They go between the old, which the checks follow.
 */
#define INTERLEAVE(fine, coarse, N)                  \
    do {                                             \
        for (size_t j = (N); j-- > 0;)               \
            (fine)[2 * j + 1] = (fine)[j];           \
        for (size_t j = 0; j <= (N); j++)            \
            (fine)[2 * j] = (coarse)[j];             \
        for (size_t j = 1; j <= CHECKS; j++)         \
            (fine)[2 * (N) + j] = (coarse)[(N) + j]; \
    } while (0)

static filon_status sample_between(mesh *m, panel *fine, const panel *coarse, const grid *g)
{
    size_t N = coarse->N;
    place_inner_nodes(&fine->region, g, 1, 2, fine->offsets);
    filon_status status = filon_sample_terms(m, fine, 0, N);
    if (!status)
        status = check_sites(m, fine, 0, N);
    if (status)
        return status;
    INTERLEAVE(fine->offsets, coarse->offsets, N);
    for (size_t i = 0; i < fine->form.terms; i++) {
        const term *new = &fine->series[i].term, *old = &coarse->series[i].term;
        INTERLEAVE(new->amplitudes, old->amplitudes, N);
        INTERLEAVE(new->errors, old->errors, N);
        if (new->bends)
            INTERLEAVE(new->bends, old->bends, N);
    }
    return FILON_OK;
}

filon_status filon_double_degree(mesh *m, panel *p)
{
    const grid *g = filon_grid_acquire(2 * p->N);
    if (!g)
        return FILON_NO_MEMORY;
    m->coarse = *p;
    p->lineage = lineage_after(p);
    p->diagnosis.earlier_decay = decay_of(p->diagnosis.worst);
    p->N *= 2;
    filon_status status = filon_panel_allocate(m, p, cost_of_panel(p->N));
    if (!status)
        status = sample_between(m, p, &m->coarse, g);
    filon_panel_free(m, &m->coarse);
    if (!status && misses_nodes(m, &p->region))
        m->policy->move_to_nodes(m, p, g, 1, 2);
    return status ? status : filon_diagnose(m, p, g);
}
