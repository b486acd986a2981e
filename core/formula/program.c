/* Adding nodes to a program. What does not depend on x is worked out here, once, in wide precision.
 * So is the slope of what is linear in x: x - c can then be had exactly, however near x is to c. */
#include "program.h"

#include <stdlib.h>
#include <string.h>

/* The most nodes that filon_program_part looks into. Parameters can share a node 2^1000 ways. */
enum { PART_STEPS = 200 };

static bool is_same(const node *m, const node *n)
{
    if (m->code != n->code || m->is_complex != n->is_complex)
        return false;
    if (m->code == CONSTANT)
        return m->value.re == n->value.re && m->value.im == n->value.im &&
               m->value.error == n->value.error;
    return m->a == n->a && m->b == n->b && m->c == n->c && m->input == n->input &&
           m->function == n->function;
}

/* Where the node is in the index, or belongs. */
static node_id *slot_of(const program *p, const node *n)
{
    double number = n->code == CONSTANT ? (double)n->value.re + 3 * (double)n->value.im : 0;
    uint64_t hash;
    memcpy(&hash, &number, sizeof hash);
    const uint64_t parts[] = {n->code, n->a, n->b, n->c, n->input, (uintptr_t)n->function};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        hash = (hash ^ (hash >> 32) ^ parts[i]) * UINT64_C(0x9E3779B97F4A7C15);
    size_t mask = 2 * p->room - 1, at = (size_t)(hash >> 40) & mask;
    while (p->index[at] && !is_same(&p->nodes[p->index[at] - 1], n))
        at = (at + 1) & mask;
    return &p->index[at];
}

size_t filon_program_bytes(size_t nodes)
{
    return nodes * (sizeof(node) + 2 * sizeof(node_id));
}

/* Moves to a block of this room, a power of two, and returns the old one for the caller to free. */
static node *move_to(program *p, size_t room)
{
    node *old = p->nodes, *nodes = malloc(filon_program_bytes(room));
    if (!nodes) {
        p->failure = FILON_NO_MEMORY;
        return NULL;
    }
    p->nodes = p->count ? memcpy(nodes, old, p->count * sizeof *old) : nodes;
    p->index = memset(nodes + room, 0, 2 * room * sizeof(node_id));
    p->room = room;
    for (node_id id = 0; id < p->count; id++)
        *slot_of(p, &nodes[id]) = id + 1;
    return old;
}

static bool stays_linear(const node *n, const node *a, const node *b)
{
    if (n->is_complex || a->shape == CURVED || b->shape == CURVED)
        return false;
    return n->code == NEGATE || n->code == ADD || n->code == SUBTRACT ||
           (n->code == MULTIPLY && a->shape == FIXED) ||
           ((n->code == MULTIPLY || n->code == DIVIDE) && b->shape == FIXED);
}

/* Works out the shape of an operation, and what that lets us know of it. */
static void fold(const program *p, node *n)
{
    const node *a = &p->nodes[n->a], *b = &p->nodes[n->b], *c = &p->nodes[n->c];
    n->has_complex_operand = a->is_complex || b->is_complex;
    n->has_unit_wave = a->has_unit_wave || b->has_unit_wave ||
                       (n->code == CALL && (n->function->traits & UNIT_WAVE));
    n->has_input = a->has_input || b->has_input || c->has_input;
    bool fixed = a->shape == FIXED && b->shape == FIXED && c->shape == FIXED;
    n->shape = fixed ? FIXED : stays_linear(n, a, b) ? LINEAR : CURVED;
    if (n->shape == CURVED)
        return;
    n->value = filon_ball_apply(n, &a->value, &b->value, &c->value);
    if (fixed)
        return;
    bool scales = n->code == MULTIPLY || n->code == DIVIDE;
    n->slope = filon_ball_apply(n, scales && a->shape == FIXED ? &a->value : &a->slope,
                                scales && b->shape == FIXED ? &b->value : &b->slope, &c->value);
    if (!(ball_size(&n->value) + ball_size(&n->slope) <= DBL_MAX))
        n->shape = CURVED;
}

static node_id append(program *p, node n)
{
    if (!p->failure && p->count == MAX_NODES)
        p->failure = FILON_BAD_FORMULA;
    if (!p->failure && p->count == p->room)
        free(move_to(p, p->room ? 2 * p->room : 32));
    if (p->failure)
        return NODE_ZERO;
    node_id *slot = slot_of(p, &n);
    if (!*slot) {
        if (n.code > VARIABLE)
            fold(p, &n);
        p->nodes[p->count++] = n;
        *slot = (node_id)p->count;
    }
    return *slot - 1;
}

filon_status filon_program_start(program *p)
{
    *p = (program){0};
    program_number(p, 0);
    program_number(p, 1);
    append(p, (node){.code = VARIABLE, .shape = LINEAR, .slope.re = 1});
    return p->failure;
}

filon_status filon_program_for_item(program *p, const filon_formula *f, size_t item)
{
    *p = f->program;
    if (!move_to(p, p->room)) {
        *p = (program){0};
        return FILON_NO_MEMORY;
    }
    bool differs = f->is_view || (f->items > 1 && item > 0);
    for (node *n = p->nodes; n < p->nodes + p->count && differs; n++)
        if (n->code == INPUT && n->input < f->inputs)
            n->value.re = f->lists[n->input * f->items + item];
        else if (n->code > VARIABLE && n->has_input)
            fold(p, n);
    return FILON_OK;
}

void filon_program_free(program *p)
{
    free(p->nodes);
    *p = (program){0};
}

node_id filon_program_constant(program *p, ball value, bool is_complex)
{
    return append(p, (node){.code = CONSTANT, .is_complex = is_complex, .value = value});
}

node_id filon_program_input(program *p, uint32_t input, double first)
{
    return append(p, (node){.code = INPUT, .has_input = true, .input = input, .value.re = first});
}

/* |u|^2 without the abs, which would hide u's waves and give it kinks. */
static node_id square(program *p, node_id id)
{
    const node n = p->nodes[id];
    if (n.code != CALL || n.function->real != fabs)
        return filon_program_add(p, MULTIPLY, id, id);
    return filon_program_expand(p, n.has_complex_operand ? "real(u*conj(u))" : "u*u", n.a, 0, 0);
}

/* The root of a linear node's square, or of a positive number; else NODE_ZERO. */
static node_id root_of(program *p, node_id id, bool of_number)
{
    const node *n = &p->nodes[id];
    if (n->code == MULTIPLY && n->a == n->b && !n->is_complex && p->nodes[n->a].shape != CURVED)
        return n->a;
    if (!of_number || n->code != CONSTANT || n->is_complex || !(n->value.re > 0))
        return NODE_ZERO;
    return id == NODE_ONE ? id : filon_program_call(p, filon_function_named("sqrt", 1), id, 0);
}

/* 1 - x^2 as (1 - x)(1 + x), whose factors are exact however near x is to 1; or NODE_ZERO. */
static node_id difference_of_squares(program *p, node_id a, node_id b)
{
    bool a_varies = p->nodes[a].shape == CURVED;
    if (p->nodes[a_varies ? a : b].shape != CURVED ||
        root_of(p, a_varies ? a : b, false) == NODE_ZERO)
        return NODE_ZERO;
    node_id u = root_of(p, a, true), v = root_of(p, b, true);
    if (u == NODE_ZERO || v == NODE_ZERO)
        return NODE_ZERO;
    node_id difference = filon_program_add(p, SUBTRACT, u, v);
    return filon_program_add(p, MULTIPLY, difference, filon_program_add(p, ADD, u, v));
}

node_id filon_program_add(program *p, opcode code, node_id a, node_id b)
{
    /* Only these two nodes are sure to be 0 and 1 for every item. */
    if (b == (code >= MULTIPLY ? NODE_ONE : NODE_ZERO) && code != NEGATE)
        return a;
    if ((code == ADD && a == NODE_ZERO) || (code == MULTIPLY && a == NODE_ONE))
        return b;
    if (code == NEGATE && a == NODE_ZERO)
        return a;
    const node *exponent = &p->nodes[b];
    if (code == POWER && exponent->code == CONSTANT && !exponent->is_complex &&
        is_number(exponent, 2))
        return square(p, a);
    node_id factored = code == SUBTRACT ? difference_of_squares(p, a, b) : NODE_ZERO;
    if (factored != NODE_ZERO)
        return factored;
    bool is_complex = p->nodes[a].is_complex || p->nodes[b].is_complex;
    bool swap = (code == ADD || code == MULTIPLY) && b < a;
    return append(
        p, (node){.code = code, .is_complex = is_complex, .a = swap ? b : a, .b = swap ? a : b});
}

node_id filon_program_where(program *p, node_id condition, node_id yes, node_id no)
{
    bool is_complex = p->nodes[yes].is_complex || p->nodes[no].is_complex;
    return append(
        p, (node){.code = WHERE, .is_complex = is_complex, .a = condition, .b = yes, .c = no});
}

node_id filon_program_call(program *p, const function *f, node_id argument, node_id order)
{
    if (argument == NODE_ZERO && f->real == exp)
        return NODE_ONE;
    bool is_complex = f->amplitude || (p->nodes[argument].is_complex && !(f->traits & REAL_VALUED));
    return append(
        p,
        (node){.code = CALL, .is_complex = is_complex, .a = argument, .b = order, .function = f});
}

node_id filon_program_call_arb(program *p, const function *f, node_id argument, node_id first,
                               node_id more)
{
    bool is_complex = p->nodes[argument].is_complex || p->nodes[first].is_complex;
    return append(p, (node){.code = CALL,
                            .is_complex = is_complex,
                            .a = argument,
                            .b = first,
                            .c = more,
                            .function = f});
}

static node_id times(program *p, node_id a, node_id b)
{
    return a == NODE_ZERO || b == NODE_ZERO ? NODE_ZERO : filon_program_add(p, MULTIPLY, a, b);
}

static node_id part_of(program *p, node_id z, bool imaginary, int *steps)
{
    node n = p->nodes[z];
    if (!n.is_complex)
        return imaginary ? NODE_ZERO : z;
    if (n.shape == FIXED) {
        wide part = imaginary ? n.value.im : n.value.re;
        return filon_program_constant(p, (ball){part, 0, part == 0 ? 0 : n.value.error}, false);
    }
    if (n.code == DIVIDE && p->nodes[n.b].shape == FIXED && p->nodes[n.b].is_complex) {
        n.code = MULTIPLY;
        n.b = filon_program_add(p, DIVIDE, NODE_ONE, n.b);
    }
    if (--*steps < 0 || n.code > DIVIDE || (n.code == DIVIDE && p->nodes[n.b].is_complex))
        return filon_program_call(p, filon_function_named(imaginary ? "imag" : "real", 1), z, 0);

    node_id of_a = part_of(p, n.a, imaginary, steps);
    if (n.code == DIVIDE)
        return of_a == NODE_ZERO ? of_a : filon_program_add(p, DIVIDE, of_a, n.b);
    if (n.code != MULTIPLY)
        return filon_program_add(p, n.code, of_a, part_of(p, n.b, imaginary, steps));
    node_id straight = times(p, of_a, part_of(p, n.b, false, steps));
    node_id crossed = part_of(p, n.b, true, steps);
    if (crossed != NODE_ZERO)
        crossed = times(p, part_of(p, n.a, !imaginary, steps), crossed);
    return filon_program_add(p, imaginary ? ADD : SUBTRACT, straight, crossed);
}

node_id filon_program_part(program *p, node_id z, bool imaginary)
{
    return part_of(p, z, imaginary, &(int){PART_STEPS});
}

void filon_program_trace(const program *p, node_id last, bool *needed)
{
    for (node_id id = last; id > NODE_X; id--) {
        const node *n = &p->nodes[id];
        if (needed[id] && n->shape == CURVED)
            needed[n->a] = needed[n->b] = needed[n->c] = true;
    }
}
