/* Each critical value marks out a set, where its score is at most some threshold. The set's shadow
 * on the level's axis is what matters. Of a set with a sharp border, such as the inside of a disc,
 * the shadow's edges are landmarks. Of a peak or a hollow, its centre is one, if the shadow is
 * narrow. */
#include "landmarks.h"

#include "hunt.h"

/* A shadow that reaches this part of the range from its centre is one that the mesh cannot miss. */
static const double WIDE = 1.0 / 32;
/* An exponent within this of its top belongs to the peak, and a size within this factor to the
 * hollow. */
static const double PEAK_DEPTH = 4, HOLLOW_RATIO = 4;
/* The first samples of a shadow, and the boxes that one critical value may take. */
enum { FIRST_CUTS = 4, MOST_BOXES = 200000 };
/* An unbounded range is searched this many times as far out as its finite end, or as 1. Further
 * out, a score that only levels off would pass for an edge or a peak. */
static const double HORIZON = 1e12;

typedef struct {
    hunter hunter;
    interval range; /* finite */
    bool is_unbounded;
    bool is_overlap; /* its peak is often a factor's, which is known better */
    double threshold;
    landmarks *found;
} search;

static void add_landmark(search *s, double x)
{
    landmarks *l = s->found;
    double near = 4 * DBL_EPSILON * fabs(x);
    size_t at = 0;
    if (s->is_unbounded && fabs(x) > most_of(s->range) / 1000)
        return;
    while (at < l->count && l->points[at] < x - near)
        at++;
    if (l->count == MOST_LANDMARKS || !(x - near > s->range.lo && x + near < s->range.hi) ||
        (at < l->count && l->points[at] <= x + near))
        return;
    for (size_t i = l->count++; i > at; i--)
        l->points[i] = l->points[i - 1];
    l->points[at] = x;
}

/* Whether the shadow meets the range, and where. */
static bool meets(search *s, interval range, double *x)
{
    if (s->hunter.boxes > MOST_BOXES || !(range.lo <= range.hi))
        return false;
    find f = filon_hunt(&s->hunter, range, (hunt_goal){s->threshold, s->threshold, 1, 0});
    *x = f.x;
    return f.score <= s->threshold;
}

static bool covers(search *s, double x)
{
    return meets(s, exactly(x), &x);
}

/* The last double in the shadow, on the way from one inside it to one outside. */
static double edge_between(search *s, double inside, double outside)
{
    while (true) {
        double low = lesser(inside, outside), high = greater(inside, outside);
        double near = lesser(fabs(low), fabs(high)) + 1, far = greater(fabs(low), fabs(high));
        bool is_vast = s->is_unbounded && far > 64 * near;
        double x = low < 0 && high > 0 ? 0
                   : is_vast           ? copysign(sqrt(near * far), low + high)
                                       : low / 2 + high / 2;
        if (!(x > low && x < high) || high - low < 1e-30 * lesser(s->range.hi - s->range.lo, 1) ||
            s->hunter.boxes > MOST_BOXES)
            return inside != 0 && outside == 0 ? outside : inside;
        *(covers(s, x) ? &inside : &outside) = x;
    }
}

/* Just beyond an edge, where rounding no longer blurs it. */
static double past(double edge, double toward)
{
    return edge +
           copysign(1e-9 * fabs(edge) + 1e-12 * lesser(fabs(toward - edge), 1), toward - edge);
}

/* Where both ends are in the shadow, all between is taken to be. */
static void trace_edges(search *s, double from, bool has_from, double to, bool has_to)
{
    double x;
    if ((has_from && has_to) || s->found->count == MOST_LANDMARKS || !(from < to))
        return;
    if (has_from || has_to) {
        double edge = has_from ? edge_between(s, from, to) : edge_between(s, to, from);
        add_landmark(s, edge);
        trace_edges(s, has_from ? past(edge, to) : from, false, has_from ? to : past(edge, from),
                    false);
    } else if (meets(s, (interval){from, to}, &x) && x > from && x < to) {
        trace_edges(s, from, false, x, true);
        trace_edges(s, x, true, to, false);
    }
}

static void find_edges(search *s, double threshold)
{
    double from = s->range.lo, width = s->range.hi - from;
    s->threshold = threshold;
    bool has_from = covers(s, from);
    for (int i = s->is_unbounded ? FIRST_CUTS : 1; i <= FIRST_CUTS; i++) {
        double to = i < FIRST_CUTS ? s->range.lo + width * (i - 0.07) / FIRST_CUTS : s->range.hi;
        bool has_to = covers(s, to);
        trace_edges(s, from, has_from, to, has_to);
        from = to, has_from = has_to;
    }
}

static bool reaches(search *s, double x, double distance)
{
    return (x - distance > s->range.lo && covers(s, x - distance)) ||
           (x + distance < s->range.hi && covers(s, x + distance));
}

static bool has_landmark_within(const search *s, double x, double distance)
{
    for (size_t i = 0; i < s->found->count; i++)
        if (fabs(s->found->points[i] - x) <= distance)
            return true;
    return false;
}

/* x is in the shadow. Others like it are sought on each side, once it is known to be narrow. */
static void find_centres(search *s, interval range, double x)
{
    double scale = s->is_unbounded ? greater(fabs(x), 1) : s->range.hi - s->range.lo,
           reach = WIDE * scale;
    if (reaches(s, x, reach)) {
        if (s->is_unbounded && fabs(x) > 1 && !has_landmark_within(s, x, reach))
            add_landmark(s, x);
        return;
    }
    while (reach > 1e-10 * scale && !reaches(s, x, reach / 16))
        reach /= 16;
    if (!s->is_overlap || !has_landmark_within(s, x, reach / 16))
        add_landmark(s, x);
    const interval sides[] = {{range.lo, x - 4 * reach}, {x + 4 * reach, range.hi}};
    for (int side = 0; side < 2; side++)
        if (s->found->count < MOST_LANDMARKS && meets(s, sides[side], &x))
            find_centres(s, sides[side], x);
}

static find best_of(search *s, step_id id, measure m, double sign, hunt_goal goal)
{
    filon_hunter_aim(&s->hunter, id, m, sign);
    return filon_hunt(&s->hunter, s->range, goal);
}

static void find_peaks(search *s, find top, double threshold)
{
    s->threshold = threshold;
    if (isfinite(top.score))
        find_centres(s, s->range, top.x);
}

/* A real value that takes both signs has a border between them. Any other has a hollow. */
static void find_zeros(search *s, step_id id)
{
    const hunt_goal below_zero = {-DBL_MIN, -DBL_MIN, 1, 0};
    bool crosses = !s->hunter.landscape->tape.steps[id].is_complex;
    for (int sign = -1; sign <= 1 && crosses; sign += 2)
        crosses = best_of(s, id, BY_REAL_PART, sign, below_zero).score < 0;
    for (int sign = -1; sign <= 1 && crosses; sign += 2) {
        filon_hunter_aim(&s->hunter, id, BY_REAL_PART, sign);
        find_edges(s, 0);
    }
    if (!crosses) {
        find least = best_of(s, id, BY_SIZE, 1, (hunt_goal){0, INFINITY, 0.5, 0});
        find_peaks(s, least, HOLLOW_RATIO * least.score);
    }
}

static void find_for(search *s, critical_value v)
{
    find f;
    s->hunter.boxes = 0;
    s->is_overlap = v.kind == AT_OVERLAP;
    switch (v.kind) {
    case AT_ZERO:
        find_zeros(s, v.step);
        break;
    case AT_TOP:
        f = best_of(s, v.step, BY_REAL_PART, -1, (hunt_goal){-INFINITY, INFINITY, 1, 1});
        find_peaks(s, f, f.score + PEAK_DEPTH);
        break;
    case AT_CORE:
        f = best_of(s, v.step, BY_SIZE, 1, (hunt_goal){1, INFINITY, 0.5, 0});
        find_peaks(s, f, 2 * greater(f.score, 1));
        if (f.score <= 1)
            find_zeros(s, v.step);
        break;
    case AT_RIM:
        f = best_of(s, v.step, BY_SIZE, -1, (hunt_goal){-INFINITY, INFINITY, 1 + 1e-12, 0});
        find_peaks(s, f, f.score * (1 - 1e-6));
        break;
    case AT_OVERLAP:
        f = best_of(s, v.step, BY_SIZE, -1, (hunt_goal){-INFINITY, -1e-290, 4, 0});
        if (f.score < 0)
            find_peaks(s, f, f.score / 64);
        break;
    default:
        for (int sign = -1; sign <= 1; sign += 2) {
            f = best_of(s, v.step, BY_REAL_PART, sign, (hunt_goal){-INFINITY, INFINITY, 1, 1e-12});
            if (isfinite(f.score))
                find_edges(s, floor(f.score) + 1);
        }
    }
}

/* By the variable itself, or by the limits of one inside it. */
static bool moves_with(const landscape *l, step_id id, size_t level)
{
    unsigned all = 0;
    for (size_t inner = level; inner < l->variables; inner++)
        all |= l->levels[id] & 1U << inner ? l->ancestors[inner] : 0;
    return all & 1U << level;
}

filon_status filon_find_landmarks(const landscape *l, size_t level, const double *outer,
                                  const double limits[2], landmarks *found)
{
    search s = {.range = {lesser(limits[0], limits[1]), greater(limits[0], limits[1])},
                .found = found};
    double horizon = HORIZON * greater(1, greater(isinf(limits[0]) ? 0 : fabs(limits[0]),
                                                  isinf(limits[1]) ? 0 : fabs(limits[1])));
    s.is_unbounded = isinf(most_of(s.range));
    s.range = meet(s.range, within(lesser(horizon, FILON_MAX_COORDINATE)));
    found->count = 0;
    bool is_open = l->count == 0 || filon_hunter_open(&s.hunter, l, level, outer, s.range);
    for (size_t i = 0; i < l->count && is_open; i++)
        if (moves_with(l, l->values[i].step, level))
            find_for(&s, l->values[i]);
    filon_hunter_close(&s.hunter);
    return is_open ? FILON_OK : FILON_NO_MEMORY;
}
