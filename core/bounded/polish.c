/* More precision, for those panels of one item whose rounding stands between it and its tolerance.
 */
#include "group.h"
#include "precise.h"

/* An anchor with all its digits. That of a line is its root, and the formula's own evaluation takes
 * a line to be 0 there. */
static bool place_of(const group_solver *g, anchor a, size_t row, twofold_real *place)
{
    const fixed_values *v = g->fixed;
    const step *s = &v->tape->steps[a.place];
    *place = (twofold_real){value_in(v, a.place, row),
                            s->operation == OP_CONSTANT ? s->constant.rest : 0};
    if (a.line != STEP_ZERO || place->lo != 0 || error_in(v, a.place, row) == 0)
        return true;
    const filon_options *o = g->sweep->options;
    const double *rests = a.place == g->integrand->limits[0] ? o->a_rest : o->b_rest;
    place->lo = rests ? rests[g->first + v->items[row]] : 0;
    return rests;
}

static const segment *segment_of(const layout *l, const side *s)
{
    const segment *each = l->segments;
    while (s != &each->near && s != &each->far)
        each++;
    return each;
}

static bool add_precisely(const group_solver *g, evaluator *e, const gauss_panel *p, size_t row,
                          precise_sum *sum)
{
    const segment *s = segment_of(g->layout, p->side);
    twofold_real origin, other = {0, 0};
    if (!place_of(g, p->side->anchor, row, &origin) ||
        (s->kind == FINITE &&
         !place_of(g, (p->side == &s->near ? s->far : s->near).anchor, row, &other)))
        return false;
    wide length = s->kind == FINITE ? wide_of(other) - wide_of(origin)
                                    : value_in(g->fixed, p->side->length, row);
    filon_sum_precisely(e, p, origin, length, sum);
    return true;
}

/* A root that is no double stands in for the true one only if every panel agrees on it. */
static bool has_exact_anchors(const group_solver *g, size_t row)
{
    for (const segment *s = g->layout->segments; s < g->layout->segments + g->layout->count; s++)
        if (s->near.anchor.line != STEP_ZERO && error_in(g->fixed, s->near.anchor.place, row) > 0)
            return false;
    return true;
}

static bool polish(group_solver *g, evaluator *e, size_t row, double goal)
{
    const plan *all = &g->plan;
    sums t = g->totals;
    precise_sum sum = {0};
    double mass = 0, allowed = has_exact_anchors(g, row) ? goal / 2 / (double)all->count : -1;
    for (const gauss_panel *p = all->panels; p < all->panels + all->count; p++) {
        t.re[row] = t.error[row] = t.mass[row] = 0;
        if (t.im)
            t.im[row] = 0;
        filon_sum_panels(&g->summer, p, 1, (row_range){row, 1}, t);
        precise_sum before = sum;
        if (t.error[row] <= allowed)
            sum = (precise_sum){sum.re + t.re[row], sum.im + (t.im ? t.im[row] : 0),
                                sum.error + t.error[row]};
        else if (g->sweep->interrupt(g->sweep->context) || !add_precisely(g, e, p, row, &sum))
            return false;
        mass += isfinite(t.error[row])
                    ? t.mass[row]
                    : (double)(wide_size(sum.re - before.re) + wide_size(sum.im - before.im));
    }
    t.re[row] = (double)sum.re;
    if (t.im)
        t.im[row] = (double)sum.im;
    t.mass[row] = mass;
    t.error[row] =
        (double)sum.error + ROUNDING * (mass / 8 + fabs(t.re[row]) + fabs((double)sum.im));
    return true;
}

bool filon_polish_row(group_solver *g, size_t row, double goal)
{
    const filon_formula *f = g->sweep->formula;
    if (!g->integrand->is_formula || g->layout->is_turned)
        return false;
    program own;
    evaluator e = {.program = &own};
    filon_status status = filon_program_for_item(&own, f, g->first + g->fixed->items[row]);
    if (!status)
        status = filon_evaluator_choose(&e, &f->root, 1);
    bool is_done = !status && polish(g, &e, row, goal);
    g->planner.failure = status ? status : g->planner.failure;
    filon_evaluator_free(&e);
    filon_program_free(&own);
    return is_done;
}
