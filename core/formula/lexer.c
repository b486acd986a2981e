/* Tokens, with the spellings of Python, MATLAB and Julia folded into ours. Nothing here depends on
 * the locale, which belongs to the host. */
#include "lexer.h"

#include <math.h>
#include <stdio.h>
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

static int lower(int c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool is_digit(int c)
{
    return c >= '0' && c <= '9';
}

static bool is_letter(int c)
{
    return lower(c) >= 'a' && lower(c) <= 'z';
}

static bool is_name_part(int c)
{
    return is_letter(c) || is_digit(c) || c == '_';
}

static size_t skip_digits(source s, size_t at)
{
    while (is_digit(peek(s, at)))
        at++;
    return at;
}

/* Up to 15 digits are exact as a double, and so are the powers of ten up to 22. One operation on
 * the two then rounds correctly (Clinger, PLDI 1990). NaN for any other number. */
static double short_value(const char *digits, size_t count, long exponent)
{
    if (count > 15 || labs(exponent) > 22)
        return NAN;
    double whole = 0, power = 1;
    for (size_t i = 0; i < count; i++)
        whole = 10 * whole + (digits[i] - '0');
    for (long i = 0; i < labs(exponent); i++)
        power *= 10;
    return exponent < 0 ? whole / power : whole * power;
}

/* The decimal point goes into the exponent, since strtod would expect the locale's. */
static double value_of(const char *text, size_t length)
{
    char copy[LONGEST_NUMBER + 32] = {0};
    size_t at = 0, used = 0;
    long exponent = 0;
    for (bool fraction = false; at < length && lower(text[at]) != 'e'; at++) {
        exponent -= fraction;
        fraction |= text[at] == '.';
        if (text[at] != '.')
            copy[used++] = text[at];
    }
    if (at < length) {
        long written = strtol(memcpy(copy + used, text + at + 1, length - at - 1), NULL, 10);
        exponent += written > 9999 ? 9999 : written < -9999 ? -9999 : written;
    }
    double value = short_value(copy, used, exponent);
    if (!isnan(value))
        return value;
    (void)snprintf(copy + used, sizeof copy - used, "e%ld", exponent);
    return strtod(copy, NULL);
}

static void read_number(source s, token *t)
{
    size_t at = skip_digits(s, t->start);
    if (peek(s, at) == '.')
        at = skip_digits(s, at + 1);
    size_t digits = at + (peek(s, at + 1) == '+' || peek(s, at + 1) == '-' ? 2 : 1);
    if (lower(peek(s, at)) == 'e' && is_digit(peek(s, digits)))
        at = skip_digits(s, digits);

    t->kind = at - t->start <= LONGEST_NUMBER ? NUMBER : LONG_NUMBER;
    if (t->kind == NUMBER)
        t->number = value_of(s.text + t->start, at - t->start);
    int letter = lower(peek(s, at));
    size_t suffix = letter == 'i' && lower(peek(s, at + 1)) == 'm' ? 2 : 1;
    t->imaginary = (letter == 'i' || letter == 'j') && !is_name_part(peek(s, at + suffix));
    t->end = t->imaginary ? at + suffix : at;
}

static bool is_module(const char *name)
{
    static const char *const MODULES[] = {"np", "numpy", "math", "cmath", "scipy", "sp", "special"};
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
                t->name[used++] = (char)lower(peek(s, at));
        t->name[used] = '\0';
        t->end = at;
        if (peek(s, at) != '.' || !is_letter(peek(s, at + 1)) || !is_module(t->name))
            return;
    }
}

static void read_symbol(source s, token *t)
{
    size_t at = t->start;
    int next = peek(s, at + 1);
    if (peek(s, at) == '.' && next && strchr("*/^<>", next))
        at++;
    t->kind = SYMBOL;
    t->symbol = s.text[at++];
    if (t->symbol == '*' && peek(s, at) == '*') {
        t->symbol = '^';
        at++;
    }
    t->or_equal = peek(s, at) == '=' && t->symbol && strchr("<>=!~", t->symbol);
    t->is_doubled = (t->symbol == '&' || t->symbol == '|') && peek(s, at) == t->symbol;
    at += t->or_equal || t->is_doubled;
    while ((t->symbol & 0x80) && (peek(s, at) & 0xC0) == 0x80) /* the rest of a UTF-8 character */
        at++;
    t->end = at;
}

void filon_formula_read(const char *text, size_t length, size_t at, token *t)
{
    source s = {text, length};
    while (peek(s, at) == ' ' || (peek(s, at) >= '\t' && peek(s, at) <= '\r'))
        at++;
    t->kind = END, t->start = t->end = at;
    t->symbol = t->name[0] = '\0', t->or_equal = t->imaginary = false;
    if (is_digit(peek(s, at)) || (peek(s, at) == '.' && is_digit(peek(s, at + 1))))
        read_number(s, t);
    else if (is_name_part(peek(s, at)))
        read_name(s, t);
    else if (at < length)
        read_symbol(s, t);
}

bool filon_formula_is_name(const char *text)
{
    size_t length = 0;
    while (is_name_part((unsigned char)text[length]))
        length++;
    return length > 0 && length <= LONGEST_NAME && !text[length] && !is_digit(text[0]);
}
