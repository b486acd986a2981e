/* Cutting a region into panels and tails before f is sampled, by what is known of it already: at
 * its singular points and breaks, where its marks crowd, and where a wave begins to split. */
#include "cover.h"

#include "base/room.h"
#include "policy.h"
#include "tail.h"
#include "verify.h"

#include <string.h>

/* Even panels beside a singular point grow by this ratio, at which degree 32 gives every digit. */
static const double GRADING = 4;
/* Degree 16 reaches about this far. */
static const double TIGHT = 1e-7;
/* Toward a wave that splits only this deep or less, the panels are even. */
static const double EVEN_DEPTH = 35;

static bool can_cut(const mesh *m, size_t N)
{
    return N > 0 && can_afford(m, cost_of_panel(N));
}

/* At a tight tolerance a graded panel will be doubled, and it is quicker to sample it once. */
static size_t degree_of_graded(const mesh *m, size_t N)
{
    bool tight = m->options->rtol < TIGHT && m->options->atol < TIGHT;
    return N == SPLIT_DEGREE && tight && can_cut(m, FIRST_DEGREE) ? FIRST_DEGREE : N;
}

static filon_status cover_parts(mesh *m, const region *r, twofold_real cut, lineage *l, size_t N)
{
    m->promised += cost_of_panel(N);
    filon_status status = filon_cover(m, part_of(r, LOW, cut, END_PLAIN), l, N);
    return status ? status : filon_cover(m, part_of(r, HIGH, cut, END_PLAIN), l, N);
}

filon_status filon_cover_peeled(mesh *m, const region *r, double depth, bool evenly, lineage *l,
                                size_t N)
{
    region tail = *r;
    int inner = limit_end(r), steps = evenly ? (int)ceil(depth / log(GRADING) - 0.01) : 1;
    filon_status status = FILON_OK;
    for (int i = 1; i <= steps && !status && can_cut(m, N); i++) {
        double offset = offset_at_depth(r, depth * i / steps);
        if (i == steps && misses_nodes(m, r)) /* so that the first rungs are doubles */
            offset = copysign(exp2(logb(offset)), offset);
        twofold_real cut = rounded(&tail, twofold_of(offset));
        size_t degree = degree_of_graded(m, N);
        m->promised += cost_of_panel(degree);
        status = filon_cover(m, part_of(&tail, !inner, cut, END_PLAIN), l, degree);
        tail = part_of(&tail, inner, cut, END_PLAIN);
        l->depth += depth / steps;
    }
    return status ? status : filon_cover(m, tail, l, N);
}

/* The first of `count` ascending items, each of which begins with a double, that is at least x. */
static size_t first_from(const void *items, size_t count, size_t item_bytes, double x)
{
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (*(const double *)((const char *)items + middle * item_bytes) < x)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* Gives the region's ends the kinds of the points that are at them. Returns how many lie inside,
 * from *first on. */
static size_t find_points(const mesh *m, region *r, size_t *first)
{
    const features *f = &m->features;
    double low = nextafter(end_x(r, LOW), -INFINITY), high = nextafter(end_x(r, HIGH), INFINITY);
    size_t i = *first = first_from(f->points, f->point_count, sizeof *f->points, low);
    size_t last =
        first_from(f->points, f->point_count, sizeof *f->points, nextafter(high, INFINITY));
    for (int end = LOW; end <= HIGH; end++)
        while (i < last) {
            const feature_point *point = &f->points[end == LOW ? i : last - 1];
            twofold_real offset = offset_of(r, point->x);
            double beyond =
                isinf(r->ends[end].hi)
                    ? -INFINITY
                    : (end == LOW ? -1 : 1) * twofold_difference(offset, r->ends[end]).hi;
            double blur = offset.hi == 0 ? 0 : SAME_PLACE * fabs(point->x.hi);
            if (beyond < -blur)
                break;
            if (beyond <= blur && r->kinds[end] != END_SINGULAR)
                r->kinds[end] = point->singular ? END_SINGULAR : END_BREAK;
            *first = i += end == LOW;
            last -= end == HIGH;
        }
    return last - i;
}

static size_t marks_before(const mesh *m, double x)
{
    return first_from(m->features.marks, m->features.mark_count, sizeof x, x);
}

static bool has_marks(const mesh *m, const region *r)
{
    return m->features.mark_count > 0 && marks_before(m, nextafter(end_x(r, LOW), -INFINITY)) <
                                             marks_before(m, nextafter(end_x(r, HIGH), INFINITY));
}

/* A mark to cut at, if some gap between the sites holds two; or NaN. A tail may hold none. */
static double crowded_mark(const mesh *m, const region *r, size_t count,
                           const twofold_real *offsets)
{
    const double *marks = m->features.marks;
    if (m->features.mark_count == 0)
        return NAN;
    size_t first = marks_before(m, nextafter(end_x(r, LOW), INFINITY));
    size_t last = marks_before(m, end_x(r, HIGH));
    if (first >= last || is_tail(r))
        return first >= last ? NAN : marks[limit_end(r) == LOW ? first : last - 1];
    double best = NAN, centre = INFINITY;
    for (size_t j = 1; j < count && last > first + 1; j++) {
        size_t from = j + 1 == count ? first : marks_before(m, place_of(r, offsets[j]).hi);
        from = from > first ? from : first;
        for (int side = 0; side < 2 && last > from + 1; side++) {
            double mark = marks[side ? from : last - 1];
            double position = fabs(position_of(r, offset_of(r, twofold_of(mark))));
            best = position < centre ? mark : best;
            centre = lesser(position, centre);
        }
        last = from < last ? from : last;
    }
    return best;
}

/* Under a phase such as cosh(x), marks far out would only call for panels on which the amplitude
 * and the phase overflow. One mark at the onset of that takes their place. */
static filon_status drop_idle_marks(mesh *m, const region *r, const lineage *l, size_t count,
                                    const twofold_real *rungs)
{
    panel trial = {.region = *r, .lineage = *l};
    sites at = sites_in(r, count, rungs);
    filon_status status = m->f->choose_form(m->f, &at, &trial.form);
    if (status || !trial.form.curved || trial.form.plan.rippled || !can_afford(m, 3 * count))
        return status;
    m->coarse = trial;
    status = filon_fill_tail(m, &m->coarse, count, rungs);
    double onset = status ? NAN : r->origin.hi + filon_onset_of_frenzy(&m->coarse);
    filon_panel_free(m, &m->coarse);
    features *f = &m->features;
    size_t below = isnan(onset) ? 0 : marks_before(m, onset);
    if (limit_end(r) == HIGH && !isnan(onset) && below < f->mark_count) {
        f->marks[below] = onset;
        f->mark_count = below + 1;
    } else if (limit_end(r) == LOW && below > 0) {
        f->marks[--below] = onset;
        f->mark_count -= below;
        memmove(f->marks, f->marks + below, f->mark_count * sizeof *f->marks);
    }
    return status;
}

static bool is_unsearched(const mesh *m, const region *r)
{
    const features *f = &m->features;
    if (f->unsearched_count == 0)
        return false;
    double x = place_of(r, is_tail(r) ? twofold_of(offset_at_depth(r, 1)) : offset_at(r, 0)).hi;
    size_t i = first_from(f->unsearched, f->unsearched_count, sizeof *f->unsearched,
                          nextafter(x, INFINITY));
    return i > 0 && x <= f->unsearched[i - 1].high;
}

/* Samples of peaks that recur find only their feet. The nearest marks show how narrow such peaks
 * are beside their spacing, if two runs of them each hold both wide gaps and narrow ones. */
static double spikiness_of(const mesh *m, const region *r)
{
    enum { RUN = 48 };
    const features *f = &m->features;
    if (f->mark_count <= 2 * (size_t)RUN)
        return 1;
    size_t next = marks_before(m, end_x(r, LOW)), last = f->mark_count - 1 - 2 * (size_t)RUN;
    const double *marks = f->marks + (next < RUN ? 0 : next - RUN < last ? next - RUN : last);
    double widest[2] = {0, 0}, narrowest[2] = {INFINITY, INFINITY};
    for (int i = 0; i < 2 * RUN; i++) {
        widest[i / RUN] = greater(marks[i + 1] - marks[i], widest[i / RUN]);
        narrowest[i / RUN] = lesser(marks[i + 1] - marks[i], narrowest[i / RUN]);
    }
    return greater(lesser(widest[0], widest[1]) / greater(narrowest[0], narrowest[1]), 1);
}

static filon_status add_panel(mesh *m, panel start, lineage *l, size_t count,
                              const twofold_real *offsets)
{
    panel *grown = with_room(m->panels, m->panel_count, &m->panel_room, sizeof *grown);
    if (!grown)
        return FILON_NO_MEMORY;
    m->panels = grown;
    panel *p = &m->panels[m->panel_count++];
    *p = start;
    p->lineage = *l;
    p->survey.marked = has_marks(m, &p->region);
    p->survey.unsearched = is_unsearched(m, &p->region);
    p->survey.spikiness = p->survey.unsearched ? spikiness_of(m, &p->region) : 0;
    p->survey.most_mass = 0;
    if (p->survey.unsearched) {
        double mass;
        filon_status status =
            m->f->bound_mass(m->f, end_x(&p->region, LOW), end_x(&p->region, HIGH), &mass);
        if (status)
            return status;
        p->survey.most_mass = mass < DBL_MAX ? mass : 0;
    }
    filon_adopt_check_points(m, p, &l->check_points);
    m->promised -= cost_of_panel(p->N);
    if (count == 0) {
        *p = (panel){
            .region = p->region, .survey.hides = true, .verification.done = true, .final = true};
        return FILON_OK;
    }
    return is_tail(&p->region) ? filon_fill_tail(m, p, count, offsets)
                               : filon_fill_panel(m, p, offsets);
}

static filon_status cover_smooth(mesh *m, const region *r, lineage *l, size_t N, bool hides);

/* There must be evaluations to spare, since a panel with a power may fail. */
filon_status filon_seek_power(mesh *m, const region *tail, const lineage *l, double *power)
{
    *power = NAN;
    bool worth_trying = l->power_trials < MOST_POWER_TRIALS &&
                        can_afford(m, m->evaluations + 2 * (size_t)TOP_DEGREE);
    return worth_trying ? m->policy->find_power(m, tail, power) : FILON_OK;
}

/* Makes one panel of a tail, if f has a power there. */
static filon_status cover_power(mesh *m, const region *tail, lineage *l, size_t N, bool *covered)
{
    region r = *tail;
    r.spread = SPREAD_EVENLY;
    filon_status status = filon_seek_power(m, &r, l, &r.power);
    r.unprobed[limit_end(&r)] = true;
    r.kinds[limit_end(&r)] = END_POWER;
    *covered = !isnan(r.power);
    if (!*covered)
        return status;
    m->promised += cost_of_panel(SPLIT_DEGREE) - cost_of_panel(N);
    return cover_smooth(m, &r, l, SPLIT_DEGREE, false);
}

/* Makes a tail toward a singular end, from the quarter of the region that is nearest to it. */
static filon_status cover_singular(mesh *m, const region *r, int end, lineage *l, size_t N)
{
    if (r->spread != SPREAD_EVENLY) { /* in an even part of its own */
        double offset = r->ends[end].hi;
        bool nearer = fabs(offset) < fabs(r->ends[!end].hi);
        return cover_parts(m, r, rounded(r, twofold_of(offset * (nearer ? 2 : 0.5))), l, N);
    }
    if (r->kinds[!end] == END_SINGULAR)
        return cover_parts(m, r, rounded(r, offset_at(r, 0)), l, N);
    region tail = tail_toward(r, end);
    lineage own = {.check_points = l->check_points, .power_trials = l->power_trials};
    bool covered = false;
    filon_status status = own.power_trials ? FILON_OK : cover_power(m, &tail, &own, N, &covered);
    if (status || covered) {
        l->check_points = own.check_points;
        return status;
    }
    twofold_real cut = rounded(&tail, twofold_of(start_of_tail(&tail) / GRADING));

    size_t degree = degree_of_graded(m, N);
    m->promised += cost_of_panel(degree);
    status = filon_cover(m, part_of(&tail, !end, cut, END_PLAIN), &own, degree);
    tail = part_of(&tail, end, cut, END_PLAIN);
    if (!status && own.power_trials)
        status = cover_power(m, &tail, &own, N, &covered);
    own.depth = log(GRADING);
    double depth = lesser(m->policy->least_depth - own.depth, filon_tail_room(m, &tail, &own) / 2);
    if (!status && !covered)
        status = depth > 0 ? filon_cover_peeled(m, &tail, depth, false, &own, N)
                           : filon_cover(m, tail, &own, N);
    l->check_points = own.check_points;
    return status;
}

static filon_status cover_without_power(mesh *m, const region *r, lineage *l, size_t N)
{
    l->power_trials = MOST_POWER_TRIALS;
    return filon_cover(m, without_power(r), l, N);
}

/* With no point inside and no singular end: sampled, unless marks or waves ask for a cut. */
static filon_status cover_smooth(mesh *m, const region *r, lineage *l, size_t N, bool hides)
{
    twofold_real offsets[TOP_DEGREE + 1];
    size_t count = 0, spare = m->options->max_evaluations - m->evaluations - m->promised;
    if (is_tail(r)) {
        count = filon_place_rungs(m, r, l, cost_of_panel(N) + spare, offsets);
        hides |=
            m->policy->may_hide && count == cost_of_panel(N) + spare; /* the ladder is too sparse */
    } else if (N > 0) {
        const grid *g = filon_grid_acquire(N);
        if (!g)
            return FILON_NO_MEMORY;
        filon_place_nodes(m, r, g, offsets);
        count = N + 1;
    }
    panel start = {.region = *r, .N = N, .survey.hides = hides};
    if (count == 0)
        return add_panel(m, start, l, 0, offsets);
    bool far_marks = is_tail(r) && goes_outward(r) && !isnan(crowded_mark(m, r, count, offsets));
    filon_status status = far_marks ? drop_idle_marks(m, r, l, count, offsets) : FILON_OK;
    if (status)
        return status;
    twofold_real mark = offset_of(r, twofold_of(crowded_mark(m, r, count, offsets)));
    if (holds(r, mark) && has_power(r) && !has_pole(r))
        return cover_without_power(m, r, l, N);
    if (holds(r, mark) && can_cut(m, N))
        return cover_parts(m, r, mark, l, N);
    start.survey.hides |= holds(r, mark);

    twofold_real tested[MAX_TEST_POINTS];
    size_t stride = count > MAX_TEST_POINTS ? N / FIRST_DEGREE : 1, tests = 0;
    for (size_t j = 0; j < count; j += stride)
        tested[tests++] = offsets[j];
    sites at = sites_in(r, tests, tested);
    status = m->f->choose_form(m->f, &at, &start.form);
    size_t cut = start.form.plan.cut;
    if (!status && has_power(r) && (cut > 0 || start.form.curved))
        return cover_without_power(m, r, l, N);
    if (status || cut == 0 || cut + 1 == tests || !can_cut(m, N))
        return status ? status : add_panel(m, start, l, count, offsets);
    if (!is_tail(r))
        return cover_parts(m, r, rounded(r, tested[cut]), l, N);
    double depth = fabs(log(tested[cut].hi / tested[0].hi));
    return filon_cover_peeled(m, r, depth, !goes_outward(r) && depth < EVEN_DEPTH, l, N);
}

filon_status filon_cover(mesh *m, region r, lineage *l, size_t N)
{
    size_t first = 0, inside = m->features.point_count ? find_points(m, &r, &first) : 0;
    if (inside > 0 && can_cut(m, N))
        return cover_parts(m, &r, offset_of(&r, m->features.points[first + inside / 2].x), l, N);
    bool hides = inside > 0, dropped = false;
    for (int end = LOW; end <= HIGH; end++) {
        if (r.kinds[end] != END_SINGULAR || (is_tail(&r) && end == limit_end(&r)))
            continue;
        filon_status status =
            m->policy->check_sliver ? m->policy->check_sliver(m, &r, &dropped) : FILON_OK;
        m->promised -= dropped ? cost_of_panel(N) : 0;
        if (status || dropped)
            return status;
        if (can_cut(m, N))
            return cover_singular(m, &r, end, l, N);
        hides = true;
    }
    return cover_smooth(m, &r, l, N, hides);
}
