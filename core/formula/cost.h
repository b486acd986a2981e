/* The work of one node at one point, in the units of base/meter.h. */
#ifndef FILON_FORMULA_COST_H
#define FILON_FORMULA_COST_H

#include "program.h"

/* Arb has one precision for both kinds of evaluation. These are typical figures. */
static inline double cost_in_arb(const node *n)
{
    arb_function f = n->function->arb;
    if (f >= ARB_LEGENDRE || f == ARB_LOG_GAMMA || f == ARB_DIGAMMA || f == ARB_LAMBERT_W)
        return 15000;
    return f <= ARB_AIRY_BI ? 100000 : 150000;
}

static inline bool calls_arb(const node *n)
{
    return n->shape == CURVED && n->code == CALL && n->function->arb;
}

static inline double cost_in_doubles(const node *n)
{
    if (calls_arb(n))
        return cost_in_arb(n);
    if (n->shape != CURVED || (n->code != CALL && n->code != POWER))
        return n->is_complex ? 8 : 4;
    if (n->code == CALL && (is_special(n->function) || n->function->real == tgamma))
        return 1600;
    return n->has_complex_operand ? 100 : 40;
}

static inline double cost_in_wide(const node *n)
{
    if (calls_arb(n))
        return cost_in_arb(n);
    if (n->shape == FIXED)
        return 10;
    if (n->shape == LINEAR || (n->code != CALL && n->code != POWER))
        return n->is_complex ? 250 : 120;
    if (n->code == POWER)
        return n->is_complex ? 5000 : 2000;
    const function *f = n->function;
    if (is_special(f) || ((f->traits & TURNS) && f->waves[0].where))
        return 10000;
    if (f->traits & (BREAKS | REAL_VALUED))
        return 300;
    double trials = f->sensitivity == BY_TRIAL ? 2 : 1;
    return trials * (f->real == tgamma ? 8000 : n->has_complex_operand ? 3000 : 1200);
}

#endif
