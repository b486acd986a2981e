/* Files as bodies: text tables and .npy, which libfilon reads, and formats that it only names. */
#include "fields.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const place SAMPLES = {.field = "samples"};

static bool refuse_file(decoder *d, const raw_request *raw, filon_status status,
                        const filon_table_error *error)
{
    if (status == FILON_NO_MEMORY)
        return refuse_no_memory(d->why);
    if (status == FILON_FOREIGN_FORMAT)
        return REFUSE(d->why, 415, NULL, "%s%s", error->message,
                      *raw->body == '\x1F' ? ", or send it with Content-Encoding: gzip" : "");
    return REFUSE(d->why, 422, "samples", "%s%s", error->message,
                  status == FILON_TABLE_ON_ONE_LINE
                      ? ". curl -d @file drops the line ends of a text; use --data-binary @file"
                      : "");
}

static void *copy_of(decoder *d, const void *numbers, size_t bytes)
{
    void *copy = decoder_allocate(d, bytes);
    return copy ? memcpy(copy, numbers, bytes) : NULL;
}

static bool check_against_query(decoder *d, const filon_data *data, bool is_text)
{
    const request *r = d->request;
    if (r->given & FIELD_SAMPLES)
        return REFUSE_AT(d, SAMPLES, "is given twice, in the query and as the body; send it once");
    if (data->x && (r->given & FIELD_X))
        return REFUSE(d->why, 422, "x",
                      "x is given twice, in the query and as a column of the table; send it once. "
                      "If the table is one column with decimal commas, write points");
    if (is_text && !data->x && !(r->given & (FIELD_X | FIELD_N)))
        return REFUSE(d->why, 422, "x",
                      "the table does not say where its %zu samples were taken: add a column of x, "
                      "or x=uniform for even steps from a to b, or N=%zu if they are at the "
                      "Chebyshev nodes of /v1/nodes",
                      data->count, data->count - 1);
    if (r->dtype == FILON_COMPLEX && data->dtype == FILON_REAL)
        return REFUSE(d->why, 422, "dtype",
                      "dtype is complex128, but the file holds real numbers; leave dtype out, "
                      "since a file has its own");
    if (data->rows > 1 &&
        (!d->shape.batch || (data->count == 2 && !(r->given & (FIELD_X | FIELD_N)))))
        return REFUSE_AT(d, SAMPLES,
                         "has %zu rows of %zu. A .npy file holds samples alone, so send columns of "
                         "x and y as text; rows of samples go to /v1/batch/integrate, with N if "
                         "it is 1",
                         data->rows, data->count);
    return check_sample_count(d, data->count);
}

static bool take_data(decoder *d, const filon_data *data)
{
    request *r = d->request;
    size_t size = data->dtype == FILON_COMPLEX ? sizeof(filon_complex) : sizeof(double);
    r->samples = (sample_rows){copy_of(d, data->samples, data->rows * data->count * size),
                               data->rows, data->count, data->dtype};
    r->given = (r->given | FIELD_SAMPLES) & ~(unsigned)FIELD_DTYPE;
    if (!r->samples.values || !data->x)
        return r->samples.values != NULL;
    r->given |= FIELD_X;
    r->x.count = data->count;
    r->x.values = copy_of(d, data->x, data->count * sizeof(double));
    return r->x.values != NULL;
}

/* Doubles may lack control characters too, but a table is nearly all ASCII, and its lines end as
 * rows do. */
static bool is_unlike_doubles(const raw_request *raw)
{
    size_t rows = 0, wide = 0;
    char previous = 0;
    for (size_t i = 0; i < raw->body_length; i++) {
        char c = raw->body[i];
        rows += (c == '\n' || c == '\r') && previous && strchr("0123456789,;\"\t ij)", previous);
        wide += (unsigned char)c >= 0x80;
        previous = (char)(c ? c : previous);
    }
    return rows >= 2 && wide <= 2 + raw->body_length / 16;
}

static bool has_any(const raw_request *raw, const char *marks)
{
    while (*marks && !memchr(raw->body, *marks, raw->body_length))
        marks++;
    return *marks;
}

/* Whether text that does not read as a table was meant as one, and not as JSON, a form or doubles.
 */
static bool seems_a_table(const raw_request *raw, filon_status status)
{
    if (raw->binary_body)
        return is_unlike_doubles(raw);
    if (has_any(raw, "{") || (raw->body_length > 2 && memcmp(raw->body, "--", 2) == 0))
        return false;
    if (status == FILON_TABLE_ON_ONE_LINE)
        return *raw->body != '[' && *raw->body != '"' && has_any(raw, ",;\t.");
    return is_unlike_doubles(raw) || !has_any(raw, "[:=");
}

file_outcome take_file(decoder *d, const raw_request *raw)
{
    filon_format format = filon_format_of(raw->body, raw->body_length);
    if (format == FILON_FORMAT_UNKNOWN ||
        (format != FILON_FORMAT_FOREIGN && !(d->shape.fields & FIELD_SAMPLES)))
        return NOT_A_FILE;
    size_t bytes =
        format == FILON_FORMAT_FOREIGN ? 0 : filon_table_bytes(raw->body, raw->body_length);
    if (!account_charge(d->memory, bytes, 413, d->why))
        return FILE_REFUSED;
    filon_table *contents;
    filon_table_error error;
    filon_status status = filon_table_read(raw->body, raw->body_length, &contents, &error);
    bool is_text = format == FILON_FORMAT_TEXT;
    bool is_file = !status || status == FILON_NO_MEMORY || !is_text || seems_a_table(raw, status);
    const filon_data *data = filon_table_data(contents);
    bool taken = is_file && (status ? refuse_file(d, raw, status, &error)
                                    : check_against_query(d, data, is_text) && take_data(d, data));
    filon_table_free(contents);
    account_refund(d->memory, bytes);
    return !is_file ? NOT_A_FILE : taken ? FILE_TAKEN : FILE_REFUSED;
}
