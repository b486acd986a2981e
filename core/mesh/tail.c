/* Sampling a tail. Its ladder of rungs goes down in t, the logarithm of the distance from the
 * limit (toward infinity, of 1/x), where a power is an exponential. It goes as deep as f is of any
 * use, which is its horizon: what is faint at the start may be all that is left there. */
#include "tail.h"

#include "diagnose.h"
#include "sample.h"

#include <string.h>

/* The unit of FIRST_DEPTHS. It avoids simple ratios, at which a periodic f could be 0 every time;
 * but where only doubles can be sampled, the even rungs halve the offset exactly. After them, each
 * gap is this part of its depth. The last but one is near the last, to show the slope there. */
static const double FIRST_GAP = 0.7390851332, GAP_GROWTH = 0.75;
/* Where f has no structure to vouch for it, no gap is wider than this down to 1e-15, as between
 * probes. Nor is it asked about numbers that its author never thought of. */
static const double OPAQUE_GAP = 2.4, OPAQUE_DEPTH = 35, OPAQUE_RANGE = 1e100;
/* A rung is of no use once its error is this part of it. */
static const double USELESS = 1e-3;
/* From this depth a 0 or a NaN is taken for an overflow or an underflow inside f; and nearer than
 * that, if what came before had fallen to this part of its largest. */
static const double REMOTE_INWARD = 13, REMOTE_OUTWARD = 34, NEGLIGIBLE = 1e-20;

/* The ratio of two offsets must be a double. */
static const double MOST_ROOM = 700;

enum { HORIZON_BISECTIONS = 5 };

static double depth_of(const region *r, double offset)
{
    return fabs(log(fabs(offset)) - log(fabs(start_of_tail(r))));
}

double filon_tail_room(const mesh *m, const region *r, const lineage *l)
{
    double start = fabs(start_of_tail(r)), horizon = l->horizon;
    double first = start * exp(goes_outward(r) ? -l->depth : l->depth);
    if (horizon == 0 && goes_outward(r))
        horizon =
            lesser(is_opaque(m) ? first * OPAQUE_RANGE : greater(FARTHEST_OFFSET, first * 1e20),
                   4 * FILON_MAX_COORDINATE);
    else if (horizon == 0 && is_opaque(m))
        horizon = greater(greater(first / OPAQUE_RANGE, FILON_MIN_WIDTH),
                          misses_nodes(m, r) ? 2 * DBL_EPSILON * fabs(r->origin.hi) : 0);
    else if (horizon == 0)
        horizon = greater(lesser(NEAREST_OFFSET, first / 1e20), DBL_MIN);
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
        gap = is_opaque(m) && l->depth + t < OPAQUE_DEPTH ? lesser(gap, OPAQUE_GAP) : gap;
        depths[count] = count < FIRST_RUNGS ? first_gap * FIRST_DEPTHS[count] : t + gap;
    }
    if (count + 1 < LEAST_RUNGS || !(room > 0.1))
        return 0;
    /* The later depths are stretched, or all are squeezed, to end at the horizon. */
    double even = depths[FIRST_RUNGS - 1], last = depths[count - 1];
    depths[count] = last;
    depths[count - 1] -= lesser((last - depths[count - 2]) / 3, OPAQUE_GAP);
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
    if (!(size < DBL_MAX / 1e10))
        return NAN;
    if (is_opaque(m)) {
        double depth = p->lineage.depth + depth_of(&p->region, p->offsets[j].hi);
        bool vanishes = size == 0 && j > 0 && size_of(p->series->term.amplitudes[j - 1]) > 0;
        return vanishes && depth > REMOTE_OUTWARD ? NAN : size;
    }
    if (error <= USELESS * size)
        return size;
    /* An f that has underflowed is 0, whatever it has been multiplied by since. */
    double power = 1 + greater(m->end_powers[LOW] + m->end_powers[HIGH], 0);
    return error <= 1e3 * DBL_MIN * pow(1 + fabs(p->offsets[j].hi), power) ? size : NAN;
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

/* A NaN that is near, where f still counts, is a hole in its domain. */
static bool is_hole(const mesh *m, const panel *p, size_t bad, bool negligible)
{
    filon_complex f = p->series->term.amplitudes[bad];
    double depth = p->lineage.depth + depth_of(&p->region, p->offsets[bad].hi);
    return is_opaque(m) && !negligible && !is_finite(f) && !is_infinite(f) &&
           depth < (goes_outward(&p->region) ? REMOTE_OUTWARD : REMOTE_INWARD);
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

/* The noise that was measured at the horizon falls toward the start, at least like the distance. */
static void declare_noise(panel *p)
{
    term *t = &p->series->term;
    for (size_t j = 0; j <= p->N; j++) {
        double ratio = fabs(p->offsets[j].hi) / p->lineage.horizon;
        t->errors[j] +=
            4 * p->lineage.horizon_noise * lesser(ratio, 1 / ratio) * size_of(t->amplitudes[j]);
    }
}

filon_status filon_fill_tail(mesh *m, panel *p, size_t count, const twofold_real *rungs)
{
    bool negligible = false;
    filon_status status = filon_panel_allocate(m, p, MAX_RUNGS);
    if (!status)
        status = climb(m, p, count, rungs, &negligible);
    if (!status && p->N + 1 < count && is_hole(m, p, p->N + 1, negligible)) {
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
        declare_noise(p);
    p->verification.done = true;
    return status;
}

/* Cancellation in f shows as noise that grows with the depth, and ends in zeros or in nonsense that
 * would contradict any law. It is caught while it is still small: noise has larger sixth
 * differences than third ones, and an oscillation that the points resolve has smaller. */
filon_status filon_seek_noise(mesh *m, panel *p)
{
    enum { POINTS = 9 };
    static const double STRIDE = 2, SPACING = 0x1p-12, FAINTEST = 1e-8, LOUDEST = 1e-2;
    const region *r = &p->region;
    double room = lesser(filon_tail_room(m, r, &p->lineage), 2 * OPAQUE_DEPTH);
    p->lineage.noise_sought = true;
    for (int step = 1; step * STRIDE < room && can_afford(m, POINTS + MAX_RUNGS); step++) {
        /* On a binary grid, so that the spacing is exact. */
        double offset = offset_at_depth(r, step * STRIDE), x = place_of(r, twofold_of(offset)).hi;
        double unit = exp2(logb(x) - 52),
               spacing = unit * (2 * floor(SPACING * fabs(offset) / unit / 2) + 1);
        twofold_real offsets[POINTS];
        filon_complex f[POINTS];
        if (spacing * POINTS > fabs(offset) / 100)
            break;
        for (int j = 0; j < POINTS; j++)
            offsets[j] = offset_of(r, twofold_of(x + j * spacing));
        filon_status status = filon_sample_values(m, r, POINTS, offsets, f);
        if (status)
            return status;
        double size = size_of(f[POINTS / 2]), third = filon_differences(POINTS, 3, f);
        double sixth = filon_differences(POINTS - 3, 3, f), noise = sixth / 30 / size;
        if (noise > FAINTEST && noise < LOUDEST && sixth > third / 2) {
            p->lineage.horizon = fabs(offset);
            p->lineage.horizon_noise = noise;
        }
        if (!(noise <= FAINTEST))
            break;
    }
    return FILON_OK;
}

double filon_tail_mass(const panel *p)
{
    const term *t = &p->series->term;
    double first = size_of(t->amplitudes[0]), last = size_of(t->amplitudes[p->N]);
    return p->form.terms == 1 && last < first ? first : 0;
}
