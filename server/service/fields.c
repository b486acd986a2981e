/* The table of fields. Whatever form a request has, each field is read and checked here alone. */
#include "fields.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static place place_of(const field *f)
{
    return (place){.field = f->name};
}

void set_refusal_at(task *t, place at, const char *format, ...)
{
    char name[sizeof t->refusal.field], rest[sizeof t->refusal.detail - sizeof name];
    int used = snprintf(name, sizeof name, "%s", at.field);
    for (int i = 0; i < at.depth; i++)
        used += snprintf(name + used, sizeof name - (size_t)used, "[%zu]", at.index[i]);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(rest, sizeof rest, format, arguments);
    va_end(arguments);
    set_refusal(&t->refusal, 422, name, "%s %s", name, rest);
}

static bool read_reals(task *t, const field *f, value v, void *target)
{
    return read_numbers(t, place_of(f), v, f->most, f->style, target) &&
           (((number_list *)target)->count >= f->least ||
            REFUSE_AT(t, place_of(f), "is an empty list; it needs one number at least"));
}

static bool read_ends(task *t, const field *f, value v, void *target)
{
    const number_list *list = target;
    return read_reals(t, f, v, target) &&
           (list->count == 2 || REFUSE_AT(t, place_of(f),
                                          "must be two exponents, [p, q] for |x - a|^p |x - b|^q, "
                                          "but has %zu; one pair serves a whole batch",
                                          list->count));
}

static bool read_whole(task *t, const field *f, value v, void *target)
{
    double x;
    if (!read_number(t, place_of(f), v, &x))
        return false;
    if (!(x >= (double)f->least && x <= (double)f->most && x == floor(x)))
        return REFUSE_AT(t, place_of(f), "must be a whole number from %zu to %zu, but got %.16g",
                         f->least, f->most, x);
    *(size_t *)target = (size_t)x;
    return true;
}

static bool read_tolerance(task *t, const field *f, value v, void *target)
{
    double *x = target;
    return read_number(t, place_of(f), v, x) &&
           (*x >= 0 || REFUSE_AT(t, place_of(f), "must be 0 or more, but got %g", *x));
}

/* Beside samples, "uniform" leaves the list empty. */
static bool read_x(task *t, const field *f, value v, void *target)
{
    value text = unboxed(v);
    if (!(t->operation->fields & FIELD_SAMPLES))
        return read_reals(t, f, v, target);
    if (has_text(text) && is_word(trimmed(text), "uniform"))
        return true;
    if (count_entries(text) < 2)
        return REFUSE_AT(t, place_of(f),
                         "must be \"uniform\", for even steps from a to b, or a list of the points "
                         "at which the samples were taken, but got %s",
                         has_text(text) ? excerpt_of(text.text, text.length).text : kind_of(text));
    return read_numbers(t, place_of(f), v, MAX_SAMPLES, f->style, target);
}

static bool read_choice(task *t, const field *f, value v, void *target)
{
    v = unboxed(v);
    if (!has_text(v))
        return REFUSE_AT(t, place_of(f), "must be \"%s\" or \"%s\", but got %s", f->words[0],
                         f->words[1], kind_of(v));
    for (unsigned i = 0; i < 2; i++)
        if (is_word(trimmed(v), f->words[i])) {
            *(unsigned *)target = i;
            return true;
        }
    return REFUSE_AT(t, place_of(f), "must be \"%s\" or \"%s\", but got '%s'", f->words[0],
                     f->words[1], excerpt_of(v.text, v.length).text);
}

phrase kernels_taking(unsigned bits)
{
    phrase list = {""};
    for (filon_kernel k = 0; filon_kernel_name(k); k++) {
        size_t used = strlen(list.text);
        if ((filon_kernel_fields(k) & bits) == bits)
            (void)snprintf(list.text + used, sizeof list.text - used, "%s\"%s\"",
                           used ? " or " : "", filon_kernel_name(k));
    }
    return list;
}

static bool read_kernel(task *t, const field *f, value v, void *target)
{
    v = unboxed(v);
    if (!has_text(v))
        return REFUSE_AT(t, place_of(f), "must be %s, but got %s", kernels_taking(0).text,
                         kind_of(v));
    for (filon_kernel k = 0; filon_kernel_name(k); k++)
        if (is_word(trimmed(v), filon_kernel_name(k))) {
            *(filon_kernel *)target = k;
            return true;
        }
    return REFUSE_AT(t, place_of(f), "must be %s, but got '%s'", kernels_taking(0).text,
                     excerpt_of(v.text, v.length).text);
}

static bool read_formula(task *t, const field *f, value v, void *target)
{
    char constant[32];
    v = unboxed(v);
    if (v.kind == VALUE_NUMBER)
        v = text_value(constant, (size_t)snprintf(constant, sizeof constant, "%.17g", v.number));
    if (!has_text(v))
        return REFUSE_AT(
            t, place_of(f),
            "must be a formula in x such as \"cos(4*x)\", but got %s; values of f go in samples",
            kind_of(v));
    return keep_formula(t, place_of(f), v, target);
}

static bool read_sample_rows(task *t, const field *f, value v, void *target)
{
    (void)f;
    (void)target;
    return read_samples(t, v);
}

static bool keep_value(task *t, const field *f, value v, void *target)
{
    (void)t;
    (void)f;
    *(value *)target = v;
    return true;
}

#define AT(member) .offset = offsetof(request, member)

#define EACH_ITEM(also) .most = MAX_ITEMS, .style = (PER_ITEM | FORMULAS | (also))
#define LIST(longest) .most = (longest), .style = (ALWAYS_LIST | FORMULAS)

const field FIELDS[] = {
    {"alpha", FIELD_ALPHA, read_reals, AT(alpha), EACH_ITEM(0), .of_kernel = FILON_FIELD_ALPHA,
     .meaning = "the point where the kernel is singular. For no kernel, send \"kernel\": \"none\"",
     .summary = "the singular point; alone, it makes K the logarithm"},
    {"k", FIELD_K, read_reals, AT(k), EACH_ITEM(0),
     .summary = "the frequency of the factor exp(ikx)"},
    {"N", FIELD_N, read_whole, AT(N), .least = 1, .most = FILON_MAX_DEGREE,
     .meaning = "the degree of the rule, from 1 to 1048576",
     .summary = "the degree of one fixed rule, with no tolerance"},
    {"a", FIELD_A, read_reals, AT(a), EACH_ITEM(END), .summary = "the limit that x starts from"},
    {"b", FIELD_B, read_reals, AT(b), EACH_ITEM(END), .summary = "the limit that x goes to"},
    {"kernel", FIELD_KERNEL, read_kernel, AT(kernel), .summary = "K(x)"},
    {"offset", FIELD_OFFSET, read_reals, AT(offset), EACH_ITEM(0), .of_kernel = FILON_FIELD_OFFSET,
     .summary = "the distance of the singular point from the line"},
    {"exponent", FIELD_EXPONENT, read_reals, AT(exponent), .style = FORMULAS,
     .of_kernel = FILON_FIELD_EXPONENT, .meaning = "the power of the distance from alpha",
     .summary = "of the kernel power"},
    {"wavenumber", FIELD_WAVENUMBER, read_reals, AT(wavenumber), EACH_ITEM(0),
     .of_kernel = FILON_FIELD_WAVENUMBER,
     .meaning = "the positive factor of the distance from alpha in this kernel",
     .summary = "of a Hankel kernel"},
    {"ends", FIELD_ENDS, read_ends, AT(ends), LIST(MAX_ITEMS),
     .summary = "p,q for the factor |x - a|^p |x - b|^q"},
    {"order", FIELD_ORDER, read_choice, AT(ascending), .words = {"descending", "ascending"},
     .summary = "of samples at nodes"},
    {"samples", FIELD_SAMPLES, read_sample_rows, AT(samples),
     .summary = "values of f, in place of a formula or a file"},
    {"dtype", FIELD_DTYPE, read_choice, AT(dtype), .words = {"float64", "complex128"},
     .summary = "of bare doubles"},
    {"f", FIELD_F, read_formula, AT(f_text), .meaning = "a formula such as \"cos(4*x)\"",
     .summary = "the formula"},
    {"over", FIELD_OVER, read_over, AT(over),
     .summary = "variables and limits, as in 'x=0..1; y=0..x'"},
    {"principal", FIELD_PRINCIPAL, read_switch, AT(options.principal),
     .summary = "take the principal value at simple poles"},
    {"parameters", FIELD_PARAMETERS, read_parameters, AT(parameters)},
    {"rtol", FIELD_RTOL, read_tolerance, AT(options.rtol),
     .summary = "the relative tolerance (1e-12)"},
    {"atol", FIELD_ATOL, read_tolerance, AT(options.atol), .summary = "the absolute tolerance (0)"},
    {"max_evaluations", FIELD_MAX_EVALUATIONS, read_whole, AT(options.max_evaluations),
     .least = FILON_MIN_EVALUATIONS, .most = MAX_NESTED_EVALUATIONS,
     .summary = "the most values of f for one integral"},
    {"points", FIELD_POINTS, read_reals, AT(points), LIST(MAX_POINTS),
     .summary = "where to split the interval"},
    {"x", FIELD_X, read_x, AT(x), .least = 1, LIST(FILON_MAX_DEGREE + 1),
     .meaning = "the points at which to evaluate f",
     .summary = "where the samples lie, or uniform for even steps"},
    {"interpolation", FIELD_INTERPOLATION, read_choice, AT(interpolation),
     .words = {"cubic", "linear"}, .summary = "between the samples"},
    {"columns", FIELD_COLUMNS, read_columns, AT(columns),
     .summary = "of a table, by name or from 1: x,y or x,re,im"},
    {"lists", FIELD_LISTS, keep_value, AT(list_names)},
    {"count", FIELD_COUNT, read_whole, AT(list_length), .least = 1, .most = MAX_ITEMS},
};
const field *const FIELDS_END = FIELDS + sizeof FIELDS / sizeof *FIELDS;

const field *field_named(value name)
{
    enum { CASE_BIT = 'a' ^ 'A' }; /* the first letter rules most fields out at little cost */
    for (const field *f = FIELDS; f < FIELDS_END && name.length > 0; f++)
        if (((*name.text ^ *f->name) & ~CASE_BIT) == 0 && is_word(name, f->name))
            return f;
    return NULL;
}

const field *field_among(unsigned fields)
{
    const field *f = FIELDS;
    while (!(f->bit & fields))
        f++;
    return f;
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

static bool refuse_unknown(task *t, value name, bool known_elsewhere)
{
    excerpt typed = excerpt_of(name.text, name.length);
    char list[16 * sizeof FIELDS / sizeof *FIELDS], *end = list;
    const char *nearest = NULL;
    size_t best = strlen(typed.text) / 2 + 1; /* any further is no likeness */
    for (const field *f = FIELDS; f < FIELDS_END; f++) {
        if (!(f->bit & t->operation->fields))
            continue;
        end = stpcpy(stpcpy(end, end == list ? "" : ", "), f->name);
        size_t distance = edit_distance(typed.text, f->name);
        if (distance < best) {
            best = distance;
            nearest = f->name;
        }
    }
    if (known_elsewhere)
        return REFUSE(&t->refusal, 422, typed.text,
                      "%s does not apply to this route, which takes %s", typed.text, list);
    if (nearest)
        return REFUSE(&t->refusal, 422, typed.text,
                      "unknown field '%s'; did you mean '%s'? This route takes %s", typed.text,
                      nearest, list);
    return REFUSE(&t->refusal, 422, typed.text, "unknown field '%s'; this route takes %s",
                  typed.text, list);
}

static bool meet(task *t, const field *f)
{
    bool again = t->request.seen & f->bit;
    t->request.seen |= f->bit;
    return !again || REFUSE_AT(t, place_of(f),
                               "is repeated; send each field once, in the query or in the body "
                               "(names ignore letter case)");
}

const field *claim_field(task *t, value name)
{
    const field *f = field_named(name);
    if (!f || !(f->bit & t->operation->fields)) {
        refuse_unknown(t, name, f != NULL);
        return NULL;
    }
    if (!meet(t, f))
        return NULL;
    t->request.given |= f->bit;
    return f;
}

/* MATLAB writes an absent value as [], and R as {}. Where a list of items belongs, that is more
 * likely a list that came out empty. */
static bool is_absent(const task *t, const field *f, value v)
{
    bool empty = (v.kind == VALUE_LIST || v.kind == VALUE_OBJECT) && v.length == 0;
    return v.kind == VALUE_NULL || (empty && !(t->operation->batch && (f->style & PER_ITEM)));
}

bool task_read_field(task *t, value name, value v)
{
    value typed = trimmed(name);
    if (names_parameter(&typed))
        return read_parameter(t, typed, v);
    const field *f = has_text(v) || v.kind == VALUE_NUMBER ? NULL : field_named(typed);
    if (f && is_absent(t, f, v)) {
        t->request.nulls |= v.kind == VALUE_NULL ? f->bit : 0;
        return meet(t, f);
    }
    f = claim_field(t, typed);
    return f && f->read(t, f, v, (char *)&t->request + f->offset);
}
