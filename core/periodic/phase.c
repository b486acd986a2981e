#include "phase.h"

#include "formula/terms.h"

#include <stdlib.h>

/* Longer formulas are left to the mesh. */
enum { MOST_NODES = 2048 };

/* How a node is used. One exponential may divide, and stay a wave. */
enum { OPEN = 1, DIVIDES = 2, BURIED = 4 };

static bool is_step_or_tangent(const node *n)
{
    return n->shape == CURVED && !n->has_complex_operand &&
           (is_call_of(n, OP_FLOOR) || is_call_of(n, OP_TAN));
}

static bool is_unit_wave(const node *n)
{
    return n->code == CALL && (n->function->traits & UNIT_WAVE);
}

static bool oscillates(const program *p, const node *n)
{
    return is_step_or_tangent(n) || is_unit_wave(n) || wave_rule_of(p, n);
}

static unsigned as_divisor(unsigned use)
{
    return (use & BURIED) | (use & (OPEN | DIVIDES) ? DIVIDES : 0);
}

static void pass_on(const program *p, const node *n, unsigned use, unsigned char *uses)
{
    bool is_product = n->code == NEGATE || (n->code >= MULTIPLY && n->code <= POWER);
    if (!filon_keeps_waves(p, n) || ((use & DIVIDES) && !is_product))
        use = BURIED;
    if (n->code == POWER &&
        !(p->nodes[n->b].value.re > 0 && p->nodes[n->b].value.re <= LARGEST_MULTIPLE))
        use = as_divisor(use);
    uses[n->a] |= n->code == WHERE ? BURIED : use;
    uses[n->b] |= n->code == DIVIDE ? as_divisor(use) : use;
    uses[n->c] |= use;
}

/* `uses` comes zeroed. */
static void mark_buried(const program *p, node_id root, unsigned char *uses, bool *buried)
{
    uses[root] = OPEN;
    for (node_id id = root; id > NODE_X; id--) {
        const node *n = &p->nodes[id];
        if (!uses[id] || n->shape != CURVED)
            continue;
        bool one_way = n->code == POWER || is_call_of(n, OP_EXP);
        buried[id] = oscillates(p, n) && (is_step_or_tangent(n) || (uses[id] & BURIED) ||
                                          ((uses[id] & DIVIDES) && !one_way));
        pass_on(p, n, uses[id], uses);
    }
}

bool *filon_find_buried(const program *p, node_id root)
{
    bool *buried = calloc(root + 1, sizeof *buried + 1);
    if (buried)
        mark_buried(p, root, (unsigned char *)(buried + root + 1), buried);
    return buried;
}

bool filon_may_be_periodic(const program *p, node_id root)
{
    if (root >= MOST_NODES)
        return false;
    unsigned char uses[MOST_NODES];
    bool buried[MOST_NODES];
    mark_buried(p, root, memset(uses, 0, root + 1), memset(buried, 0, root + 1));
    return memchr(buried, true, root + 1);
}

node_id filon_radians_of(program *p, node_id id)
{
    const node *n = &p->nodes[id];
    if (n->code != CALL || n->has_complex_operand)
        return NODE_ZERO;
    if (is_call_of(n, OP_FLOOR))
        return written(p, "2*pi", 0, 0);
    if (is_call_of(n, OP_SINPI) || is_call_of(n, OP_COSPI))
        return written(p, "pi", 0, 0);
    return is_call_of(n, OP_SIN) || is_call_of(n, OP_COS) || is_call_of(n, OP_TAN) ||
                   is_unit_wave(n)
               ? NODE_ONE
               : NODE_ZERO;
}

static node_id angle_of(program *p, node_id id)
{
    node_id radians = filon_radians_of(p, id);
    return radians ? filon_program_add(p, MULTIPLY, radians, p->nodes[id].a)
                   : expand_for(p, wave_rule_of(p, &p->nodes[id])->angle, id);
}

typedef struct {
    program *program;
    evaluator *evaluator;
    double least_turn, spots[SPOTS];
    /* For each node. Only buried waves have a turn, and only if there is no fast one inside. */
    double *turns, *inner_turns;
    node_id fastest;
} turning;

static double turn_of(turning *t, node_id angle)
{
    filon_complex at[SPOTS];
    double turn = 0;
    if (!filon_values_at(t->evaluator, angle, SPOTS, t->spots, at))
        t->program->failure = FILON_NO_MEMORY;
    for (size_t j = 1; j < SPOTS && !t->program->failure; j++)
        turn += fmax(fabs(at[j].re - at[j - 1].re), 0);
    return turn;
}

static filon_status measure_turns(turning *t, node_id root)
{
    program *p = t->program;
    free(t->turns);
    t->turns = calloc(2 * ((size_t)root + 1), sizeof *t->turns);
    bool *buried = t->turns ? filon_find_buried(p, root) : NULL;
    if (!buried)
        return FILON_NO_MEMORY;
    double *inner = t->inner_turns = t->turns + root + 1;
    t->fastest = NODE_ZERO;
    for (node_id id = NODE_X + 1; id <= root; id++) {
        const node *n = &p->nodes[id];
        inner[id] = fmax(inner[n->a], fmax(inner[n->b], inner[n->c]));
        if (buried[id] && inner[id] < t->least_turn)
            t->turns[id] = turn_of(t, angle_of(p, id));
        inner[id] = fmax(inner[id], t->turns[id]);
        t->fastest = t->turns[id] > t->turns[t->fastest] ? id : t->fastest;
    }
    free(buried);
    return p->failure;
}

/* Bessel functions and their like are waves only on one side or the other. */
static node_id as_waves(turning *t, node_id id, node_id *valid)
{
    program *p = t->program;
    const function *rule = wave_rule_of(p, &p->nodes[id]);
    if (!rule || !rule->waves[0].where)
        return rule ? expand_for(p, rule->waves[0].is, id) : id;
    for (int i = 0; i < 2 && rule->waves[i].where; i++) {
        node_id holds = written(p, "u>0", expand_for(p, rule->waves[i].where, id), 0);
        filon_complex at[SPOTS];
        if (!filon_values_at(t->evaluator, holds, SPOTS, t->spots, at)) {
            p->failure = FILON_NO_MEMORY;
        } else if (at[0].re > 0 || at[SPOTS - 1].re > 0) {
            *valid = filon_program_add(p, MULTIPLY, *valid, holds);
            return expand_for(p, rule->waves[i].is, id);
        }
    }
    return id;
}

static bool is_power_of_negative(const program *p, const node *n)
{
    const node *base = &p->nodes[n->a];
    return n->code == POWER && !n->is_complex && base->shape == FIXED && base->value.re < 0;
}

/* Writes the fast buried waves with _cis, unless they are periodic as they stand. */
static filon_status rewrite(turning *t, periodic_form *form)
{
    program *p = t->program;
    node_id *images = calloc(form->root + 1, sizeof *images);
    if (!images)
        return FILON_NO_MEMORY;
    for (node_id id = NODE_ONE; id <= form->root; id++) {
        const node n = p->nodes[id];
        bool same = images[n.a] == n.a && images[n.b] == n.b && images[n.c] == n.c;
        images[id] = same ? id : filon_redo(p, id, images[n.a], images[n.b], images[n.c]);
        if (t->turns[id] * LARGEST_MULTIPLE >= t->turns[t->fastest] && !filon_radians_of(p, id))
            images[id] = as_waves(t, images[id], &form->valid);
        else if (t->inner_turns[id] > 0 && is_power_of_negative(p, &n))
            images[id] = written(p, "(-u)^v*cospi(v)", n.a, images[n.b]);
    }
    form->root = images[form->root];
    free(images);
    return p->failure;
}

filon_status filon_find_phase(program *p, evaluator *e, node_id root, double low, double high,
                              double least_turn, periodic_form *form)
{
    turning t = {.program = p, .evaluator = e, .least_turn = least_turn};
    filon_place_spots(low, high, t.spots);
    *form = (periodic_form){.root = root, .valid = NODE_ONE};
    filon_status status = measure_turns(&t, root);
    if (!status)
        status = t.turns[t.fastest] >= least_turn ? rewrite(&t, form) : UNSUITED;
    if (!status && form->root != root)
        status = measure_turns(&t, form->root);
    if (!status && t.fastest != NODE_ZERO)
        form->angle = filon_affine_of(p, angle_of(p, t.fastest));
    free(t.turns);
    return status ? status : form->angle.core == NODE_ZERO ? UNSUITED : p->failure;
}
