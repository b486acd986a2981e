/* 1/gamma has no poles, and toward minus infinity it is a wave (DLMF 5.5.3). It grows there, so it
 * takes a gamma whose argument runs the other way to make it integrable, as in a binomial
 * coefficient. In such a formula, division by gamma becomes a product with its reciprocal. */
#include "program.h"

#include <stdlib.h>

/* A node's new form, and that of its reciprocal if it has gamma as a factor; else NODE_ZERO. */
typedef struct {
    node_id own, inverse;
} forms;

static bool is_gamma_of_line(const program *p, const node *n)
{
    return n->code == CALL && n->function->operation == OP_GAMMA && p->nodes[n->a].shape == LINEAR;
}

static bool has_opposed_gammas(const program *p, node_id root)
{
    bool seen[2] = {false, false};
    for (const node *n = p->nodes; n <= p->nodes + root; n++)
        if (is_gamma_of_line(p, n))
            seen[p->nodes[n->a].slope.re < 0] = true;
    return seen[0] && seen[1];
}

static node_id divided(program *p, node_id a, forms b)
{
    return b.inverse ? filon_program_add(p, MULTIPLY, a, b.inverse)
                     : filon_program_add(p, DIVIDE, a, b.own);
}

static node_id inverse_of(program *p, const node *n, forms a, forms b)
{
    if (is_gamma_of_line(p, n))
        return filon_program_call(p, filon_function_named("_rgamma", 1), n->a, 0);
    if (n->code == MULTIPLY && (a.inverse || b.inverse))
        return a.inverse ? divided(p, a.inverse, b) : divided(p, b.inverse, a);
    if (n->code == POWER && a.inverse && is_whole(&p->nodes[n->b]))
        return filon_program_add(p, POWER, a.inverse, n->b);
    return NODE_ZERO;
}

static node_id rebuilt(program *p, node_id id, forms a, forms b, forms c)
{
    const node n = p->nodes[id];
    if (n.code == DIVIDE && b.inverse)
        return divided(p, a.own, b);
    if (a.own == n.a && b.own == n.b && c.own == n.c)
        return id;
    if (n.code == WHERE)
        return filon_program_where(p, a.own, b.own, c.own);
    if (n.code != CALL)
        return filon_program_add(p, n.code, a.own, b.own);
    return n.function->arb ? filon_program_call_arb(p, n.function, a.own, b.own, c.own)
                           : filon_program_call(p, n.function, a.own, b.own);
}

filon_status filon_program_reflect(program *p, node_id *root)
{
    if (!has_opposed_gammas(p, *root))
        return FILON_OK;
    forms *all = calloc(*root + 1, sizeof *all);
    if (!all)
        return FILON_NO_MEMORY;
    for (node_id id = 0; id <= *root; id++) {
        const node n = p->nodes[id];
        all[id].own = id;
        if (n.shape == CURVED)
            all[id] = (forms){rebuilt(p, id, all[n.a], all[n.b], all[n.c]),
                              inverse_of(p, &n, all[n.a], all[n.b])};
    }
    *root = p->failure ? *root : all[*root].own;
    free(all);
    return p->failure == FILON_NO_MEMORY ? p->failure : FILON_OK;
}
