/* Each segment is first tried as one panel. Failing that, each half is covered from its own anchor.
 *
 * Next to an anchor, or to infinity, a panel in a power of the distance is tried: that takes a
 * smooth end, a square root, and a tail like 1/x^2. If it does not fit, a piece is peeled off. Any
 * other singularity gets panels in the logarithm of the distance, and the last sliver is only
 * bounded. */
#include "plan.h"

#include "base/room.h"
#include "gauss.h"

/* A panel of MOST_NODES takes about this many radians, and needs this many nodes for none. */
static const double TURN_PER_PANEL = 150, BASE_NODES = 18;
/* Panels in the logarithm take over where fewer radians than this are left. */
static const double QUIET_TURN = 16;
/* The ratio of a peeled piece. Its ellipse then stays clear of the anchor. */
static const double PEEL = 4;
/* A tail that falls faster than this power is cut off, and not mapped. */
static const double STEEP = 6;
/* Closing in on a jump or a kink that is at no anchor ends here. The mesh finds its root sooner. */
static const double NARROWEST_BREAK = 0x1p-7;
/* u stays within this factor of 1, so that its powers are seldom out of range. */
static const double FURTHEST = 1e200;
/* A side that takes more enclosures than this may be one whose sums they overstate. */
enum { PLAIN_BOXES = 128 };
enum { NODES_PER_BOX = 40, BOXES_PER_INTERRUPT = 64, MOST_PARTS = 32, SEARCH_STEPS = 16 };

typedef struct {
    planner *planner;
    const brief *brief;
    plan *plan;
    double tolerance;
    size_t shares, asked, entered; /* the last two in boxes */
    const side *side;
    interval length;
    double node_cost;
} draft;

static bool enter(draft *d, const side *s)
{
    planner *p = d->planner;
    enclosure length = filon_fixed_hull(p->fixed, s->length, d->brief->rows);
    filon_side_bind(s, p->fixed, d->brief->rows, &p->bounder.encloser);
    p->bounder.root = s->body->root;
    p->bounder.encloser.is_centred = false;
    d->entered = p->bounder.boxes;
    d->side = s;
    d->length = length.factor.size;
    d->node_cost = (double)d->brief->rows.count * s->own_share / NODES_PER_BOX;
    return !length.verdict;
}

/* The error that the next panel may have, in u. The shares fall slowly, so that many panels take
 * little more than a few. */
static double allowance(const draft *d)
{
    return lesser(greater(d->tolerance / (double)(8 + d->shares) / d->length.hi, 16 * DBL_MIN),
                  DBL_MAX);
}

static bool may_go_on(draft *d)
{
    planner *p = d->planner;
    if (p->bounder.boxes >= d->asked + BOXES_PER_INTERRUPT) {
        d->asked = p->bounder.boxes;
        p->failure = p->interrupt(p->context) ? FILON_STOPPED : p->failure;
    }
    p->bounder.encloser.is_centred =
        d->side->body->has_mixed_sum && p->bounder.boxes > d->entered + PLAIN_BOXES;
    return !p->failure && p->bounder.boxes <= d->brief->max_boxes &&
           d->plan->nodes <= d->brief->max_nodes;
}

static void count_error(draft *d, double error)
{
    d->plan->truncation += error > 0 ? greater(error * d->length.hi, DBL_MIN) : 0;
    d->shares++;
}

static bool fits(fit f)
{
    return !f.verdict && f.nodes <= MOST_NODES;
}

static bool accept(draft *d, gauss_panel panel, fit f)
{
    plan *p = d->plan;
    count_error(d, f.error);
    if (f.nodes == 0)
        return true;
    gauss_panel *panels = with_room(p->panels, p->count, &p->room, sizeof *panels);
    if (!panels) {
        d->planner->failure = FILON_NO_MEMORY;
        return false;
    }
    panel.nodes = f.nodes;
    p->panels = panels;
    p->panels[p->count++] = panel;
    p->nodes += f.nodes;
    p->item_cost += f.nodes * d->side->own_share / NODES_PER_BOX;
    return p->nodes <= d->brief->max_nodes;
}

static fit try_rule(draft *d, const gauss_panel *panel)
{
    return filon_fit_rule(&d->planner->bounder, panel, allowance(d), d->node_cost);
}

static outline outline_of(draft *d, gauss_panel panel)
{
    outline o = filon_outline(&d->planner->bounder, &panel);
    d->tolerance = greater(d->tolerance, d->brief->rtol * o.mass.lo * d->length.lo);
    return o;
}

static gauss_panel between(const draft *d, double u, double v)
{
    return (gauss_panel){d->side, LINEAR_MAP, .from = lesser(u, v), .to = greater(u, v)};
}

/* From u to the anchor if the exponent is positive, and else to infinity. */
static gauss_panel beyond(const draft *d, double u, int exponent)
{
    return (gauss_panel){d->side, POWER_MAP, 0, 1, .unit = u, .exponent = exponent};
}

static bool cover(draft *d, gauss_panel panel)
{
    if (!may_go_on(d))
        return false;
    fit f = try_rule(d, &panel);
    if (fits(f))
        return accept(d, panel, f);
    outline o = outline_of(d, panel);
    if (o.mass.hi <= allowance(d))
        return accept(d, panel, (fit){.error = o.mass.hi});
    double width = panel.to - panel.from, from = panel.from, to = panel.to;
    if (!(width >
          (o.has_break ? NARROWEST_BREAK : 64 * DBL_EPSILON) * greater(fabs(from), fabs(to))))
        return false;
    double wanted = f.verdict ? 0 : (f.nodes - BASE_NODES) / (MOST_NODES - BASE_NODES - 2);
    wanted = o.turn > TURN_PER_PANEL
                 ? lesser(o.turn / TURN_PER_PANEL, f.verdict ? INFINITY : wanted)
                 : 2;
    int parts = (int)ceil(greater(lesser(wanted, MOST_PARTS), 2));
    for (int i = 1; i <= parts; i++) {
        panel.to = i < parts ? from + width * i / parts : to;
        if (!cover(d, panel))
            return false;
        panel.from = panel.to;
    }
    return true;
}

/* A u beyond which the integral is negligible, by Newton's method from the one given, whose outline
 * is `o`. It is 0 if there is none. */
static double cut_off(draft *d, double u, int toward, outline *o)
{
    double best = 0, leap = PEEL;
    outline of_best = *o;
    for (int tries = 0; tries < SEARCH_STEPS; tries++) {
        double further = log(o->mass.hi / allowance(d)) / o->rate; /* in the logarithm of u */
        bool is_steep = o->is_exponential || o->rate > STEEP;
        if (o->mass.hi <= allowance(d)) {
            bool was_found = best > 0;
            best = u, of_best = *o;
            if (was_found || !is_steep || further > -0.2)
                break;
        } else if (best > 0) {
            break;
        }
        double factor = !(o->mass.hi < INFINITY) ? (leap *= tries > 2 ? leap : 1)
                        : is_steep ? greater(lesser(1.02 + further + 0.05 * fabs(further), 8), 0.5)
                                   : exp(further + 0.1);
        u = toward < 0 ? u * factor : u / factor;
        if (!(u < FURTHEST && u > 1 / FURTHEST))
            break;
        *o = outline_of(d, beyond(d, u, toward));
    }
    *o = of_best;
    return best;
}

static bool is_slow(draft *d, double u, double v)
{
    return !d->side->body->has_wave || outline_of(d, between(d, u, v)).turn <= d->brief->max_turn;
}

/* Each panel is five times as far out as the one before. They reach a little past the cut. */
static bool cover_in_logarithm(draft *d, double u, int toward, outline o)
{
    double cut = cut_off(d, u, toward, &o);
    if (cut == 0 || !is_slow(d, u, cut))
        return false;
    count_error(d, o.mass.hi);
    double depth = greater(toward * log(u / cut), 0) + 1e-3;
    for (double near = 0; near < depth;) {
        double far = greater(5 * near, 2);
        far = 1.5 * far > depth ? depth : far;
        if (!cover(d, (gauss_panel){d->side, LOG_MAP, -far, -near, .unit = u, .exponent = toward}))
            return false;
        near = far;
    }
    return true;
}

/* Tries the power `*exponent`, which becomes a square if f needs that. */
static fit try_power(draft *d, gauss_panel *panel)
{
    fit f = try_rule(d, panel);
    if (f.verdict != WANTS_SQUARE || abs(panel->exponent) == 2)
        return f;
    panel->exponent *= 2;
    return try_rule(d, panel);
}

static bool cover_end(draft *d, gauss_panel end)
{
    int toward = end.exponent > 0 ? 1 : -1;
    while (may_go_on(d) && end.unit < FURTHEST && end.unit > 1 / FURTHEST) {
        fit f = try_power(d, &end);
        if (fits(f))
            return accept(d, end, f);
        outline o = outline_of(d, beyond(d, end.unit, toward));
        if (o.mass.hi <= allowance(d))
            return accept(d, end, (fit){.error = o.mass.hi});
        if (f.verdict >= WANTS_SQUARE && (o.turn <= QUIET_TURN || isinf(o.turn)))
            return cover_in_logarithm(d, end.unit, toward, o);
        double next = toward > 0 ? end.unit / PEEL : end.unit * PEEL;
        if (!cover(d, between(d, end.unit, next)))
            return false;
        end.unit = next;
    }
    return false;
}

static bool cover_finite(draft *d, segment *s)
{
    gauss_panel whole = beyond(d, 1, 1);
    fit f = try_power(d, &whole);
    if (fits(f))
        return accept(d, whole, f);
    whole.unit = 0.5;
    if (!cover_end(d, whole) || !filon_open_far_side(s, d->planner->fixed))
        return false;
    return enter(d, &s->far) && cover_end(d, beyond(d, 0.5, 1));
}

static bool cover_unbounded(draft *d, double reach)
{
    outline o = outline_of(d, beyond(d, reach, -1));
    for (int tries = 0; !(o.mass.hi < INFINITY); tries++) {
        reach *= tries < 4 ? 2 : exp2(exp2(tries - 3));
        if (!(reach < FURTHEST) || !may_go_on(d))
            return false;
        o = outline_of(d, beyond(d, reach, -1));
    }
    if (!o.is_exponential && o.rate <= STEEP && !isinf(o.turn))
        return cover_end(d, beyond(d, reach, -1)) && cover_end(d, beyond(d, reach, 1));
    double cut = cut_off(d, reach, -1, &o);
    if (cut == 0 || !is_slow(d, 0, cut))
        return false;
    count_error(d, o.mass.hi);
    return cover_end(d, beyond(d, cut, 1));
}

/* Here the length cancels: the integrand is the numerator over length times u. */
static bool cover_pole(draft *d)
{
    for (double u = 1; may_go_on(d) && u > 1 / FURTHEST; u /= PEEL) { // NOLINT(*FloatLoopCounter)
        gauss_panel centre = between(d, -u, u);
        fit f = filon_fit_pole(&d->planner->bounder, &centre, d->planner->numerator,
                               greater(allowance(d) * d->length.hi, DBL_MIN), d->node_cost);
        f.error /= d->length.hi;
        if (fits(f))
            return accept(d, centre, f);
        if (!cover(d, between(d, u / PEEL, u)) || !cover(d, between(d, -u, -u / PEEL)))
            return false;
    }
    return false;
}

bool filon_plan(planner *p, const brief *b, plan *out)
{
    *out = (plan){out->panels, .room = out->room};
    p->bounder.boxes = 0;
    draft d = {p, b, out, .tolerance = b->tolerance};
    bool is_made = true;
    for (size_t i = 0; i < p->layout->count && is_made; i++) {
        segment *s = &p->layout->segments[i];
        is_made = enter(&d, &s->near) && (s->kind == FINITE      ? cover_finite(&d, s)
                                          : s->kind == UNBOUNDED ? cover_unbounded(&d, b->reach[i])
                                                                 : cover_pole(&d));
    }
    out->boxes = p->bounder.boxes;
    return is_made;
}

/* Next to a singular point a wave may turn without end, and yet be negligible. */
double filon_plan_turn(planner *p, const brief *b)
{
    draft d = {p, .brief = b};
    double turn = 0;
    for (size_t i = 0; i < p->layout->count; i++) {
        const segment *s = &p->layout->segments[i];
        double reach = s->kind == UNBOUNDED ? b->reach[i] : 1;
        if (s->near.body->has_wave && reach > 0 && enter(&d, &s->near)) {
            double from = s->kind == POLE ? -1 : reach / 64;
            double own = outline_of(&d, between(&d, from, reach * 63 / 64)).turn;
            turn += isinf(own) ? 0 : own;
        }
    }
    return turn;
}
