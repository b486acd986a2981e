/* Arithmetic on sums of waves. The amplitudes become new nodes of the program. */
#include "terms.h"

#include "base/room.h"

/* The most terms on the way to a result, the largest power of a sum that is multiplied out, and the
 * most nodes that one phase is taken apart into. */
enum { MOST_STORED = 8192, LARGEST_POWER = 32, PHASE_STEPS = 200 };

static bool has_same_phase(const term_store *s, const wave_term *t, const wave_term *u)
{
    if (fabs((double)(t->rate - u->rate)) > t->rate_error + u->rate_error)
        return false;
    for (size_t i = 0; i < s->atom_count; i++)
        if (fabs((double)(t->of_atom[i] - u->of_atom[i])) > s->blur * fabs((double)t->of_atom[i]))
            return false;
    return true;
}

static term_list new_list(const term_store *s)
{
    return (term_list){(uint32_t)s->count, 0};
}

/* Adds a term to the newest list, into one of the same phase if there is one. */
static void append(term_store *s, term_list *list, wave_term t)
{
    if (fabs((double)t.rate) <= t.rate_error) {
        t.rate = 0;
        t.rate_error = 0;
    }
    for (size_t i = 0; i < list->count; i++) {
        wave_term *u = &s->terms[list->first + i];
        if (has_same_phase(s, &t, u)) {
            u->amplitude = filon_program_add(s->program, ADD, u->amplitude, t.amplitude);
            return;
        }
    }
    s->failed |= list->count == MAX_TERMS || s->count == MOST_STORED;
    wave_term *grown = s->failed ? NULL : with_room(s->terms, s->count, &s->room, sizeof t);
    if (!grown && !s->failed)
        s->program->failure = FILON_NO_MEMORY;
    s->failed = !grown;
    if (grown) {
        s->terms = grown;
        s->terms[s->count++] = t;
        list->count++;
    }
}

static size_t length_of(term_list list)
{
    return list.count ? list.count : 1;
}

static wave_term term_at(const term_store *s, term_list list, size_t i, node_id own)
{
    return list.count ? s->terms[list.first + i] : (wave_term){.amplitude = own};
}

/* t, with `times` the phase of u added to its own. */
static wave_term shifted(const term_store *s, wave_term t, const wave_term *u, wide times)
{
    wide step = times * u->rate;
    t.rate += step;
    t.rate_error += fabs((double)times) * u->rate_error;
    t.rate_error += (double)WIDE_EPSILON * (fabs((double)t.rate) + fabs((double)step));
    for (size_t i = 0; i < s->atom_count; i++) {
        wide sum = t.of_atom[i] + times * u->of_atom[i];
        t.of_atom[i] = fabs((double)sum) <= s->blur * fabs((double)t.of_atom[i]) ? 0 : sum;
    }
    return t;
}

/* ---- A phase, taken apart ---- */

typedef struct {
    wave_term term;
    ball constant;
    int steps;
} phase_parts;

static void add_atom(term_store *s, phase_parts *parts, node_id id, ball times)
{
    size_t i = 0;
    while (i < s->atom_count && s->atoms[i] != id)
        i++;
    s->failed |= i == MAX_ATOMS;
    if (s->failed)
        return;
    s->atoms[i] = id;
    s->atom_count += i == s->atom_count;
    parts->term.of_atom[i] += times.re;
    s->blur = fmax(s->blur, (double)(8 * WIDE_EPSILON + 2 * times.error / ball_size(&times)));
}

static ball operate(opcode code, ball a, ball b)
{
    return filon_ball_apply(&(node){.code = code}, &a, &b, &b);
}

static void add_phase(term_store *s, phase_parts *parts, node_id id, ball times)
{
    const node *n = &s->program->nodes[id], *a = &s->program->nodes[n->a];
    const node *b = &s->program->nodes[n->b];
    bool scaled = (n->code == MULTIPLY || n->code == DIVIDE) && b->shape == FIXED;
    if (n->shape != CURVED) {
        ball rate = operate(MULTIPLY, times, n->shape == LINEAR ? n->slope : (ball){0});
        rate = operate(ADD, rate, (ball){parts->term.rate, 0, parts->term.rate_error});
        parts->term.rate = rate.re;
        parts->term.rate_error = (double)rate.error;
        parts->constant = operate(ADD, parts->constant, operate(MULTIPLY, times, n->value));
    } else if (--parts->steps < 0 ||
               (n->code > SUBTRACT && !scaled && !(n->code == MULTIPLY && a->shape == FIXED))) {
        add_atom(s, parts, id, times);
    } else if (scaled) {
        add_phase(s, parts, n->a, operate(n->code, times, b->value));
    } else if (n->code == MULTIPLY) {
        add_phase(s, parts, n->b, operate(MULTIPLY, times, a->value));
    } else {
        ball opposite = {-times.re, 0, times.error};
        add_phase(s, parts, n->a, n->code == NEGATE ? opposite : times);
        add_phase(s, parts, n->b, n->code == SUBTRACT ? opposite : times);
    }
}

static term_list unit_wave(term_store *s, node_id phase)
{
    phase_parts parts = {.term.amplitude = NODE_ONE, .steps = PHASE_STEPS};
    add_phase(s, &parts, phase, (ball){1, 0, 0});
    if (parts.constant.re != 0) {
        wide_complex turn = filon_wide_exp((wide_complex){0, parts.constant.re});
        ball factor = {turn.re, turn.im, 2 * (parts.constant.error + WIDE_EPSILON)};
        parts.term.amplitude = filon_program_constant(s->program, factor, true);
    }
    term_list list = new_list(s);
    append(s, &list, parts.term);
    return list;
}

/* ---- Operations ---- */

/* Appends the terms of a node, each with `text` applied to its amplitude u, and its phase times
 * `sign`. v is for the text. */
static void append_mapped(term_store *s, term_list *out, term_list list, node_id own,
                          const char *text, node_id v, wide sign)
{
    for (size_t i = 0; i < length_of(list); i++) {
        wave_term t = term_at(s, list, i, own);
        node_id amplitude =
            text ? filon_program_expand(s->program, text, t.amplitude, v, 0) : t.amplitude;
        append(s, out, shifted(s, (wave_term){.amplitude = amplitude}, &t, sign));
    }
}

static term_list multiplied(term_store *s, opcode code, term_list a, node_id own_a, term_list b,
                            node_id own_b)
{
    term_list out = new_list(s);
    for (size_t i = 0; i < length_of(a) && !s->failed; i++)
        for (size_t j = 0; j < length_of(b); j++) {
            wave_term t = term_at(s, a, i, own_a), u = term_at(s, b, j, own_b);
            t.amplitude = filon_program_add(s->program, code, t.amplitude, u.amplitude);
            append(s, &out, shifted(s, t, &u, code == DIVIDE ? -1 : 1));
        }
    return out;
}

static term_list raised(term_store *s, term_list base, const node *n)
{
    wide power = s->program->nodes[n->b].value.re;
    term_list out = new_list(s);
    if (base.count == 1) {
        append_mapped(s, &out, base, n->a, "u^v", n->b, power);
    } else if (power >= 1 && power <= LARGEST_POWER) {
        out = base;
        for (int i = 1; i < (int)power; i++)
            out = multiplied(s, MULTIPLY, out, n->a, base, n->a);
    }
    return out;
}

bool filon_keeps_waves(const program *p, const node *n)
{
    if (n->code == CALL)
        return is_named(n, "real") || is_named(n, "imag") || is_named(n, "conj");
    return n->code == POWER ? is_whole(&p->nodes[n->b]) : n->code >= NEGATE;
}

term_list filon_terms_combine(term_store *s, node_id id, term_list a, term_list b, term_list c)
{
    const node n = s->program->nodes[id];
    term_list out = new_list(s);
    bool has_wave = n.code == WHERE ? b.count || c.count : a.count || b.count;
    if (!has_wave || s->failed || !filon_keeps_waves(s->program, &n))
        return out;
    if (n.code == MULTIPLY || n.code == DIVIDE)
        return n.code == DIVIDE && b.count > 1 ? out : multiplied(s, n.code, a, n.a, b, n.b);
    if (n.code == POWER)
        return raised(s, a, &n);

    if (n.code == WHERE) {
        append_mapped(s, &out, b, n.b, "_where(v,u,0)", n.a, 1);
        append_mapped(s, &out, c, n.c, "_where(v,0,u)", n.a, 1);
    } else if (n.code != CALL) {
        append_mapped(s, &out, a, n.a, n.code == NEGATE ? "-u" : NULL, 0, 1);
        if (n.code != NEGATE)
            append_mapped(s, &out, b, n.b, n.code == SUBTRACT ? "-u" : NULL, 0, 1);
    } else if (is_named(&n, "conj")) {
        append_mapped(s, &out, a, n.a, "conj(u)", 0, -1);
    } else {
        bool real = is_named(&n, "real");
        append_mapped(s, &out, a, n.a, real ? "u*0.5" : "u*-0.5i", 0, 1);
        append_mapped(s, &out, a, n.a, real ? "conj(u)*0.5" : "conj(u)*0.5i", 0, -1);
    }
    return out;
}

term_list filon_terms_of(term_store *s, node_id id)
{
    const node n = s->program->nodes[id];
    if (!n.has_unit_wave || s->failed)
        return new_list(s);
    if (n.code == CALL && (n.function->traits & UNIT_WAVE))
        return unit_wave(s, n.a);
    term_list a = filon_terms_of(s, n.a), b = filon_terms_of(s, n.b);
    return filon_terms_combine(s, id, a, b, new_list(s));
}
