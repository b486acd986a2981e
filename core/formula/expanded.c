/* A formula's operations on expansions. The argument of a function is split into a large share,
 * which goes to the function itself or into the scale, and a small one, which goes to a power
 * series. A function that has no rule here gets the total of its argument, as a ball. */
#include "expanded.h"

/* An exponent that has overflowed itself is taken to be about this. */
static const long double VAST = LDBL_MAX / 0x1p200L;

/* A function's value y at a part. At a constant, as in cos(pi/2), it is 0 if it may be. */
static monomial result_at(const monomial *a, ball y)
{
    bool is_known = is_constant(a) && a->factor.error < 1e-25;
    bool vanishes = is_known && ball_size(&y) <= y.error;
    return filon_monomial(vanishes ? (ball){0} : y, 0, 0, is_known || y.error == 0 ? 0 : NAN);
}

/* A constant that has lost digits is what is left of an origin near a root, and stays whole. */
static bool is_small(const monomial *a)
{
    if (!is_constant(a))
        return filon_monomial_level(a) < SMALL;
    return a->level < SMALL_CONSTANT &&
           a->factor.error <= 64 * WIDE_EPSILON * ball_size(&a->factor);
}

static bool is_all_small(const expansion *u)
{
    for (unsigned i = 0; i < u->count; i++)
        if (!is_small(&u->parts[i]))
            return false;
    return true;
}

/* Moves the small parts out of *u, and returns them. */
static expansion take_small(expansion *u)
{
    expansion all = *u, small = like(u, constant(0));
    u->count = 0;
    for (const monomial *a = all.parts; a < all.parts + all.count; a++) {
        filon_expansion_include(is_small(a) && u->room > 1 ? &small : u, *a);
    }
    return small;
}

static monomial exponential_of_part(const monomial *a)
{
    ball t = filon_monomial_value(a);
    if (is_constant(a) && ball_size(&t) < 1e3)
        return result_at(a, ball_call("exp", t, NULL));
    if (isinf(wide_size(t.re)) && is_zero(t.im))
        t = (ball){t.re < 0 ? -VAST : VAST, 0, 0.999L * VAST};
    else if (t.error > 1 && !is_clear(&t) && is_zero(t.im) && is_clear(&a->factor) &&
             a->factor.re < 0)
        return filon_monomial((ball){0, 0, 1},
                              -fminl(expl((long double)a->scale - a->blur + a->level - 1), VAST), 0,
                              NAN);
    if (is_zero(t.im))
        return filon_monomial((ball){1, 0, 0}, t.re, t.error,
                              isnan(a->order) || wide_size(t.re) == VAST ? NAN : 0);
    ball turn = {WIDE(cos)(t.im), WIDE(sin)(t.im), fminl(2 * t.error + 8 * WIDE_EPSILON, 3)};
    return filon_monomial(turn, t.re, t.error, NAN);
}

/* Part by part, so that exp(x + 1)/exp(x) is e at any x; but a part may be out of all range. */
expansion filon_expansion_exp(expansion u)
{
    expansion y = series(take_small(&u), NONE, NONE, 1, NONE);
    if (u.count > 1 && level_of(&u) > LDBL_MAX_EXP / 2)
        u = like(&u, filon_expansion_total(&u));
    for (unsigned i = 0; i < u.count; i++)
        y = scaled(exponential_of_part(&u.parts[i]), y);
    return y;
}

static monomial power_of_part(monomial a, ball b, bool is_complex)
{
    if (!is_clear(&a.factor) && a.level > -INFINITY && !(b.re > 0))
        return filon_monomial((ball){isnan(a.level) ? NAN : 0, 0, INFINITY}, 0, 0, NAN);
    ball scale = {a.scale, 0, a.blur};
    if (fabsl(a.level * ball_size(&b)) > LDBL_MAX_EXP / 2 && isfinite(a.level)) {
        a.is_mixed = true;
        ball size = {expl(a.level), 0, 0};
        a.factor = filon_ball_combine(DIVIDE, a.factor, size);
        scale = filon_ball_combine(ADD, scale, ball_call("log", size, NULL));
    }
    node n = {POWER, .is_complex = is_complex, .has_complex_operand = is_complex};
    ball y = b.re == -1 && b.error == 0 ? filon_ball_combine(DIVIDE, (ball){1, 0, 0}, a.factor)
                                        : filon_ball_apply(&n, &a.factor, &b, &b);
    scale = filon_ball_combine(MULTIPLY, scale, b);
    a.scale = scale.re;
    a.blur = scale.error;
    return filon_monomial_like(&a, y, a.order * (double)b.re);
}

/* Writes u as *lead (1 + z), and returns z, whose level is below `small`. */
static expansion factor_out(expansion u, double small, monomial *lead)
{
    if (u.count > 1 && is_clear(&u.parts[0].factor)) {
        *lead = u.parts[0];
        expansion rest = u;
        memmove(rest.parts, rest.parts + 1, --rest.count * sizeof *rest.parts);
        rest = scaled(power_of_part(*lead, (ball){-1, 0, 0}, false), rest);
        if (level_of(&rest) < small)
            return rest;
    }
    *lead = filon_expansion_total(&u);
    return like(&u, constant(0));
}

expansion filon_expansion_power(expansion u, ball b, bool is_complex)
{
    monomial lead;
    expansion z = factor_out(u, SMALL - log(fmax(1, (double)ball_size(&b))), &lead);
    return scaled(power_of_part(lead, b, is_complex), series(by(-1, z), -b.re, NONE, 1, NONE));
}

static expansion over(expansion u, expansion v)
{
    return times(u, real_power(v, -1));
}

static expansion logarithm(expansion u, bool is_complex)
{
    monomial lead;
    expansion z = factor_out(u, SMALL, &lead);
    node n = {CALL, .is_complex = is_complex, .has_complex_operand = is_complex,
              .function = filon_function_named("log", 1)};
    ball y = filon_ball_apply(&n, &lead.factor, &(ball){0}, &(ball){0});
    expansion large = like(&u, result_at(&lead, y));
    filon_expansion_include(&large, filon_monomial((ball){lead.scale, 0, lead.blur}, 0, 0, NAN));
    return sum(large, 1, times(z, series(by(-1, z), 1, NONE, 2, NONE)));
}

/* cosh u, or with a sign of -1, sinh u. */
static expansion hyperbolic(expansion u, int sign)
{
    if (is_all_small(&u)) {
        expansion even = series(by(0.25, times(u, u)), NONE, NONE, 1, sign > 0 ? 0.5 : 1.5);
        return sign > 0 ? even : times(u, even);
    }
    return by(0.5, sum(filon_expansion_exp(u), sign, filon_expansion_exp(by(-1, u))));
}

static expansion turned(int sign, expansion u)
{
    return scaled(filon_monomial((ball){0, sign, 0}, 0, 0, 0), u);
}

/* cos u, or with a sign of -1, sin u. */
static expansion circular(expansion u, int sign, bool is_complex)
{
    if (is_complex || is_all_small(&u))
        return sign > 0 ? hyperbolic(turned(1, u), 1) : turned(-1, hyperbolic(turned(1, u), -1));
    expansion small = take_small(&u);
    monomial large = filon_expansion_total(&u);
    ball angle = filon_monomial_value(&large);
    if (!isnan(large.level) && !(ball_size(&angle) < INFINITY && angle.error < 1))
        return like(&u, filon_monomial((ball){0, 0, 1}, 0, 0, NAN));
    monomial own = result_at(&large, ball_call(sign > 0 ? "cos" : "sin", angle, NULL));
    monomial other = result_at(&large, ball_call(sign > 0 ? "sin" : "cos", angle, NULL));
    return sum(scaled(own, circular(small, 1, false)), -sign,
               scaled(other, circular(small, -1, false)));
}

static expansion hyperbolic_tangent(expansion u)
{
    int sign = sign_of(&u) < 0 ? -1 : 1;
    if (level_of(&u) < 0)
        return over(hyperbolic(u, -1), hyperbolic(u, 1));
    expansion fall = filon_expansion_exp(by(-2 * sign, u));
    return by(-sign, over(plus(fall, -1), plus(fall, 1)));
}

static expansion arc_tangent(expansion u)
{
    if (level_of(&u) < SMALL)
        return times(u, series(by(-1, times(u, u)), 0.5, NONE, 1.5, NONE));
    expansion inverse = real_power(u, -1);
    if (level_of(&inverse) < SMALL)
        return sum(like(&u, rounded(sign_of(&u) * WIDE_PI / 2)), -1, arc_tangent(inverse));
    return whole_call("atan", &u, NULL);
}

static expansion part_of(expansion u, operation which)
{
    expansion y = like(&u, constant(0));
    for (const monomial *a = u.parts; a < u.parts + u.count; a++) {
        ball z = a->factor;
        z = (ball){which == OP_IMAG ? z.im : z.re, which == OP_CONJ ? -z.im : 0, z.error};
        if (isnan(a->order + a->level) || ball_size(&z) > z.error)
            filon_expansion_include(&y, filon_monomial_like(a, z, a->order));
    }
    return y;
}

/* Each of these two returns false if it has no rule. This is for what is written with exp or log.
 */
static bool elementary(operation which, expansion u, bool is_complex, expansion *y)
{
    if (which == OP_EXP)
        *y = filon_expansion_exp(u);
    else if (which == OP_LOG)
        *y = logarithm(u, is_complex);
    else if (which == OP_LOG2 || which == OP_LOG10)
        *y = scaled(rounded(1 / WIDE(log)(which == OP_LOG2 ? 2 : 10)), logarithm(u, is_complex));
    else if (which == OP_SQRT)
        *y = filon_expansion_power(u, (ball){0.5, 0, 0}, is_complex);
    else if (which == OP_SINH || which == OP_COSH)
        *y = hyperbolic(u, which == OP_COSH ? 1 : -1);
    else if (which == OP_TANH)
        *y = hyperbolic_tangent(u);
    else if (which == OP_SIN || which == OP_COS)
        *y = circular(u, which == OP_COS ? 1 : -1, is_complex);
    else if (which == OP_SINPI || which == OP_COSPI)
        *y = circular(scaled(rounded(WIDE_PI), u), which == OP_COSPI ? 1 : -1, is_complex);
    else if (which == OP_TAN)
        *y = is_complex ? turned(-1, hyperbolic_tangent(turned(1, u)))
                        : over(circular(u, -1, false), circular(u, 1, false));
    else if (which == OP_REAL || which == OP_IMAG || which == OP_CONJ)
        *y = part_of(u, which);
    else if (which == OP_ABS && is_complex)
        *y = real_power(part_of(times(u, part_of(u, OP_CONJ)), OP_REAL), 0.5);
    else
        return false;
    return true;
}

/* The same for a real argument. Near 0 these need room for 1 + u. */
static bool real_elementary(operation which, expansion u, expansion *y)
{
    int sign = sign_of(&u);
    if (sign == 0 || (u.room == 1 && level_of(&u) < 1 && level_of(&u) > 2 * SMALL_CONSTANT))
        return false;
    unsigned room = u.room;
    u.room = room < 3 ? 3 : room;
    expansion size = by(sign, u);
    if (which == OP_ABS)
        *y = size;
    else if (which == OP_SIGN || which == OP_POSITIVE)
        *y = like(&u, constant(which == OP_SIGN ? sign : sign > 0));
    else if (which == OP_EXPM1)
        *y = plus(filon_expansion_exp(u), -1);
    else if (which == OP_LOG1P)
        *y = logarithm(plus(u, 1), false);
    else if (which == OP_CBRT)
        *y = by(sign, filon_expansion_power(size, rounded((wide)1 / 3).factor, false));
    else if (which == OP_SINC)
        *y = over(circular(scaled(rounded(WIDE_PI), u), -1, false), scaled(rounded(WIDE_PI), u));
    else if (which == OP_ATAN)
        *y = arc_tangent(u);
    else if (which == OP_ASIN)
        *y = arc_tangent(over(u, real_power(times(plus(u, 1), plus(by(-1, u), 1)), 0.5)));
    else if (which == OP_ACOS)
        *y = by(2, arc_tangent(real_power(over(plus(by(-1, u), 1), plus(u, 1)), 0.5)));
    else if (which == OP_ASINH)
        *y = by(sign, logarithm(sum(size, 1, real_power(plus(times(u, u), 1), 0.5)), false));
    else if (which == OP_ACOSH)
        *y = logarithm(sum(u, 1, real_power(times(plus(u, 1), plus(u, -1)), 0.5)), false);
    else if (which == OP_ATANH)
        *y = by(0.5, logarithm(over(plus(u, 1), plus(by(-1, u), 1)), false));
    else
        return false;
    *y = sum(expansion_of(room, constant(0)), 1, *y);
    return true;
}

static expansion general_power(const node *n, const expansion *a, const expansion *b)
{
    monomial exponent = filon_expansion_total(b);
    ball value = filon_monomial_value(&exponent);
    if (is_zero(value.im) && (is_constant(&exponent) || (!n->is_complex && sign_of(a) <= 0)))
        return filon_expansion_power(*a, value, n->is_complex);
    return filon_expansion_exp(times(*b, logarithm(*a, n->is_complex)));
}

static bool by_rule(const node *n, const expansion *a, const expansion *b, const expansion *c,
                    expansion *y)
{
    operation which = n->function->operation;
    if (elementary(which, *a, n->has_complex_operand, y))
        return true;
    if (n->function->arb && filon_expansion_confluent(n, *a, value_of(b), value_of(c), y))
        return true;
    if (n->has_complex_operand)
        return which == OP_GAMMA && filon_expansion_gamma(*a, y);
    return real_elementary(which, *a, y) || filon_expansion_special(n, *a, value_of(b), y);
}

expansion filon_expansion_apply(const node *n, const expansion *a, const expansion *b,
                                const expansion *c)
{
    expansion y;
    if (n->code == NEGATE)
        return by(-1, *a);
    if (n->code == ADD || n->code == SUBTRACT)
        return filon_expansion_sum(*a, b, n->code == ADD ? 1 : -1);
    if (n->code == MULTIPLY)
        return filon_expansion_product(a, b);
    if (n->code == DIVIDE)
        return over(*a, *b);
    if (n->code == POWER)
        return general_power(n, a, b);
    if (n->code == WHERE && (a->count == 0 || sign_of(a) != 0))
        return a->count ? *b : *c;
    if (n->code == CALL && by_rule(n, a, b, c, &y))
        return y;
    ball operands[] = {value_of(a), value_of(b), value_of(c)};
    ball value = filon_ball_apply(n, operands, operands + 1, operands + 2);
    return like(a, filon_monomial(value, 0, 0, value.error == 0 ? 0 : NAN));
}
