/* The special functions on expansions, where they overflow, underflow or tend to 1. The series are
 * those of DLMF 5.11, 6.12, 7.6, 9.7, 10.8 and 10.25. */
#include "expanded.h"

/* Gamma(v)^sign, for v > 0. */
static expansion gamma_power(const expansion *u, wide v, int sign)
{
    ball logarithm = ball_call("lgamma", (ball){v, 0, 0}, NULL);
    return filon_expansion_exp(by(sign, like(u, filon_monomial(logarithm, 0, 0, 0))));
}

/* The power series of J and I, or that part of Y and K which goes like u^-v. */
static bool small_bessel(const node *n, expansion u, ball order, expansion *y)
{
    bool first =
        is_named(n, "besselj") || is_named(n, "besseli") || is_named(n, "j0") || is_named(n, "j1");
    bool modified = is_named(n, "besseli") || is_named(n, "besselk");
    order = is_named(n, "j1") ? (ball){1, 0, 0} : order;
    wide v = order.re;
    if (!(first ? v > -1 : v > 15 && (modified || is_named(n, "bessely"))) || sign_of(&u) <= 0 ||
        !(2 * level_of(&u) - log(4 * ((double)v + 1)) < (first ? SMALL / 2 : 2 * SMALL)))
        return false;
    expansion half = by(0.5, u), square = by(modified ? 1 : -1, times(half, half));
    order.re = first ? v : -v;
    *y = times(filon_expansion_power(half, order, false),
               series(square, NONE, NONE, 1, 1 + order.re));
    *y = times(*y, first ? gamma_power(&u, v + 1, -1) : gamma_power(&u, v, 1));
    *y = first ? *y : scaled(rounded(modified ? 0.5 : -1 / WIDE_PI), *y);
    return true;
}

/* Stirling's series, whose next term is below 1e-21 here. */
bool filon_expansion_gamma(expansion u, expansion *y)
{
    static const int DIVISORS[] = {-1680, 1260, -360, 12};
    ball z = value_of(&u), rest = {0};
    if (!(ball_size(&z) > 150 && ball_size(&z) < INFINITY && is_clear(&z) &&
          (z.re > z.error || wide_size(z.im) > 20 + z.error)))
        return false;
    ball one = {1, 0, 0}, inverse = filon_ball_combine(DIVIDE, one, z);
    ball square = filon_ball_combine(MULTIPLY, inverse, inverse);
    for (size_t i = 0; i < sizeof DIVISORS / sizeof *DIVISORS; i++)
        rest = filon_ball_combine(ADD, filon_ball_combine(MULTIPLY, rest, square),
                                  filon_ball_combine(DIVIDE, one, (ball){DIVISORS[i], 0, 0}));
    rest = filon_ball_combine(MULTIPLY, rest, inverse);
    rest.error += 1e-21;
    expansion lead = sum(times(plus(u, -0.5), whole_call("log", &u, NULL)), -1, u);
    filon_expansion_include(&lead, filon_monomial(rest, 0, 0, NAN));
    monomial exponent = filon_expansion_total(&lead);
    *y = scaled(rounded(WIDE(sqrt)(2 * WIDE_PI)), filon_expansion_exp(like(&u, exponent)));
    return true;
}

/* The exponential is taken out: of 1F1, by Kummer's transformation (DLMF 13.2.39). */
bool filon_expansion_confluent(const node *n, expansion u, ball p, ball q, expansion *y)
{
    bool is_kummer = n->function->arb == ARB_KUMMER;
    if (!(is_kummer ? sign_of(&u) > 0 : n->function->arb == ARB_UPPER_GAMMA) ||
        !(level_of(&u) > -SMALL))
        return false;
    node other = *n;
    ball z = value_of(&u);
    if (is_kummer) {
        p = filon_ball_combine(SUBTRACT, q, p);
        z = (ball){-z.re, -z.im, z.error};
    } else {
        other.function = filon_function_named("_uppergamma", 2);
    }
    *y = scaled(filon_monomial(filon_ball_apply(&other, &z, &p, &q), 0, 0, NAN),
                filon_expansion_exp(is_kummer ? u : by(-1, u)));
    return true;
}

/* Near 1, by Newton's method on the logarithm of erfc y = 1 - u. */
static bool inverse_erf(expansion u, int sign, expansion *y)
{
    expansion gap = plus(by(-sign, u), 1);
    if (sign_of(&gap) <= 0 || !(level_of(&gap) < SMALL))
        return false;
    monomial total = filon_expansion_total(&gap);
    ball logarithm = filon_ball_combine(ADD, ball_call("log", total.factor, NULL),
                                        (ball){total.scale, 0, total.blur});
    long double depth = (long double)-logarithm.re, root = sqrtl(depth);
    for (int i = 0; i < 5; i++) {
        long double ratio = filon_erfcx(root);
        root -= (root * root - depth - logl(ratio)) * ratio / M_2_SQRTPI;
    }
    ball value = {sign * root, 0, logarithm.error / root + SPECIAL_ERROR * root};
    *y = like(&u, filon_monomial(value, 0, 0, NAN));
    return true;
}

bool filon_expansion_special(const node *n, expansion u, ball order, expansion *y)
{
    int sign = sign_of(&u);
    bool large = sign != 0 && level_of(&u) > 1, vast = large && level_of(&u) > -SMALL;
    if (small_bessel(n, u, order, y))
        return true;
    if (is_named(n, "erfinv"))
        return inverse_erf(u, sign, y);
    if (is_named(n, "besseli") && large) {
        *y = times(whole_call("ive", &u, &order), filon_expansion_exp(by(sign, u)));
    } else if (is_named(n, "besselk") && large && sign > 0) {
        *y = times(whole_call("kve", &u, &order), filon_expansion_exp(by(-1, u)));
    } else if (is_named(n, "gamma") && large && sign > 0) {
        *y = filon_expansion_exp(whole_call("lgamma", &u, NULL));
    } else if (is_named(n, "_rgamma") && large) {
        expansion right = sign > 0 ? u : plus(by(-1, u), 1);
        *y = filon_expansion_exp(by(-sign, whole_call("lgamma", &right, NULL)));
        if (sign < 0)
            *y = times(scaled(rounded(1 / WIDE_PI), *y), whole_call("sinpi", &u, NULL));
    } else if ((is_named(n, "erf") || is_named(n, "erfc")) && level_of(&u) < SMALL) {
        *y = scaled(rounded(2 / WIDE(sqrt)(WIDE_PI)),
                    times(u, series(by(-1, times(u, u)), 0.5, NONE, 1, 1.5)));
        *y = is_named(n, "erf") ? *y : plus(by(-1, *y), 1);
    } else if ((is_named(n, "erf") || is_named(n, "erfc")) && large) {
        expansion size = by(sign, u);
        *y = by(sign,
                times(whole_call("erfcx", &size, NULL), filon_expansion_exp(by(-1, times(u, u)))));
        *y = is_named(n, "erf") ? plus(by(-1, *y), sign) : plus(*y, 1 - sign);
    } else if (vast && (is_named(n, "expi") || (is_named(n, "exp1") && sign > 0))) {
        int side = is_named(n, "expi") ? 1 : -1;
        expansion inverse = real_power(u, -1);
        *y = times(times(inverse, series(by(side, inverse), 1, NONE, NONE, NONE)),
                   filon_expansion_exp(by(side, u)));
    } else if (vast && sign > 0 && (is_named(n, "airyai") || is_named(n, "airybi"))) {
        int side = is_named(n, "airybi") ? 1 : -1;
        expansion zeta = scaled(rounded((wide)2 * side / 3), real_power(u, 1.5));
        *y = series(by(0.5, real_power(zeta, -1)), (wide)1 / 6, (wide)5 / 6, 1, NONE);
        *y = scaled(rounded((side > 0 ? 1 : 0.5) / WIDE(sqrt)(WIDE_PI)),
                    times(times(*y, real_power(u, -0.25)), filon_expansion_exp(zeta)));
    } else {
        return false;
    }
    return true;
}
