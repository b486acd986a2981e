#include "slopes.h"

static const domain NO_SCALE = {.kind = PLAIN};

static enclosure times(enclosure a, enclosure b)
{
    return filon_scaled_product(&a, &b);
}

static enclosure plus(enclosure a, enclosure b)
{
    return filon_scaled_sum(&NO_SCALE, &a, &b);
}

static enclosure number(double x)
{
    return plain(real_box(exactly(x)));
}

/* A complex root or logarithm jumps at its cut. */
static bool is_smooth(const step *s, const box *z)
{
    return !s->is_complex || z->re.lo > 0 || !has_zero(z->im);
}

/* In the step's first operand, whose value is a; y is the step's own. */
static enclosure derivative_of(const step *s, const enclosure *a, const enclosure *b,
                               const enclosure *y)
{
    switch (s->operation) {
    case OP_NEGATE:
        return number(-1);
    case OP_SQUARE:
        return times(number(2), *a);
    case OP_EXP:
        return *y;
    case OP_EXPM1:
        return plus(*y, number(1));
    case OP_SQRT:
    case OP_POWER:
    case OP_LOG:
        if (!is_smooth(s, &a->factor))
            return refused(TOO_WIDE);
        if (s->operation == OP_SQRT)
            return times(number(0.5), filon_scaled_inverse(y));
        return times(s->operation == OP_LOG ? number(1) : times(*b, *y), filon_scaled_inverse(a));
    case OP_SIN:
        return plain(filon_box_cos(&a->factor));
    case OP_COS:
        return times(number(-1), plain(filon_box_sin(&a->factor)));
    case OP_SINH:
        return plain(filon_box_cosh(&a->factor));
    case OP_COSH:
        return plain(filon_box_sinh(&a->factor));
    default:
        return refused(TOO_WIDE);
    }
}

enclosure filon_slope_of(const step *steps, step_id id, const enclosure *values,
                         const enclosure *slopes)
{
    const step *s = &steps[id];
    const enclosure *a = &values[s->a], *b = &values[s->b], *y = &values[id];
    if (y->verdict || s->operation == OP_LINE)
        return y->verdict ? *y : *b;
    enclosure of_a = is_fixed(&steps[s->a]) ? number(0) : slopes[s->a];
    enclosure of_b = is_fixed(&steps[s->b]) ? number(0) : slopes[s->b];
    if (a->verdict || of_a.verdict || of_b.verdict)
        return refused(TOO_WIDE);
    switch (s->operation) {
    case OP_ADD:
        return plus(of_a, of_b);
    case OP_SUBTRACT:
        return plus(of_a, filon_scaled_negative(&of_b));
    case OP_MULTIPLY:
        return plus(times(of_a, *b), times(*a, of_b));
    case OP_DIVIDE:
        return times(plus(of_a, times(*y, filon_scaled_negative(&of_b))), filon_scaled_inverse(b));
    default:
        return times(derivative_of(s, a, b, y), of_a);
    }
}

/* A mean of slopes lies in their rectangle, but can be nearer to 0 than any of them. */
void filon_narrow(enclosure *value, const enclosure *centre, const enclosure *slope,
                  const box *offsets)
{
    if (value->verdict || centre->verdict || slope->verdict)
        return;
    box mean = filon_box(slope->factor.re, slope->factor.im);
    box rise = filon_box_product(&mean, offsets), around = filon_box_sum(&centre->factor, &rise);
    value->factor = box_meet(&value->factor, &around);
}
