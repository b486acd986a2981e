#include "side.h"

#include "enclose/functions.h"

#include <string.h>

static bool make_list(step_list *list, size_t room, arena *memory)
{
    *list = (step_list){arena_take(memory, room * sizeof(step_id)), 0};
    return list->ids;
}

static void push(step_list *list, step_id id)
{
    list->ids[list->count++] = id;
}

bool filon_body_make(body *b, const tape *t, step_id root, arena *memory)
{
    size_t count = (size_t)root + 1;
    *b = (body){root, .is_complex = t->steps[root].is_complex};
    bool *needed = arena_take(memory, count);
    if (!needed || !make_list(&b->of_x, count, memory) || !make_list(&b->lines, count, memory) ||
        !make_list(&b->operands, count, memory))
        return false;
    memset(needed, 0, count);
    needed[root] = true;
    for (const step *s = t->steps + root; s > t->steps + STEP_VARIABLE; s--)
        if (needed[s - t->steps] && !is_fixed(s) && s->operation != OP_LINE)
            needed[s->a] = needed[s->b] = needed[s->c] = true;
    needed[STEP_ZERO] = true;
    for (step_id id = 0; id < count; id++) {
        const step *s = &t->steps[id];
        if (!needed[id])
            continue;
        push(is_fixed(s) ? &b->operands : &b->of_x, id);
        if (s->operation == OP_LINE)
            push(&b->lines, id);
        b->has_mixed_sum |= (s->operation == OP_ADD || s->operation == OP_SUBTRACT) &&
                            !is_fixed(&t->steps[s->a]) && !is_fixed(&t->steps[s->b]);
        b->has_wave |= !is_fixed(s) && (s->is_complex ? s->operation == OP_EXP
                                                      : filon_function_turns(s->operation));
    }
    return true;
}

/* Two constants with the same digits are the same point, as pi is in pi - x and in the limit. */
static bool is_same_point(const tape *t, step_id p, step_id q)
{
    const step *a = &t->steps[p], *b = &t->steps[q];
    return p == q || (a->operation == OP_CONSTANT && b->operation == OP_CONSTANT &&
                      a->constant.re == b->constant.re && a->constant.rest == b->constant.rest &&
                      (a->constant.rest != 0 || a->constant.error + b->constant.error == 0));
}

static step_id start_of(tape *t, step_id id, anchor from)
{
    const step l = t->steps[id];
    if (from.line == id)
        return STEP_ZERO;
    if (is_same_point(t, from.place, l.line.shift))
        return l.line.offset;
    return filon_line_at(t, id, from.place);
}

/* Roughly, in products. */
static double cost_of(const step *s)
{
    if (is_special_operation(s->operation))
        return s->operation <= OP_AIRY_BI ? 14 : 9;
    bool is_arithmetic = s->operation <= OP_SQUARE || s->operation == OP_LINE;
    return (is_arithmetic ? 1 : s->operation <= OP_SQRT ? 2 : 5) * (s->is_complex ? 3 : 1);
}

static void sort_steps(side *s, const tape *t, bool *is_own)
{
    const body *b = s->body;
    for (size_t i = 0; i < b->operands.count; i++)
        is_own[b->operands.ids[i]] = t->steps[b->operands.ids[i]].depends & ON_ITEM;
    double own = 1, all = 1;
    for (size_t i = 0, given = 0; i < b->of_x.count; i++) {
        step_id id = b->of_x.ids[i];
        const step *p = &t->steps[id];
        if (p->operation == OP_LINE) {
            is_own[id] =
                (t->steps[s->givens[given]].depends | t->steps[s->givens[given + 1]].depends) &
                ON_ITEM;
            given += 2;
        } else {
            is_own[id] = is_own[p->a] || is_own[p->b] || is_own[p->c];
        }
        push(is_own[id] ? &s->own : &s->shared, id);
        own += is_own[id] ? cost_of(p) : 0;
        all += cost_of(p);
    }
    s->own_share = own / all;
}

bool filon_side_make(side *s, const body *b, anchor from, step_id length, fixed_values *v)
{
    tape *t = v->tape;
    *s = (side){b, from, length,
                .givens = arena_take(v->memory, 2 * b->lines.count * sizeof(step_id))};
    bool *is_own = arena_take(v->memory, (size_t)b->root + 1);
    if (!s->givens || !is_own || !make_list(&s->shared, b->of_x.count, v->memory) ||
        !make_list(&s->own, b->of_x.count, v->memory))
        return false;
    for (size_t i = 0; i < b->lines.count; i++) {
        step_id id = b->lines.ids[i];
        s->givens[2 * i] = start_of(t, id, from);
        s->givens[2 * i + 1] = filon_tape_add(t, OP_MULTIPLY, t->steps[id].line.slope, length);
    }
    sort_steps(s, t, is_own);
    return filon_fixed_update(v);
}

static void bind_step(encloser *e, step_id id, enclosure value)
{
    e->off_axis[id] = e->on_axis[id] = e->centres[id] = value;
}

void filon_side_bind(const side *s, const fixed_values *v, row_range rows, encloser *e)
{
    const body *b = s->body;
    e->steps = v->tape->steps;
    e->list = b->of_x.ids;
    e->count = b->of_x.count;
    for (size_t i = 0; i < b->operands.count; i++)
        bind_step(e, b->operands.ids[i], filon_fixed_hull(v, b->operands.ids[i], rows));
    for (size_t i = 0; i < b->lines.count; i++) {
        const step *l = &e->steps[b->lines.ids[i]];
        bind_step(e, l->a, filon_fixed_hull(v, s->givens[2 * i], rows));
        bind_step(e, l->b, filon_fixed_hull(v, s->givens[2 * i + 1], rows));
    }
}
