#include "replace.h"

#include "cover.h"
#include "policy.h"

/* A formula is not held to the doubles, and resolves this part of their spacing. */
static const double FORMULA_FINENESS = 0x1p-36;

double filon_finest_of(const mesh *m, const region *r)
{
    double resolution = resolution_of(r);
    if (is_held_to_doubles(m, r))
        return resolution;
    double offset = greater(fabs(r->ends[LOW].hi), fabs(r->ends[HIGH].hi));
    return greater(FORMULA_FINENESS * lesser(resolution, DBL_EPSILON * offset), FILON_MIN_WIDTH);
}

bool filon_can_cut_at(const mesh *m, const region *r, twofold_real offset)
{
    region low = part_of(r, LOW, offset, END_PLAIN), high = part_of(r, HIGH, offset, END_PLAIN);
    return width_of(&low) >= NARROWEST * filon_finest_of(m, &low) &&
           width_of(&high) >= NARROWEST * filon_finest_of(m, &high);
}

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
    filon_status status = is_panel && m->policy->bequeath ? m->policy->bequeath(m, p) : FILON_OK;
    *r = (replacement){p->region, is_panel ? lineage_after(p) : p->lineage, index, m->panel_count};
    r->lineage.strikes = p->diagnosis.localised ? r->lineage.strikes + 1 : 0;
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
        m->panels[r->index] =
            (panel){.region = r->region, .verification.done = true, .final = true};
    return status;
}

filon_status filon_cut_panel(mesh *m, size_t index, twofold_real offset, end_kind kind,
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

filon_status filon_make_singular(mesh *m, size_t index, int end)
{
    replacement r;
    filon_status status = begin_replacing(m, index, SPLIT_DEGREE, &r);
    r.region.kinds[end] = END_SINGULAR;
    r.region.unprobed[end] = false;
    if (!status)
        status = filon_cover(m, r.region, &r.lineage, SPLIT_DEGREE);
    return end_replacing(m, &r, status);
}

filon_status filon_peel(mesh *m, size_t index, double depth, bool evenly)
{
    replacement r;
    filon_status status = begin_replacing(m, index, SPLIT_DEGREE, &r);
    if (!status)
        status = depth > 0
                     ? filon_cover_peeled(m, &r.region, depth, evenly, &r.lineage, SPLIT_DEGREE)
                     : filon_cover(m, r.region, &r.lineage, SPLIT_DEGREE);
    return end_replacing(m, &r, status);
}

filon_status filon_drop_power(mesh *m, size_t index, bool may_try_again)
{
    replacement r;
    filon_status status = begin_replacing(m, index, SPLIT_DEGREE, &r);
    r.lineage.power_trials = may_try_again ? r.lineage.power_trials + 1 : MOST_POWER_TRIALS;
    if (!status)
        status = filon_cover(m, without_power(&r.region), &r.lineage, SPLIT_DEGREE);
    return end_replacing(m, &r, status);
}
