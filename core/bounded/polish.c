/* More precision, for those panels of one item whose rounding stands between it and its tolerance.
 */
#include "group.h"
#include "precise.h"

/* The root, with all its digits, of the formula's lines that have one within `error` of x. */
static bool root_near(const program *p, double x, double error, twofold_real *root)
{
    bool is_found = false;
    for (const node *n = p->nodes; n < p->nodes + p->count; n++) {
        twofold_real own =
            n->shape == LINEAR ? twofold_from_wide(-n->value.re / n->slope.re) : twofold_of(NAN);
        if (!(fabs(own.hi - x) <= 2 * error))
            continue;
        if (is_found && fabs(twofold_difference(own, *root).hi) > 0x1p-102 * fabs(x))
            return false;
        *root = own;
        is_found = true;
    }
    return is_found;
}

/* An anchor with all its digits. The formula's own evaluation takes a line to be 0 at such a root.
 */
static bool place_of(const group_solver *g, const program *p, anchor a, size_t row,
                     twofold_real *place)
{
    const fixed_values *v = g->fixed;
    const step *s = &v->tape->steps[a.place];
    *place = (twofold_real){value_in(v, a.place, row),
                            s->operation == OP_CONSTANT ? s->constant.rest : 0};
    if (place->lo != 0 || error_in(v, a.place, row) == 0)
        return true;
    if (a.line != STEP_ZERO)
        return root_near(p, place->hi, error_in(v, a.place, row), place);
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
    if (!place_of(g, e->program, p->side->anchor, row, &origin) ||
        (s->kind == FINITE &&
         !place_of(g, e->program, (p->side == &s->near ? s->far : s->near).anchor, row, &other)))
        return false;
    wide length = s->kind == FINITE ? wide_of(other) - wide_of(origin)
                                    : value_in(g->fixed, p->side->length, row);
    filon_sum_precisely(e, p, origin, length, sum);
    return true;
}

static bool polish(group_solver *g, evaluator *e, size_t row, double goal)
{
    const plan *all = &g->plan;
    sums t = g->totals;
    precise_sum sum = {0};
    double mass = 0, allowed = goal / 2 / (double)all->count;
    for (size_t i = 0; i < all->count; i++) {
        const gauss_panel *p = &all->panels[i];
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
