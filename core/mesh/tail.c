/* Sampling a tail. Its ladder of rungs goes down in t, the logarithm of the distance from the
 * limit (toward infinity, of 1/x), where a power is an exponential. It goes as deep as f is of any
 * use, which is its horizon: what is faint at the start may be all that is left there. */
#include "tail.h"

#include "policy.h"
#include "sample.h"

#include <string.h>

/* The unit of FIRST_DEPTHS. It avoids simple ratios, at which a periodic f could be 0 every time;
 * but where only doubles can be sampled, the even rungs halve the offset exactly. After them, each
 * gap is this part of its depth. The last but one is near the last, to show the slope there. */
static const double FIRST_GAP = 0.7390851332, GAP_GROWTH = 0.75;
/* The widest gap where rungs are dense, as between probes; and the widest before the last rung. */
static const double CLOSE_GAP = 2.4;
/* What lies beyond a rung is of no account if f has fallen to this part of its largest there. */
static const double NEGLIGIBLE = 1e-20;

/* The ratio of two offsets must be a double. */
static const double MOST_ROOM = 700;

/* The logarithm of a slope at which a wave turns often within the narrowest feature that marks can
 * show, while a pair of doubles still holds its phase to a rounding. */
static const double FRENZY = 40;

enum { HORIZON_BISECTIONS = 5 };

double filon_tail_room(const mesh *m, const region *r, const lineage *l)
{
    double start = fabs(start_of_tail(r)), horizon = l->horizon;
    double first = start * exp(goes_outward(r) ? -l->depth : l->depth);
    if (horizon == 0)
        horizon = lesser(m->policy->horizon(m, r, first), 4 * FILON_MAX_COORDINATE);
    return lesser((goes_outward(r) ? 1 : -1) * (log(horizon) - log(start)), MOST_ROOM);
}

size_t filon_place_rungs(const mesh *m, const region *r, const lineage *l, size_t most,
                         twofold_real *offsets)
{
    double room = filon_tail_room(m, r, l), depths[MAX_RUNGS] = {0};
    double first_gap = misses_nodes(m, r) ? M_LN2 : FIRST_GAP;
    size_t count = 1;
    if (most < LEAST_RUNGS)
        return 0;
    most = (most < MAX_RUNGS ? most : MAX_RUNGS) - 1;
    for (; count < most && (count + 1 < LEAST_RUNGS || depths[count - 1] < room); count++) {
        double t = depths[count - 1], gap = GAP_GROWTH * t;
        gap = l->depth + t < m->policy->dense_depth ? lesser(gap, CLOSE_GAP) : gap;
        depths[count] = count < FIRST_RUNGS ? first_gap * FIRST_DEPTHS[count] : t + gap;
    }
    if (count + 1 < LEAST_RUNGS || !(room > 0.1))
        return 0;
    /* The later depths are stretched, or all are squeezed, to end at the horizon. */
    double even = depths[FIRST_RUNGS - 1], last = depths[count - 1];
    depths[count] = last;
    depths[count - 1] -= lesser((last - depths[count - 2]) / 3, CLOSE_GAP);
    count++;
    for (size_t j = 1; j < count; j++) {
        double t = room < 2 * even    ? depths[j] * room / last
                   : depths[j] > even ? even + (depths[j] - even) * (room - even) / (last - even)
                                      : depths[j];
        offsets[j] = twofold_of(offset_at_depth(r, t));
        if (misses_nodes(m, r))
            offsets[j] = on_doubles(r, offsets[j]);
    }
    offsets[0] = r->ends[!limit_end(r)];
    return count;
}

/* The size of all terms at a rung, or NaN if it is of no use. */
static double size_at(const mesh *m, const panel *p, size_t j)
{
    double size = 0, error = 0;
    for (const series *s = p->series; s < p->series + p->form.terms; s++) {
        size += size_of(s->term.amplitudes[j]);
        error += s->term.errors[j];
    }
    return size < DBL_MAX / 1e10 && m->policy->is_of_use(m, p, j, size, error) ? size : NAN;
}

/* Moves the horizon between the last good rung and the next, whose place is used for the trials. */
static filon_status bisect_horizon(mesh *m, panel *p, size_t bad)
{
    double good = fabs(p->offsets[bad - 1].hi), beyond = fabs(p->offsets[bad].hi);
    filon_status status = FILON_OK;
    for (int i = 0; i < HORIZON_BISECTIONS && !status && can_afford(m, 1); i++) {
        double middle = sqrt(good) * sqrt(beyond);
        p->offsets[bad] = twofold_of(copysign(middle, p->offsets[0].hi));
        status = filon_sample_terms(m, p, bad, 1);
        *(!status && isnan(size_at(m, p, bad)) ? &beyond : &good) = middle;
    }
    p->lineage.horizon = good;
    return status;
}

/* Samples the rungs, and sets p->N to the last that is of use. */
static filon_status climb(mesh *m, panel *p, size_t count, const twofold_real *rungs,
                          bool *negligible)
{
    memcpy(p->offsets, rungs, count * sizeof *rungs);
    filon_status status = filon_sample_terms(m, p, 0, count);
    double largest = 0, last = 0;
    for (p->N = 0; !status && p->N + 1 < count && !isnan(size_at(m, p, p->N + 1)); p->N++)
        largest = greater(size_at(m, p, p->N), largest);
    last = status ? 0 : size_at(m, p, p->N);
    *negligible = last <= NEGLIGIBLE * largest;
    return status;
}

filon_status filon_fill_tail(mesh *m, panel *p, size_t count, const twofold_real *rungs)
{
    bool negligible = false;
    filon_status status = filon_panel_allocate(m, p, MAX_RUNGS);
    if (!status)
        status = climb(m, p, count, rungs, &negligible);
    if (!status && p->N + 1 < count && !negligible && m->policy->is_hole &&
        m->policy->is_hole(p, p->N + 1)) {
        m->fault->x = place_of(&p->region, p->offsets[p->N + 1]).hi;
        return FILON_NOT_FINITE;
    }
    if (!status && p->N + 1 < count && (!negligible || p->N + 1 < LEAST_RUNGS)) {
        twofold_real nearer[MAX_RUNGS];
        status = bisect_horizon(m, p, p->N + 1);
        count = filon_place_rungs(m, &p->region, &p->lineage, count, nearer);
        if (!status && count > 0 && can_afford(m, count))
            status = climb(m, p, count, nearer, &negligible);
    }
    if (!status && p->lineage.horizon_noise > 0)
        m->policy->declare_noise(p);
    p->verification.done = true;
    return status;
}

/* The logarithm of the least slope of any term at a rung, per unit of depth. */
static double log_slope_at(const panel *p, size_t j)
{
    long double least = LDBL_MAX;
    for (const series *s = p->series; s < p->series + p->form.terms; s++)
        least = s->term.curved ? fminl(fabsl(s->term.bends[j].slope), least) : 0;
    return (double)logl(least) + log(fabs(p->offsets[j].hi));
}

double filon_onset_of_frenzy(const panel *p)
{
    size_t j = p->N;
    while (j > 0 && log_slope_at(p, j) > FRENZY)
        j--;
    double before = log_slope_at(p, j), after = j < p->N ? log_slope_at(p, j + 1) : NAN;
    double gap = j < p->N ? log(p->offsets[j + 1].hi / p->offsets[j].hi) : NAN;
    if (!(before > 1 && after - before > FRENZY / 8 * gap))
        return NAN;
    return p->offsets[j].hi * exp(gap * greater(log(FRENZY / before) / log(after / before), 0));
}

double filon_tail_mass(const panel *p)
{
    const term *t = &p->series->term;
    double first = size_of(t->amplitudes[0]), last = size_of(t->amplitudes[p->N]);
    return p->form.terms == 1 && last < first ? first : 0;
}
