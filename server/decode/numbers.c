/* Numbers as people send them: bare, in strings, boxed in a list, in a query, or as formulas. */
#include "decoder.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Any double written out in full fits. */
enum { LONGEST_NUMBER = 1100 };

json_t *unboxed(json_t *json)
{
    while (json_is_array(json) && json_array_size(json) == 1)
        json = json_array_get(json, 0);
    return json;
}

value as_text(value v)
{
    json_t *json = v.json ? unboxed(v.json) : NULL;
    if (json_is_string(json))
        return (value){NULL, json_string_value(json), json_string_length(json)};
    return (value){json, v.text, v.length};
}

static bool is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* A no-break space counts too, since numbers get pasted from web pages. */
value trimmed(value v)
{
    const char *start = v.text, *end = v.text + v.length;
    while (start < end &&
           (is_space(*start) || (end - start > 1 && start[0] == '\xC2' && start[1] == '\xA0')))
        start += is_space(*start) ? 1 : 2;
    while (start < end &&
           (is_space(end[-1]) || (end - start > 1 && end[-2] == '\xC2' && end[-1] == '\xA0')))
        end -= is_space(end[-1]) ? 1 : 2;
    return (value){NULL, start, (size_t)(end - start)};
}

const char *kind_of(const json_t *json)
{
    static const char *const KINDS[] = {
        [JSON_OBJECT] = "an object", [JSON_ARRAY] = "a list",  [JSON_STRING] = "a string",
        [JSON_INTEGER] = "a number", [JSON_REAL] = "a number", [JSON_TRUE] = "true",
        [JSON_FALSE] = "false",      [JSON_NULL] = "null"};
    return KINDS[json_typeof(json)];
}

/* Copies a number into the spelling that strtod reads: a typographic minus, Fortran's exponent
 * letter, and the plus of an exponent that a query has turned into a space. */
static void respell(value v, bool from_query, char *out)
{
    for (size_t i = 0; i < v.length; i++) {
        char c = v.text[i];
        if (v.length - i >= 3 && memcmp(v.text + i, "\xE2\x88\x92", 3) == 0) {
            c = '-';
            i += 2;
        } else if (c == 'd' || c == 'D') {
            c = 'e';
        } else if (c == ' ' && from_query && i > 0 && strchr("eEdD", v.text[i - 1])) {
            c = '+';
        } else if (c == '\0' || c == 'x' || c == 'X') { /* nor is hexadecimal wanted */
            c = '?';
        }
        *out++ = c;
    }
    *out = '\0';
}

typedef enum { NO_NUMBER, FINITE, INFINITE, OUT_OF_RANGE /* NaN, or too large */ } spelling;

static spelling spelling_of(value v, bool from_query, double *out)
{
    char copy[LONGEST_NUMBER + 1], *end;
    respell(v.length <= LONGEST_NUMBER ? v : (value){NULL, "?", 1}, from_query, copy);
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

static bool read_text(decoder *d, place at, value v, bool from_query, double *out)
{
    v = trimmed(v);
    if (v.length == 0)
        return REFUSE_AT(d, at, "is empty; it must be a number");
    spelling kind = spelling_of(v, from_query, out);
    if (kind == FINITE)
        return true;

    excerpt got = excerpt_of(v.text, v.length);
    if (kind != NO_NUMBER)
        return REFUSE_AT(
            d, at, "is %s, which is not finite in double precision; it must be a finite number",
            got.text);
    if (memchr(v.text, ',', v.length))
        return REFUSE_AT(d, at,
                         "must be one number, but '%s' has a comma; write decimals with a point, "
                         "as in 0.5, and no thousands separator",
                         got.text);
    if (memchr(v.text, ';', v.length))
        return REFUSE_AT(
            d, at,
            "must be a number, but got '%s'; separate a list with commas, and use no decimal comma",
            got.text);
    return REFUSE_AT(d, at, "must be a number such as 0.5 or 1e5, but got '%s'", got.text);
}

bool read_number(decoder *d, place at, value v, double *out)
{
    if (!v.json)
        return read_text(d, at, v, true, out);
    json_t *json = unboxed(v.json);
    if (json_is_number(json)) {
        *out = json_number_value(json);
        return true;
    }
    if (json_is_string(json))
        return read_text(d, at, (value){NULL, json_string_value(json), json_string_length(json)},
                         false, out);
    if (json_is_null(json))
        return REFUSE_AT(d, at,
                         "is null, as MATLAB, Octave and JavaScript write NaN and Infinity; it "
                         "must be a finite number, or for an infinite end \"inf\"");
    if (json_is_array(json))
        return REFUSE_AT(
            d, at, "must be one number, but got a list of %zu%s", json_array_size(json),
            d->shape.batch || at.depth > 0 ? ""
                                           : "; the /v1/batch routes take lists of alpha, k, a, b, "
                                             "offset, wavenumber and parameters");
    return REFUSE_AT(d, at, "must be a number, but got %s", kind_of(json));
}

/* Up to the first comma that is not between a function's arguments. */
static size_t entry_length(value v)
{
    size_t i = 0;
    for (long depth = 0; i < v.length && (v.text[i] != ',' || depth > 0); i++)
        depth += (v.text[i] == '(') - (v.text[i] == ')');
    return i;
}

value next_entry(value *v, size_t i)
{
    if (v->json)
        return (value){.json = json_is_array(v->json) ? json_array_get(v->json, i) : v->json};
    value entry = {NULL, v->text, entry_length(*v)};
    size_t taken = entry.length + (entry.length < v->length);
    v->text += taken;
    v->length -= taken;
    return entry;
}

size_t count_entries(value v)
{
    if (v.json)
        return json_is_array(v.json) ? json_array_size(v.json) : 1;
    size_t count = 1;
    for (; entry_length(v) < v.length; count++)
        next_entry(&v, 0);
    return count;
}

bool keep_formula(decoder *d, place at, value text, bool from_query, formula_text **out)
{
    enum { BLOCK_OVERHEAD = 32 }; /* of malloc, which counts when texts are many and short */
    if (memchr(text.text, 0, text.length))
        return REFUSE_AT(d, at, "has a zero byte in it; it must be a number or a formula");
    if (!account_charge(d->memory, BLOCK_OVERHEAD, 413, d->why))
        return false;
    *out = decoder_allocate(d, sizeof **out + text.length + 1);
    if (!*out)
        return false;
    **out = (formula_text){from_query, text.length};
    *(char *)mempcpy((*out)->text, text.text, text.length) = '\0';
    return true;
}

static bool read_entry(decoder *d, place at, value v, unsigned style, number_list *list, size_t i)
{
    double *out = list->values ? &list->values[i] : &list->single;
    value text = as_text(v);
    if (text.json || !(style & FORMULAS))
        return read_number(d, at, v, out);
    text = trimmed(text);
    spelling kind = spelling_of(text, !v.json, out);
    if (kind == FINITE || (kind == INFINITE && (style & END)))
        return true;
    if (kind != NO_NUMBER || text.length == 0 || entry_length(text) < text.length ||
        memchr(text.text, ';', text.length))
        return read_number(d, at, v, out); /* for its refusal */

    if (!list->formulas) {
        size_t bytes = list->count * sizeof(formula_text *);
        list->formulas = decoder_allocate(d, bytes);
        if (!list->formulas)
            return false;
        memset(list->formulas, 0, bytes);
        list->written = list->count;
    }
    return keep_formula(d, at, text, !v.json, &list->formulas[i]);
}

bool read_numbers(decoder *d, place at, value v, size_t most, unsigned style, number_list *out)
{
    v.json = v.json ? unboxed(v.json) : NULL;
    bool per_item = (style & PER_ITEM) && d->shape.batch;
    out->count = per_item || (style & ALWAYS_LIST) ? count_entries(v) : 1;
    if (out->count == 1 && !(style & ALWAYS_LIST))
        return read_entry(d, at, v, style, out, 0);
    if (out->count == 0 && per_item)
        return REFUSE_AT(d, at, "is an empty list; a batch needs one item at least");
    if (out->count > most)
        return REFUSE_AT(d, at, "has %zu entries; the limit is %zu", out->count, most);
    out->values = decoder_allocate(d, out->count * sizeof(double));
    if (!out->values)
        return false;
    for (size_t i = 0; i < out->count; i++)
        if (!read_entry(d, place_within(at, i), next_entry(&v, i), style, out, i))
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
