/* Each variable becomes a parameter, whose formula is in a real variable of our own. On a complex
 * piece that runs from 0 to 1, or along a ray from 0 to infinity. */
#include "over.h"

#include "formula/parse.h"

#include <stdio.h>
#include <stdlib.h>

/* For each variable: its own parameter, the real one, and the piece's direction. */
enum { ADDED = 3, TEXT_BYTES = 48 };

static const char *const REAL_NAMES[] = {"_over_a", "_over_b", "_over_c",
                                         "_over_d", "_over_e", "_over_f"};
static const char *const DIRECTION_NAMES[] = {"_over_u", "_over_v", "_over_w",
                                              "_over_x", "_over_y", "_over_z"};
/* Lists that stand in until a sweep brings its own. They differ, so that they share no step. */
static const double STAND_INS[] = {0.31, 0.32, 0.33, 0.34, 0.35, 0.36, 0.37};
_Static_assert(sizeof REAL_NAMES / sizeof *REAL_NAMES == FILON_MAX_VARIABLES, "a name for each");

typedef struct {
    filon_parameter *all;
    size_t count;
    piece pieces[FILON_MAX_VARIABLES];
    size_t reals[FILON_MAX_VARIABLES], directions[FILON_MAX_VARIABLES]; /* their places, or 0 */
    char texts[FILON_MAX_VARIABLES][2][TEXT_BYTES];
} plan;

static size_t add(plan *p, filon_parameter parameter)
{
    p->all[p->count] = parameter;
    return p->count++;
}

static void add_variable(plan *p, const over *o, size_t level, variable_form form)
{
    const entry *e = &o->entries[level];
    const piece_end *ends = p->pieces[level].ends;
    if (level + 1 < o->variables || form == ALL_AS_LISTS)
        p->reals[level] = add(p, (filon_parameter){REAL_NAMES[level], NULL, STAND_INS + level,
                                                   form == OUTER_AS_NUMBERS ? 1 : 2});
    if (!e->is_complex) {
        add(p, (filon_parameter){e->name, REAL_NAMES[level], NULL, 0});
        return;
    }
    char *direction = p->texts[level][0], *place = p->texts[level][1];
    size_t ray = ends[0].direction + ends[1].direction;
    if (ray)
        (void)snprintf(direction, TEXT_BYTES, "%s", p->all[ray].name);
    else
        (void)snprintf(direction, TEXT_BYTES, "%s-%s", p->all[ends[1].point].name,
                       p->all[ends[0].point].name);
    (void)snprintf(place, TEXT_BYTES, "%s+0i+%s*%s", p->all[ends[0].point].name,
                   DIRECTION_NAMES[level], REAL_NAMES[level]);
    p->directions[level] = add(p, (filon_parameter){DIRECTION_NAMES[level], direction, NULL, 0});
    add(p, (filon_parameter){e->name, place, NULL, 0});
}

static void choose_pieces(plan *p, const over *o, piece_order order)
{
    for (size_t level = 0, rest = order.choice; level < o->variables; level++) {
        const entry *e = &o->entries[level];
        p->pieces[level] = e->pieces[rest % e->piece_count];
        rest /= e->piece_count;
        if (order.is_whole)
            p->pieces[level].ends[1] = e->pieces[e->piece_count - 1].ends[1];
    }
}

static void read_nodes(const plan *p, const over *o, const node_id *nodes, on_pieces *out)
{
    filon_formula *f = out->formula;
    for (size_t level = 0; level < o->variables; level++) {
        const piece_end *ends = p->pieces[level].ends;
        out->nodes[level] = p->reals[level] ? nodes[p->reals[level]] : NODE_X;
        for (int end = 0; end < 2; end++) {
            bool is_far = ends[end].direction || (end == 1 && !ends[0].direction);
            node_id on_line = nodes[ends[end].direction ? ends[end].direction : ends[end].point];
            out->limits[level][end] = (real_limit){!p->directions[level] ? on_line
                                                   : is_far              ? NODE_ONE
                                                                         : NODE_ZERO,
                                                   ends[end].direction > 0};
        }
        if (p->directions[level])
            f->root =
                filon_program_add(&f->program, MULTIPLY, f->root, nodes[p->directions[level]]);
    }
}

filon_status filon_on_pieces(const over *o, piece_order order, on_pieces *out, node_id *limit_nodes,
                             filon_formula_error *error)
{
    size_t room = o->count + ADDED * o->variables;
    plan p = {calloc(room, sizeof *p.all + sizeof(node_id)), .count = 0};
    *out = (on_pieces){.variables = o->variables};
    if (!p.all)
        return FILON_NO_MEMORY;
    for (size_t i = 0; i < o->count; i++) {
        filon_parameter own = o->parameters[i];
        bool is_cut = !own.formula && own.values && own.count > 1 && order.count > 0;
        add(&p, is_cut ? (filon_parameter){own.name, NULL, own.values + order.first, order.count}
                       : own);
    }
    choose_pieces(&p, o, order);
    const char *variable = "_over"; /* which no text names */
    for (size_t level = 0; level < o->variables; level++) {
        add_variable(&p, o, level, order.form);
        variable = order.form == ALL_AS_LISTS ? variable : REAL_NAMES[level];
    }
    node_id *nodes = (node_id *)(p.all + room);
    filon_status status = filon_formula_build(
        &(recipe){o->text, p.all, p.count, variable, o->given, nodes}, &out->formula, error);
    if (!status) {
        read_nodes(&p, o, nodes, out);
        status = out->formula->program.failure;
    }
    for (size_t i = 0; i < o->count && limit_nodes && !status; i++)
        limit_nodes[i] = nodes[i];
    free(p.all);
    return status;
}

static void take_value(const ball *z, bool is_infinite, double *value, double *rest)
{
    twofold_real x = twofold_from_wide(z->re);
    *value = !is_infinite ? x.hi : x.hi > 0 ? INFINITY : x.hi < 0 ? -INFINITY : NAN;
    *rest = !is_infinite && fabs(x.lo) > z->error ? x.lo : 0;
}

/* Only the nodes that the limit needs are worked out. */
filon_status filon_limit_values(const filon_formula *f, real_limit limit, size_t count,
                                double *values, double *rests)
{
    const node *nodes = f->program.nodes;
    size_t used = (size_t)limit.node + 1;
    if (!nodes[limit.node].has_input) {
        take_value(&nodes[limit.node].value, limit.is_infinite, values, rests);
        for (size_t i = 1; i < count; i++)
            values[i] = values[0], rests[i] = rests[0];
        return FILON_OK;
    }
    ball *balls = calloc(used, sizeof *balls + sizeof(bool));
    if (!balls)
        return FILON_NO_MEMORY;
    bool *needed = (bool *)(balls + used);
    needed[limit.node] = true;
    for (size_t id = used; id-- > 0;) {
        balls[id] = nodes[id].value;
        if ((needed[id] &= nodes[id].has_input))
            needed[nodes[id].a] = needed[nodes[id].b] = needed[nodes[id].c] = true;
    }
    for (size_t i = 0; i < count; i++) {
        for (const node *n = nodes; n < nodes + used; n++)
            if (needed[n - nodes])
                balls[n - nodes] =
                    n->code == INPUT
                        ? (ball){.re = f->lists[n->input * f->items + i]}
                        : filon_ball_apply(n, &balls[n->a], &balls[n->b], &balls[n->c]);
        take_value(&balls[limit.node], limit.is_infinite, &values[i], &rests[i]);
    }
    free(balls);
    return FILON_OK;
}
