/* Numbers as people send them: bare, in strings, boxed in a list, in a query, or as formulas. */
#include "fields.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Any double written out in full fits. */
enum { LONGEST_NUMBER = 1100 };

/* Copies a number into the spelling that strtod reads: a typographic minus, Fortran's exponent
 * letter, and the plus of an exponent that a query has turned into a space. */
static void respell(value v, char *out)
{
    for (size_t i = 0; i < v.length; i++) {
        char c = v.text[i];
        if (v.length - i >= 3 && memcmp(v.text + i, "\xE2\x88\x92", 3) == 0) {
            c = '-';
            i += 2;
        } else if (c == 'd' || c == 'D') {
            c = 'e';
        } else if (c == ' ' && v.from_query && i > 0 && strchr("eEdD", v.text[i - 1])) {
            c = '+';
        } else if (c == '\0' || c == 'x' || c == 'X') { /* nor is hexadecimal wanted */
            c = '?';
        }
        *out++ = c;
    }
    *out = '\0';
}

typedef enum { NO_NUMBER, FINITE, INFINITE, OUT_OF_RANGE /* NaN, or too large */ } spelling;

static spelling spelling_of(value v, double *out)
{
    char copy[LONGEST_NUMBER + 1], *end;
    respell(v.length <= LONGEST_NUMBER ? v : text_value("?", 1), copy);
    *out = strtod(copy, &end);
    if (!*end && end != copy && isfinite(*out))
        return FINITE;
    const char *word = copy + (*copy == '-' || *copy == '+');
    static const char *const INFINITIES[] = {"inf", "infinity", "oo", "\xE2\x88\x9E"};
    for (size_t i = 0; i < sizeof INFINITIES / sizeof *INFINITIES; i++)
        if (strcasecmp(word, INFINITIES[i]) == 0) {
            *out = *copy == '-' ? -INFINITY : INFINITY;
            return INFINITE;
        }
    return *end || end == copy ? NO_NUMBER : OUT_OF_RANGE;
}

bool spells_number(value text, double *out)
{
    spelling kind = spelling_of(text, out);
    return kind == FINITE || kind == INFINITE;
}

static bool refuse_not_finite(task *t, place at, const char *spelt)
{
    return REFUSE_AT(
        t, at, "is %s, which is not finite in double precision; it must be a finite number", spelt);
}

static bool read_text(task *t, place at, value v, double *out)
{
    v = trimmed(v);
    if (v.length == 0)
        return REFUSE_AT(t, at, "is empty; it must be a number");
    spelling kind = spelling_of(v, out);
    if (kind == FINITE)
        return true;

    excerpt got = excerpt_of(v.text, v.length);
    if (kind != NO_NUMBER)
        return refuse_not_finite(t, at, got.text);
    if (memchr(v.text, ',', v.length))
        return REFUSE_AT(t, at,
                         "must be one number, but '%s' has a comma; write decimals with a point, "
                         "as in 0.5, and no thousands separator",
                         got.text);
    if (memchr(v.text, ';', v.length))
        return REFUSE_AT(
            t, at,
            "must be a number, but got '%s'; separate a list with commas, and use no decimal comma",
            got.text);
    return REFUSE_AT(t, at, "must be a number such as 0.5 or 1e5, but got '%s'", got.text);
}

bool read_number(task *t, place at, value v, double *out)
{
    v = unboxed(v);
    if (has_text(v))
        return read_text(t, at, v, out);
    if (v.kind == VALUE_NUMBER) {
        *out = v.number;
        return isfinite(*out) || refuse_not_finite(t, at,
                                                   isnan(*out) ? "NaN"
                                                   : *out < 0  ? "-Infinity"
                                                               : "Infinity");
    }
    if (v.kind == VALUE_NULL)
        return REFUSE_AT(t, at,
                         "is null, as MATLAB, Octave and JavaScript write NaN and Infinity; it "
                         "must be a finite number, or for an infinite end \"inf\"");
    if (v.kind == VALUE_LIST)
        return REFUSE_AT(t, at, "must be one number, but got a list of %zu%s", v.length,
                         t->operation->batch || at.depth > 0
                             ? ""
                             : "; the /v1/batch routes take lists of alpha, k, a, b, "
                               "offset, wavenumber and parameters");
    return REFUSE_AT(t, at, "must be a number, but got %s", kind_of(v));
}

bool keep_formula(task *t, place at, value text, formula_text **out)
{
    enum { BLOCK_OVERHEAD = 32 }; /* of malloc, which counts when texts are many and short */
    if (memchr(text.text, 0, text.length))
        return REFUSE_AT(t, at, "has a zero byte in it; it must be a number or a formula");
    if (!task_charge(t, BLOCK_OVERHEAD))
        return false;
    *out = task_allocate(t, sizeof **out + text.length + 1);
    if (!*out)
        return false;
    **out = (formula_text){text.from_query, text.length};
    *(char *)mempcpy((*out)->text, text.text, text.length) = '\0';
    return true;
}

static bool read_entry(task *t, place at, value v, unsigned style, number_list *list, size_t i)
{
    double *out = list->values ? &list->values[i] : &list->single;
    value text = unboxed(v);
    if (text.kind == VALUE_NUMBER && isinf(text.number) && (style & END)) {
        *out = text.number;
        return true;
    }
    if (!has_text(text) || !(style & FORMULAS))
        return read_number(t, at, v, out);
    text = trimmed(text);
    spelling kind = spelling_of(text, out);
    if (kind == FINITE || (kind == INFINITE && (style & END)))
        return true;
    if (kind != NO_NUMBER || text.length == 0 || entry_length(text) < text.length ||
        memchr(text.text, ';', text.length))
        return read_number(t, at, v, out); /* for its refusal */

    if (!list->formulas) {
        size_t bytes = list->count * sizeof(formula_text *);
        list->formulas = task_allocate(t, bytes);
        if (!list->formulas)
            return false;
        memset(list->formulas, 0, bytes);
        list->written = list->count;
    }
    return keep_formula(t, at, text, &list->formulas[i]);
}

bool read_doubles(task *t, place at, value v, unsigned style, number_list *out)
{
    out->count = v.length;
    if (out->count > 1) {
        out->values = task_allocate(t, out->count * sizeof(double));
        if (!out->values)
            return false;
    }
    const double *x =
        memcpy(out->values ? out->values : &out->single, v.doubles, out->count * sizeof(double));
    for (size_t i = 0; i < out->count; i++)
        if (!isfinite(x[i]) && (isnan(x[i]) || !(style & END)))
            return REFUSE_AT(t, place_within(at, i), "is %s; it must be a finite number",
                             isnan(x[i]) ? "NaN" : "Infinity");
    return true;
}

bool read_numbers(task *t, place at, value v, size_t most, unsigned style, number_list *out)
{
    v = unboxed(v);
    bool per_item = (style & PER_ITEM) && t->operation->batch;
    out->count = per_item || (style & ALWAYS_LIST) ? count_entries(v) : 1;
    if (out->count == 1 && !(style & ALWAYS_LIST))
        return read_entry(t, at, v, style, out, 0);
    if (out->count == 0 && per_item)
        return REFUSE_AT(t, at, "is an empty list; a batch needs one item at least");
    if (out->count > most)
        return REFUSE_AT(t, at, "has %zu entries; the limit is %zu", out->count, most);
    if (list_length(v) > 1 && !v.reader)
        return read_doubles(t, at, v, style, out);
    out->values = task_allocate(t, out->count * sizeof(double));
    if (!out->values)
        return false;
    for (size_t i = 0; i < out->count; i++)
        if (!read_entry(t, place_within(at, i), next_entry(&v, i), style, out, i))
            return false;
    return true;
}

void free_numbers(number_list *list)
{
    for (size_t i = 0; i < list->written; i++)
        free(list->formulas[i]);
    free(list->formulas);
    free(list->values);
    free(list->rests);
}
