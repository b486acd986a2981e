/* Samples: a row or rows of numbers, in which {"re", "im"} may stand at any one level. */
#include "fields.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static const place SAMPLES = {.field = "samples"};

typedef struct {
    task *task;
    int rank;          /* 1 for a row, 2 for rows */
    size_t lengths[2]; /* outermost first */
    double *out;       /* re, im pairs */
} filler;

enum { WHOLE = -1, RE = 0, IM = 1 };

static int part_named(value key)
{
    if (is_word(key, "re"))
        return RE;
    return is_word(key, "im") ? IM : WHOLE;
}

/* A node, or one of its parts if it is complex: either has the node's shape. */
static value shape_of(value node)
{
    cursor first = {0};
    return next_member(node, &first) ? first.content : node;
}

/* A number, or complex text such as 1+2i, whose plus signs a query turns into spaces. */
static bool read_sample(task *t, place at, value v, double *parts)
{
    value text = unboxed(v);
    char copy[128];
    filon_complex z = {0, 0};
    text = has_text(text) ? trimmed(text) : text_value("", 0);
    if (text.length == 0 || text.length > sizeof copy || !text.text[text.length - 1] ||
        !strchr("ijIJm)", text.text[text.length - 1])) {
        parts[IM] = 0;
        return read_number(t, at, v, &parts[RE]);
    }
    for (size_t i = 0; i < text.length; i++)
        copy[i] = (char)(text.text[i] == ' ' ? '+' : text.text[i]);
    if (filon_complex_from_text(text.text, text.length, &z) &&
        (!v.from_query || filon_complex_from_text(copy, text.length, &z)))
        return REFUSE_AT(t, at, "must be a finite number such as 0.5, 1+2i or (1+2j), but got '%s'",
                         excerpt_of(text.text, text.length).text);
    parts[RE] = z.re, parts[IM] = z.im;
    return true;
}

static bool fill(const filler *f, value node, place at, size_t offset, int part);

static bool fill_parts(const filler *f, value node, place at, size_t offset)
{
    value parts[2] = {0};
    bool has[2] = {false, false};
    for (cursor c = {0}; next_member(node, &c);) {
        int part = part_named(c.name);
        if (part == WHOLE || has[part])
            return REFUSE_AT(f->task, at,
                             "must have the members re and im, once each, but has '%s'",
                             excerpt_of(c.name.text, c.name.length).text);
        parts[part] = c.content;
        has[part] = true;
    }
    if (!has[RE] || !has[IM])
        return REFUSE_AT(f->task, at, "must have the members re and im, but lacks %s",
                         has[RE] ? "im" : "re");
    return fill(f, parts[RE], at, offset, RE) && fill(f, parts[IM], at, offset, IM);
}

static bool fill(const filler *f, value node, place at, size_t offset, int part)
{
    node = unboxed(node);
    if (node.kind == VALUE_OBJECT && part == WHOLE)
        return fill_parts(f, node, at, offset);
    if (at.depth == f->rank && part == WHOLE)
        return read_sample(f->task, at, node, &f->out[2 * offset]);
    if (at.depth == f->rank)
        return read_number(f->task, at, node, &f->out[2 * offset + (part == IM)]);

    size_t length = f->lengths[at.depth];
    if (node.kind != VALUE_LIST)
        return REFUSE_AT(f->task, at, "must be a list of %zu like the others, but got %s", length,
                         kind_of(node));
    if (list_length(node) != length)
        return REFUSE_AT(
            f->task, at,
            "has a list of %zu where the others have %zu; rows, and re and im, must agree",
            list_length(node), length);
    for (size_t i = 0; i < length; i++)
        if (!fill(f, list_entry(node, i), place_within(at, i), offset * length + i, part))
            return false;
    return true;
}

bool check_sample_count(task *t, size_t count)
{
    return (count >= 2 && count <= MAX_SAMPLES) ||
           REFUSE_AT(
               t, SAMPLES,
               "must hold f at the N + 1 nodes, which is 2 to %d values, or at up to %d points "
               "x, but holds %zu",
               FILON_MAX_DEGREE + 1, MAX_SAMPLES, count);
}

static bool read_nested_samples(task *t, value v)
{
    value outer = unboxed(shape_of(unboxed(v)));
    if (outer.kind != VALUE_LIST)
        return REFUSE_AT(
            t, SAMPLES,
            "must be a list of at least 2 numbers, or {\"re\": [...], \"im\": [...]}, but got %s",
            kind_of(outer));
    value first = list_entry(outer, 0), inner = unboxed(shape_of(unboxed(first)));
    if (t->operation->batch && list_length(first) == 1 && inner.kind != VALUE_LIST)
        return REFUSE_AT(t, SAMPLES,
                         "is a column, which in a batch would be rows of one sample; send one flat "
                         "list for all items, or a row for each");
    filler f = {
        t, inner.kind == VALUE_LIST ? 2 : 1, {list_length(outer), list_length(inner)}, NULL};
    if (f.rank == 2 && !t->operation->batch)
        return REFUSE_AT(
            t, SAMPLES,
            "has %zu rows of %zu; this route takes one row. Write complex samples as {\"re\": "
            "[...], \"im\": [...]}, and send many rows to /v1/batch/integrate",
            f.lengths[0], f.lengths[1]);

    sample_rows *s = &t->request.samples;
    *s = (sample_rows){NULL, f.rank == 2 ? f.lengths[0] : 1, f.lengths[f.rank - 1], FILON_COMPLEX};
    size_t bytes = s->rows * s->length * sizeof(filon_complex);
    if (!check_sample_count(t, s->length) || (s->values = task_allocate(t, bytes)) == NULL)
        return false;
    f.out = memset(s->values, 0, bytes);
    return fill(&f, v, SAMPLES, 0, WHOLE);
}

static bool read_text_samples(task *t, value v)
{
    sample_rows *s = &t->request.samples;
    *s = (sample_rows){NULL, 1, count_entries(v), FILON_COMPLEX};
    size_t bytes = s->length * sizeof(filon_complex);
    if (s->length <= MAX_SAMPLES && (s->values = task_allocate(t, bytes)) == NULL)
        return false;
    for (size_t i = 0; s->values && i < s->length; i++)
        if (!read_sample(t, place_within(SAMPLES, i), next_entry(&v, i),
                         (double *)s->values + 2 * i))
            return false;
    return check_sample_count(t, s->length);
}

bool read_samples(task *t, value v)
{
    return v.kind == VALUE_TEXT ? read_text_samples(t, v) : read_nested_samples(t, v);
}

/* Text that is no table would pass for doubles, and give a wrong number in silence. */
static bool check_is_bare(task *t, value bytes)
{
    /* Doubles of any ordinary size have a top byte that is not among these. */
    const char *c = bytes.text, *end = c + bytes.length;
    while (c < end && *c &&
           (islower((unsigned char)*c) || strchr("0123456789+-.,;[]=&%_EN \t\r\n", *c)))
        c++;
    return c < end ||
           REFUSE_AT(
               t, SAMPLES,
               "is text, but not a table with a line for each point (curl needs --data-binary), "
               "and otherwise application/octet-stream means bare little-endian doubles");
}

static bool check_finite(task *t, const sample_rows *s)
{
    size_t parts = s->dtype == FILON_COMPLEX ? 2 : 1;
    const double *x = s->values;
    for (size_t i = 0; i < s->rows * s->length * parts; i++)
        if (!isfinite(x[i])) {
            place row = s->rows > 1 ? place_within(SAMPLES, i / parts / s->length) : SAMPLES;
            return REFUSE_AT(t, place_within(row, i / parts % s->length),
                             "is %s; it must be a finite number", isnan(x[i]) ? "NaN" : "Infinity");
        }
    return true;
}

/* Takes over the values, which are from malloc. */
static bool keep_samples(task *t, sample_rows s)
{
    t->request.samples = s;
    t->request.given |= FIELD_SAMPLES;
    return s.values && check_finite(t, &s);
}

bool task_take_samples(task *t, const void *values, size_t rows, size_t length, filon_dtype dtype)
{
    if (!claim_field(t, text_value(SAMPLES.field, strlen(SAMPLES.field))) ||
        !check_sample_count(t, length))
        return false;
    if (rows == 0 || (rows > 1 && !t->operation->batch))
        return REFUSE_AT(t, SAMPLES,
                         "has %zu rows; it must have one, or one for each item of a batch", rows);
    size_t bytes =
        rows * length * (dtype == FILON_COMPLEX ? sizeof(filon_complex) : sizeof(double));
    return keep_samples(t, (sample_rows){copy_of(t, values, bytes), rows, length, dtype});
}

bool take_bare_samples(task *t, value bytes, char **block)
{
    request *r = &t->request;
    size_t size = r->dtype == FILON_COMPLEX ? sizeof(filon_complex) : sizeof(double);
    size_t count = bytes.length / size;
    if (r->given & FIELD_SAMPLES)
        return REFUSE_AT(t, SAMPLES, "is given twice, in the query and as the body; send it once");
    if (!check_is_bare(t, bytes))
        return false;
    if (bytes.length % size != 0)
        return REFUSE_AT(t, SAMPLES,
                         "has %zu bytes, which is not a multiple of the %zu bytes of its dtype",
                         bytes.length, size);
    if (t->operation->batch && !r->N && !r->x.values)
        return REFUSE(&t->refusal, 422, "N",
                      "N is required with binary samples in a batch, to tell where each row ends");
    size_t length = !t->operation->batch ? count : r->N ? r->N + 1 : r->x.count;
    if (!check_sample_count(t, length))
        return false;
    if (count == 0 || count % length != 0)
        return REFUSE_AT(t, SAMPLES,
                         "has %zu values, which is not a whole number of rows of N + 1 = %zu",
                         count, length);

    void *values = block ? *block : copy_of(t, bytes.text, bytes.length);
    if (block)
        *block = NULL;
    return keep_samples(t, (sample_rows){values, count / length, length, r->dtype});
}
