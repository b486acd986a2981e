/* The mesh's policy for a callback, with what concerns its tails. */
#include "callback.h"

#include "kink.h"
#include "locate.h"
#include "noise.h"
#include "probe.h"
#include "rounding.h"

/* It is not asked about numbers that its author never thought of. */
static const double RANGE = 1e100;
/* From this depth a 0 or a NaN is taken for an overflow or an underflow inside f. */
static const double REMOTE_INWARD = 13, REMOTE_OUTWARD = 34;

static double horizon(const mesh *m, const region *r, double first)
{
    if (goes_outward(r))
        return first * RANGE;
    return greater(greater(first / RANGE, FILON_MIN_WIDTH),
                   misses_nodes(m, r) ? 2 * DBL_EPSILON * fabs(r->origin.hi) : 0);
}

/* With all that has been peeled off. */
static double depth_of(const panel *tail, size_t j)
{
    return tail->lineage.depth +
           fabs(log(fabs(tail->offsets[j].hi)) - log(fabs(start_of_tail(&tail->region))));
}

static bool is_of_use(const mesh *m, const panel *tail, size_t j, double size, double error)
{
    (void)m;
    (void)error;
    bool vanishes = size == 0 && j > 0 && size_of(tail->series->term.amplitudes[j - 1]) > 0;
    return !(vanishes && depth_of(tail, j) > REMOTE_OUTWARD);
}

/* A NaN that is near is a hole. */
static bool is_hole(const panel *tail, size_t j)
{
    filon_complex f = tail->series->term.amplitudes[j];
    return !is_finite(f) && !is_infinite(f) &&
           depth_of(tail, j) < (goes_outward(&tail->region) ? REMOTE_OUTWARD : REMOTE_INWARD);
}

/* f may ripple in step with the wave, and the rungs would not show it. It does not, if
 * the panel before the tail resolves it with far fewer nodes than the wave would need. */
static bool is_free_of_ripple(const mesh *m, const panel *tail, double slope)
{
    int inner = limit_end(&tail->region);
    for (const panel *p = m->panels; p < m->panels + m->panel_count; p++)
        if (p->series && p->region.origin.hi == tail->region.origin.hi &&
            p->region.ends[inner].hi == start_of_tail(&tail->region))
            return p->diagnosis.worst->shape < ROUGH &&
                   fabs(slope) *
                           lesser(width_of(&p->region) / fabs(start_of_tail(&tail->region)), 1) >
                       4 * (double)p->N;
    return false;
}

const policy filon_callback_policy = {
    .may_hide = true,
    .dense_depth = 35, /* 1e-15, as for probes */
    .least_depth = 7, /* so that the parent's nodes, which may have seen something, lie on panels */
    .horizon = horizon,
    .is_of_use = is_of_use,
    .is_free_of_ripple = is_free_of_ripple,
    .check_ends = filon_check_ends,
    .search_blank = filon_search_blank,
    .follow_landmark = filon_probe_landmark,
    .find_power = filon_find_kink,
    .plan_probes = filon_plan_probes,
    .take_probes = filon_take_probes,
    .bequeath = filon_bequeath,
    .locate = filon_locate,
    .test_for_noise = filon_test_for_noise,
    .is_hole = is_hole,
    .seek_noise = filon_seek_noise,
    .declare_noise = filon_declare_noise,
    .move_to_nodes = filon_move_to_nodes,
    .allow_for_rounding = filon_allow_for_rounding,
    .find_slopes = filon_find_slopes,
};
