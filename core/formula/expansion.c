/* The arithmetic of expansions. */
#include "expansion.h"

/* A factor beyond exp of this moves into the scale, so that no product of two overflows. */
static const double WIDEST_LEVEL = LDBL_MAX_EXP / 8.0;
/* Parts of one order stay apart if their levels differ by more, lest the smaller be lost. */
static const double APART = 39;
/* Orders, and scales, are the same if they agree to this. */
static const double SAME_ORDER = 1e-5, SAME_SCALE = 1e-20;

ball filon_ball_combine(opcode code, ball a, ball b)
{
    node n;
    n.code = code;
    n.shape = FIXED;
    n.is_complex = n.has_complex_operand = !is_zero(a.im) || !is_zero(b.im);
    return filon_ball_apply(&n, &a, &b, &b);
}

static ball exponential_of(wide t)
{
    wide y = WIDE(exp)(t);
    return (ball){y, 0, 4 * WIDE_EPSILON * wide_size(y) + LDBL_MIN};
}

static void add_to_scale(monomial *a, wide more)
{
    if (is_zero(more))
        return;
    ball sum = filon_ball_combine(ADD, (ball){a->scale, 0, 0}, (ball){more, 0, 0});
    a->is_mixed |= sum.error > 0 && fabsl(logl(wide_size(more) / wide_size(a->scale))) > APART;
    a->scale = sum.re;
    a->blur += sum.error;
}

static double level_of(const ball *z)
{
    long double most = ball_size(z) + z->error;
    return most > 1e-300 && most < 1e300 ? log((double)most) : (double)logl(most);
}

monomial filon_monomial_like(const monomial *model, ball factor, double order)
{
    monomial a = {factor,         model->scale, model->blur,
                  (float)order,   (float)order, (float)level_of(&factor),
                  model->is_mixed};
    if (isfinite(a.level) && fabsf(a.level) > WIDEST_LEVEL) {
        double half = roundf(a.level / 2);
        ball shrink = exponential_of(-half);
        for (int i = 0; i < 2; i++)
            a.factor = filon_ball_combine(MULTIPLY, a.factor, shrink);
        add_to_scale(&a, 2 * half);
        a.level = (float)level_of(&a.factor);
    }
    return a;
}

monomial filon_monomial(ball factor, wide scale, long double blur, double order)
{
    monomial model = {.scale = scale, .blur = blur, .is_mixed = blur > 0 && isnan(order)};
    return filon_monomial_like(&model, factor, order);
}

monomial filon_monomial_product(const monomial *a, const monomial *b)
{
    monomial y = *a;
    y.blur += b->blur;
    y.is_mixed |= b->is_mixed;
    add_to_scale(&y, b->scale);
    if (!y.is_mixed && y.blur > 0 && wide_size(y.scale) <= y.blur &&
        a->blur < wide_size(a->scale) / 4)
        y.scale = y.blur = 0;
    y = filon_monomial_like(&y, filon_ball_combine(MULTIPLY, a->factor, b->factor),
                            a->order + b->order);
    y.main_order = a->main_order + b->main_order;
    return y;
}

long double filon_monomial_level(const monomial *a)
{
    return (is_zero(a->scale) ? 0 : (long double)a->scale) + a->blur + a->level;
}

static bool is_larger(const monomial *a, const monomial *b)
{
    long double gap =
        is_zero(a->scale) && is_zero(b->scale) ? 0 : (long double)(a->scale - b->scale);
    return gap + (a->blur - b->blur) + (a->level - b->level) > 0;
}

/* The factor that a part has at another scale, which may be off by `blur`. */
static ball factor_at(const monomial *a, wide scale, long double blur)
{
    ball gap = filon_ball_combine(SUBTRACT, (ball){a->scale, 0, 0}, (ball){scale, 0, 0});
    blur += a->blur + gap.error;
    if (is_zero(gap.re) && blur == 0)
        return a->factor;
    long double most = (long double)gap.re + blur + a->level;
    if (most < -7.5 / 8 * M_LN2 * LDBL_MAX_EXP)
        return (ball){0, 0, expl(-7.0 / 8 * M_LN2 * LDBL_MAX_EXP)};
    if (blur > 1)
        return (ball){0, 0, 2 * expl(most)};
    ball y = is_zero(gap.re) ? a->factor
                             : filon_ball_combine(MULTIPLY, a->factor, exponential_of(gap.re));
    y.error += 2 * blur * (ball_size(&y) + y.error);
    return y;
}

ball filon_monomial_value(const monomial *a)
{
    if (!(a->level < INFINITY))
        return (ball){a->factor.re, a->factor.im, NAN};
    long double least = (long double)a->scale - a->blur + a->level - 1;
    if (least > 7.0 / 8 * M_LN2 * LDBL_MAX_EXP && is_clear(&a->factor))
        return (ball){is_zero(a->factor.re) ? 0 : a->factor.re * INFINITY,
                      is_zero(a->factor.im) ? 0 : a->factor.im * INFINITY,
                      fminl(expl(least), LDBL_MAX)};
    return factor_at(a, 0, 0);
}

/* The sum, as one part of no order. */
static monomial joined(const monomial *a, const monomial *b)
{
    if (is_larger(b, a)) {
        const monomial *smaller = a;
        a = b;
        b = smaller;
    }
    ball sum = filon_ball_combine(ADD, a->factor, factor_at(b, a->scale, a->blur));
    if (a->blur > 1 && !is_clear(&sum) && isfinite(a->level + b->level)) /* twice a, at most */
        sum = (ball){0, 0, 2 * expl(a->level)};
    monomial y = filon_monomial_like(a, sum, NAN);
    y.main_order = a->main_order;
    return y;
}

static bool are_alike(const monomial *a, const monomial *b)
{
    return fabsf(a->order - b->order) <= SAME_ORDER && fabsf(a->level - b->level) < APART &&
           a->blur + b->blur <= SAME_SCALE && a->scale == b->scale;
}

static void take_out(expansion *u, unsigned i)
{
    memmove(u->parts + i, u->parts + i + 1, (--u->count - i) * sizeof *u->parts);
}

/* Returns the error of a constant that has cancelled, or 0. */
static long double include(expansion *u, monomial part)
{
    if (part.level == -INFINITY)
        return 0;
    for (unsigned i = 0; i < u->count && u->room > 1; i++)
        if (are_alike(&u->parts[i], &part)) {
            ball sum = filon_ball_combine(ADD, u->parts[i].factor, part.factor);
            part.blur += u->parts[i].blur;
            part = filon_monomial_like(&part, sum, part.order);
            take_out(u, i);
            if (ball_size(&sum) <= sum.error)
                return part.order == 0 && is_zero(part.scale) ? sum.error : 0;
            break;
        }
    if (u->count > 0 && u->count == u->room) { /* the two smallest become one */
        monomial last = u->parts[--u->count];
        if (u->count > 0 && is_larger(&part, &u->parts[u->count - 1]))
            u->parts[u->count - 1] = joined(&u->parts[u->count - 1], &last);
        else
            part = joined(&last, &part);
    }
    unsigned i = u->count++;
    for (; i > 0 && is_larger(&part, &u->parts[i - 1]); i--)
        u->parts[i] = u->parts[i - 1];
    u->parts[i] = part;
    return 0;
}

void filon_expansion_include(expansion *u, monomial part)
{
    (void)include(u, part);
}

/* Whether a part is below `noise` at every offset at which it outweighs one of a higher order, up
 * to `highest`. */
static bool is_drowned(const expansion *u, const monomial *a, long double noise, float highest)
{
    for (const monomial *b = u->parts; b < u->parts + u->count; b++) {
        double share = a->order / b->main_order;
        if (a->order >= 0 && b->main_order > a->order && b->main_order <= highest &&
            filon_monomial_level(a) <= (1 - share) * logl(noise) + share * filon_monomial_level(b))
            return true;
    }
    return false;
}

/* Where rounded constants cancel, the origin is a root only to within their noise. A double root is
 * then still known to a double, and the first order that is left of it goes too. A higher one is
 * not, and gets no value; nor does anything without the room to tell. */
static void settle_root(expansion *u, long double noise)
{
    for (unsigned i = u->count; i-- > 0;)
        if (is_drowned(u, &u->parts[i], noise, 2))
            take_out(u, i);
    const monomial *lowest = u->parts;
    for (const monomial *a = u->parts; a < u->parts + u->count; a++)
        lowest = a->order < lowest->order ? a : lowest;
    if (u->count > 0 &&
        (u->room < MOST_PARTS || isnan(lowest->order) || is_drowned(u, lowest, noise, INFINITY)))
        u->parts[0] = filon_monomial_like(u->parts, (ball){0, 0, INFINITY}, NAN);
}

monomial filon_expansion_total(const expansion *u)
{
    monomial sum = u->count ? u->parts[0] : (monomial){.level = -INFINITY};
    for (unsigned i = 1; i < u->count; i++)
        sum = joined(&sum, &u->parts[i]);
    return sum;
}

expansion filon_expansion_sum(expansion u, const expansion *v, int sign)
{
    long double noise = 0;
    for (unsigned i = 0; i < v->count; i++) {
        monomial part = v->parts[i];
        if (sign < 0)
            part.factor = (ball){-part.factor.re, -part.factor.im, part.factor.error};
        noise += include(&u, part);
    }
    if (noise > 0)
        settle_root(&u, 1e4 * noise);
    return u;
}

expansion filon_expansion_times(const expansion *u, monomial factor)
{
    expansion v = expansion_of(u->room, factor);
    return filon_expansion_product(u, &v);
}

/* Large products first, so that those which cancel have done so before room runs out. */
expansion filon_expansion_product(const expansion *u, const expansion *v)
{
    expansion y = expansion_of(u->room, (monomial){.level = -INFINITY});
    if ((u->count == 0 && v->count > 0 && !isfinite(v->parts[0].level)) ||
        (v->count == 0 && u->count > 0 && !isfinite(u->parts[0].level)))
        return expansion_of(u->room, filon_monomial((ball){NAN, 0, NAN}, 0, 0, NAN));
    for (unsigned rank = 0; rank + 1 < u->count + v->count; rank++)
        for (unsigned i = 0; i <= rank && i < u->count; i++)
            if (rank - i < v->count)
                filon_expansion_include(&y,
                                        filon_monomial_product(&u->parts[i], &v->parts[rank - i]));
    return y;
}

static monomial ratio_at(term_ratio r, unsigned n)
{
    const wide constants[] = {r.a, r.b, r.c, r.d};
    wide ratio = 1;
    for (int i = 0; i < 4; i++)
        if (!isnan(wide_size(constants[i])))
            ratio = i < 2 ? ratio * (constants[i] + n) : ratio / (constants[i] + n);
    return filon_monomial((ball){ratio, 0, 4 * WIDE_EPSILON * wide_size(ratio)}, 0, 0, 0);
}

/* What follows the last term is taken to be smaller than it. */
expansion filon_expansion_series(const expansion *z, term_ratio ratio)
{
    enum { MOST_TERMS = 12 };
    expansion term = expansion_of(z->room, filon_monomial((ball){1, 0, 0}, 0, 0, 0)), sum = term;
    for (unsigned n = 0; term.count > 0; n++) {
        term = filon_expansion_times(&term, ratio_at(ratio, n));
        term.room = n + 3 < z->room ? z->room - n : z->room < 2 ? 1 : 2;
        term = filon_expansion_product(&term, z);
        bool is_faint = term.count > 0 && filon_monomial_level(term.parts) < -2 * APART;
        if (term.count > 0 && (n == MOST_TERMS || (is_faint && n + 2 >= z->room))) {
            const monomial *most = term.parts;
            ball rest = {0, 0, 2 * term.count * expl(most->level)};
            filon_expansion_include(&sum, filon_monomial_like(most, rest, NAN));
            break;
        }
        sum = filon_expansion_sum(sum, &term, 1);
    }
    return sum;
}
