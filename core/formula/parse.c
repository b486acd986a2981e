/* Recursive descent, from text to nodes:
 *
 *     expression = both { "||" both }
 *     both       = comparison { "&&" comparison }
 *     comparison = sum [ ("<" | "<=" | ">" | ">=" | "==" | "!=") sum ]
 *     sum        = product { ("+" | "-") product }
 *     product    = signed { ("*" | "/") signed }
 *     signed     = ("+" | "-") signed | operand [ "^" signed ]
 *     operand    = number | name | name "(" expression { "," expression } ")" | "(" expression ")"
 *
 * Every recursion passes through `signed`, which enforces the limit on nesting. The table's texts
 * go through here too, and may use the names that begin with _. */
#include "parse.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MOST_ARGUMENTS = 4 };

typedef struct {
    const char *text;
    size_t length;
    token previous, next; /* of the former, only its place and its symbol */
    int nesting;
    program *out;
    const scope *names;
    const node_id *arguments; /* u, v and w in one of the table's texts; else NULL */
    filon_formula_error *error;
} parser;

static void advance(parser *p)
{
    p->previous.start = p->next.start, p->previous.end = p->next.end,
    p->previous.symbol = p->next.symbol;
    filon_formula_read(p->text, p->length, p->next.end, &p->next);
}

static bool is_symbol(token t, char symbol)
{
    return t.kind == SYMBOL && t.symbol == symbol;
}

static bool accept(parser *p, char symbol)
{
    bool found = p->next.kind == SYMBOL && p->next.symbol == symbol;
    if (found)
        advance(p);
    return found;
}

/* For "%.*s". */
#define SPELLING(p, t) \
    (int)((t).end - (t).start < 32 ? (t).end - (t).start : 32), (p)->text + (t).start

__attribute__((format(printf, 3, 4))) static bool fail(parser *p, size_t at, const char *format,
                                                       ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(p->error->message, sizeof p->error->message, format, arguments);
    va_end(arguments);
    p->error->column = at + 1;
    return false;
}

static bool expected(parser *p, const char *what)
{
    token t = p->next;
    if (t.kind == END)
        return fail(p, t.start, "expected %s, but the formula ends", what);
    if (is_symbol(t, ','))
        return fail(p, t.start, "expected %s, found a comma; decimals take a point", what);
    if (is_symbol(t, '['))
        return fail(p, t.start,
                    "expected %s, found '['; for Mathematica's Sin[x], write sin(x). Here sinc(x) "
                    "is sin(pi x)/(pi x), and log takes no base",
                    what);
    if (t.kind == SYMBOL && (t.symbol < ' ' || t.symbol > '~'))
        return fail(p, t.start,
                    "expected %s, found a character that is not plain ASCII (byte 0x%02X)", what,
                    (unsigned char)t.symbol);
    return fail(p, t.start, "expected %s, found '%.*s'", what, SPELLING(p, t));
}

/* A sum has ended, and what follows it is not `what`. */
static bool expected_operator(parser *p, const char *what)
{
    token before = p->previous, t = p->next;
    if (t.kind == END || (t.kind == SYMBOL && t.symbol != '('))
        return expected(p, what);
    /* In "1e 5" the gap comes one token later. */
    p->error->lacks_operator = t.start > before.end || (t.end < p->length && p->text[t.end] == ' ');
    return fail(p, t.start, "expected an operator before '%.*s'; for a product, write %.*s*%.*s",
                SPELLING(p, t), SPELLING(p, before), SPELLING(p, t));
}

static bool expression(parser *p, node_id *out);

static bool expand(program *out, const char *text, const node_id *arguments, node_id *root)
{
    filon_formula_error unused;
    parser p = {text, strlen(text), .out = out, .arguments = arguments, .error = &unused};
    advance(&p);
    return expression(&p, root);
}

node_id filon_program_expand(program *p, const char *text, node_id u, node_id v, node_id w)
{
    node_id root = NODE_ZERO;
    return expand(p, text, (node_id[]){u, v, w}, &root) ? root : NODE_ZERO;
}

static bool call_arb(program *out, const function *f, const node_id *arguments, node_id *result)
{
    out->lacks_arb = !filon_arb;
    node_id more = NODE_ZERO;
    if (out->lacks_arb ||
        (f->more > 1 &&
         !expand(out, f->more > 2 ? "_real(v)+i*_real(w)" : "_real(v)", arguments, &more)))
        return false;
    *result = filon_program_call_arb(out, f, arguments[f->more], f->more ? arguments[0] : NODE_ZERO,
                                     more);
    return true;
}

/* False if an argument is complex and must be real, or if the function needs Arb and has none. */
static bool call(program *out, const function *f, const node_id *arguments, node_id *result)
{
    if (f->arb)
        return call_arb(out, f, arguments, result);
    node_id argument = arguments[f->more], order = f->more ? arguments[0] : NODE_ZERO;
    bool real = !out->nodes[argument].is_complex && !out->nodes[order].is_complex;
    if (real ? f->real || is_special(f) : f->of_complex != NULL) {
        *result = filon_program_call(out, f, argument, order);
        return true;
    }
    const char *text = !real && f->off_axis ? f->off_axis : f->definition;
    return text && expand(out, text, arguments, result);
}

/* The table's names that are not functions. */
static bool directive(program *out, const char *name, const node_id *arguments, node_id *result)
{
    if (strcmp(name, "_where") == 0)
        *result = filon_program_where(out, arguments[0], arguments[1], arguments[2]);
    else if (strcmp(name, "_real") == 0) /* insists on a real argument */
        return !out->nodes[*result = arguments[0]].is_complex;
    else
        *result = filon_program_part(out, arguments[0], strcmp(name, "_im") == 0);
    return true;
}

static bool is_function(const parser *p, token name)
{
    return (name.name[0] != '_' || p->arguments) && filon_function_named(name.name, 1);
}

/* After the name and its bracket. */
static bool function_call(parser *p, token name, node_id *out)
{
    if (strcmp(name.name, "gammainc") == 0 || strcmp(name.name, "gammaincc") == 0)
        return fail(
            p, name.start,
            "%.*s is refused, since SciPy and MATLAB order its arguments differently; write "
            "lowergamma(a,x)/gamma(a), or uppergamma(a,x)/gamma(a) for the rest",
            SPELLING(p, name));
    if (!p->arguments && !is_function(p, name))
        return fail(p, name.start,
                    "unknown function '%.*s'; expected one such as exp, log, sqrt, abs, sin or "
                    "besselj. A product needs its *",
                    SPELLING(p, name));
    node_id arguments[MOST_ARGUMENTS + 1] = {0};
    unsigned count = 0;
    do {
        if (!expression(p, &arguments[count < MOST_ARGUMENTS ? count : MOST_ARGUMENTS]))
            return false;
        count++;
    } while (accept(p, ','));
    if (!accept(p, ')'))
        return expected_operator(p, "an operator or ')'");

    const function *f = filon_function_named(name.name, count);
    if (!f)
        return directive(p->out, name.name, arguments, out);
    if (f->more + 1 != count)
        return fail(p, name.start, "%.*s expected %u argument%s, and has %u%s", SPELLING(p, name),
                    f->more + 1, f->more ? "s" : "", count,
                    f->of_order           ? "; the order comes first"
                    : count > f->more + 1 ? "; a comma separates them, and decimals take a point"
                                          : "");
    if (call(p->out, f, arguments, out))
        return true;
    if (p->out->lacks_arb)
        return fail(
            p, name.start,
            "%.*s needs Arb for these arguments, and this program was linked without it; use "
            "libfilon.so, or add -u filon_arb and Arb's libraries to libfilon.a",
            SPELLING(p, name));
    return fail(p, name.start, "%.*s expected a real argument, and this one is complex",
                SPELLING(p, name));
}

size_t filon_scope_find(const scope *names, const char *text, size_t length, token name)
{
    size_t i = 0, size = name.end - name.start;
    while (i < names->count && (strncmp(names->parameters[i].name, text + name.start, size) != 0 ||
                                names->parameters[i].name[size]))
        i++;
    bool hidden = i < names->count && is_symbol(filon_formula_token(text, length, name.end), '(');
    return hidden ? names->count : i;
}

static bool is_one_of(const char *name, const char *first, const char *second)
{
    return strcmp(name, first) == 0 || strcmp(name, second) == 0;
}

static node_id euler_number(program *out)
{
    return filon_program_call(out, filon_function_named("exp", 1), NODE_ONE, NODE_ZERO);
}

static bool built_in(parser *p, const char *name, node_id *out)
{
    if (p->names && strcmp(name, p->names->variable) == 0)
        *out = NODE_X;
    else if (is_one_of(name, "i", "j") || (strcmp(name, "im") == 0 && !is_symbol(p->next, '(')))
        *out = filon_program_constant(p->out, (ball){0, 1, 0}, true);
    else if (is_one_of(name, "pi", "m_pi"))
        *out = filon_program_constant(p->out, (ball){WIDE_PI, 0, WIDE_EPSILON}, false);
    else if (is_one_of(name, "e", "m_e"))
        *out = euler_number(p->out);
    else if (p->arguments && name[0] >= 'u' && name[0] <= 'w' && !name[1])
        *out = p->arguments[name[0] - 'u'];
    else
        return false;
    return true;
}

static bool named(parser *p, node_id *out)
{
    token t = p->next;
    advance(p);
    size_t parameter = p->names ? filon_scope_find(p->names, p->text, p->length, t) : 0;
    if (p->names && parameter < p->names->count) {
        *out = p->names->nodes[parameter];
        return true;
    }
    if (built_in(p, t.name, out))
        return true;
    if (accept(p, '('))
        return function_call(p, t, out);
    if (is_function(p, t) || is_symbol(p->next, '['))
        return expected(p, "'(' after the function's name");
    if (p->names && strcmp(p->names->variable, "x") != 0)
        return fail(p, t.start,
                    "unknown name '%.*s'; expected i, pi, e, a variable that over names, or a "
                    "parameter, in the same letter case",
                    SPELLING(p, t));
    return fail(
        p, t.start,
        "unknown name '%.*s'; expected x, i, pi, e or a parameter. If it is the variable, "
        "write x or name it in over; if not, give its value in parameters, in the same letter case",
        SPELLING(p, t));
}

static bool operand(parser *p, node_id *out)
{
    if (p->next.kind == NAME)
        return named(p, out);
    if (accept(p, '('))
        return expression(p, out) && (accept(p, ')') || expected_operator(p, "an operator or ')'"));
    const token *t = &p->next;
    if (t->kind == LONG_NUMBER)
        return fail(p, t->start, "expected a number of at most %d characters", LONGEST_NUMBER);
    if (t->kind != NUMBER)
        return expected(p, "a number, x, a function or '('");
    if (isinf(t->number))
        return fail(p, t->start, "expected a number within double precision, found '%.*s'",
                    SPELLING(p, *t));
    ball value = {t->imaginary ? 0 : t->number, t->imaginary ? t->number : 0, 0};
    *out = filon_program_constant(p->out, value, t->imaginary);
    advance(p);
    return true;
}

/* Parses the right operand with `right`, and combines *out with it. */
static bool binary(parser *p, opcode code, bool (*right)(parser *, node_id *), node_id *out)
{
    node_id second = NODE_ZERO;
    if (!right(p, &second))
        return false;
    if (code == POWER && p->out->nodes[*out].code == CALL && *out == euler_number(p->out))
        *out = filon_program_expand(p->out, "exp(u)", second, NODE_ZERO, NODE_ZERO);
    else
        *out = filon_program_add(p->out, code, *out, second);
    return true;
}

static bool signed_term(parser *p, node_id *out)
{
    if (p->nesting++ > FILON_MAX_NESTING)
        return fail(p, p->next.start, "expected at most %d levels of nesting", FILON_MAX_NESTING);
    bool parsed;
    if (accept(p, '-')) {
        parsed = signed_term(p, out);
        *out = filon_program_add(p->out, NEGATE, *out, NODE_ZERO);
    } else if (accept(p, '+')) {
        parsed = signed_term(p, out);
    } else {
        parsed = operand(p, out) && (!accept(p, '^') || binary(p, POWER, signed_term, out));
    }
    p->nesting--;
    return parsed;
}

static bool product(parser *p, node_id *out)
{
    bool parsed = signed_term(p, out);
    while (parsed && (accept(p, '*') || accept(p, '/')))
        parsed = binary(p, p->previous.symbol == '*' ? MULTIPLY : DIVIDE, signed_term, out);
    return parsed;
}

static bool sum(parser *p, node_id *out)
{
    bool parsed = product(p, out);
    while (parsed && (accept(p, '+') || accept(p, '-')))
        parsed = binary(p, p->previous.symbol == '+' ? ADD : SUBTRACT, product, out);
    return parsed;
}

static bool is_comparison(token t)
{
    return is_symbol(t, '<') || is_symbol(t, '>') || (t.kind == SYMBOL && t.or_equal);
}

static const char *meaning_of(token comparison)
{
    switch (comparison.symbol) {
    case '<':
        return comparison.or_equal ? "1-_positive(u-v)" : "_positive(v-u)";
    case '>':
        return comparison.or_equal ? "1-_positive(v-u)" : "_positive(u-v)";
    case '=':
        return "_where(_real(u-v),0,1)";
    default:
        return "_where(_real(u-v),1,0)";
    }
}

static bool comparison(parser *p, node_id *out)
{
    if (!sum(p, out))
        return false;
    token t = p->next;
    if (!is_comparison(t))
        return true;
    advance(p);
    node_id sides[MOST_ARGUMENTS] = {*out};
    if (!sum(p, &sides[1]))
        return false;
    /* Python and MATLAB read a chain differently. */
    if (is_comparison(p->next))
        return fail(p, p->next.start, "expected one comparison; for a < x < b, write (a<x)*(x<b)");
    return expand(p->out, meaning_of(t), sides, out) ||
           fail(p, t.start, "a comparison expected real operands, and one of these is complex");
}

/* Where the first operand decides, the second may be NaN. */
static bool logical(parser *p, char symbol, bool (*part)(parser *, node_id *), node_id *out)
{
    const char *meaning = symbol == '&' ? "_where(_real(u),_where(_real(v),1,0),0)"
                                        : "_where(_real(u),1,_where(_real(v),1,0))";
    bool parsed = part(p, out);
    while (parsed && p->next.is_doubled && accept(p, symbol)) {
        size_t at = p->previous.start;
        node_id sides[MOST_ARGUMENTS] = {*out};
        parsed = part(p, &sides[1]) &&
                 (expand(p->out, meaning, sides, out) ||
                  fail(p, at, "%c%c expected real operands, and one of these is complex", symbol,
                       symbol));
    }
    return parsed;
}

static bool both(parser *p, node_id *out)
{
    return logical(p, '&', comparison, out);
}

static bool expression(parser *p, node_id *out)
{
    return logical(p, '|', both, out);
}

filon_status filon_program_parse(program *out, const char *text, const scope *names, node_id *root,
                                 filon_formula_error *error)
{
    parser p = {text, strlen(text), .out = out, .names = names, .error = error};
    *root = NODE_ZERO;
    if (p.length > FILON_MAX_FORMULA_LENGTH) {
        fail(&p, FILON_MAX_FORMULA_LENGTH, "expected at most %d characters, found %zu",
             FILON_MAX_FORMULA_LENGTH, p.length);
        return FILON_BAD_FORMULA;
    }
    advance(&p);
    bool parsed =
        expression(&p, root) && (p.next.kind == END || expected_operator(&p, "an operator"));
    if (out->failure == FILON_BAD_FORMULA)
        fail(&p, 0, "expected at most %d operations, in the formula and its parameters together",
             MAX_NODES);
    return out->failure ? out->failure : parsed ? FILON_OK : FILON_BAD_FORMULA;
}
