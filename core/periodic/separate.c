/* Each node is separated from the sums of its operands. An operation that keeps no such form makes
 * one product that drifts. */
#include "separate.h"

#include <stdlib.h>

enum { LARGEST_POWER = 6 }; /* of a sum that is multiplied out */
enum { HIGHEST_OVERTONE = 4096 };
enum { DEEPEST_SUM = 10 }; /* that is searched for t */

typedef struct {
    program *program;
    node_id t, rate, core; /* the phase is rate times core */
    int parts;             /* of the fastest wave's frequency, that make the common one */
    int finer;             /* above 1 if a wave has called for this many times as many */
    bool with_overtones, has_overtone;
} separator;

static bool is_fixed(const separator *s, node_id id)
{
    return s->program->nodes[id].shape == FIXED;
}

static node_id operate(separator *s, opcode code, node_id a, node_id b)
{
    return filon_program_add(s->program, code, a, b);
}

static node_id joined(separator *s, const products *u)
{
    node_id sum = NODE_ZERO;
    for (const product *t = u->of; t < u->of + u->count; t++)
        sum = operate(s, ADD, sum, operate(s, MULTIPLY, t->slow, t->periodic));
    return sum;
}

static bool is_slow(const separator *s, const products *u)
{
    size_t i = 0;
    while (i < u->count && is_fixed(s, u->of[i].periodic))
        i++;
    return i == u->count;
}

static bool is_periodic(const products *u)
{
    return u->count == 0 || (u->count == 1 && u->of->slow == NODE_ONE && !u->of->drifts);
}

/* The two parts of a Hankel function have periodic factors that differ only by a constant. */
static bool share_factor(separator *s, const products *u, product *one)
{
    *one = (product){NODE_ZERO, NODE_ONE, false};
    for (const product *t = u->of; t < u->of + u->count; t++) {
        node_id ratio = NODE_ONE;
        bool shared =
            !t->drifts && filon_find_ratio(s->program, t->periodic, one->periodic, s->t, &ratio);
        if (!shared && (t->drifts || one->slow != NODE_ZERO))
            return false;
        one->periodic = shared ? one->periodic : t->periodic;
        add_product(s->program, &one->slow, t->slow, shared ? ratio : NODE_ONE);
    }
    return true;
}

static product as_one(separator *s, const products *u)
{
    product one = u->of[0];
    if (u->count == 1 || (!is_slow(s, u) && share_factor(s, u, &one)))
        return one;
    return is_slow(s, u) ? (product){joined(s, u), NODE_ONE, false}
                         : (product){NODE_ONE, joined(s, u), true};
}

/* Adds a product to one that shares a factor with it, if there is one. */
static void append(separator *s, products *u, product t)
{
    if (is_fixed(s, t.slow))
        t = (product){NODE_ONE, operate(s, MULTIPLY, t.slow, t.periodic), t.drifts};
    else if (is_fixed(s, t.periodic))
        t = (product){operate(s, MULTIPLY, t.slow, t.periodic), NODE_ONE, false};
    if (is_fixed(s, t.periodic) && is_number(&s->program->nodes[t.periodic], 0))
        return;
    for (product *own = u->of; own < u->of + u->count; own++) {
        if (own->periodic == t.periodic)
            t.slow = filon_sum_of(s->program, own->slow, t.slow);
        else if (own->slow == t.slow && own->drifts == t.drifts)
            t.periodic = operate(s, ADD, own->periodic, t.periodic);
        else
            continue;
        *own = u->of[--u->count];
        append(s, u, t);
        return;
    }
    if (u->count == MAX_PRODUCTS)
        *u = (products){1, {as_one(s, u)}};
    u->of[u->count++] = t;
}

static products only(separator *s, product t)
{
    products u = {0};
    append(s, &u, t);
    return u;
}

static void append_product(separator *s, products *out, const products *u, opcode code, product by)
{
    for (const product *t = u->of; t < u->of + u->count; t++)
        append(s, out,
               (product){operate(s, code, t->slow, by.slow),
                         operate(s, code, t->periodic, by.periodic), t->drifts || by.drifts});
}

static products multiplied(separator *s, const products *u, const products *v)
{
    products out = {0};
    for (size_t i = 0; i < v->count; i++)
        append_product(s, &out, u, MULTIPLY, v->of[i]);
    return out;
}

/* Appends each product with a text for each of its factors, in that factor u and in v. */
static void append_mapped(separator *s, products *out, const products *u, const char *slow,
                          const char *periodic, node_id v)
{
    for (const product *t = u->of; t < u->of + u->count; t++)
        append(s, out,
               (product){written(s->program, slow, t->slow, v),
                         written(s->program, periodic, t->periodic, v), t->drifts});
}

/* `result` was made from these operands by an operation that separates nothing. */
static products opaque(separator *s, node_id result, const products *operands, size_t count)
{
    bool slow = true, periodic = true;
    for (size_t i = 0; i < count; i++) {
        slow &= is_slow(s, &operands[i]);
        periodic &= is_periodic(&operands[i]);
    }
    return only(s,
                slow ? (product){result, NODE_ONE, false} : (product){NODE_ONE, result, !periodic});
}

static products redone(separator *s, node_id id, const products *u)
{
    node_id a = joined(s, &u[0]), b = joined(s, &u[1]), c = joined(s, &u[2]);
    return opaque(s, filon_redo(s->program, id, a, b, c), u, 3);
}

/* Takes the product that has no periodic factor out of a sum. Returns it, or NODE_ZERO. */
static node_id take_slow(products *u)
{
    for (product *t = u->of; t < u->of + u->count; t++)
        if (t->periodic == NODE_ONE && t->slow != NODE_ONE) {
            node_id slow = t->slow;
            *t = u->of[--u->count];
            return slow;
        }
    return NODE_ZERO;
}

/* f(s + r) is the sum of first(s) second(r), over one or two pairs. v is the base of a power. */
static const struct {
    operation operation;
    const char *texts[4];
} ADDITION[] = {
    {OP_SIN, {"sin(u)", "cos(u)", "cos(u)", "sin(u)"}},
    {OP_COS, {"cos(u)", "cos(u)", "-sin(u)", "sin(u)"}},
    {OP_SINPI, {"sinpi(u)", "cospi(u)", "cospi(u)", "sinpi(u)"}},
    {OP_COSPI, {"cospi(u)", "cospi(u)", "-sinpi(u)", "sinpi(u)"}},
    {OP_EXP, {"exp(u)", "exp(u)"}},
    {OP_POWER, {"v^u", "v^u"}},
};

/* Parts of an exponential that drift could overflow where the whole does not. */
static bool by_addition(separator *s, operation op, products rest, node_id base, products *out)
{
    node_id slow = take_slow(&rest);
    for (size_t i = 0; i < sizeof ADDITION / sizeof *ADDITION && slow; i++) {
        const char *const *texts = ADDITION[i].texts;
        if (ADDITION[i].operation != op || is_slow(s, &rest) || !(texts[2] || is_periodic(&rest)))
            continue;
        for (int j = 0; j < 4 && texts[j]; j += 2)
            append(s, out,
                   (product){written(s->program, texts[j], slow, base),
                             written(s->program, texts[j + 1], joined(s, &rest), base),
                             !is_periodic(&rest)});
        return true;
    }
    return false;
}

/* The whole multiple of the phase that `rate` times its core is, or 0. */
static int multiple_of(separator *s, node_id rate, bool buried)
{
    ball ratio = s->program->nodes[operate(s, DIVIDE, rate, s->rate)].value;
    for (int q = 1; q == 1 || (buried && q * s->parts <= LARGEST_MULTIPLE); q++) {
        wide times = q * ratio.re, whole = WIDE(round)(times);
        if (!(wide_size(whole) <= (q == 1 ? HIGHEST_OVERTONE : LARGEST_MULTIPLE)) ||
            wide_size(times - whole) > 2 * q * ratio.error)
            continue;
        if (wide_size(whole) > LARGEST_MULTIPLE && !s->with_overtones) {
            s->has_overtone = true;
            return 0;
        }
        s->finer = q > s->finer ? q : s->finer;
        return (int)whole;
    }
    return 0;
}

/* Takes the multiple of t out of a sum, and adds it to *pace. In floor(floor(x)/3) the multiples
 * cancel, and their rounding would make the outer step uncertain everywhere. */
static node_id without_t(separator *s, node_id id, node_id *pace, int depth)
{
    const node n = s->program->nodes[id];
    if (id == s->t) {
        *pace = NODE_ONE;
        return NODE_ZERO;
    }
    *pace = NODE_ZERO;
    if (n.shape != CURVED || n.code > DIVIDE || depth == 0)
        return id;
    bool scales = n.code >= MULTIPLY, swap = n.code == MULTIPLY && is_fixed(s, n.a);
    node_id a = swap ? n.b : n.a, b = swap ? n.a : n.b, of_a, of_b = b;
    if (scales && !is_fixed(s, b))
        return id;
    a = without_t(s, a, &of_a, depth - 1);
    b = scales ? b : without_t(s, b, &of_b, depth - 1);
    *pace = operate(s, n.code, of_a, of_b);
    return scales && a == NODE_ZERO ? a : operate(s, n.code, a, b);
}

/* If node `id` is periodic in an argument that holds a multiple of the phase, puts t in its place.
 * *climb gets what floor(u) loses by that. */
static void bring_in_t(separator *s, node_id id, bool buried, products *argument, products *climb)
{
    program *p = s->program;
    products rest = *argument;
    node_id radians = filon_radians_of(p, id);
    affine line = filon_affine_of(p, radians ? take_slow(&rest) : NODE_ZERO);
    if (line.core != s->core)
        return;
    int times = multiple_of(s, operate(s, MULTIPLY, line.scale, radians), buried);
    if (times == 0)
        return;
    node_id pace = operate(s, DIVIDE, program_number(p, times), radians);
    node_id in_t = operate(s, MULTIPLY, pace, s->t);
    append(s, &rest, (product){NODE_ONE, operate(s, ADD, line.shift, in_t), false});
    if (rest.count == 1 && is_periodic(&rest)) {
        node_id steps = without_t(s, rest.of->periodic, &pace, DEEPEST_SUM);
        rest.of->periodic = may_be_zero(&p->nodes[pace]) ? steps : rest.of->periodic;
    }
    *argument = rest;
    if (is_call_of(&p->nodes[id], OP_FLOOR)) {
        append(s, climb, (product){operate(s, MULTIPLY, line.scale, line.core), NODE_ONE, false});
        append(s, climb, (product){NODE_ONE, operate(s, NEGATE, in_t, 0), false});
    }
}

static bool is_never_negative(const separator *s, node_id id)
{
    const node *n = &s->program->nodes[id];
    return !n->is_complex && (id == NODE_ONE || is_call_of(n, OP_ABS) || is_call_of(n, OP_EXP) ||
                              (n->code == MULTIPLY && n->a == n->b));
}

/* Whether the operation may be done on each factor of a product. */
static bool is_multiplicative(const separator *s, const node *n, product t)
{
    bool whole = n->code == POWER && is_whole(&s->program->nodes[n->b]);
    bool is_root = is_call_of(n, OP_SQRT) || (n->code == POWER && is_fixed(s, n->b));
    return whole || is_call_of(n, OP_ABS) || is_call_of(n, OP_SIGN) ||
           (is_root && (is_never_negative(s, t.periodic) || is_never_negative(s, t.slow)));
}

static products of_function(separator *s, node_id id, const products *u)
{
    program *p = s->program;
    const node n = p->nodes[id];
    products out = {0};
    wide power = n.code == POWER && is_whole(&p->nodes[n.b]) ? p->nodes[n.b].value.re : 0;
    if (n.code == POWER && is_fixed(s, n.a))
        return by_addition(s, OP_POWER, u[1], n.a, &out) ? out : redone(s, id, u);
    bool may_factor = n.code == POWER || is_call_of(&n, OP_ABS) || is_call_of(&n, OP_SQRT);
    product t = may_factor ? as_one(s, u) : u->of[0];
    if ((may_factor || u->count == 1) && t.slow != NODE_ONE && !is_slow(s, u) &&
        is_multiplicative(s, &n, t))
        return only(s, (product){filon_redo(p, id, t.slow, n.b, 0),
                                 filon_redo(p, id, t.periodic, n.b, 0), t.drifts});
    if (power >= 1 && power <= LARGEST_POWER && u->count > 1) {
        out = *u;
        for (int i = 1; i < (int)power; i++)
            out = multiplied(s, &out, u);
    } else if (is_call_of(&n, OP_CONJ)) {
        append_mapped(s, &out, u, "conj(u)", "conj(u)", 0);
    } else if (is_call_of(&n, OP_REAL) || is_call_of(&n, OP_IMAG)) {
        bool real = is_call_of(&n, OP_REAL);
        append_mapped(s, &out, u, "_re(u)", real ? "_re(u)" : "_im(u)", 0);
        append_mapped(s, &out, u, "_im(u)", real ? "-_im(u)" : "_re(u)", 0);
    } else if (n.code != CALL || !by_addition(s, n.function->operation, *u, 0, &out)) {
        out = redone(s, id, u);
    }
    return out;
}

static products of_choice(separator *s, node_id id, const products *u)
{
    bool slow = is_slow(s, u);
    if (!slow && !is_periodic(u))
        return redone(s, id, u);
    products out = {0};
    for (int i = 1; i <= 2; i++) {
        const char *text = i == 1 ? "_where(v,u,0)" : "_where(v,0,u)";
        append_mapped(s, &out, &u[i], slow ? text : "u", slow ? "u" : text, joined(s, u));
    }
    return out;
}

static products of_node(separator *s, node_id id, bool buried, products *u)
{
    opcode code = s->program->nodes[id].code;
    products out = {0};
    bring_in_t(s, id, buried, u, &out);
    if (is_slow(s, &u[0]) && is_slow(s, &u[1]) && is_slow(s, &u[2]))
        return redone(s, id, u);
    if (code == WHERE)
        return of_choice(s, id, u);
    if (code == MULTIPLY)
        return multiplied(s, &u[0], &u[1]);
    if (code == DIVIDE) {
        product one;
        if (u->count > 1 && share_factor(s, u, &one))
            *u = only(s, one);
        append_product(s, &out, u, DIVIDE, as_one(s, &u[1]));
        return out;
    }
    products last = code >= POWER ? of_function(s, id, u) : u[code != NEGATE];
    out = code == ADD || code == SUBTRACT ? u[0] : out;
    bool negated = code == NEGATE || code == SUBTRACT;
    node_id sign = negated ? program_number(s->program, -1) : NODE_ONE;
    append_product(s, &out, &last, MULTIPLY, (product){NODE_ONE, sign, false});
    return out;
}

static void separate_all(separator *s, node_id root, const bool *buried, products *sums)
{
    bool *needed = (bool *)(sums + root + 1);
    needed[root] = true;
    filon_program_trace(s->program, root, needed);
    for (node_id id = NODE_ONE; id <= root && s->finer == 1; id++) {
        const node *n = &s->program->nodes[id];
        if (needed[id] && n->shape == CURVED)
            sums[id] = of_node(s, id, buried[id], (products[]){sums[n->a], sums[n->b], sums[n->c]});
        else if (needed[id])
            sums[id] = only(s, (product){id, NODE_ONE, false});
    }
}

filon_status filon_separate(program *p, const periodic_form *form, bool with_overtones,
                            separation *out)
{
    node_id t = filon_program_add(p, POWER, NODE_X, filon_program_input(p, UINT32_MAX, 0.5));
    separator s = {p,          t,          .core = form->angle.core,
                   .parts = 1, .finer = 1, .with_overtones = with_overtones};
    products *sums = calloc(form->root + 1, sizeof *sums + sizeof(bool));
    bool *buried = sums ? filon_find_buried(p, form->root) : NULL;
    if (!buried) {
        free(sums);
        return FILON_NO_MEMORY;
    }
    do {
        s.parts *= s.finer;
        s.finer = 1;
        s.rate = operate(&s, DIVIDE, form->angle.scale, program_number(p, s.parts));
        separate_all(&s, form->root, buried, sums);
    } while (s.finer > 1);
    *out = (separation){operate(&s, MULTIPLY, s.rate, s.core), t, sums[form->root], s.has_overtone};
    free(sums);
    free(buried);
    return p->failure;
}
