/* Sums, products and quotients are followed down to exp, sin and cos. Any other node, and any that
 * would give too many terms, stays whole and is sampled. */
#include "factors.h"

#include <string.h>

/* Fewer radians than this are cheaper to sample. */
static const double FAST = 64;
enum { MOST_VISITS = 2000 };

typedef struct {
    on_pieces *pieces;
    program *program;
    int visits;
} splitter;

static bool is_constant(const program *p, node_id id)
{
    return p->nodes[id].shape == FIXED && !p->nodes[id].has_input;
}

/* slope times the variable, plus a rest in which the variable may still be. */
typedef struct {
    node_id slope, rest;
} linear_part;

static node_id scaled(program *p, opcode code, node_id id, node_id by)
{
    return id == NODE_ZERO ? id : filon_program_add(p, code, id, by);
}

static linear_part linear_part_of(splitter *s, node_id id, node_id variable)
{
    program *p = s->program;
    node n = p->nodes[id];
    if (id == variable)
        return (linear_part){NODE_ONE, NODE_ZERO};
    if (n.code == MULTIPLY && is_constant(p, n.a))
        n = (node){MULTIPLY, .a = n.b, .b = n.a, .has_input = n.has_input};
    bool scales = (n.code == MULTIPLY || n.code == DIVIDE) && is_constant(p, n.b);
    if (!n.has_input || ++s->visits > MOST_VISITS ||
        !(scales || n.code == NEGATE || n.code == ADD || n.code == SUBTRACT))
        return (linear_part){NODE_ZERO, id};
    linear_part a = linear_part_of(s, n.a, variable);
    if (scales)
        return (linear_part){scaled(p, n.code, a.slope, n.b), scaled(p, n.code, a.rest, n.b)};
    linear_part b = linear_part_of(s, n.b, variable);
    return (linear_part){filon_program_add(p, n.code, a.slope, b.slope),
                         filon_program_add(p, n.code, a.rest, b.rest)};
}

/* 1 where the limits are not constants, and infinite for an unbounded range. */
static double width_of(const splitter *s, size_t level)
{
    const real_limit *l = s->pieces->limits[level];
    if (l[0].is_infinite || l[1].is_infinite)
        return INFINITY;
    if (!is_constant(s->program, l[0].node) || !is_constant(s->program, l[1].node))
        return 1;
    return fabs(
        (double)(s->program->nodes[l[1].node].value.re - s->program->nodes[l[0].node].value.re));
}

/* Takes the fast linear phases out of an exponent. What a double cannot hold of a slope stays in
 * it. */
static outer_wave from_exponent(splitter *s, node_id exponent)
{
    program *p = s->program;
    outer_wave wave = {.amplitude = exponent};
    for (size_t level = 0; level + 1 < s->pieces->variables; level++) {
        node_id variable = s->pieces->nodes[level];
        linear_part part = linear_part_of(s, wave.amplitude, variable);
        double k = (double)p->nodes[part.slope].value.im;
        if (!(fabs(k) * width_of(s, level) > FAST && fabs(k) < FILON_MAX_PHASE))
            continue;
        node_id left = filon_program_add(p, SUBTRACT, part.slope,
                                         filon_program_constant(p, (ball){.im = k}, true));
        wave.k[level] = k;
        wave.amplitude = is_number(&p->nodes[left], 0)
                             ? part.rest
                             : filon_program_add(p, ADD, part.rest,
                                                 filon_program_add(p, MULTIPLY, left, variable));
    }
    wave.amplitude = filon_program_expand(p, "exp(u)", wave.amplitude, 0, 0);
    return wave;
}

static bool has_wave(const outer_wave *term)
{
    bool found = false;
    for (size_t level = 0; level < FILON_MAX_VARIABLES; level++)
        found |= term->k[level] != 0;
    return found;
}

static bool is_plain(const outer_waves *sum)
{
    return sum->count == 1 && !has_wave(sum->terms);
}

static bool add_term(program *p, outer_waves *sum, outer_wave term)
{
    for (outer_wave *known = sum->terms; known < sum->terms + sum->count; known++) {
        bool is_same = true;
        for (size_t level = 0; level < FILON_MAX_VARIABLES; level++)
            is_same &= known->k[level] == term.k[level];
        if (is_same) {
            known->amplitude = filon_program_add(p, ADD, known->amplitude, term.amplitude);
            return true;
        }
    }
    if (sum->count == MOST_OUTER_WAVES)
        return false;
    sum->terms[sum->count++] = term;
    return true;
}

static bool split_call(splitter *s, const node *n, outer_waves *y)
{
    program *p = s->program;
    operation op = n->function->operation;
    if (op == OP_EXP)
        return add_term(p, y, from_exponent(s, n->a));
    for (int sign = 0; sign < 2 && (op == OP_SIN || op == OP_COS); sign++) {
        outer_wave term =
            from_exponent(s, filon_program_expand(p, sign ? "-1i*u" : "1i*u", n->a, 0, 0));
        term.amplitude = filon_program_expand(p,
                                              op == OP_COS ? "u/2"
                                              : sign       ? "u*0.5i"
                                                           : "u*-0.5i",
                                              term.amplitude, 0, 0);
        add_term(p, y, term);
    }
    return y->count > 0;
}

/* A sum of frequencies that is no double goes back into the amplitude as far as it is rounded. */
static outer_wave product_of(splitter *s, opcode code, outer_wave a, const outer_wave *b)
{
    program *p = s->program;
    a.amplitude = filon_program_add(p, code, a.amplitude, b->amplitude);
    for (size_t level = 0; level + 1 < s->pieces->variables; level++) {
        twofold_real k = twofold_exact_sum(a.k[level], code == DIVIDE ? -b->k[level] : b->k[level]);
        a.k[level] = k.hi;
        if (k.lo != 0)
            a.amplitude = filon_program_expand(p, "u*exp(1i*v*w)", a.amplitude,
                                               program_number(p, k.lo), s->pieces->nodes[level]);
    }
    return a;
}

static bool combine(splitter *s, opcode code, const outer_waves *a, const outer_waves *b,
                    outer_waves *y)
{
    program *p = s->program;
    bool fits = code != DIVIDE || b->count == 1;
    if (code == MULTIPLY || code == DIVIDE) {
        for (size_t i = 0; i < a->count * b->count && fits; i++)
            fits = add_term(p, y,
                            product_of(s, code, a->terms[i / b->count], &b->terms[i % b->count]));
        return fits;
    }
    for (size_t i = 0; i < a->count + (code == NEGATE ? 0 : b->count) && fits; i++) {
        outer_wave term = i < a->count ? a->terms[i] : b->terms[i - a->count];
        if (code == NEGATE || (code == SUBTRACT && i >= a->count))
            term.amplitude = filon_program_add(p, NEGATE, term.amplitude, NODE_ZERO);
        fits = add_term(p, y, term);
    }
    return fits;
}

static void split(splitter *s, node_id id, int depth, outer_waves *y)
{
    const node n = s->program->nodes[id];
    bool fits = false;
    y->count = 0;
    if (n.has_input && ++s->visits <= MOST_VISITS && depth < FILON_MAX_NESTING) {
        if (n.code == CALL) {
            fits = split_call(s, &n, y);
        } else if (n.code >= NEGATE && n.code <= DIVIDE) {
            outer_waves a, b;
            split(s, n.a, depth + 1, &a);
            split(s, n.b, depth + 1, &b);
            fits = !(is_plain(&a) && is_plain(&b)) && combine(s, n.code, &a, &b, y);
        }
    }
    if (!fits || is_plain(y))
        *y = (outer_waves){{{.amplitude = id}}, 1};
}

bool filon_factor_waves(on_pieces *p, outer_waves *sum)
{
    program *nodes = &p->formula->program;
    split(&(splitter){p, nodes, 0}, p->formula->root, 0, sum);
    return !is_plain(sum) && !nodes->failure;
}

bool filon_window_waves(on_pieces *p, outer_waves *sum)
{
    program *nodes = &p->formula->program;
    size_t level = FILON_MAX_VARIABLES;
    double fastest = 0;
    for (size_t i = 0; i < sum->count * FILON_MAX_VARIABLES; i++) {
        double k = fabs(sum->terms[i / FILON_MAX_VARIABLES].k[i % FILON_MAX_VARIABLES]);
        if (k > 0 && fastest > 0 && level != i % FILON_MAX_VARIABLES)
            return false;
        level = k > 0 ? i % FILON_MAX_VARIABLES : level;
        fastest = fmax(k, fastest);
    }
    if (fastest == 0 || sum->count == MOST_OUTER_WAVES)
        return false;
    node_id fall = filon_program_expand(nodes, "-(u*v/8)^4", p->nodes[level],
                                        program_number(nodes, fastest), 0);
    for (outer_wave *term = sum->terms; term < sum->terms + sum->count; term++)
        term->amplitude = filon_program_expand(nodes, "-expm1(u)*v", fall, term->amplitude, 0);
    sum->terms[sum->count++] = (outer_wave){
        .amplitude = filon_program_expand(nodes, "exp(u)*v", fall, p->formula->root, 0)};
    return !nodes->failure;
}
