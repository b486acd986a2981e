/* Which inner values of a formula are critical. */
#include "landmarks.h"

#include "base/room.h"

/* A power beyond this makes a peak of its base's largest size. */
static const double HIGH_POWER = 64;
enum { MOST_VALUES = 256 };

static void add_value(landscape *l, step_id id, sensitivity_kind kind)
{
    for (size_t i = 0; i < l->count; i++)
        if (l->values[i].step == id && l->values[i].kind == kind)
            return;
    if (l->levels[id] == 0 || l->count == MOST_VALUES)
        return;
    critical_value *values = with_room(l->values, l->count, &l->room, sizeof *values);
    l->tape.lacks_memory |= !values;
    if (values) {
        l->values = values;
        values[l->count++] = (critical_value){id, kind};
    }
}

/* A product is small where a factor is. Each factor is searched by itself, so that a long line of
 * zeros hides no small ring of them. */
static void add_factors(landscape *l, bool *marks)
{
    for (size_t id = l->tape.count; id-- > 0;) {
        const step *s = &l->tape.steps[id];
        operation op = s->operation;
        if (!marks[id])
            continue;
        if (op == OP_MULTIPLY)
            marks[s->a] = marks[s->b] = true;
        else if (op == OP_NEGATE || op == OP_SQUARE || op == OP_DIVIDE || op == OP_POWER ||
                 op == OP_SQRT || op == OP_ABS)
            marks[s->a] = true;
        else
            add_value(l, (step_id)id, AT_ZERO);
    }
}

static void watch_step(landscape *l, const step *s, bool *has_zero_watched)
{
    const step *b = &l->tape.steps[s->b];
    switch (s->operation) {
    case OP_CONSTANT:
    case OP_INPUT:
    case OP_GIVEN:
    case OP_NEGATE:
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY:
    case OP_SQUARE:
    case OP_REAL:
    case OP_IMAG:
    case OP_CONJ:
    case OP_SIN:
    case OP_COS:
        break;
    case OP_DIVIDE:
        has_zero_watched[s->b] = true;
        break;
    case OP_EXP:
    case OP_EXPM1:
        add_value(l, s->a, AT_TOP);
        break;
    case OP_FLOOR:
        add_value(l, s->a, AT_STEPS);
        break;
    case OP_POWER:
        if (b->operation != OP_CONSTANT || b->constant.re > HIGH_POWER)
            add_value(l, s->a, AT_RIM);
        /* fallthrough */
    case OP_SQRT:
    case OP_LOG:
    case OP_LOG_SIZE:
    case OP_ABS:
    case OP_SIGN:
    case OP_POSITIVE:
    case OP_WHERE:
        has_zero_watched[s->a] = true;
        break;
    default:
        add_value(l, s->a, AT_CORE);
    }
}

/* Two ridges make a peak where they cross, and three half-planes a small triangle. `counts` gets,
 * for each step, how many such factors it has. Only whole products are watched. */
static void add_overlaps(landscape *l, uint8_t *counts, bool *is_factor)
{
    const tape *t = &l->tape;
    for (size_t id = 0; id < t->count; id++) {
        const step *s = &t->steps[id];
        operation op = s->operation;
        bool is_product = op == OP_MULTIPLY || op == OP_DIVIDE || op == OP_WHERE;
        bool is_plain = op <= OP_SQUARE || op == OP_SIN || op == OP_COS || op == OP_SQRT ||
                        op == OP_LOG || op == OP_ABS;
        int a = counts[s->a], b = op == OP_DIVIDE ? l->levels[s->b] != 0 : counts[s->b];
        int own = is_product ? a + b + counts[s->c] : a > b ? a : b;
        counts[id] = (uint8_t)(own > 1 ? 2 : own || (!is_plain && l->levels[id]));
        is_factor[id] = false;
        if (is_product)
            is_factor[s->a] = is_factor[s->b] = true;
    }
    for (size_t id = 0; id < t->count; id++) {
        operation op = t->steps[id].operation;
        if (counts[id] > 1 && !is_factor[id] &&
            (op == OP_MULTIPLY || op == OP_DIVIDE || op == OP_WHERE))
            add_value(l, (step_id)id, AT_OVERLAP);
    }
}

/* Every variable counts as the tape's x would. */
static void add_variables(landscape *l, const on_pieces *p)
{
    const filon_formula *f = p->formula;
    for (size_t level = 0; level < p->variables; level++) {
        const double *list = f->lists + f->program.nodes[p->nodes[level]].input * f->items;
        step_id id = filon_tape_input(&l->tape, list, f->items);
        if (id != STEP_ZERO)
            l->tape.steps[id].depends = ON_X;
    }
}

static void find_ancestors(landscape *l)
{
    for (size_t level = 0; level < l->variables; level++) {
        unsigned direct = l->levels[l->limits[level][0]] | l->levels[l->limits[level][1]];
        l->ancestors[level] = (uint8_t)(1U << level);
        for (size_t outer = 0; outer < level; outer++)
            l->ancestors[level] |= direct & 1U << outer ? l->ancestors[outer] : 0;
    }
}

filon_status filon_landscape_open(landscape *l, const on_pieces *p)
{
    enum { ROOTS = 1 + 3 * FILON_MAX_VARIABLES };
    node_id roots[ROOTS] = {p->formula->root};
    step_id steps[ROOTS];
    *l = (landscape){.variables = p->variables};
    for (size_t level = 0; level < p->variables; level++) {
        roots[1 + 3 * level] = p->nodes[level];
        for (int end = 0; end < 2; end++)
            roots[2 + 3 * level + (size_t)end] = p->limits[level][end].node;
    }
    tape *t = &l->tape;
    filon_tape_start(t);
    add_variables(l, p);
    filon_tape_lower(t, p->formula, 0, p->formula->items, roots, ROOTS, steps);
    if (t->lacks_memory || !(l->levels = calloc(t->count, 2 + 2 * sizeof(bool))))
        return FILON_NO_MEMORY;
    l->root = steps[0];
    for (size_t level = 0; level < p->variables; level++) {
        l->inputs[level] = steps[1 + 3 * level];
        l->levels[l->inputs[level]] = (uint8_t)(1U << level);
        for (int end = 0; end < 2; end++) {
            l->limits[level][end] = steps[2 + 3 * level + (size_t)end];
            l->is_infinite[level][end] = p->limits[level][end].is_infinite;
        }
    }
    l->is_mixed = (bool *)(l->levels + 2 * t->count);
    bool *has_zero_watched = l->is_mixed + t->count;
    for (const step *s = t->steps; s < t->steps + t->count && !t->lacks_operation; s++) {
        l->levels[s - t->steps] |= l->levels[s->a] | l->levels[s->b] | l->levels[s->c];
        bool is_sum = s->operation == OP_ADD || s->operation == OP_SUBTRACT;
        l->is_mixed[s - t->steps] = l->is_mixed[s->a] || l->is_mixed[s->b] ||
                                    (is_sum && (l->levels[s->a] & l->levels[s->b]));
        watch_step(l, s, has_zero_watched);
    }
    add_factors(l, has_zero_watched);
    add_overlaps(l, l->levels + t->count, has_zero_watched);
    find_ancestors(l);
    return t->lacks_memory ? FILON_NO_MEMORY : FILON_OK;
}

void filon_landscape_close(landscape *l)
{
    filon_tape_free(&l->tape);
    free(l->levels);
    free(l->values);
}
