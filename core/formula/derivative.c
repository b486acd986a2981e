#include "derivative.h"

#include <stdlib.h>

/* A derivative has several nodes for each, and must leave room for the program's waves. */
enum { MOST_NODES = 256 };

/* In the argument u, its derivative v and the value w. Some hold only for a real argument: on a
 * branch cut, the root in them need not be on the function's own side. */
static const struct {
    const char *name, *derivative;
    bool only_real;
} RULES[] = {
    {"exp", "w*v", false},
    {"expm1", "exp(u)*v", false},
    {"log", "v/u", false},
    {"log1p", "v/(1+u)", false},
    {"sqrt", "v/(2*w)", false},
    {"cbrt", "v/(3*w*w)", false},
    {"abs", "real(conj(u)*v)/w", false},
    {"real", "real(v)", false},
    {"imag", "imag(v)", false},
    {"conj", "conj(v)", false},
    {"sin", "cos(u)*v", false},
    {"cos", "-sin(u)*v", false},
    {"tan", "v/cos(u)^2", false},
    {"sinh", "cosh(u)*v", false},
    {"cosh", "sinh(u)*v", false},
    {"tanh", "v/cosh(u)^2", false},
    {"atan", "v/(1+u*u)", false},
    {"atanh", "v/(1-u*u)", false},
    {"asin", "v/sqrt(1-u*u)", true},
    {"acos", "-v/sqrt(1-u*u)", true},
    {"asinh", "v/sqrt(1+u*u)", true},
    {"acosh", "v/sqrt(u*u-1)", true},
};

static const char *rule_for(const node *n)
{
    for (size_t i = 0; i < sizeof RULES / sizeof *RULES; i++)
        if (is_named(n, RULES[i].name))
            return RULES[i].only_real && n->has_complex_operand ? NULL : RULES[i].derivative;
    return NULL;
}

static node_id product(program *p, node_id a, node_id b)
{
    return a == NODE_ZERO || b == NODE_ZERO ? NODE_ZERO : filon_program_add(p, MULTIPLY, a, b);
}

/* `of` has the derivatives of the operands. */
static node_id derive_operation(program *p, node_id id, const node_id *of)
{
    const node n = p->nodes[id];
    node_id a = of[n.a], b = of[n.b];
    if (n.code == WHERE)
        return filon_program_where(p, n.a, b, of[n.c]);
    if (n.code <= SUBTRACT)
        return filon_program_add(p, n.code, a, b);
    node_id first = n.code == DIVIDE ? a : product(p, a, n.b);
    node_id second = product(p, b, n.code == MULTIPLY ? n.a : id);
    if (n.code == MULTIPLY)
        return filon_program_add(p, ADD, first, second);
    if (n.code == DIVIDE)
        return filon_program_add(p, DIVIDE, filon_program_add(p, SUBTRACT, first, second), n.b);
    if (first != NODE_ZERO)
        first = filon_program_expand(p, "w*v/u", n.a, first, id);
    if (second != NODE_ZERO)
        second = filon_program_expand(p, "log(u)*v", n.a, second, 0);
    return filon_program_add(p, ADD, first, second);
}

/* False if there is no rule. */
static bool derive(program *p, node_id id, node_id *of)
{
    const node n = p->nodes[id];
    const char *rule = n.code == CALL && n.shape == CURVED ? rule_for(&n) : NULL;
    if (n.shape != CURVED)
        of[id] = n.shape == FIXED ? NODE_ZERO
                 : id == NODE_X   ? NODE_ONE
                                  : filon_program_constant(p, n.slope, false);
    else if (n.code != CALL)
        of[id] = derive_operation(p, id, of);
    else if (rule)
        of[id] = filon_program_expand(p, rule, n.a, of[n.a], id);
    else
        return n.function->sensitivity == BY_STEPS;
    return true;
}

filon_status filon_program_derivative(program *p, node_id id, node_id *slope)
{
    *slope = NODE_ZERO;
    if (p->failure)
        return FILON_OK;
    node_id *of = calloc(id + 1, sizeof *of + sizeof(bool));
    if (!of)
        return FILON_NO_MEMORY;
    bool *needed = (bool *)(of + id + 1), known = true;
    needed[id] = true;
    filon_program_trace(p, id, needed);
    for (node_id n = NODE_X, count = 0; n <= id && known; n++)
        known = !needed[n] || (++count <= MOST_NODES && derive(p, n, of));
    *slope = known && !p->failure ? of[id] : NODE_ZERO;
    free(of);
    if (p->failure == FILON_BAD_FORMULA) /* the program is full, and stays as it was */
        p->failure = FILON_OK;
    return p->failure;
}
