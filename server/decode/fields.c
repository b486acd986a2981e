/* The table of fields. Whatever form a request has, each field is read and checked here alone. */
#include "decoder.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct field field;

struct field {
    const char *name;
    unsigned bit;
    bool (*read)(decoder *d, const field *f, value v, void *target);
    size_t offset;        /* of the target, in a request */
    size_t least, most;   /* of a whole number, or the length of a list */
    const char *words[2]; /* of a choice, by their values */
};

static place place_of(const field *f)
{
    return (place){.field = f->name};
}

void set_refusal_at(decoder *d, place at, const char *format, ...)
{
    char name[sizeof d->why->field], rest[sizeof d->why->detail - sizeof name];
    int used = snprintf(name, sizeof name, "%s", at.field);
    for (int i = 0; i < at.depth; i++)
        used += snprintf(name + used, sizeof name - (size_t)used, "[%zu]", at.index[i]);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(rest, sizeof rest, format, arguments);
    va_end(arguments);
    set_refusal(d->why, 422, name, "%s %s", name, rest);
}

/* One number, or in a batch one for each item. */
static bool read_parameter(decoder *d, const field *f, value v, void *target)
{
    number_list *list = target;
    if (!d->shape.batch)
        return read_number(d, place_of(f), v, &list->single);
    return read_numbers(d, place_of(f), v, f->most, false, list) &&
           (list->count > 0 ||
            REFUSE_AT(d, place_of(f), "is an empty list; a batch needs one item at least"));
}

static bool read_list(decoder *d, const field *f, value v, void *target)
{
    number_list *list = target;
    return read_numbers(d, place_of(f), v, f->most, true, list) &&
           (list->count >= f->least ||
            REFUSE_AT(d, place_of(f), "is an empty list; it needs one number at least"));
}

static bool read_whole(decoder *d, const field *f, value v, void *target)
{
    double x;
    if (!read_number(d, place_of(f), v, &x))
        return false;
    if (!(x >= (double)f->least && x <= (double)f->most && x == floor(x)))
        return REFUSE_AT(d, place_of(f), "must be a whole number from %zu to %zu, but got %.16g",
                         f->least, f->most, x);
    *(size_t *)target = (size_t)x;
    return true;
}

static bool read_tolerance(decoder *d, const field *f, value v, void *target)
{
    double *x = target;
    return read_number(d, place_of(f), v, x) &&
           (*x >= 0 || REFUSE_AT(d, place_of(f), "must be 0 or more, but got %g", *x));
}

/* Replaces a JSON string by its text. Any other JSON stays. */
static value as_text(value v)
{
    json_t *json = v.json ? unboxed(v.json) : NULL;
    if (json_is_string(json))
        return (value){NULL, json_string_value(json), json_string_length(json)};
    return (value){json, v.text, v.length};
}

static bool is_word(value v, const char *word)
{
    return v.length == strlen(word) && strncasecmp(v.text, word, v.length) == 0;
}

static bool read_choice(decoder *d, const field *f, value v, void *target)
{
    v = as_text(v);
    if (v.json)
        return REFUSE_AT(d, place_of(f), "must be \"%s\" or \"%s\", but got %s", f->words[0],
                         f->words[1], kind_of(v.json));
    for (unsigned i = 0; i < 2; i++)
        if (is_word(trimmed(v), f->words[i])) {
            *(unsigned *)target = i;
            return true;
        }
    return REFUSE_AT(d, place_of(f), "must be \"%s\" or \"%s\", but got '%s'", f->words[0],
                     f->words[1], excerpt_of(v.text, v.length).text);
}

static bool read_formula(decoder *d, const field *f, value v, void *target)
{
    bool from_query = !v.json;
    char constant[32];
    v = as_text(v);
    if (json_is_number(v.json))
        v = (value){
            NULL, constant,
            (size_t)snprintf(constant, sizeof constant, "%.17g", json_number_value(v.json))};
    if (v.json)
        return REFUSE_AT(
            d, place_of(f),
            "must be a formula in x such as \"cos(4*x)\", but got %s; values of f go in samples",
            kind_of(v.json));
    if (memchr(v.text, 0, v.length))
        return REFUSE_AT(d, place_of(f), "has a zero byte in it");
    size_t read = v.length < FILON_MAX_FORMULA_LENGTH ? v.length : FILON_MAX_FORMULA_LENGTH;
    if (!account_charge(d->memory, filon_formula_bytes(read, 0), 413, d->why))
        return false;
    char *text = decoder_allocate(d, v.length + 1);
    if (!text)
        return false;
    *(char *)mempcpy(text, v.text, v.length) = '\0';
    filon_formula_error error;
    filon_status status = filon_formula_create(text, NULL, 0, target, &error);
    free(text);
    if (status != FILON_BAD_FORMULA)
        return !status || refuse_no_memory(d->why);
    return REFUSE_AT(
        d, place_of(f), "does not parse at column %zu: %s%s", error.column, error.message,
        from_query && error.lacks_operator ? ". In a query or a form a plus sign (+) arrives as a "
                                             "space: write it as %2B, or send JSON"
                                           : "");
}

static bool read_sample_rows(decoder *d, const field *f, value v, void *target)
{
    (void)f;
    (void)target;
    return read_samples(d, v);
}

#define AT(member) .offset = offsetof(request, member)

static const field FIELDS[] = {
    {"alpha", FIELD_ALPHA, read_parameter, AT(alpha), .most = MAX_ITEMS},
    {"k", FIELD_K, read_parameter, AT(k), .most = MAX_ITEMS},
    {"N", FIELD_N, read_whole, AT(N), .least = 1, .most = FILON_MAX_DEGREE},
    {"a", FIELD_A, read_parameter, AT(a), .most = MAX_ITEMS},
    {"b", FIELD_B, read_parameter, AT(b), .most = MAX_ITEMS},
    {"kernel", FIELD_KERNEL, read_choice, AT(kernel), .words = {"log", "none"}},
    {"order", FIELD_ORDER, read_choice, AT(ascending), .words = {"descending", "ascending"}},
    {"samples", FIELD_SAMPLES, read_sample_rows, AT(samples)},
    {"dtype", FIELD_DTYPE, read_choice, AT(dtype), .words = {"float64", "complex128"}},
    {"f", FIELD_F, read_formula, AT(f)},
    {"rtol", FIELD_RTOL, read_tolerance, AT(options.rtol)},
    {"atol", FIELD_ATOL, read_tolerance, AT(options.atol)},
    {"max_evaluations", FIELD_MAX_EVALUATIONS, read_whole, AT(options.max_evaluations),
     .least = FILON_MIN_EVALUATIONS, .most = MAX_EVALUATIONS},
    {"points", FIELD_POINTS, read_list, AT(points), .most = MAX_POINTS},
    {"x", FIELD_X, read_list, AT(x), .least = 1, .most = FILON_MAX_DEGREE + 1},
};
static const field *const FIELDS_END = FIELDS + sizeof FIELDS / sizeof *FIELDS;

const char *field_name(unsigned fields)
{
    const field *f = FIELDS;
    while (!(f->bit & fields))
        f++;
    return f->name;
}

/* Levenshtein's, without regard to case. */
static size_t edit_distance(const char *typed, const char *name)
{
    size_t row[32], length = strlen(name);
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (; *typed; typed++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t change = diagonal + (tolower((unsigned char)*typed) != tolower(name[j - 1]));
            size_t skip = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = change < skip ? change : skip;
        }
    }
    return row[length];
}

static bool refuse_unknown(decoder *d, value name, bool known_elsewhere)
{
    excerpt typed = excerpt_of(name.text, name.length);
    char list[160], *end = list;
    const char *nearest = NULL;
    size_t best = strlen(typed.text) / 2 + 1; /* any further is no likeness */
    for (const field *f = FIELDS; f < FIELDS_END; f++) {
        if (!(f->bit & d->shape.fields))
            continue;
        end = stpcpy(stpcpy(end, end == list ? "" : ", "), f->name);
        size_t distance = edit_distance(typed.text, f->name);
        if (distance < best) {
            best = distance;
            nearest = f->name;
        }
    }
    if (known_elsewhere)
        return REFUSE(d->why, 422, typed.text, "%s does not apply to this route, which takes %s",
                      typed.text, list);
    if (nearest)
        return REFUSE(d->why, 422, typed.text,
                      "unknown field '%s'; did you mean '%s'? This route takes %s", typed.text,
                      nearest, list);
    return REFUSE(d->why, 422, typed.text, "unknown field '%s'; this route takes %s", typed.text,
                  list);
}

bool decode_field(decoder *d, const char *name, size_t name_length, value v)
{
    value typed = trimmed((value){NULL, name, name_length});
    const field *f = FIELDS;
    while (f < FIELDS_END && !is_word(typed, f->name))
        f++;
    if (f == FIELDS_END)
        return refuse_unknown(d, typed, false);
    if (d->seen & f->bit)
        return REFUSE_AT(d, place_of(f),
                         "is repeated; send each field once, in the query or in the body (names "
                         "ignore letter case)");
    d->seen |= f->bit;
    if (json_is_null(v.json))
        return true;
    if (!(f->bit & d->shape.fields))
        return refuse_unknown(d, typed, true);
    d->request->given |= f->bit;
    return f->read(d, f, v, (char *)d->request + f->offset);
}
