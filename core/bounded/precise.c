#include "precise.h"

#include "gauss.h"

static wide u_at(const gauss_panel *p, wide s, wide *slope)
{
    if (p->map == LINEAR_MAP) {
        *slope = 1;
        return s;
    }
    if (p->map == LOG_MAP)
        return *slope = p->unit * WIDE(exp)(p->exponent * s);
    wide power = abs(p->exponent) == 2 ? s * s : s,
         u = p->exponent > 0 ? p->unit * power : p->unit / power;
    *slope = abs(p->exponent) * u / s;
    return u;
}

void filon_sum_precisely(evaluator *e, const gauss_panel *p, twofold_real origin, wide length,
                         precise_sum *to)
{
    const gauss_pair *rule = filon_gauss_rule(p->nodes);
    wide width = (wide)p->to - p->from, size = WIDE(fabs)(length);
    for (unsigned j = 0; j < p->nodes; j++) {
        wide gap = width * wide_of(rule[j / 2].gap), slope;
        wide u = u_at(p, j % 2 ? p->to - gap : p->from + gap, &slope);
        wide weight = size * slope * width * wide_of(rule[j / 2].weight);
        filon_evaluate_precisely(e, origin, length * u);
        const ball *y = precise_value(e, 0);
        to->re += weight * y->re;
        to->im += weight * y->im;
        to->error += wide_size(weight) * y->error;
    }
}
