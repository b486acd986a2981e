#include "algebra.h"

#include <stdlib.h>

/* The most nodes that one is taken apart into. */
enum { AFFINE_STEPS = 64, WAVE_STEPS = 400 };
/* Spots close in on an end by this ratio. */
static const double CLOSING = 8;
static const double ACCURACY = 16 * DBL_EPSILON;

static affine scaled_by(program *p, affine u, opcode code, node_id factor)
{
    node_id shift = u.shift == NODE_ZERO ? u.shift : filon_program_add(p, code, u.shift, factor);
    return (affine){shift, filon_program_add(p, code, u.scale, factor), u.core};
}

static bool share_core(affine u, affine v)
{
    return u.core == v.core || u.core == NODE_ZERO || v.core == NODE_ZERO;
}

static affine summed(program *p, affine u, opcode code, affine v)
{
    affine sum = {filon_program_add(p, code, u.shift, v.shift),
                  filon_program_add(p, code, u.scale, v.scale), u.core ? u.core : v.core};
    return may_be_zero(&p->nodes[sum.scale]) ? (affine){sum.shift, NODE_ZERO, NODE_ZERO} : sum;
}

static affine take_apart(program *p, node_id id, int *steps)
{
    const node n = p->nodes[id];
    const affine whole = {NODE_ZERO, NODE_ONE, id};
    if (n.shape == FIXED)
        return (affine){id, NODE_ZERO, NODE_ZERO};
    if (n.shape == LINEAR)
        return (affine){filon_program_constant(p, n.value, false),
                        filon_program_constant(p, n.slope, false), NODE_X};
    if (n.is_complex || n.code > DIVIDE || --*steps < 0)
        return whole;
    affine u = take_apart(p, n.a, steps), v = take_apart(p, n.b, steps);
    if (n.code == NEGATE)
        return summed(p, v, SUBTRACT, u);
    if (n.code <= SUBTRACT)
        return share_core(u, v) ? summed(p, u, n.code, v) : whole;
    if (v.core == NODE_ZERO)
        return scaled_by(p, u, n.code, v.shift);
    if (u.core == NODE_ZERO && n.code == MULTIPLY)
        return scaled_by(p, v, n.code, u.shift);
    if (u.core == NODE_ZERO)
        u = (affine){NODE_ZERO, u.shift, NODE_ONE};
    if (!is_number(&p->nodes[u.shift], 0))
        u = (affine){NODE_ZERO, NODE_ONE, n.a};
    if (!is_number(&p->nodes[v.shift], 0))
        v = (affine){NODE_ZERO, NODE_ONE, n.b};
    return (affine){NODE_ZERO, filon_program_add(p, n.code, u.scale, v.scale),
                    filon_program_add(p, n.code, u.core, v.core)};
}

affine filon_affine_of(program *p, node_id id)
{
    return take_apart(p, id, &(int){AFFINE_STEPS});
}

node_id filon_sum_of(program *p, node_id a, node_id b)
{
    affine u = filon_affine_of(p, a), v = filon_affine_of(p, b);
    if (u.core == v.core && u.core != NODE_ZERO) {
        affine sum = summed(p, u, ADD, v);
        if (sum.core == NODE_ZERO)
            return sum.shift;
    }
    return filon_program_add(p, ADD, a, b);
}

node_id filon_redo(program *p, node_id id, node_id a, node_id b, node_id c)
{
    const node n = p->nodes[id];
    if (n.code == WHERE)
        return filon_program_where(p, a, b, c);
    if (n.code < NEGATE)
        return id;
    if (n.code >= POWER && p->nodes[n.a].is_complex && !p->nodes[a].is_complex)
        a = written(p, "u+0i", a, 0);
    if (n.code != CALL)
        return filon_program_add(p, n.code, a, b);
    if (n.function->arb)
        return filon_program_call_arb(p, n.function, a, b, c);
    return n.function->traits & UNIT_WAVE ? written(p, "exp(i*u)", a, 0)
                                          : filon_program_call(p, n.function, a, b);
}

node_id filon_substitute(program *p, node_id root, node_id from, node_id to, node_id x)
{
    node_id *images = p->failure ? NULL : calloc(root + 1, sizeof *images + sizeof(bool));
    if (!images) {
        p->failure = p->failure ? p->failure : FILON_NO_MEMORY;
        return NODE_ZERO;
    }
    bool *needed = (bool *)(images + root + 1);
    needed[root] = true;
    filon_program_trace(p, root, needed);
    for (node_id id = NODE_ONE; id <= root; id++) {
        const node *n = &p->nodes[id];
        if (!needed[id])
            continue;
        if (id == from) {
            images[id] = to;
        } else if (n->shape == FIXED || (n->shape == LINEAR && x == NODE_X)) {
            images[id] = id;
        } else if (n->shape == LINEAR) {
            affine line = filon_affine_of(p, id);
            images[id] = filon_program_add(p, ADD, line.shift,
                                           filon_program_add(p, MULTIPLY, line.scale, x));
        } else {
            images[id] = filon_redo(p, id, images[n->a], images[n->b], images[n->c]);
        }
    }
    root = images[root];
    free(images);
    return root;
}

/* Such a sum has no feature, so two that agree to 33 digits at a few points are the same. */
static bool is_sum_of_waves(const program *p, node_id id, node_id t, int *steps)
{
    const node *n = &p->nodes[id];
    if (id == t || n->shape == FIXED)
        return true;
    const node *a = &p->nodes[n->a];
    bool is_wave = is_call_of(n, OP_SIN) || is_call_of(n, OP_COS) || is_call_of(n, OP_EXP);
    bool is_part = is_call_of(n, OP_REAL) || is_call_of(n, OP_IMAG) || is_call_of(n, OP_CONJ);
    bool plain = n->code == CALL ? is_part || (is_wave && a->code != CALL)
                                 : n->code >= NEGATE && n->code <= DIVIDE &&
                                       (n->code != DIVIDE || p->nodes[n->b].shape == FIXED);
    return plain && --*steps >= 0 && is_sum_of_waves(p, n->a, t, steps) &&
           is_sum_of_waves(p, n->b, t, steps);
}

bool filon_find_ratio(program *p, node_id u, node_id v, node_id t, node_id *c)
{
    static const double AT[] = {0.7311, 2.1893, 3.9377, 5.3029};
    int steps = WAVE_STEPS;
    bool agree = is_sum_of_waves(p, u, t, &steps) && is_sum_of_waves(p, v, t, &steps);
    for (size_t i = 0; i < sizeof AT / sizeof *AT && agree; i++) {
        node_id at = program_number(p, AT[i]), own = filon_substitute(p, u, t, at, NODE_X);
        node_id ratio = filon_program_add(p, DIVIDE, own, filon_substitute(p, v, t, at, NODE_X));
        ratio = may_be_zero(&p->nodes[own]) ? NODE_ZERO : ratio;
        *c = i == 0 ? ratio : *c;
        node_id difference = filon_program_add(p, SUBTRACT, ratio, *c);
        agree =
            may_be_zero(&p->nodes[difference]) &&
            p->nodes[difference].value.error <= 1e3 * WIDE_EPSILON * ball_size(&p->nodes[*c].value);
    }
    return agree;
}

void filon_place_spots(double low, double high, double *x)
{
    enum { THIRD = SPOTS / 3 };
    double reach = 1 + (isfinite(low) ? fabs(low) : 0) + (isfinite(high) ? fabs(high) : 0);
    double from = isfinite(low) ? low : -2 * reach, to = isfinite(high) ? high : 2 * reach;
    double step = to / (THIRD + 1) - from / (THIRD + 1), ratio = 1;
    for (int j = 0; j < THIRD; j++) {
        ratio *= CLOSING;
        x[THIRD - 1 - j] = isfinite(low) ? low + step / ratio : fmax(from * ratio, -DBL_MAX);
        x[THIRD + j] = from + step * (j + 1);
        x[2 * THIRD + j] = isfinite(high) ? high - step / ratio : fmin(to * ratio, DBL_MAX);
    }
}

bool filon_values_at(evaluator *e, node_id id, size_t count, const double *x, filon_complex *values)
{
    twofold_real offsets[SPOTS];
    double errors[SPOTS];
    for (size_t j = 0; j < count; j++)
        offsets[j] = twofold_of(x[j]);
    if (filon_evaluator_choose(e, &id, 1))
        return false;
    filon_evaluate_to(e, &(abscissae){{0, 0}, count, offsets}, ACCURACY, values, errors);
    e->outputs = NULL;
    return true;
}
