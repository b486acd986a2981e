/* A program's nodes as steps. A function that has no step of its own is written in terms of those
 * that have, in a form that keeps its digits and shows where it is singular. */
#include "writing.h"

#include <stdlib.h>

/* Powers up to this, whole or half, are products and one root. */
enum { LARGEST_PRODUCT = 64, LARGEST_SUM = 8 };

static step_id constant_of(tape *t, const ball *z)
{
    twofold_real re = twofold_from_wide(z->re), im = twofold_from_wide(z->im);
    long double size = ball_size(z);
    if (im.hi == 0 && !is_zero(z->im)) /* it says on which side of a cut the number is */
        return filon_tape_constant(t, re.hi, z->im < 0 ? -DBL_MIN : DBL_MIN,
                                   1.01 * ((double)z->error + fabs(re.lo)) + DBL_MIN);
    if (im.hi == 0 && re.lo != 0 && z->error <= 0.005 * fabs(re.lo) && size > 1e-290)
        return filon_tape_twofold(t, re);
    double lost = (size > 0 && size < 1e-290) || (z->error > 0 && z->error < DBL_MIN) ? DBL_MIN : 0;
    return filon_tape_constant(t, re.hi, im.hi,
                               1.01 * ((double)z->error + fabs(re.lo) + fabs(im.lo)) + lost);
}

/* The principal root or logarithm, also of a real step. */
static step_id principal(tape *t, operation op, step_id z, bool avoids_cut)
{
    return filon_tape_append(t, (step){op, z, .is_complex = true, .avoids_cut = avoids_cut});
}

static step_id whole_power(tape *t, step_id base, unsigned n)
{
    if (n == 1)
        return base;
    step_id square = OF(OP_SQUARE, whole_power(t, base, n / 2));
    return n % 2 ? PRODUCT(square, base) : square;
}

static step_id real_power(tape *t, step_id base, step_id exponent, bool is_complex)
{
    const step e = t->steps[exponent];
    double twice = is_exact_constant(&e) ? 2 * fabs(e.constant.re) : 0;
    if (twice > 0 && twice <= 2 * LARGEST_PRODUCT && twice == floor(twice)) {
        unsigned halves = (unsigned)twice;
        step_id power = halves > 1 ? whole_power(t, base, halves / 2) : STEP_ONE;
        if (halves % 2)
            power =
                PRODUCT(power, is_complex ? principal(t, OP_SQRT, base, false) : OF(OP_SQRT, base));
        return e.constant.re < 0 ? QUOTIENT(STEP_ONE, power) : power;
    }
    step_id logarithm = is_complex     ? principal(t, OP_LOG, base, false)
                        : is_fixed(&e) ? OF(OP_LOG_SIZE, base)
                                       : OF(OP_LOG, base);
    if (!is_fixed(&e))
        return OF(OP_EXP, PRODUCT(exponent, logarithm));
    return filon_tape_append(t,
                             (step){OP_POWER, base, exponent, logarithm, .is_complex = is_complex});
}

/* The real part of a complex exponent stays a power, where enclosures can see it. */
static step_id any_power(tape *t, step_id base, step_id exponent, bool is_complex)
{
    if (t->lacks_memory)
        return STEP_ZERO;
    if (!t->steps[exponent].is_complex)
        return real_power(t, base, exponent, is_complex);
    step_id angle = PRODUCT(principal(t, OP_LOG, base, false), OF(OP_IMAG, exponent));
    step_id turn = OF(OP_EXP, TIMES(angle, 0, 1));
    return PRODUCT(real_power(t, base, OF(OP_REAL, exponent), true), turn);
}

step_id filon_tape_power(tape *t, step_id base, step_id exponent)
{
    return any_power(t, base, exponent, !t->lacks_memory && t->steps[base].is_complex);
}

/* sqrt(1 - u) sqrt(1 + u), of which each factor has a cut of its own. */
static step_id complement(tape *t, step_id u, bool is_complex)
{
    step_id below = DIFFERENCE(STEP_ONE, u), above = SUM(STEP_ONE, u);
    if (!is_complex)
        return OF(OP_SQRT, PRODUCT(below, above));
    below = principal(t, OP_SQRT, below, true);
    return PRODUCT(below, principal(t, OP_SQRT, above, true));
}

static step_id of_real(tape *t, operation op, step_id u)
{
    step_id v;
    switch (op) {
    case OP_REAL:
    case OP_CONJ:
        return u;
    case OP_IMAG:
        return PRODUCT(u, STEP_ZERO); /* NaN where u is */
    case OP_TAN:
        v = OF(OP_SIN, u);
        return QUOTIENT(v, OF(OP_COS, u));
    case OP_SINPI:
    case OP_COSPI:
    case OP_SINC:
        v = PRODUCT(u, rounded(t, M_PI));
        return OF(op == OP_SINPI ? OP_SIN : op == OP_COSPI ? OP_COS : OP_SINC, v);
    case OP_ASIN:
        v = OF(OP_ATAN, QUOTIENT(u, SUM(STEP_ONE, complement(t, u, false))));
        return TIMES(v, 2, 0);
    case OP_ACOS:
        v = OF(OP_SQRT, DIFFERENCE(STEP_ONE, u));
        v = OF(OP_ATAN, QUOTIENT(v, OF(OP_SQRT, SUM(STEP_ONE, u))));
        return TIMES(v, 2, 0);
    case OP_ACOSH:
        v = OF(OP_SQRT, DIFFERENCE(u, STEP_ONE));
        return OF(OP_ASINH, PRODUCT(v, OF(OP_SQRT, SUM(u, STEP_ONE))));
    case OP_ATANH:
        v = DIFFERENCE(STEP_ONE, u);
        v = OF(OP_LOG1P, QUOTIENT(TIMES(u, 2, 0), v));
        return TIMES(v, 0.5, 0);
    case OP_LOG2:
    case OP_LOG10:
        v = OF(OP_LOG, u);
        return PRODUCT(v, rounded(t, op == OP_LOG2 ? M_LOG2E : M_LOG10E));
    case OP_CBRT:
        v = real_power(t, OF(OP_ABS, u), rounded(t, 1.0 / 3), false);
        return PRODUCT(v, OF(OP_SIGN, u));
    default:
        return OF(op, u);
    }
}

static step_id hyperbolic(tape *t, operation op, step_id z)
{
    step_id rise = OF(OP_EXP, z), fall = OF(OP_EXP, OF(OP_NEGATE, z));
    step_id odd = DIFFERENCE(rise, fall), even = SUM(rise, fall);
    return op == OP_TANH ? QUOTIENT(odd, even) : TIMES(op == OP_SINH ? odd : even, 0.5, 0);
}

static step_id inverse_tanh(tape *t, step_id z)
{
    step_id above = principal(t, OP_LOG, SUM(STEP_ONE, z), true);
    step_id twice = DIFFERENCE(above, principal(t, OP_LOG, DIFFERENCE(STEP_ONE, z), true));
    return TIMES(twice, 0.5, 0);
}

static step_id inverse_sine(tape *t, step_id z)
{
    step_id root = complement(t, z, true);
    step_id angle = principal(t, OP_LOG, SUM(root, TIMES(z, 0, 1)), true);
    return TIMES(angle, 0, -1);
}

static step_id inverse_cosh(tape *t, step_id z)
{
    step_id below = principal(t, OP_SQRT, DIFFERENCE(z, STEP_ONE), true);
    step_id root = PRODUCT(below, principal(t, OP_SQRT, SUM(z, STEP_ONE), true));
    return principal(t, OP_LOG, SUM(z, root), true);
}

/* A circular function is its hyperbolic twin, turned by a right angle. */
static step_id of_complex(tape *t, operation op, step_id z)
{
    step_id v;
    switch (op) {
    case OP_SQRT:
    case OP_LOG:
        return principal(t, op, z, false);
    case OP_EXP:
    case OP_REAL:
    case OP_IMAG:
    case OP_CONJ:
        return OF(op, z);
    case OP_ABS:
        return OF(OP_SQRT, OF(OP_REAL, PRODUCT(z, OF(OP_CONJ, z))));
    case OP_SINH:
    case OP_COSH:
    case OP_TANH:
        return hyperbolic(t, op, z);
    case OP_COS:
        return hyperbolic(t, OP_COSH, TIMES(z, 0, 1));
    case OP_SIN:
    case OP_TAN:
        v = hyperbolic(t, op == OP_SIN ? OP_SINH : OP_TANH, TIMES(z, 0, 1));
        return TIMES(v, 0, -1);
    case OP_ATANH:
        return inverse_tanh(t, z);
    case OP_ATAN:
    case OP_ASINH:
        v = (op == OP_ATAN ? inverse_tanh : inverse_sine)(t, TIMES(z, 0, 1));
        return TIMES(v, 0, -1);
    case OP_ASIN:
        return inverse_sine(t, z);
    case OP_ACOS:
        v = inverse_sine(t, z);
        return DIFFERENCE(rounded(t, M_PI_2), v);
    case OP_ACOSH:
        return inverse_cosh(t, z);
    default:
        t->lacks_operation = true;
        return STEP_ZERO;
    }
}

/* The functions whose complex form has a value where the real one has none. */
static bool has_cut(const function *f)
{
    return f->traits & (CUT_ON_REAL | CUT_ON_IMAGINARY);
}

static step_id call(tape *t, const node *n, step_id argument, step_id order, step_id more)
{
    const function *f = n->function;
    bool is_complex = t->steps[argument].is_complex || (n->has_complex_operand && has_cut(f));
    if (f->operation != OP_OTHER && !is_special_operation(f->operation))
        return is_complex ? of_complex(t, f->operation, argument)
                          : of_real(t, f->operation, argument);
    if (f->operation != OP_OTHER &&
        (!is_complex || (f->operation >= OP_ERF && f->operation <= OP_ERFCX)) &&
        is_fixed(&t->steps[order]))
        return filon_tape_special(t, f->operation, argument, order);
    t->lacks_operation |= n->shape != FIXED;
    return filon_tape_append(
        t, (step){OP_OTHER, argument, order, more, .is_complex = n->is_complex, .node = n});
}

/* 1 - u^n as (1 - u)(1 + u + ... + u^(n-1)), which shows the zero at u = 1. Else STEP_ZERO. */
static step_id one_less_power(tape *t, const node *nodes, const node *n, const step_id *step_of)
{
    const node *power = &nodes[n->b];
    if (n->code != SUBTRACT || n->a != NODE_ONE || power->code != POWER)
        return STEP_ZERO;
    step_id u = step_of[power->a], sum = STEP_ONE;
    const step *exponent = &t->steps[step_of[power->b]];
    double degree = is_exact_constant(exponent) ? exponent->constant.re : 0;
    if (t->steps[u].operation != OP_LINE || degree != floor(degree) || degree < 3 ||
        degree > LARGEST_SUM)
        return STEP_ZERO;
    for (int terms = 1; terms < degree; terms++)
        sum = SUM(STEP_ONE, PRODUCT(u, sum));
    return PRODUCT(DIFFERENCE(STEP_ONE, u), sum);
}

static step_id lower_node(tape *t, const node *nodes, const node *n, const step_id *step_of)
{
    static const operation ARITHMETIC[] = {[NEGATE] = OP_NEGATE,
                                           [ADD] = OP_ADD,
                                           [SUBTRACT] = OP_SUBTRACT,
                                           [MULTIPLY] = OP_MULTIPLY,
                                           [DIVIDE] = OP_DIVIDE};
    step_id a = step_of[n->a], b = step_of[n->b], c = step_of[n->c];
    switch (n->code) {
    case VARIABLE:
        return filon_tape_x(t);
    case POWER:
        return any_power(t, a, b, n->is_complex);
    case CALL:
        return call(t, n, a, b, c);
    case WHERE:
        return filon_tape_append(
            t, (step){OP_WHERE, a, b, c,
                      .is_complex = t->steps[b].is_complex || t->steps[c].is_complex});
    default:
        c = one_less_power(t, nodes, n, step_of);
        return c != STEP_ZERO ? c : filon_tape_add(t, ARITHMETIC[n->code], a, b);
    }
}

/* Without lists the program is one item's. */
static bool is_constant_node(const filon_formula *f, const node *n)
{
    return n->shape == FIXED && (!n->has_input || !f->lists);
}

/* A node that is the same for every x and every item has been worked out already. */
void filon_tape_lower(tape *t, const filon_formula *f, size_t first, size_t count,
                      const node_id *roots, size_t root_count, step_id *steps)
{
    const node *nodes = f->program.nodes;
    size_t used = 0;
    for (size_t i = 0; i < root_count; i++) {
        used = roots[i] >= used ? roots[i] + 1 : used;
        steps[i] = STEP_ZERO;
    }
    step_id *step_of = calloc(used + 1, sizeof *step_of + sizeof(bool));
    if (!step_of) {
        t->lacks_memory = true;
        return;
    }
    bool *needed = (bool *)(step_of + used);
    for (size_t i = 0; i < root_count; i++)
        needed[roots[i]] = true;
    for (size_t id = used; id-- > 0;)
        if (needed[id] && !is_constant_node(f, &nodes[id]))
            needed[nodes[id].a] = needed[nodes[id].b] = needed[nodes[id].c] = true;
    for (size_t id = NODE_ONE; id < used && !t->lacks_memory && !t->lacks_operation; id++) {
        const node *n = &nodes[id];
        if (needed[id] && n->code == INPUT && f->lists)
            step_of[id] = filon_tape_input(t, f->lists + n->input * f->items + first, count);
        else if (needed[id])
            step_of[id] = is_constant_node(f, n) ? constant_of(t, &n->value)
                                                 : lower_node(t, nodes, n, step_of);
    }
    for (size_t i = 0; i < root_count; i++)
        steps[i] = step_of[roots[i]];
    free(step_of);
}
