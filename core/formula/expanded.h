/* What the rules for expansions are written with. For expanded.c and asymptotic.c alone. */
#ifndef FILON_EXPANDED_H
#define FILON_EXPANDED_H

#include "expansion.h"

/* The level below which a value goes to a series: about 1e-3. A constant goes there only if it
 * would be lost beside 1. */
static const double SMALL = -7, SMALL_CONSTANT = -39;

expansion filon_expansion_exp(expansion u);
/* For a real exponent. */
expansion filon_expansion_power(expansion u, ball b, bool is_complex);
/* asymptotic.c: a special function of a real argument. False if there is no rule for it there. */
bool filon_expansion_special(const node *n, expansion u, ball order, expansion *y);
/* The same for gamma off the real axis, and for 1F1 and the upper incomplete gamma function. */
bool filon_expansion_gamma(expansion u, expansion *y);
bool filon_expansion_confluent(const node *n, expansion u, ball p, ball q, expansion *y);

#define NONE ((wide)NAN)

static inline monomial constant(wide x)
{
    return filon_monomial((ball){x, 0, 0}, 0, 0, 0);
}

static inline monomial rounded(wide x)
{
    return filon_monomial((ball){x, 0, 4 * WIDE_EPSILON * wide_size(x)}, 0, 0, 0);
}

static inline bool is_constant(const monomial *a)
{
    return a->order == 0 && is_zero(a->scale) && a->blur == 0;
}

static inline expansion like(const expansion *u, monomial part)
{
    return expansion_of(u->room, part);
}

static inline expansion plus(expansion u, wide x)
{
    filon_expansion_include(&u, constant(x));
    return u;
}

static inline expansion sum(expansion u, int sign, expansion v)
{
    return filon_expansion_sum(u, &v, sign);
}

static inline expansion times(expansion u, expansion v)
{
    return filon_expansion_product(&u, &v);
}

static inline expansion scaled(monomial factor, expansion u)
{
    return filon_expansion_times(&u, factor);
}

static inline expansion by(wide factor, expansion u)
{
    return scaled(constant(factor), u);
}

static inline expansion series(expansion z, wide a, wide b, wide c, wide d)
{
    return filon_expansion_series(&z, (term_ratio){a, b, c, d});
}

static inline ball value_of(const expansion *u)
{
    monomial total = filon_expansion_total(u);
    return filon_monomial_value(&total);
}

static inline long double level_of(const expansion *u)
{
    return u->count ? filon_monomial_level(u->parts) : -INFINITY;
}

/* Of the real part; 0 if that is not known. */
static inline int sign_of(const expansion *u)
{
    ball z = filon_expansion_total(u).factor;
    return !(z.error < wide_size(z.re)) ? 0 : z.re < 0 ? -1 : 1;
}

static inline ball ball_call(const char *name, ball u, const ball *order)
{
    bool is_complex = !is_zero(u.im);
    node n = {CALL, .is_complex = is_complex, .has_complex_operand = is_complex,
              .function = filon_function_named(name, order ? 2 : 1)};
    return filon_ball_apply(&n, &u, order ? order : &(ball){0}, &u);
}

static inline expansion whole_call(const char *name, const expansion *u, const ball *order)
{
    return like(u, filon_monomial(ball_call(name, value_of(u), order), 0, 0, NAN));
}

static inline expansion real_power(expansion u, wide b)
{
    return filon_expansion_power(u, (ball){b, 0, 0}, false);
}

#endif
