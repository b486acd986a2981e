/* The item nearest to the common limit is integrated by itself. From there the walk goes outward,
 * in panels that each reach from one item to a later one. On a panel f is interpolated at POINTS
 * Chebyshev points, and an item costs one value of that polynomial's integral. The interpolant errs
 * by at most 4 M rho^-n / (1 - 1/rho), so no item can differ from its neighbours unseen.
 *
 * Where no panel fits, as over a kink, the walk starts afresh. An item that misses its tolerance,
 * as when the integral passes through 0, is left for a plan of its own. */
#include "limits.h"

#include "base/locks.h"
#include "base/vectors.h"
#include "sum.h"

enum { POINTS = 2 * SAMPLES, FEWEST_ITEMS = 12, BLOCK = 16 };

/* The ellipse with rho = 4, and the interpolant's error for each unit of M there. */
static const double ALONG = 2.125, ACROSS = 1.875, INTERPOLATION = 5.34 * 0x1p-64;
/* How much the interpolant can magnify errors in the values. */
static const double LEBESGUE = 3.3;
/* Each coefficient is off by at most 2 (POINTS + 2) roundings of the mean size, and the integrals
 * of the polynomials, over any part of [-1, 1], add up to less than 10. */
static const double TRANSFORM_ROUNDINGS = 20 * (POINTS + 2);

static double cosines[POINTS][POINTS]; /* T_k at point j is cosines[j][k] */

static void tabulate(void)
{
    for (int j = 0; j < POINTS; j++)
        for (int k = 0; k < POINTS; k++)
            cosines[j][k] =
                (double)cosl(acosl(-1) * (k * (2 * j + 1) % (4 * POINTS)) / (2 * POINTS));
}

typedef struct {
    const limit_sweep *sweep;
    const double *list;
    double sign; /* of the integral's derivative in the limit */
    fixed_values fixed;
    side side;
    summer summer;
    encloser encloser;
    /* The walk so far. */
    const item_id *items;
    ptrdiff_t stride;
    filon_complex value;
    double error;
    size_t panels;
} walk;

/* The integral from -1 to t, in Chebyshev polynomials. */
typedef struct {
    double terms[2][POINTS + 1]; /* the real and the imaginary part */
    size_t degree;
    double error;
} antiderivative;

static item_id item_at(const walk *w, size_t position)
{
    return w->items[(ptrdiff_t)position * w->stride];
}

static double goal_of(const walk *w, double size)
{
    return greater(w->sweep->sweep->options->rtol * size, w->sweep->sweep->options->atol);
}

/* A bound on f inside the ellipse, or infinity. */
static double bound_on(walk *w, double from, double to)
{
    interval axis = {lesser(from, to), greater(from, to)};
    double half = round_up((axis.hi - axis.lo) / 2), beyond = round_up(half * (ALONG - 1));
    box where =
        filon_box(outward(axis.lo - beyond, axis.hi + beyond), within(round_up(half * ACROSS)));
    w->encloser.steps = w->fixed.tape->steps;
    const enclosure *f =
        &filon_enclose(&w->encloser, &(span){{PLAIN, where}, .axis = axis})[w->side.body->root];
    return f->verdict ? INFINITY : f->factor.size.hi;
}

ALWAYS_INLINE void transform_loops(const double *restrict values, double *restrict c)
{
    for (int j = 0; j < POINTS; j++)
        for (int k = 0; k < POINTS; k++)
            c[k] += values[j] * cosines[j][k];
}
VECTORISED(transform, (const double *values, double *c), (values, c))

static void integrate_series(const double *values, double half, double *terms)
{
    double c[POINTS + 2] = {0};
    transform(values, c);
    for (int k = 1; k <= POINTS; k++)
        terms[k] = (c[k - 1] - c[k + 1]) * (half / POINTS / k);
}

/* Drops the terms that add up to less than `negligible`, and sets the constant. Clenshaw's
 * recurrence loses at most 6 (k + 1)(k + 2) roundings of term k; the rest is for making the terms.
 */
static void finish_series(antiderivative *a, double negligible)
{
    double dropped = 0, roundings = 0;
    for (a->degree = POINTS; a->degree > 1; a->degree--) {
        double size = 2 * (fabs(a->terms[0][a->degree]) + fabs(a->terms[1][a->degree]));
        if (!(dropped + size <= negligible))
            break;
        dropped += size;
    }
    for (int part = 0; part < 2; part++) {
        double *terms = a->terms[part];
        terms[0] = 0;
        for (size_t k = a->degree; k > 0; k--) {
            terms[0] += k % 2 ? terms[k] : -terms[k];
            roundings += (double)(6 * (k + 1) * (k + 2) + k + 24) * fabs(terms[k]);
        }
    }
    a->error += dropped + ROUNDING * roundings;
}

static antiderivative interpolate(walk *w, double from, double to, double bound, double allowed)
{
    double half = (to - from) / 2, size = fabs(half), values[2][POINTS], mean = 0, most = 0,
           worst = 0;
    double blur = ROUNDING * (6 * size + greater(fabs(from), fabs(to)));
    for (int first = 0; first < POINTS; first += SAMPLES) {
        double x[SAMPLES];
        for (int j = 0; j < SAMPLES; j++)
            x[j] = from + half * (1 + cosines[first + j][1]);
        const column *y = filon_values_on_side(&w->summer, &w->side, 0, x, blur, SAMPLES);
        for (size_t j = 0; j < SAMPLES; j++) {
            double re = values[0][first + j] = y->re[j & y->mask],
                   im = values[1][first + j] = y->im[j & y->mask];
            mean += (fabs(re) + fabs(im)) / POINTS;
            most = greater(fabs(re) + fabs(im), most);
            worst = isnan(worst) ? worst : greater(worst, y->error[j & y->mask]);
        }
    }
    antiderivative a = {.degree = POINTS};
    for (int part = 0; part < (w->side.body->is_complex ? 2 : 1); part++)
        integrate_series(values[part], w->sign * half, a.terms[part]);
    /* The last term is for the rounding of t. */
    a.error = size * (2 * (INTERPOLATION * bound + LEBESGUE * worst) +
                      ROUNDING * (TRANSFORM_ROUNDINGS * mean + 8 * LEBESGUE * most)) +
              POINTS * DBL_MIN;
    finish_series(&a, allowed / 16);
    return a;
}

ALWAYS_INLINE void clenshaw_loops(const double *terms, size_t degree, const double *t, double *y)
{
    double next[BLOCK] = {0}, after[BLOCK] = {0};
    for (size_t k = degree; k > 0; k--)
        for (int j = 0; j < BLOCK; j++) {
            double b = (terms[k] - after[j]) + 2 * t[j] * next[j];
            after[j] = next[j];
            next[j] = b;
        }
    for (int j = 0; j < BLOCK; j++)
        y[j] = (terms[0] - after[j]) + t[j] * next[j];
}
VECTORISED(clenshaw, (const double *terms, size_t degree, const double *t, double *y),
           (terms, degree, t, y))

/* The items after `first`, up to `last`, with which the walk then goes on. */
static void finish_items(walk *w, const antiderivative *a, size_t first, size_t last)
{
    double from = w->list[item_at(w, first)], width = w->list[item_at(w, last)] - from;
    filon_complex start = w->value;
    double inherited = w->error + ERROR_MARGIN * a->error, t[BLOCK], re[BLOCK], im[BLOCK] = {0};
    for (size_t at = first + 1; at <= last; at += BLOCK) {
        for (size_t j = 0; j < BLOCK; j++)
            t[j] = (w->list[item_at(w, at + j < last ? at + j : last)] - from) / width * 2 - 1;
        clenshaw(a->terms[0], a->degree, t, re);
        if (w->side.body->is_complex)
            clenshaw(a->terms[1], a->degree, t, im);
        for (size_t j = 0; j < BLOCK && at + j <= last; j++) {
            w->value = (filon_complex){start.re + re[j], start.im + im[j]};
            w->error = inherited + DBL_EPSILON * (fabs(w->value.re) + fabs(w->value.im));
            filon_result *r = &w->sweep->results[item_at(w, at + j)];
            if (w->error <= goal_of(w, greater(fabs(w->value.re), fabs(w->value.im)) - w->error))
                *r = (filon_result){w->value, w->error, r->evaluations, FILON_CONVERGED};
        }
    }
}

/* Goes from the item at `first` to that at `last`, if one panel will do. */
static bool stride_to(walk *w, size_t first, size_t last)
{
    double from = w->list[item_at(w, first)], to = w->list[item_at(w, last)],
           size = fabs(to - from);
    if (size == 0) {
        for (size_t at = first + 1; at <= last; at++)
            w->sweep->results[item_at(w, at)] = w->sweep->results[item_at(w, first)];
        return true;
    }
    double allowed = goal_of(w, fabs(w->value.re) + fabs(w->value.im)) / (double)(8 + w->panels);
    double bound = size < FILON_MAX_COORDINATE ? bound_on(w, from, to) : INFINITY;
    if (!(size * INTERPOLATION * bound <= allowed / 2))
        return false;
    antiderivative a = interpolate(w, from, to, bound, allowed);
    w->sweep->results[item_at(w, first + 1)].evaluations += POINTS;
    if (!(a.error <= allowed))
        return false;
    w->panels++;
    finish_items(w, &a, first, last);
    return true;
}

static bool start_at(walk *w, size_t position)
{
    w->sweep->solve(w->sweep->context, item_at(w, position));
    const filon_result *r = &w->sweep->results[item_at(w, position)];
    w->value = r->value;
    w->error = r->error_estimate;
    w->panels = 0;
    return r->convergence == FILON_CONVERGED;
}

/* It gives up where it starts afresh too often to be of use. */
static void walk_along(walk *w, size_t count)
{
    const bounded_sweep *s = w->sweep->sweep;
    if (count < FEWEST_ITEMS || !start_at(w, 0))
        return;
    for (size_t at = 0, reach = count / 4, starts = 1;
         at + 1 < count && !s->interrupt(s->context);) {
        reach = reach < count - 1 - at ? reach : count - 1 - at;
        bool has_room = w->sweep->results[item_at(w, at + 1)].evaluations + POINTS <=
                        s->options->max_evaluations / 4;
        if (has_room && stride_to(w, at, at + reach)) {
            at += reach;
            reach += reach / 4 + 1;
        } else if (has_room && reach > 1) {
            reach /= 2;
        } else if (++starts > 3 + at / 32 || !start_at(w, ++at)) {
            return;
        }
    }
}

static bool open_walk(walk *w, const item_id *items)
{
    const limit_sweep *s = w->sweep;
    size_t steps = (size_t)s->body->root + 1;
    w->fixed =
        (fixed_values){&s->integrand->tape, s->memory, filon_lane_engine(), items, .rows = 1};
    enclosure *enclosures = arena_take(s->memory, ENCLOSER_ARRAYS * steps * sizeof *enclosures);
    if (!enclosures ||
        !filon_side_make(&w->side, s->body, (anchor){.place = STEP_ZERO}, STEP_ONE, &w->fixed) ||
        !filon_summer_open(&w->summer, &w->fixed, s->body->of_x.count, s->body->root))
        return false;
    w->encloser = encloser_in(enclosures, steps);
    filon_side_bind(&w->side, &w->fixed, (row_range){0, 1}, &w->encloser);
    static atomic_bool has_cosines;
    run_once(&has_cosines, tabulate);
    return true;
}

static bool is_same_for_all(const tape *t, const body *b)
{
    uint8_t depends = t->steps[b->root].depends;
    for (size_t i = 0; i < b->lines.count; i++) {
        const step *l = &t->steps[b->lines.ids[i]];
        depends |= t->steps[l->line.slope].depends | t->steps[l->line.shift].depends |
                   t->steps[l->line.offset].depends;
    }
    return !(depends & ON_ITEM);
}

void filon_share_limits(const limit_sweep *s, const item_id *items, size_t count)
{
    const tape *t = &s->integrand->tape;
    const step_id *limits = s->integrand->limits;
    int moving = t->steps[limits[1]].operation == OP_INPUT;
    if (count < FEWEST_ITEMS || t->steps[limits[moving]].operation != OP_INPUT ||
        t->steps[limits[!moving]].operation != OP_CONSTANT || !is_same_for_all(t, s->body))
        return;
    double common = t->steps[limits[!moving]].constant.re;
    walk w = {s, t->steps[limits[moving]].list, .sign = moving ? 1 : -1};
    if (!open_walk(&w, items))
        return;
    double direction = w.list[items[0]] <= w.list[items[count - 1]] ? 1 : -1;
    size_t before = 0;
    while (before < count && direction * w.list[items[before]] < direction * common)
        before++;
    size_t after = before;
    while (after < count && w.list[items[after]] == common)
        after++;
    w.items = items + after, w.stride = 1;
    walk_along(&w, count - after);
    w.items = items + (before ? before - 1 : 0), w.stride = -1;
    walk_along(&w, before);
}
