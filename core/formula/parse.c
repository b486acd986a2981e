/* Recursive descent, from text to a program:
 *
 *     sum     = product { ("+" | "-") product }
 *     product = signed { ("*" | "/") signed }
 *     signed  = ("+" | "-") signed | operand [ "^" signed ]
 *     operand = number | "x" | constant | function "(" sum ")" | "(" sum ")"
 *
 * Every recursion passes through `signed`, which enforces the limit on nesting. */
#include "lexer.h"
#include "program.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text;
    size_t length;
    token previous, next;
    int nesting;
    formula *out;
    formula_error *error;
} parser;

static void advance(parser *p)
{
    p->previous = p->next;
    p->next = filon_formula_token(p->text, p->length, p->next.end);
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
    if (t.kind == SYMBOL && t.symbol == ',')
        return fail(p, t.start,
                    "expected %s, found a comma; decimals take a point, and functions one argument",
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

static instruction *last(const parser *p)
{
    return &p->out->program[p->out->length - 1];
}

/* Appends an instruction. If its operands are all constants, it runs now and leaves one. */
static bool emit(parser *p, instruction op)
{
    formula *f = p->out;
    size_t operands = op.code <= VARIABLE ? 0 : 1 + (op.code > CALL);
    f->program[f->length++] = op;
    instruction *first = last(p) - operands;
    if (operands > 0 && first[0].code == CONSTANT && first[operands - 1].code == CONSTANT) {
        filon_complex value;
        filon_formula_run(first, operands + 1, 1, &(double){0}, &value);
        *first = (instruction){CONSTANT, op.is_complex, .constant = value};
        f->length -= operands;
    }
    return true;
}

static bool emit_constant(parser *p, double value, bool imaginary)
{
    filon_complex z = {imaginary ? 0 : value, imaginary ? value : 0};
    return emit(p, (instruction){CONSTANT, imaginary, .constant = z});
}

static bool emit_call(parser *p, const function *f)
{
    bool is_complex = last(p)->is_complex && f->form != REAL_VALUED;
    return emit(p, (instruction){CALL, is_complex, .function = f});
}

/* Parses the right operand with `right`, and combines it with the value before. */
static bool binary(parser *p, opcode code, bool (*right)(parser *))
{
    bool left_is_complex = last(p)->is_complex;
    return right(p) && emit(p, (instruction){.code = code,
                                             .is_complex = left_is_complex || last(p)->is_complex});
}

static bool sum(parser *p);

static bool bracketed(parser *p)
{
    return sum(p) && (accept(p, ')') || expected_operator(p, "an operator or ')'"));
}

static bool named(parser *p)
{
    token t = p->next;
    advance(p);
    if (strcmp(t.name, "x") == 0)
        return emit(p, (instruction){.code = VARIABLE});
    if (strcmp(t.name, "i") == 0 || strcmp(t.name, "j") == 0)
        return emit_constant(p, 1, true);
    if (strcmp(t.name, "pi") == 0 || strcmp(t.name, "e") == 0)
        return emit_constant(p, t.name[0] == 'e' ? M_E : M_PI, false);

    const function *f = filon_formula_function(t.name);
    if (!f && p->next.kind == SYMBOL && p->next.symbol == '(')
        return fail(p, t.start,
                    "unknown function '%.*s'; expected one such as exp, log, sqrt, abs, sin or j0",
                    SPELLING(p, t));
    if (!f)
        return fail(p, t.start,
                    "unknown name '%.*s'; expected x, i, pi or e, and any parameter as a number",
                    SPELLING(p, t));
    if (!accept(p, '('))
        return expected(p, "'(' after the function's name");
    if (!bracketed(p))
        return false;
    if (last(p)->is_complex && !f->of_complex)
        return fail(p, t.start, "%s expected a real argument, and this one is complex", f->name);
    return emit_call(p, f);
}

static bool operand(parser *p)
{
    token t = p->next;
    if (t.kind == NAME)
        return named(p);
    if (accept(p, '('))
        return bracketed(p);
    if (t.kind == LONG_NUMBER)
        return fail(p, t.start, "expected a number of at most %d characters", LONGEST_NUMBER);
    if (t.kind != NUMBER)
        return expected(p, "a number, x, a function or '('");
    if (isinf(t.number))
        return fail(p, t.start, "expected a number within double precision, found '%.*s'",
                    SPELLING(p, t));
    advance(p);
    return emit_constant(p, t.number, t.imaginary);
}

static bool is_real_constant(const instruction *op, double value)
{
    return op->code == CONSTANT && !op->is_complex && op->constant.re == value;
}

static bool signed_term(parser *p);

static bool power(parser *p)
{
    if (!operand(p))
        return false;
    if (!accept(p, '^'))
        return true;
    if (is_real_constant(last(p), M_E)) { /* exp is free of the rounding in e */
        p->out->length--;
        return signed_term(p) && emit_call(p, filon_formula_function("exp"));
    }
    if (!binary(p, POWER, signed_term))
        return false;
    if (last(p)->code == POWER && is_real_constant(last(p) - 1, 2)) {
        p->out->length -= 2;
        emit(p, (instruction){.code = SQUARE, .is_complex = last(p)->is_complex});
    }
    return true;
}

static bool signed_term(parser *p)
{
    if (p->nesting++ > FORMULA_MAX_NESTING)
        return fail(p, p->next.start, "expected at most %d levels of nesting", FORMULA_MAX_NESTING);
    bool parsed;
    if (accept(p, '-'))
        parsed = signed_term(p) &&
                 emit(p, (instruction){.code = NEGATE, .is_complex = last(p)->is_complex});
    else
        parsed = accept(p, '+') ? signed_term(p) : power(p);
    p->nesting--;
    return parsed;
}

static bool product(parser *p)
{
    bool parsed = signed_term(p);
    while (parsed && (accept(p, '*') || accept(p, '/')))
        parsed = binary(p, p->previous.symbol == '*' ? MULTIPLY : DIVIDE, signed_term);
    return parsed;
}

static bool sum(parser *p)
{
    bool parsed = product(p);
    while (parsed && (accept(p, '+') || accept(p, '-')))
        parsed = binary(p, p->previous.symbol == '+' ? ADD : SUBTRACT, product);
    return parsed;
}

/* Each instruction comes from one character at least. */
size_t filon_formula_bytes(size_t length)
{
    return sizeof(formula) +
           (length < FORMULA_MAX_LENGTH ? length : FORMULA_MAX_LENGTH) * sizeof(instruction);
}

formula *filon_formula_parse(const char *text, size_t length, formula_error *error)
{
    *error = (formula_error){.message = "out of memory"};
    parser p = {.text = text, .length = length, .error = error};
    if (length > FORMULA_MAX_LENGTH) {
        fail(&p, FORMULA_MAX_LENGTH, "expected at most %d characters, found %zu",
             FORMULA_MAX_LENGTH, length);
        return NULL;
    }
    p.out = malloc(filon_formula_bytes(length));
    if (!p.out)
        return NULL;
    p.out->length = 0;
    advance(&p);
    if (sum(&p) && (p.next.kind == END || expected_operator(&p, "an operator")))
        return p.out;
    free(p.out);
    return NULL;
}

void filon_formula_free(formula *f)
{
    free(f);
}
