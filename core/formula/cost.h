/* The work of one node at one point, in the units of base/meter.h. */
#ifndef FILON_FORMULA_COST_H
#define FILON_FORMULA_COST_H

#include "program.h"

static inline double cost_in_doubles(const node *n)
{
    if (n->shape != CURVED || (n->code != CALL && n->code != POWER))
        return n->is_complex ? 8 : 4;
    if (n->code == CALL && (is_special(n->function) || n->function->real == tgamma))
        return 1600;
    return n->has_complex_operand ? 100 : 40;
}

static inline double cost_in_wide(const node *n)
{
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
