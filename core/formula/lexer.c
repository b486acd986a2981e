/* Tokens, with the spellings of Python and MATLAB folded into ours. */
#include "lexer.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text;
    size_t length;
} source;

/* 0 past the end. */
static int peek(source s, size_t at)
{
    return at < s.length ? (unsigned char)s.text[at] : 0;
}

static bool is_name_part(int c)
{
    return isalnum(c) || c == '_';
}

static size_t skip_digits(source s, size_t at)
{
    while (isdigit(peek(s, at)))
        at++;
    return at;
}

static void read_number(source s, token *t)
{
    size_t at = skip_digits(s, t->start);
    if (peek(s, at) == '.')
        at = skip_digits(s, at + 1);
    size_t digits = at + (peek(s, at + 1) == '+' || peek(s, at + 1) == '-' ? 2 : 1);
    if (tolower(peek(s, at)) == 'e' && isdigit(peek(s, digits)))
        at = skip_digits(s, digits);

    char copy[LONGEST_NUMBER + 1] = {0};
    t->kind = at - t->start <= LONGEST_NUMBER ? NUMBER : LONG_NUMBER;
    if (t->kind == NUMBER)
        t->number = strtod(memcpy(copy, s.text + t->start, at - t->start), NULL);
    int suffix = tolower(peek(s, at));
    t->imaginary = (suffix == 'i' || suffix == 'j') && !is_name_part(peek(s, at + 1));
    t->end = at + t->imaginary;
}

static bool is_module(const char *name)
{
    static const char *const MODULES[] = {"np", "numpy", "math", "scipy", "special"};
    for (size_t i = 0; i < sizeof MODULES / sizeof *MODULES; i++)
        if (strcmp(name, MODULES[i]) == 0)
            return true;
    return false;
}

static void read_name(source s, token *t)
{
    t->kind = NAME;
    for (size_t at = t->start;; at++) {
        size_t used = 0;
        for (; is_name_part(peek(s, at)); at++)
            if (used < LONGEST_NAME)
                t->name[used++] = (char)tolower(peek(s, at));
        t->name[used] = '\0';
        t->end = at;
        if (peek(s, at) != '.' || !isalpha(peek(s, at + 1)) || !is_module(t->name))
            return;
    }
}

static void read_symbol(source s, token *t)
{
    size_t at = t->start;
    int next = peek(s, at + 1);
    if (peek(s, at) == '.' && (next == '*' || next == '/' || next == '^'))
        at++;
    t->kind = SYMBOL;
    t->symbol = s.text[at++];
    if (t->symbol == '*' && peek(s, at) == '*') {
        t->symbol = '^';
        at++;
    }
    while ((t->symbol & 0x80) && (peek(s, at) & 0xC0) == 0x80) /* the rest of a UTF-8 character */
        at++;
    t->end = at;
}

token filon_formula_token(const char *text, size_t length, size_t at)
{
    source s = {text, length};
    while (isspace(peek(s, at)))
        at++;
    token t = {.kind = END, .start = at, .end = at};
    if (isdigit(peek(s, at)) || (peek(s, at) == '.' && isdigit(peek(s, at + 1))))
        read_number(s, &t);
    else if (is_name_part(peek(s, at)))
        read_name(s, &t);
    else if (at < length)
        read_symbol(s, &t);
    return t;
}
