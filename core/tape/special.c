/* The special functions in terms of the few that are steps. */
#include "writing.h"

/* A step is appended as it is, since its order is no operand of arithmetic. */
static step_id of_order(tape *t, operation op, step_id u, step_id order)
{
    return filon_tape_append(t, (step){op, .a = u, .b = order});
}

/* cos(pi v) and sin(pi v), which are exact if 2v is whole. */
static void half_turns_of(tape *t, step_id order, step_id *cosine, step_id *sine)
{
    static const double QUARTERS[] = {1, 0, -1, 0, 1};
    const step v = t->steps[order];
    double quarter = fmod(2 * v.constant.re, 4);
    if (is_exact_constant(&v) && quarter == floor(quarter)) {
        *cosine = tape_number(t, QUARTERS[(int)quarter]);
        *sine = tape_number(t, -QUARTERS[(int)quarter + 1]);
        return;
    }
    step_id angle = PRODUCT(order, rounded(t, M_PI));
    *cosine = OF(OP_COS, angle);
    *sine = OF(OP_SIN, angle);
}

static step_id weighted(tape *t, step_id weight, operation op, step_id u, step_id order)
{
    return weight == STEP_ZERO ? weight : PRODUCT(filon_tape_special(t, op, u, order), weight);
}

/* At the order -v, for a constant v > 0 (DLMF 10.4.7-8 and 10.27.2). */
static step_id reflected(tape *t, operation op, step_id u, step_id v)
{
    step_id cosine, sine, first;
    half_turns_of(t, v, &cosine, &sine);
    if (op == OP_BESSEL_J || op == OP_BESSEL_Y) {
        first = weighted(t, cosine, op, u, v);
        return op == OP_BESSEL_J ? DIFFERENCE(first, weighted(t, sine, OP_BESSEL_Y, u, v))
                                 : SUM(first, weighted(t, sine, OP_BESSEL_J, u, v));
    }
    first = of_order(t, op, u, v);
    if (sine == STEP_ZERO)
        return first;
    step_id second = weighted(t, PRODUCT(sine, rounded(t, M_2_PI)), OP_BESSEL_K, u, v);
    return SUM(first, op == OP_BESSEL_I ? second : PRODUCT(second, OF(OP_EXP, OF(OP_NEGATE, u))));
}

/* erf and erfc of a complex step. */
static step_id by_erfcx(tape *t, operation op, step_id z)
{
    step_id scaled = OF(OP_ERFCX, z),
            rest = PRODUCT(scaled, OF(OP_EXP, OF(OP_NEGATE, OF(OP_SQUARE, z))));
    return op == OP_ERF ? DIFFERENCE(STEP_ONE, rest) : rest;
}

/* C + iS (DLMF 7.5.7). */
static step_id fresnel(tape *t, step_id u)
{
    step_id size = PRODUCT(u, rounded(t, 0.88622692545275801365));
    step_id y = by_erfcx(t, OP_ERF, TIMES(size, 1, -1));
    return TIMES(y, 0.5, 0.5);
}

step_id filon_tape_special(tape *t, operation op, step_id u, step_id order)
{
    if (t->lacks_memory || t->lacks_operation)
        return STEP_ZERO;
    step_id v;
    switch (op) {
    case OP_J0:
    case OP_J1:
        return of_order(t, OP_BESSEL_J, u, op == OP_J0 ? STEP_ZERO : STEP_ONE);
    case OP_Y0:
    case OP_Y1:
        return of_order(t, OP_BESSEL_Y, u, op == OP_Y0 ? STEP_ZERO : STEP_ONE);
    case OP_BESSEL_K:
        v = filon_tape_special(t, OP_BESSEL_K_SCALED, u, order);
        return PRODUCT(v, OF(OP_EXP, OF(OP_NEGATE, u)));
    case OP_BESSEL_K_SCALED:
        return of_order(t, op, u, OF(OP_ABS, order));
    case OP_ERF:
    case OP_ERFC:
        return t->steps[u].is_complex ? by_erfcx(t, op, u) : OF(op, u);
    case OP_ERFCX:
        return OF(op, u);
    case OP_FRESNEL_C:
    case OP_FRESNEL_S:
        return OF(op == OP_FRESNEL_C ? OP_REAL : OP_IMAG, fresnel(t, u));
    default:
        if (op < OP_LEGENDRE && t->steps[order].operation == OP_CONSTANT &&
            t->steps[order].constant.re < 0)
            return reflected(t, op, u, OF(OP_NEGATE, order));
        return of_order(t, op, u, order);
    }
}
