/* The scan walks from the middle of the interval toward each end, halving a cell until every
 * watched value is tame on it. Where one has a zero, that place becomes an origin, and the scan
 * closes in on it from both sides with cells that are even in log(distance): a power of the
 * distance is tame on those however near they come. It goes out to infinity in the same way.
 *
 * The cells that had to be halved leave marks, and so tell the mesh how fine it must be. */
#include "scan.h"

#include "cell.h"
#include "roots.h"
#include "watch.h"

#include <pthread.h>
#include <stdlib.h>

/* Tame: an angle turns by less than this, and an exponential grows by less than this many widths.
 */
static const double TAME_TURN = 4, TAME_GROWTH = 2;
/* Marks are doubles, so the scan stops this near an origin, relative to it. */
static const double FINEST = 0x1p-44;
/* Zeros are told apart down to here. */
static const double CLOSEST = 0x1p-92;
/* A logarithmic cell longer than this is too vague a place to mark a near zero at. */
static const double MARKED_LENGTH = 10;

/* The work of judging one watched value on a cell. */
static const double CELL_WORK = 300;

/* The cells for all that does not oscillate, of which a feature takes about a hundred; and a bound
 * on the recursion, which halving from 1e300 down to 1e-250 stays within. */
enum { MOST_CELLS = 40000, DEEPEST = 2000 };

typedef struct {
    const search *search;
    features *found;
    watch_list list;
    evaluator all, single;
    filon_complex *values;
    double *errors;
    size_t zero_watches;
    size_t cells_left, effort_left, depth;
    double spent_before; /* the part of the work allowed */
    filon_status status;
} scanner;

/* What a cell calls for. */
typedef struct {
    enum { NOTHING, HALVES, ORIGIN } need;
    bool marks, unsearched, oscillates;
    twofold_real origin;
} verdict;

static trace trace_of(const scanner *s, size_t i)
{
    return (trace){s->values + i * CELL_POINTS, s->errors + i * CELL_POINTS};
}

static double x_of(twofold_real origin, double offset)
{
    return origin.hi + (origin.lo + offset);
}

static void note(scanner *s, bool stored)
{
    s->status = stored ? s->status : FILON_NO_MEMORY;
}

/* A sample that all but vanishes may be only near the zero, as a double is near pi. Both cells
 * that share the sample move it to the same place. */
static void move_to_zero(scanner *s, size_t i, twofold_real *x)
{
    double reach = 0x1p-30 * fabs(x->hi);
    twofold_real zero;
    if (x->hi - reach <= s->search->low.hi || x->hi + reach >= s->search->high.hi || reach == 0)
        return;
    note(s, !filon_evaluator_choose(&s->single, &s->list.nodes[i], 1));
    if (!s->status && filon_least_between(&s->single, *x, -reach, 0, reach, &zero) &&
        fabs(zero.hi - x->hi) < reach / 1024)
        *x = zero;
}

/* Looks for a zero of watched value i in the cell. */
static bool find_zero(scanner *s, const cell *c, size_t i, twofold_real *x)
{
    trace u = trace_of(s, i);
    watch *w = &s->list.watches[i];
    int next = 0,
        j = s->all.program->nodes[s->list.nodes[i]].is_complex ? -1 : crossing_sample(u, &next);
    if (j >= 0) {
        double one = c->offsets[j].hi, other = c->offsets[next].hi;
        note(s, !filon_evaluator_choose(&s->single, &s->list.nodes[i], 1));
        if (!s->status)
            *x = filon_root_between(&s->single, c->origin, fmin(one, other), fmax(one, other));
        return !s->status;
    }
    if (c->log_length > 0)
        return false;
    if ((j = vanishing_sample(u)) >= 0) {
        double blur = 0x1p-100 * (fabs(c->origin.hi) + fabs(c->offsets[j].hi));
        *x = twofold_sum(c->origin, c->offsets[j]);
        *x = (twofold_real){fabs(x->hi) > blur ? x->hi : 0, fabs(x->lo) > blur ? x->lo : 0};
        if (u.values[j].re != 0)
            move_to_zero(s, i, x);
        return true;
    }
    if (w->kind == WATCH_BREAK || (j = dipping_sample(u)) < 0 || is_straight(c, u, 0))
        return false;
    double low = fmin(c->offsets[j - 1].hi, c->offsets[j + 1].hi);
    double high = fmax(c->offsets[j - 1].hi, c->offsets[j + 1].hi);
    if (w->harmless >= x_of(c->origin, low) && w->harmless <= x_of(c->origin, high))
        return false;
    note(s, !filon_evaluator_choose(&s->single, &s->list.nodes[i], 1));
    if (s->status || filon_least_between(&s->single, c->origin, low, c->offsets[j].hi, high, x))
        return !s->status;
    w->harmless = x->hi;
    return false;
}

/* Returns the angles that the cell does not resolve. */
static uint64_t judge_angles(const scanner *s, verdict *v)
{
    uint64_t unresolved = s->effort_left ? 0 : UINT64_MAX;
    for (size_t i = 0; i < s->list.count; i++) {
        double least;
        if (s->list.watches[i].kind != WATCH_ANGLE)
            continue;
        v->unsearched |= !s->effort_left;
        if (turn_in(trace_of(s, i), &least) <= TAME_TURN)
            continue;
        unresolved |= s->list.watches[i].angles;
        if (s->effort_left && least <= (double)s->search->effort)
            *v = (verdict){HALVES, false, v->unsearched, true, {0, 0}};
        else
            v->unsearched = true;
    }
    return unresolved;
}

static verdict judge(scanner *s, const cell *c)
{
    verdict v = {NOTHING, false, false, false, {0, 0}};
    uint64_t unresolved = judge_angles(s, &v);
    for (size_t i = 0; i < s->list.count; i++) {
        const watch *w = &s->list.watches[i];
        trace u = trace_of(s, i);
        if (w->kind == WATCH_ANGLE || (w->angles & unresolved))
            continue;
        bool tame, marks;
        if (w->kind == WATCH_GROWTH) {
            /* Only the last halvings leave marks. Before those, the exponential is 0 or infinite.
             */
            double growth = growth_in(u);
            marks = growth > TAME_GROWTH && growth <= 4 * TAME_GROWTH;
            tame = !(growth > TAME_GROWTH) && is_straight(c, u, sqrt(SATURATED));
        } else if (find_zero(s, c, i, &v.origin)) {
            return (verdict){ORIGIN, false, false, w->angles != 0, v.origin};
        } else {
            tame = is_straight(c, u, 0);
            marks = !tame && w->kind == WATCH_SINGULAR && c->log_length <= MARKED_LENGTH;
        }
        v.need = tame ? v.need : HALVES;
        v.marks |= marks;
        v.oscillates |= !tame && w->angles;
    }
    return v;
}

static bool evaluate(scanner *s, const cell *c)
{
    const search *q = s->search;
    if (!s->status && s->cells_left % 64 == 0 && q->interrupt && q->interrupt(q->context))
        s->status = FILON_STOPPED;
    if (!s->status)
        filon_evaluate_to(&s->all, &(abscissae){c->origin, CELL_POINTS, c->offsets}, 1e-3,
                          s->values, s->errors);
    return !s->status;
}

/* The last cell toward a limit stands for all that is beyond it. */
static void give_up(scanner *s, const cell *c)
{
    double to = fabs(c->to) >= FARTHEST_OFFSET ? copysign(INFINITY, c->to) : c->to;
    if (fabs(to) < fabs(c->from) && fabs(to) <= fmax(FINEST * fabs(c->origin.hi), NEAREST_OFFSET))
        to = 0;
    note(s, filon_features_add_unsearched(s->found, x_of(c->origin, c->from), x_of(c->origin, to)));
}

/* Whether the scan has taken this part of the work that was left for it. */
static bool has_taken(const scanner *s, double part)
{
    return has_spent(s->all.program->meter, s->spent_before + part * (1 - s->spent_before));
}

static void scan_around(scanner *s, const cell *c, twofold_real origin);

static void scan_cell(scanner *s, twofold_real origin, twofold_real from, twofold_real to,
                      bool graded)
{
    cell c = cell_between(origin, from, to, graded);
    charge(s->all.program->meter, CELL_WORK * (double)(s->list.count + 1));
    s->effort_left = has_taken(s, SCAN_SHARE) ? 0 : s->effort_left;
    if (s->cells_left == 0 || s->depth > DEEPEST || has_taken(s, 2 * SCAN_SHARE)) {
        give_up(s, &c);
        return;
    }
    if (!evaluate(s, &c))
        return;
    verdict v = judge(s, &c);
    /* A zero and the cells that close in on it count as this many. */
    size_t cost = v.need == ORIGIN ? 8 : 1;
    if (v.oscillates)
        s->effort_left -= cost < s->effort_left ? cost : s->effort_left;
    s->cells_left -= v.need != NOTHING && !v.oscillates;

    s->depth++;
    twofold_real middle = c.offsets[CELL_POINTS / 2];
    double finest = fmax(FINEST / 16 * fabs(x_of(origin, middle.hi)), NEAREST_OFFSET);
    if (v.need == ORIGIN) {
        scan_around(s, &c, v.origin);
    } else if (v.need == HALVES && fabs(to.hi - from.hi) > finest) {
        for (int j = c.log_length > 0 ? 2 : 3; j <= 4 && v.marks; j += 2)
            note(s, filon_features_add_mark(s->found, x_of(origin, c.offsets[j].hi)));
        scan_cell(s, origin, from, middle, graded);
        scan_cell(s, origin, middle, to, graded);
    } else if (v.need == HALVES) { /* narrower than the doubles, so as good as a point */
        note(s, filon_features_add_point(s->found, twofold_of(x_of(origin, middle.hi)), true));
    } else if (v.unsearched) {
        give_up(s, &c);
    }
    s->depth--;
}

/* Records what an origin is: a watched value that still falls at the nearest offsets vanishes. */
static void classify(scanner *s, twofold_real origin, double far, double nearest)
{
    far = fabs(far) > 64 * fabs(nearest) ? far : 64 * nearest;
    cell c = cell_between(origin, twofold_of(far), twofold_of(nearest), true);
    if (!evaluate(s, &c))
        return;
    for (size_t i = 0; i < s->list.count; i++) {
        trace u = trace_of(s, i);
        watch_kind kind = s->list.watches[i].kind;
        double last = size_in(u, CELL_POINTS - 1), before = size_in(u, CELL_POINTS - 2);
        if (kind <= WATCH_SINGULAR && (last == 0 ? size_in(u, 0) > 0 : last < 0.9 * before))
            note(s, filon_features_add_point(s->found, origin, kind == WATCH_SINGULAR));
    }
}

/* Nearer to an origin than the cells go, another value may still pass 0, as at the second side of a
 * box that is narrower than the doubles. */
static void find_neighbours(scanner *s, twofold_real origin, double nearest)
{
    cell c =
        cell_between(origin, twofold_of(nearest), twofold_of(nearest * CLOSEST / FINEST), true);
    if (origin.hi == 0 || s->zero_watches < 2 || !evaluate(s, &c))
        return;
    for (size_t i = 0; i < s->list.count; i++) {
        twofold_real x;
        watch_kind kind = s->list.watches[i].kind;
        if (kind <= WATCH_SINGULAR && find_zero(s, &c, i, &x))
            note(s, filon_features_add_point(s->found, x, kind == WATCH_SINGULAR));
    }
}

/* From the offset `far` in to the origin. */
static void scan_toward(scanner *s, twofold_real origin, twofold_real far)
{
    double nearest = copysign(fmax(FINEST * fabs(origin.hi), NEAREST_OFFSET), far.hi);
    if (fabs(far.hi) <= 0x1p-100 * fabs(origin.hi))
        return;
    classify(s, origin, far.hi / 4, nearest);
    find_neighbours(s, origin, copysign(fmin(fabs(nearest), fabs(far.hi)), nearest));
    static const double RATIOS[] = {4, 64, INFINITY};
    for (int i = 0; i < 3 && fabs(far.hi) > fabs(nearest); i++) {
        double next = fabs(far.hi / RATIOS[i]) > 2 * fabs(nearest) ? far.hi / RATIOS[i] : nearest;
        scan_cell(s, origin, far, twofold_of(next), true);
        far = twofold_of(next);
    }
}

static void scan_around(scanner *s, const cell *c, twofold_real origin)
{
    twofold_real shift = twofold_difference(c->origin, origin);
    for (int j = 0; j < CELL_POINTS; j += CELL_POINTS - 1) {
        twofold_real far = twofold_sum(shift, c->offsets[j]);
        if (fabs(far.hi) > 0x1p-100 * fabs(shift.hi))
            scan_toward(s, origin, far);
    }
}

/* From the middle to one end, with that side's own effort. */
static void scan_side(scanner *s, double middle, twofold_real end)
{
    const twofold_real zero = {0, 0};
    double from =
        isfinite(end.hi) ? middle / 2 + end.hi / 2 : copysign(fmax(1, 2 * fabs(middle)), end.hi);
    s->effort_left = s->search->effort;
    scan_cell(s, zero, twofold_of(middle), twofold_of(from), false);
    if (isfinite(end.hi))
        scan_cell(s, zero, twofold_of(from), end, false);
    for (int octaves = 2; isinf(end.hi) && fabs(from) < FARTHEST_OFFSET; octaves *= 2) {
        double to = copysign(fmin(ldexp(fabs(from), octaves), FARTHEST_OFFSET), from);
        scan_cell(s, zero, twofold_of(from), twofold_of(to), true);
        from = to;
    }
}

/* A line is a pure power about its zero. If that is in the interval, and nothing else is watched,
 * then cells have nothing more to show. */
static bool takes_no_cells(scanner *s)
{
    const search *q = s->search;
    node_id line = s->list.nodes[0];
    bool singular = false;
    for (size_t i = 0; i < s->list.count; i++) {
        if (s->list.nodes[i] != line || s->list.watches[i].kind > WATCH_SINGULAR)
            return false;
        singular |= s->list.watches[i].kind == WATCH_SINGULAR;
    }
    if (s->all.program->nodes[line].shape != LINEAR || !isfinite(q->high.hi - q->low.hi))
        return false;
    note(s, !filon_evaluator_choose(&s->single, s->list.nodes, 1));
    if (s->status)
        return true;
    twofold_real x = filon_root_between(&s->single, twofold_of(0), q->low.hi, q->high.hi);
    if (!isfinite(x.hi) || is_before(x, q->low) || is_before(q->high, x))
        return false;
    note(s, filon_features_add_point(s->found, x, singular));
    return true;
}

static filon_status scan_interval(scanner *s)
{
    if (takes_no_cells(s))
        return s->status;
    double low = s->search->low.hi, high = s->search->high.hi;
    s->values = malloc(s->list.count * CELL_POINTS * (sizeof(filon_complex) + sizeof(double)));
    if (!s->values || filon_evaluator_choose(&s->all, s->list.nodes, s->list.count))
        return FILON_NO_MEMORY;
    s->errors = (double *)(s->values + s->list.count * CELL_POINTS);
    for (size_t i = 0; i < s->list.count; i++)
        s->zero_watches += s->list.watches[i].kind <= WATCH_SINGULAR;
    double middle = isfinite(low) && isfinite(high) ? low / 2 + high / 2
                    : isfinite(low)                 ? low + fmax(0.5, fabs(low))
                    : isfinite(high)                ? high - fmax(0.5, fabs(high))
                                                    : 0;
    scan_side(s, middle, s->search->low);
    scan_side(s, middle, s->search->high);
    return s->status;
}

static void free_scanner(void *argument)
{
    scanner *s = argument;
    free(s->values);
    filon_evaluator_free(&s->all);
    filon_evaluator_free(&s->single);
    filon_watch_free(&s->list);
}

filon_status filon_scan(program *p, node_id root, const search *q, features *found)
{
    filon_features_free(found);
    scanner s = {.search = q,
                 .found = found,
                 .all.program = p,
                 .single.program = p,
                 .cells_left = MOST_CELLS,
                 .spent_before = p->meter ? p->meter->spent / p->meter->allowed : 0};
    filon_status status = filon_watch_list(&s.list, p, root);
    pthread_cleanup_push(free_scanner, &s); /* `interrupt` may end the thread */
    if (status == FILON_BAD_FORMULA) {
        p->failure = FILON_OK;
        status = filon_features_add_unsearched(found, q->low.hi, q->high.hi) ? FILON_OK
                                                                             : FILON_NO_MEMORY;
    } else if (!status && s.list.count > 0) {
        status = scan_interval(&s);
    }
    if (!status && !filon_features_settle(found, q->low, q->high))
        status = FILON_NO_MEMORY;
    pthread_cleanup_pop(true);
    return status;
}
