/* Best first: the box with the lowest bound is halved next, and of equals the smallest. */
#include "hunt.h"

#include "enclose/slopes.h"

#include <stdlib.h>

/* Enough to halve each variable down to the doubles, several times over. */
enum { HALVINGS_PER_VARIABLE = 250, HEAP_ROOM = HALVINGS_PER_VARIABLE * FILON_MAX_VARIABLES + 2 };

static const double VAST = 1e12;

struct cell {
    interval ranges[FILON_MAX_VARIABLES];
    double bound;
    unsigned depth, turn; /* the variable to halve next */
};

static enclosure given_step(const step *s)
{
    if (s->operation != OP_CONSTANT)
        return plain(s->is_complex ? filon_box(WHOLE_LINE, WHOLE_LINE) : real_box(WHOLE_LINE));
    double re = s->constant.re, im = s->constant.im, error = s->constant.error;
    if (!isfinite(re + im + error))
        return refused(TOO_WIDE);
    return plain(
        filon_box(error > 0 ? outward(re - error, re + error) : exactly(re),
                  error > 0 && s->is_complex ? outward(im - error, im + error) : exactly(im)));
}

static bool is_given(const step *s)
{
    return s->operation <= OP_GIVEN;
}

/* Lists the steps that the limits inside the level, and one more, are computed from. */
static void list_steps(hunter *h, step_id root)
{
    const landscape *l = h->landscape;
    const step *steps = l->tape.steps;
    step_id *marks = h->list;
    for (size_t id = 0; id < l->tape.count; id++)
        marks[id] = id == root;
    h->searched = l->levels[root] | 1U << h->level;
    for (size_t level = l->variables; level-- > h->level + 1;)
        for (int end = 0; end < 2 && (h->searched & 1U << level); end++) {
            marks[l->limits[level][end]] = true;
            h->searched |= l->levels[l->limits[level][end]];
        }
    for (size_t id = l->tape.count; id-- > 0;)
        if (marks[id] && !is_given(&steps[id]))
            marks[steps[id].a] = marks[steps[id].b] = marks[steps[id].c] = true;
    h->encloser.count = 0;
    for (step_id id = 0; id < l->tape.count; id++)
        if (marks[id] && !is_given(&steps[id]))
            h->list[h->encloser.count++] = id;
}

static const enclosure *enclose(hunter *h, const interval *ranges)
{
    for (size_t level = h->level; level < h->landscape->variables; level++)
        h->encloser.on_axis[h->landscape->inputs[level]] = plain(real_box(ranges[level]));
    h->boxes++;
    return filon_enclose_on_axis(&h->encloser, &(span){.domain.kind = PLAIN});
}

/* All that a variable can be, given those outside it. */
static interval reach_of(const landscape *l, const enclosure *steps, size_t level)
{
    interval reach = {INFINITY, -INFINITY};
    for (int end = 0; end < 2; end++) {
        const enclosure *e = &steps[l->limits[level][end]];
        interval x = e->verdict ? WHOLE_LINE : e->factor.re;
        if (l->is_infinite[level][end])
            x = (interval){x.lo < 0 ? -INFINITY : DBL_MAX, x.hi > 0 ? INFINITY : -DBL_MAX};
        reach = hull(reach, x);
    }
    return reach;
}

bool filon_hunter_open(hunter *h, const landscape *l, size_t level, const double *outer,
                       interval range)
{
    size_t count = l->tape.count;
    *h = (hunter){l, level,
                  .heap = malloc(HEAP_ROOM * sizeof(cell) +
                                 count * (2 * sizeof(enclosure) + sizeof(step_id)))};
    if (!h->heap)
        return false;
    enclosure *steps = (enclosure *)(h->heap + HEAP_ROOM);
    h->list = (step_id *)(steps + 2 * count);
    h->encloser = (encloser){l->tape.steps, h->list, .on_axis = steps, .slopes = steps + count};
    for (size_t id = 0; id < count; id++) {
        steps[id] = given_step(&l->tape.steps[id]);
        steps[count + id] = refused(TOO_WIDE);
    }
    for (size_t i = 0; i < l->variables; i++) {
        h->ranges[i] = i < level ? exactly(outer[i]) : i == level ? range : WHOLE_LINE;
        steps[l->inputs[i]] = plain(real_box(h->ranges[i]));
    }
    for (size_t i = level + 1; i < l->variables; i++) {
        list_steps(h, l->inputs[i]);
        h->ranges[i] = reach_of(l, enclose(h, h->ranges), i);
    }
    return true;
}

void filon_hunter_close(hunter *h)
{
    free(h->heap);
}

void filon_hunter_aim(hunter *h, step_id id, measure m, double sign)
{
    h->step = id, h->measure = m, h->sign = sign;
    list_steps(h, id);
}

/* How far the step can be from its value at the middle of the box that was last enclosed: each
 * variable's slope times its distance. */
static enclosure rise_on(hunter *h, const interval *ranges, interval *middle)
{
    const landscape *l = h->landscape;
    enclosure *slopes = h->encloser.slopes, rise = plain(real_box(exactly(0)));
    for (size_t level = h->level; level < l->variables && !rise.verdict; level++) {
        middle[level] = ranges[level];
        if (!(l->levels[h->step] & 1U << level) || ranges[level].lo == ranges[level].hi)
            continue;
        middle[level] = exactly(ranges[level].lo / 2 + ranges[level].hi / 2);
        if (!isfinite(middle[level].lo))
            return refused(TOO_WIDE);
        for (size_t other = 0; other < l->variables; other++)
            slopes[l->inputs[other]] = plain(real_box(exactly(other == level)));
        for (const step_id *id = h->list; id < h->list + h->encloser.count; id++)
            slopes[*id] = filon_slope_of(l->tape.steps, *id, h->encloser.on_axis, slopes);
        const enclosure *slope = &slopes[h->step];
        box mean = filon_box(slope->factor.re, slope->factor.im);
        enclosure part = {
            filon_box_scaled(&mean, interval_difference(ranges[level], middle[level])),
            .verdict = slope->verdict};
        rise = filon_scaled_sum(&(domain){.kind = PLAIN}, &rise, &part);
    }
    return rise;
}

/* By the mean-value form too, if its sums may cancel. */
static enclosure value_on(hunter *h, const interval *ranges)
{
    enclosure value = h->encloser.on_axis[h->step];
    interval middle[FILON_MAX_VARIABLES];
    if (!h->landscape->is_mixed[h->step] || value.verdict)
        return value;
    enclosure rise = rise_on(h, ranges, middle);
    box one = real_box(exactly(1));
    if (!rise.verdict && !is_zero_everywhere(&rise))
        filon_narrow(&value, &enclose(h, middle)[h->step], &rise, &one);
    return value;
}

/* Empty if the box is outside the region. */
static interval score_on(hunter *h, const interval *ranges)
{
    const enclosure *steps = enclose(h, ranges);
    for (size_t level = h->level + 1; level < h->landscape->variables; level++) {
        interval inside = h->searched & 1U << level
                              ? meet(ranges[level], reach_of(h->landscape, steps, level))
                              : WHOLE_LINE;
        if (inside.lo > inside.hi)
            return (interval){INFINITY, INFINITY};
    }
    enclosure e = value_on(h, ranges);
    interval value = e.verdict ? WHOLE_LINE : h->measure == BY_SIZE ? e.factor.size : e.factor.re;
    value.lo = h->measure == BY_SIZE ? greater(value.lo, 0) : value.lo;
    return h->sign > 0 ? value : negated(value);
}

/* At 0 if that is inside; and toward 0 or infinity in ever longer leaps, to get there in few. */
static double middle_of(interval x, double scale)
{
    if (x.lo < 0)
        return x.hi > 0 ? 0 : -middle_of(negated(x), scale);
    if (isinf(x.hi))
        return x.lo > 1e150 ? x.lo : x.lo < 2 ? x.lo + 1 : x.lo * x.lo;
    if (x.lo == 0)
        return x.hi < 1e-200 * scale ? 0 : x.hi * lesser(256 * x.hi / scale, 0.5);
    return x.hi > 64 * x.lo ? sqrt(x.lo) * sqrt(x.hi) : x.lo / 2 + x.hi / 2;
}

static double middle_in(const hunter *h, const cell *c, size_t level)
{
    double size = most_of(h->ranges[level]);
    interval x = c->ranges[level];
    /* On a vast range the first cuts are near 0, as they are on an unbounded one. */
    double low = least_of(x), next = low < 2 ? low + 1 : low * low;
    if (size >= VAST && (x.lo >= 0 || x.hi <= 0) && next < most_of(x) / 64)
        return x.lo < 0 ? -next : next;
    return middle_of(x, size >= VAST ? 1 : size);
}

static bool precedes(const cell *a, const cell *b)
{
    return a->bound < b->bound || (a->bound == b->bound && a->depth > b->depth);
}

static void push(cell *heap, size_t *count, const cell *c)
{
    size_t at = (*count)++;
    for (; at > 0 && precedes(c, &heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = *c;
}

static cell pop(cell *heap, size_t *count)
{
    cell first = heap[0], last = heap[--*count];
    size_t at = 0;
    for (size_t child = 1; child < *count; at = child, child = 2 * at + 1) {
        child += child + 1 < *count && precedes(&heap[child + 1], &heap[child]);
        if (!precedes(&heap[child], &last))
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return first;
}

/* The variable to halve, or FILON_MAX_VARIABLES if the doubles have run out in all. */
static size_t choose_variable(const hunter *h, const cell *c)
{
    size_t count = h->landscape->variables - h->level;
    for (size_t i = 0; i < count; i++) {
        size_t level = h->level + (c->turn + i) % count;
        double middle = middle_in(h, c, level);
        if ((h->searched & 1U << level) && middle > c->ranges[level].lo &&
            middle < c->ranges[level].hi)
            return level;
    }
    return FILON_MAX_VARIABLES;
}

static find at_middle(hunter *h, const cell *c)
{
    interval point[FILON_MAX_VARIABLES];
    for (size_t level = h->level; level < h->landscape->variables; level++)
        point[level] =
            h->searched & 1U << level ? exactly(middle_in(h, c, level)) : c->ranges[level];
    return (find){score_on(h, point).hi, point[h->level].lo};
}

/* The bound of a box that cannot be halved counts as reached, at the better of its sides. */
static find at_limit(hunter *h, cell c)
{
    interval x = c.ranges[h->level];
    if (isinf(most_of(x)) || isinf(c.bound))
        return (find){INFINITY, 0};
    c.ranges[h->level] = exactly(x.lo);
    double low = score_on(h, c.ranges).lo;
    c.ranges[h->level] = exactly(x.hi);
    bool is_high = x.hi == 0 || (x.lo != 0 && score_on(h, c.ranges).lo < low);
    return (find){c.bound, is_high ? x.hi : x.lo};
}

find filon_hunt(hunter *h, interval range, hunt_goal goal)
{
    find best = {INFINITY, 0};
    cell c = {.bound = -INFINITY};
    for (size_t level = 0; level < FILON_MAX_VARIABLES; level++)
        c.ranges[level] = level == h->level ? range : h->ranges[level];
    c.bound = score_on(h, c.ranges).lo;
    size_t count = 0,
           most = HALVINGS_PER_VARIABLE * (size_t)__builtin_popcount(h->searched >> h->level);
    push(h->heap, &count, &c);
    for (size_t halvings = 0; count > 0 && halvings < most && best.score > goal.enough;
         halvings++) {
        c = pop(h->heap, &count);
        if (c.bound > goal.ceiling || c.bound >= best.score * goal.ratio - goal.margin)
            break;
        size_t level = choose_variable(h, &c);
        find here = level < FILON_MAX_VARIABLES ? at_middle(h, &c) : at_limit(h, c);
        best = here.score < best.score ? here : best;
        for (int half = 0; half < 2 && level < FILON_MAX_VARIABLES && best.score > goal.enough;
             half++) {
            cell part = c;
            *(half ? &part.ranges[level].lo : &part.ranges[level].hi) = middle_in(h, &c, level);
            part.depth++;
            part.turn = (unsigned)(level - h->level + 1);
            part.bound = score_on(h, part.ranges).lo;
            push(h->heap, &count, &part);
        }
    }
    return best;
}

double filon_hunter_bound(hunter *h, double x)
{
    interval ranges[FILON_MAX_VARIABLES];
    for (size_t level = 0; level < FILON_MAX_VARIABLES; level++)
        ranges[level] = level == h->level ? exactly(x) : h->ranges[level];
    const enclosure *e = &enclose(h, ranges)[h->step];
    return e->verdict ? INFINITY : e->factor.size.hi;
}
