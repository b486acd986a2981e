/* Where the harmonics may stand for f. A spot at which anything else is not smooth on the scale of
 * a period is an obstacle: an end, the kernel's point, a feature of a slow factor, or a stationary
 * point of the phase. Between two obstacles the phase is monotonic, and a zone lies there if the
 * phase turns enough for its ramps. */
#include "work.h"

#include "formula/derivative.h"

/* Marks that are nearer than this part of a ramp show a feature that the ramp would not hide. */
static const double CROWDED = 0.25;
static const double CAUTION = 3;
/* Any t does, but for a few at which a factor is 0 or infinite. */
static const double SOME_T[] = {0.8391, 4.0173};

node_id filon_slow_sample(periodic_work *w, double t)
{
    program *p = program_of(w);
    const products *sum = &w->parts.sum;
    node_id all = NODE_ZERO;
    for (const product *u = sum->of; u < sum->of + sum->count; u++) {
        node_id factor =
            u->drifts ? filon_substitute(p, u->periodic, w->parts.t, program_number(p, t), NODE_X)
                      : NODE_ONE;
        all = filon_program_add(p, ADD, all, filon_program_add(p, MULTIPLY, u->slow, factor));
    }
    return all;
}

/* The evaluator has the phase as its output. */
static wide phase_at(periodic_work *w, twofold_real origin, double offset)
{
    filon_evaluate_precisely(&w->evaluator, origin, offset);
    return precise_value(&w->evaluator, 0)->re;
}

/* The limit of the phase at one end of a stretch; or NaN. */
static wide phase_at_end(periodic_work *w, twofold_real x, int end)
{
    double inward = end == LOW ? 1 : -1, last = isinf(x.hi) ? -FARTHEST_OFFSET : NEAREST_OFFSET;
    twofold_real origin = isinf(x.hi) ? twofold_of(0) : x;
    wide limit = phase_at(w, origin, inward * last);
    wide before = phase_at(w, origin, inward * copysign(sqrt(fabs(last)), last));
    return wide_size(limit - before) < 1 ? limit : NAN;
}

/* Doubles in their order, as whole numbers; and the reverse. */
static int64_t rank_of(double x)
{
    int64_t bits;
    double size = fabs(x);
    memcpy(&bits, &size, sizeof bits);
    return x < 0 ? -bits : bits;
}

static double of_rank(int64_t rank)
{
    int64_t bits = rank < 0 ? -rank : rank;
    double size;
    memcpy(&size, &bits, sizeof size);
    return rank < 0 ? -size : size;
}

/* A double at which the phase has turned by about `turn` from `start`, on the way from `from`. */
static double place_of_turn(periodic_work *w, double from, double to, wide start, double turn)
{
    int64_t near = rank_of(from), far = rank_of(to);
    for (int step = 0; step < 64; step++) {
        int64_t middle = near / 2 + far / 2 + (near % 2 + far % 2) / 2;
        long double turned = wide_size(phase_at(w, twofold_of(0), of_rank(middle)) - start);
        if (fabsl(turned - turn) < 0.01 * turn)
            return of_rank(middle);
        *(turned < turn ? &near : &far) = middle;
    }
    return NAN;
}

static void add_zone(periodic_work *w, twofold_real low, twofold_real high, double longer)
{
    const twofold_real bounds[] = {low, high};
    const wide limits[] = {phase_at_end(w, low, LOW), phase_at_end(w, high, HIGH)};
    double margin = longer * MARGIN_OF_RAMP, reach = margin + longer * RAMP;
    if (wide_size(limits[HIGH] - limits[LOW]) < LEAST_TURN * longer || w->zone_count == MAX_ZONES)
        return;
    zone z = {{low, high}, {NAN, NAN}};
    for (int end = LOW; end <= HIGH; end++) {
        if (isnan(wide_size(limits[end])))
            continue;
        double from = bounds[end].hi, to = bounds[!end].hi;
        z.ends[end] = twofold_of(place_of_turn(w, from, to, limits[end], margin));
        z.inner[end] = place_of_turn(w, from, to, limits[end], reach);
        if (isnan(z.ends[end].hi + z.inner[end]))
            return;
    }
    w->zones[w->zone_count++] = z;
}

/* Makes the obstacles the points of w->features. */
static filon_status add_obstacles(periodic_work *w, bool cautious)
{
    features *f = &w->features;
    bool stored = true;
    wide before = NAN;
    for (size_t i = 0; i < f->mark_count; i++) {
        wide phase = phase_at(w, twofold_of(0), f->marks[i]);
        bool crowded = wide_size(phase - before) < CROWDED * RAMP;
        if (crowded)
            stored &= filon_features_add_point(f, twofold_of(f->marks[i - 1]), false);
        if (crowded || cautious)
            stored &= filon_features_add_point(f, twofold_of(f->marks[i]), false);
        before = phase;
    }
    if (filon_kernel_has_point(&w->problem))
        stored &= filon_features_add_point(f, twofold_of(w->problem.alpha), false);
    if (cautious || (isinf(w->ends[LOW].hi) && isinf(w->ends[HIGH].hi)))
        stored &= filon_features_add_point(f, twofold_of(0), false);
    return stored && filon_features_settle(f, w->ends[LOW], w->ends[HIGH]) ? FILON_OK
                                                                           : FILON_NO_MEMORY;
}

/* Drops the zones where the periodic form does not hold, and chooses test points in the rest. */
static filon_status test_zones(periodic_work *w)
{
    size_t kept = 0;
    for (const zone *z = w->zones; z < w->zones + w->zone_count; z++) {
        double x[SPOTS];
        filon_complex valid;
        filon_place_spots(z->ends[LOW].hi, z->ends[HIGH].hi, x);
        if (!filon_values_at(&w->evaluator, w->form.valid, 1, &x[SPOTS / 2], &valid))
            return FILON_NO_MEMORY;
        if (valid.re > 0)
            w->zones[kept++] = *z;
    }
    w->zone_count = kept;
    w->test_count = 0;
    const features *f = &w->features;
    for (size_t i = 0; i < kept; i++) {
        double x[SPOTS], low = w->zones[i].ends[LOW].hi, high = w->zones[i].ends[HIGH].hi;
        filon_place_spots(low, high, x);
        for (size_t j = 0; j < SPOTS; j += 3)
            w->test_points[w->test_count++] = x[j];
        w->test_points[w->test_count++] = x[SPOTS - 1];
        for (size_t j = 0; j < f->mark_count; j += 1 + f->mark_count / MARKS_TESTED)
            if (f->marks[j] > low && f->marks[j] < high)
                w->test_points[w->test_count++] = f->marks[j];
    }
    return kept > 0 ? FILON_OK : UNSUITED;
}

filon_status filon_find_zones(periodic_work *w, bool cautious)
{
    program *p = program_of(w);
    filon_status status = filon_program_derivative(p, w->parts.phase, &w->pace);
    if (status || w->pace == NODE_ZERO)
        return status ? status : UNSUITED;
    node_id all = filon_program_expand(p, "u+1/v+w", w->parts.phase, w->pace, w->form.valid);
    for (size_t i = 0; i < sizeof SOME_T / sizeof *SOME_T; i++)
        all = filon_program_add(p, ADD, all, filon_slow_sample(w, SOME_T[i]));
    status = filon_piece_scan(w, all, w->ends);
    if (!status)
        status = filon_evaluator_choose(&w->evaluator, &w->parts.phase, 1);
    if (!status)
        status = add_obstacles(w, cautious);
    if (status)
        return status;
    const features *f = &w->features;
    twofold_real low = w->ends[LOW];
    w->zone_count = 0;
    for (size_t i = 0; i <= f->point_count; i++) {
        twofold_real high = i < f->point_count && is_before(f->points[i].x, w->ends[HIGH])
                                ? f->points[i].x
                                : w->ends[HIGH];
        if (is_before(low, high)) {
            add_zone(w, low, high, cautious ? CAUTION : 1);
            low = high;
        }
    }
    return test_zones(w);
}
