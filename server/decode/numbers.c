/* Numbers as people send them: bare, in strings, boxed in a list, or in a query. */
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

static bool read_text(decoder *d, place at, value v, bool from_query, double *out)
{
    v = trimmed(v);
    if (v.length == 0)
        return REFUSE_AT(d, at, "is empty; it must be a number");
    char copy[LONGEST_NUMBER + 1], *end;
    respell(v.length <= LONGEST_NUMBER ? v : (value){NULL, "?", 1}, from_query, copy);
    *out = strtod(copy, &end);
    if (!*end && isfinite(*out))
        return true;

    excerpt got = excerpt_of(v.text, v.length);
    if (!*end)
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
                         "must be a finite number");
    if (json_is_array(json))
        return REFUSE_AT(d, at, "must be one number, but got a list of %zu%s",
                         json_array_size(json),
                         d->shape.batch || at.depth > 0
                             ? ""
                             : "; the /v1/batch routes take lists of alpha, k, a and b");
    return REFUSE_AT(d, at, "must be a number, but got %s", kind_of(json));
}

static size_t count_entries(value v)
{
    if (v.json)
        return json_is_array(v.json) ? json_array_size(v.json) : 1;
    size_t count = 1;
    for (size_t i = 0; i < v.length; i++)
        count += v.text[i] == ',';
    return count;
}

/* Entry i, where the entries of a text are taken in turn from its front. */
static value next_entry(value *v, size_t i)
{
    if (v->json)
        return (value){.json = json_is_array(v->json) ? json_array_get(v->json, i) : v->json};
    const char *comma = memchr(v->text, ',', v->length);
    value entry = {NULL, v->text, comma ? (size_t)(comma - v->text) : v->length};
    v->text += entry.length + (comma != NULL);
    v->length -= entry.length + (comma != NULL);
    return entry;
}

bool read_numbers(decoder *d, place at, value v, size_t most, bool always_list, number_list *out)
{
    v.json = v.json ? unboxed(v.json) : NULL;
    out->count = count_entries(v);
    if (out->count == 1 && !always_list)
        return read_number(d, at, v, &out->single);
    if (out->count > most)
        return REFUSE_AT(d, at, "has %zu entries; the limit is %zu", out->count, most);
    out->values = decoder_allocate(d, out->count * sizeof(double));
    if (!out->values)
        return false;
    for (size_t i = 0; i < out->count; i++)
        if (!read_number(d, place_within(at, i), next_entry(&v, i), &out->values[i]))
            return false;
    return true;
}
