/* Most functions are known by their derivative. A box is convex, so f(z) - f(z0) is z - z0 times a
 * mean of f', which lies in the rectangle that encloses f'. With z0 = Re z this bounds f; with z0 =
 * 0 it shows that f(z) vanishes as z does. */
#include "functions.h"

#include "special.h"

typedef struct {
    /* Of an increasing function: its values on the real line, above `least`. */
    double (*real)(double);
    double least;
    /* Of an entire function: a sharper enclosure than the derivative gives. */
    box (*entire)(const box *z);
    /* The derivative, or false if it may be singular in the box. It is set only if f(0) = 0. */
    bool (*slope)(const box *z, box *slope);
    /* The enclosure of a value that may diverge on a sliver. */
    enclosure (*far_out)(const domain *d, const enclosure *a);
    bool turns;
} rule;

/* Beyond this size an argument that vanishes with w says little about the function. */
static const double NEAR_ZERO = 2;

static const enclosure ONE = {.factor = {{1, 1}, {0, 0}, {1, 1}}};

static bool inverse_of(box z, box *inverse)
{
    *inverse = z.size.lo > 0 ? filon_box_inverse(&z) : z;
    return z.size.lo > 0;
}

static box one_plus_square(const box *z)
{
    box square = filon_box_square(z);
    return filon_box_plus(&square, 1);
}

static bool slope_of_expm1(const box *z, box *slope)
{
    *slope = filon_box_exp(z);
    return true;
}

static bool slope_of_sin(const box *z, box *slope)
{
    *slope = filon_box_cos(z);
    return true;
}

static bool slope_of_sinh(const box *z, box *slope)
{
    *slope = filon_box_cosh(z);
    return true;
}

static bool slope_of_log1p(const box *z, box *slope)
{
    return z->re.lo > -1 && inverse_of(filon_box_plus(z, 1), slope);
}

static bool slope_of_tanh(const box *z, box *slope)
{
    box cosh = filon_box_cosh(z);
    return inverse_of(filon_box_square(&cosh), slope);
}

static bool slope_of_atan(const box *z, box *slope)
{
    return inverse_of(one_plus_square(z), slope);
}

static bool slope_of_asinh(const box *z, box *slope)
{
    enclosure square = plain(one_plus_square(z));
    interval angle = WHOLE_LINE;
    filon_box_angle(&square.factor, FROM_NEITHER, &angle);
    return inverse_of(filon_scaled_power(&square, angle, exactly(0.5)).factor, slope);
}

static bool slope_of_erf(const box *z, box *slope)
{
    box square = filon_box_square(z), exponent = box_negative(&square),
        bell = filon_box_exp(&exponent);
    *slope = filon_box_scaled(&bell, outward(M_2_SQRTPI, M_2_SQRTPI));
    return true;
}

static box expm1_of(const box *z)
{
    box exp = filon_box_exp(z);
    return filon_box_plus(&exp, -1);
}

/* A mean of f' between points of the rectangle. A mean can be nearer to 0 than any one value. */
static bool mean_slope(const rule *r, const box *z, box *mean)
{
    box rectangle = filon_box(z->re, hull(z->im, exactly(0))), slope;
    rectangle.size.hi = lesser(rectangle.size.hi, z->size.hi);
    if (!r->slope(&rectangle, &slope))
        return false;
    *mean = filon_box(slope.re, slope.im);
    mean->size.hi = lesser(mean->size.hi, slope.size.hi);
    return true;
}

static enclosure on_box(const rule *r, const box *z)
{
    if (r->entire && !(r->real && is_real_box(z)))
        return plain(r->entire(z));
    if (r->least < 0 && !(z->re.lo >= r->least && z->re.hi > r->least))
        return refused(TOO_WIDE);
    box y = real_box(outward_of_libm(r->real(z->re.lo), r->real(z->re.hi))), slope;
    if (is_real_box(z))
        return plain(y);
    if (!mean_slope(r, z, &slope))
        return refused(TOO_WIDE);
    box across = filon_box_scaled(&slope, z->im), rise = box_times_i(&across);
    return plain(filon_box_sum(&y, &rise));
}

static enclosure far_expm1(const domain *d, const enclosure *a)
{
    enclosure exp = filon_scaled_exp(d, a), less = filon_scaled_negative(&ONE);
    return filon_scaled_sum(d, &exp, &less);
}

static enclosure far_log1p(const domain *d, const enclosure *a)
{
    enclosure sum = filon_scaled_sum(d, a, &ONE);
    return sum.factor.re.lo > 0 ? filon_scaled_log(d, &sum, exactly(0)) : refused(TOO_WIDE);
}

static enclosure far_hyperbolic(const domain *d, const enclosure *a, double sign)
{
    enclosure rise = filon_scaled_exp(d, a), fall = filon_scaled_inverse(&rise);
    rise.factor = filon_box_scaled(&rise.factor, exactly(0.5));
    fall.factor = filon_box_scaled(&fall.factor, exactly(sign / 2));
    return filon_scaled_sum(d, &rise, &fall);
}

static enclosure far_sinh(const domain *d, const enclosure *a)
{
    return far_hyperbolic(d, a, -1);
}

static enclosure far_cosh(const domain *d, const enclosure *a)
{
    return far_hyperbolic(d, a, 1);
}

/* For a > 0, asinh(a) lies between log(1 + a) times 1 and times 3/2. */
static enclosure far_asinh(const domain *d, const enclosure *a)
{
    if (has_zero(a->factor.re))
        return refused(TOO_WIDE);
    bool is_negative = a->factor.re.hi < 0;
    enclosure size = is_negative ? filon_scaled_negative(a) : *a, y = far_log1p(d, &size);
    y.factor = filon_box_scaled(&y.factor, (interval){1, 1.5});
    return is_negative ? filon_scaled_negative(&y) : y;
}

static const rule RULES[STEP_OPERATIONS] = {
    [OP_EXPM1] = {expm1, 0, expm1_of, slope_of_expm1, .far_out = far_expm1},
    [OP_LOG1P] = {log1p, -1, .slope = slope_of_log1p, .far_out = far_log1p},
    [OP_SIN] = {.entire = filon_box_sin, .slope = slope_of_sin, .turns = true},
    [OP_COS] = {.entire = filon_box_cos, .turns = true},
    [OP_SINC] = {.turns = true},
    [OP_SINH] = {sinh, 0, filon_box_sinh, slope_of_sinh, .far_out = far_sinh},
    [OP_COSH] = {.entire = filon_box_cosh, .far_out = far_cosh},
    [OP_TANH] = {tanh, .slope = slope_of_tanh},
    [OP_ATAN] = {atan, .slope = slope_of_atan},
    [OP_ASINH] = {asinh, .slope = slope_of_asinh, .far_out = far_asinh},
    [OP_ERF] = {erf, .slope = slope_of_erf},
    [OP_SININT] = {.turns = true},
    [OP_COSINT] = {.turns = true},
    [OP_BESSEL_J] = {.turns = true},
    [OP_BESSEL_Y] = {.turns = true},
};

/* sin(z)/z is a mean of cos, and away from 0 also a quotient. */
static enclosure sine_over(const domain *d, const enclosure *a)
{
    enclosure z = filon_scaled_plain(d, a);
    if (z.verdict)
        return z;
    if (z.factor.size.lo > 1) {
        enclosure sine = plain(filon_box_sin(&z.factor)), inverse = filon_scaled_inverse(a);
        return inverse.verdict ? inverse : filon_scaled_product(&sine, &inverse);
    }
    box segments = toward_zero(&z.factor), mean;
    mean_slope(&RULES[OP_SIN], &segments, &mean);
    return plain(mean);
}

enclosure filon_enclose_function(const domain *d, operation op, const enclosure *argument,
                                 interval order)
{
    if (is_special_operation(op) && op != OP_ERF)
        return filon_enclose_special(d, op, argument, order);
    const rule *r = &RULES[op];
    if (op == OP_SINC)
        return sine_over(d, argument);
    if (d->kind == SLIVER && r->far_out && diverges(argument))
        return r->far_out(d, argument);
    enclosure z = filon_scaled_plain(d, argument);
    if (z.verdict)
        return z;
    if (r->slope && vanishes(argument) &&
        (d->kind == AROUND_ZERO || z.factor.size.hi <= NEAR_ZERO)) {
        box segments = toward_zero(&z.factor);
        enclosure slope = {0};
        if (mean_slope(r, &segments, &slope.factor))
            return filon_scaled_product(argument, &slope);
    }
    return on_box(r, &z.factor);
}

bool filon_function_turns(operation op)
{
    return RULES[op].turns;
}
