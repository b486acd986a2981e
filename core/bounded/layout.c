/* An arrangement has four bits for each anchor in ascending order, from the lowest bits up. They
 * hold its place in the set plus 1. The flags above them say which limits are infinite. */
#include "layout.h"

enum { BITS = 4, DIGIT = (1 << BITS) - 1, FIRST_ROOT = 2 };
static const arrangement LOW_IS_INFINITE = (arrangement)1 << 62,
                         HIGH_IS_INFINITE = (arrangement)1 << 63;

static void add_root(anchor_set *set, tape *t, step_id id)
{
    for (size_t i = FIRST_ROOT; i < set->count; i++) {
        const step *known = &t->steps[set->anchors[i].line], *l = &t->steps[id];
        if (known == l || (known->line.shift == l->line.shift && known->line.offset == STEP_ZERO &&
                           l->line.offset == STEP_ZERO))
            return;
    }
    const step l = t->steps[id];
    step_id run = l.line.offset == STEP_ZERO
                      ? STEP_ZERO
                      : filon_tape_add(t, OP_DIVIDE, l.line.offset, l.line.slope);
    if (set->count < MOST_ANCHORS)
        set->anchors[set->count++] =
            (anchor){filon_tape_add(t, OP_SUBTRACT, l.line.shift, run), id};
}

/* A wave is no different at the root of its phase. */
static bool is_wave_of_line(const tape *t, const step *s)
{
    if (s->operation == OP_MULTIPLY)
        return s->is_complex && (is_fixed(&t->steps[s->a]) || is_fixed(&t->steps[s->b]));
    return s->operation == OP_SIN || s->operation == OP_COS;
}

void filon_find_anchors(anchor_set *set, whole_integrand *w, const body *b)
{
    tape *t = &w->tape;
    *set = (anchor_set){
        {{.place = w->limits[0]}, {.place = w->limits[1]}}, FIRST_ROOT, w->pole != STEP_ZERO};
    if (set->has_pole)
        add_root(set, t, w->pole);
    for (size_t i = 0; i < b->of_x.count; i++) {
        const step s = t->steps[b->of_x.ids[i]];
        const step_id operands[] = {s.a, s.b};
        for (int j = 0; j < 2 && !is_wave_of_line(t, &s); j++)
            if (t->steps[operands[j]].operation == OP_LINE)
                add_root(set, t, operands[j]);
    }
}

typedef struct {
    double x, error;
    arrangement digit;
} point;

static bool is_below(point p, point q)
{
    return p.x + 2 * (p.error + q.error) < q.x;
}

/* A root that rounding cannot tell from another anchor is left out. */
arrangement filon_arrange(const anchor_set *set, const fixed_values *v, size_t row)
{
    point sorted[MOST_ANCHORS];
    for (size_t i = 0; i < set->count; i++)
        sorted[i] = (point){value_in(v, set->anchors[i].place, row),
                            error_in(v, set->anchors[i].place, row), i + 1};
    point a = sorted[0], b = sorted[1];
    if (!is_below(a, b) && !is_below(b, a))
        return a.x == b.x && a.error + b.error == 0 ? EMPTY_ARRANGEMENT : NO_ARRANGEMENT;
    sorted[0] = a.x < b.x ? a : b;
    sorted[1] = a.x < b.x ? b : a;
    size_t count = 2;
    for (size_t i = FIRST_ROOT; i < set->count; i++) {
        point p = sorted[i];
        size_t at = 0;
        while (at < count && is_below(sorted[at], p))
            at++;
        bool is_apart = at == count || is_below(p, sorted[at]);
        if (!is_apart && set->has_pole && i == FIRST_ROOT)
            return NO_ARRANGEMENT;
        if (!is_apart || at == 0 || at == count || !(fabs(p.x) < FILON_MAX_COORDINATE))
            continue;
        for (size_t j = count++; j > at; j--)
            sorted[j] = sorted[j - 1];
        sorted[at] = p;
    }
    arrangement order = 0;
    for (size_t i = count; i-- > 0;)
        order = order << BITS | sorted[i].digit;
    return order | (isinf(sorted[0].x) ? LOW_IS_INFINITE : 0) |
           (isinf(sorted[count - 1].x) ? HIGH_IS_INFINITE : 0);
}

/* A stand-in for the anchor of an infinite limit. */
static const anchor AT_INFINITY = {.place = STEP_VARIABLE};

static bool is_at_infinity(anchor a)
{
    return a.place == AT_INFINITY.place;
}

static bool add_segment(layout *l, anchor low, anchor high, const body *b, fixed_values *v)
{
    segment *s = &l->segments[l->count++];
    if (is_at_infinity(low) || is_at_infinity(high)) {
        s->kind = UNBOUNDED;
        return is_at_infinity(high)
                   ? filon_side_make(&s->near, b, low, STEP_ONE, v)
                   : filon_side_make(&s->near, b, high, tape_number(v->tape, -1), v);
    }
    s->kind = FINITE;
    s->far = (side){.anchor = high};
    return filon_side_make(&s->near, b, low,
                           filon_tape_add(v->tape, OP_SUBTRACT, high.place, low.place), v);
}

/* The segment of a pole reaches half way to the nearer of its neighbours. */
static bool add_pole(layout *l, const anchor around[3], anchor edges[2], const body *b,
                     fixed_values *v)
{
    bool differs = false;
    for (int i = 0; i < 3; i++)
        differs |= !is_at_infinity(around[i]) && varies(v, around[i].place);
    step_id radius;
    double *radii = filon_fixed_own_step(v, differs, &radius);
    if (!radii)
        return false;
    for (size_t i = 0; i < (differs ? v->rows : v->engine->width); i++) {
        double gap = INFINITY, pole = value_in(v, around[1].place, i);
        for (int j = 0; j < 3; j += 2)
            if (!is_at_infinity(around[j]))
                gap = lesser(gap, fabs(value_in(v, around[j].place, i) - pole));
        radii[i] = isinf(gap) ? 1 : gap / 2;
    }
    edges[0] = (anchor){.place = filon_tape_add(v->tape, OP_SUBTRACT, around[1].place, radius)};
    edges[1] = (anchor){.place = filon_tape_add(v->tape, OP_ADD, around[1].place, radius)};
    segment *s = &l->segments[l->count++];
    s->kind = POLE;
    return filon_side_make(&s->near, b, around[1], radius, v);
}

bool filon_lay_out(layout *l, const anchor_set *set, arrangement order, const body *b,
                   fixed_values *v)
{
    anchor sorted[MOST_ANCHORS + 1] = {0};
    size_t count = 0, pole = 0;
    l->count = 0;
    l->is_turned = false;
    l->sign = (order & DIGIT) == 1 ? 1 : -1;
    for (arrangement rest = order; count < MOST_ANCHORS && (rest & DIGIT); rest >>= BITS) {
        pole = set->has_pole && (rest & DIGIT) == FIRST_ROOT + 1 ? count : pole;
        sorted[count++] = set->anchors[(rest & DIGIT) - 1];
    }
    if (order & LOW_IS_INFINITE)
        sorted[0] = AT_INFINITY;
    if (order & HIGH_IS_INFINITE)
        sorted[count - 1] = AT_INFINITY;
    if (count == 2 && is_at_infinity(sorted[0]) && is_at_infinity(sorted[1])) {
        sorted[1] = (anchor){.place = STEP_ZERO};
        sorted[count++] = AT_INFINITY;
    }
    anchor edges[2] = {0};
    bool is_made = !pole || add_pole(l, sorted + pole - 1, edges, b, v);
    for (size_t i = 0; i + 1 < count && is_made; i++)
        is_made = add_segment(l, pole && i == pole ? edges[1] : sorted[i],
                              i + 1 == pole ? edges[0] : sorted[i + 1], b, v);
    return is_made;
}

bool filon_open_far_side(segment *s, fixed_values *v)
{
    return s->far.body || filon_side_make(&s->far, s->near.body, s->far.anchor,
                                          tape_apply(v->tape, OP_NEGATE, s->near.length), v);
}
