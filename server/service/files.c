/* Files of samples: text tables and .npy, which libfilon reads, and formats that it only names. */
#include "fields.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const place SAMPLES = {.field = "samples"}, COLUMNS = {.field = "columns"};

/* The names are libfilon's to judge. */
bool read_columns(task *t, const field *f, value v, void *target)
{
    (void)f;
    v = unboxed(v);
    if (!has_text(v) || memchr(v.text, 0, v.length))
        return REFUSE_AT(t, COLUMNS,
                         "must be text such as \"wl,k\" or \"1,3\", beside a table, but got %s",
                         has_text(v) ? "a zero byte" : kind_of(v));
    char *copy = *(char **)target = task_allocate(t, v.length + 1);
    if (copy)
        *(char *)mempcpy(copy, v.text, v.length) = '\0';
    return copy != NULL;
}

bool check_columns_are_used(task *t)
{
    return !t->request.columns ||
           REFUSE_AT(t, COLUMNS,
                     "has no effect, since no table came; send a text table or a .npy file as the "
                     "body, with columns in the query, or leave it out");
}

static bool refuse_file(task *t, value bytes, filon_status status, const filon_table_error *error)
{
    if (status == FILON_NO_MEMORY)
        return refuse_no_memory(&t->refusal);
    if (status == FILON_FOREIGN_FORMAT)
        return REFUSE(&t->refusal, 415, NULL, "%s%s", error->message,
                      *bytes.text == '\x1F' ? ", or send it with Content-Encoding: gzip" : "");
    return REFUSE(&t->refusal, 422, status == FILON_BAD_COLUMNS ? COLUMNS.field : SAMPLES.field,
                  "%s%s", error->message,
                  status == FILON_TABLE_ON_ONE_LINE
                      ? ". curl -d @file drops the line ends of a text; use --data-binary @file"
                      : "");
}

static bool check_against_query(task *t, const filon_data *data, bool is_text)
{
    const request *r = &t->request;
    if (r->given & FIELD_SAMPLES)
        return REFUSE_AT(t, SAMPLES, "is given twice, in the query and as the body; send it once");
    if (data->x && (r->given & FIELD_X))
        return REFUSE(&t->refusal, 422, "x",
                      "x is given twice, in the query and as a column of the table; send it once. "
                      "If the table is one column with decimal commas, write points");
    if (is_text && !data->x && !(r->given & (FIELD_X | FIELD_N)))
        return REFUSE(&t->refusal, 422, "x",
                      "the table does not say where its %zu samples were taken: add a column of x, "
                      "or x=uniform for even steps from a to b, or N=%zu if they are at the "
                      "Chebyshev nodes of /v1/nodes",
                      data->count, data->count - 1);
    if (r->dtype == FILON_COMPLEX && data->dtype == FILON_REAL)
        return REFUSE(&t->refusal, 422, "dtype",
                      "dtype is complex128, but the file holds real numbers; leave dtype out, "
                      "since a file has its own");
    if (data->rows > 1 &&
        (!t->operation->batch || (data->count == 2 && !(r->given & (FIELD_X | FIELD_N)))))
        return REFUSE_AT(t, SAMPLES,
                         "has %zu rows of %zu. A .npy file holds samples alone, so choose x and y "
                         "with columns=1,2, or send them as text; rows of samples go to "
                         "/v1/batch/integrate, with N if it is 1",
                         data->rows, data->count);
    return check_sample_count(t, data->count);
}

static bool take_data(task *t, const filon_data *data)
{
    request *r = &t->request;
    size_t size = data->dtype == FILON_COMPLEX ? sizeof(filon_complex) : sizeof(double);
    r->samples = (sample_rows){copy_of(t, data->samples, data->rows * data->count * size),
                               data->rows, data->count, data->dtype};
    r->given = (r->given | FIELD_SAMPLES) & ~(unsigned)FIELD_DTYPE;
    if (!r->samples.values || !data->x)
        return r->samples.values != NULL;
    r->given |= FIELD_X;
    r->x.count = data->count;
    r->x.values = copy_of(t, data->x, data->count * sizeof(double));
    return r->x.values != NULL;
}

bool has_rows_of_numbers(value bytes)
{
    static const char BOUNDS[] = ",;|.\"\t \r\n";
    size_t rows = 0;
    bool has_number = false;
    char previous = '\n';
    for (size_t i = 0; i <= bytes.length; i++) {
        char c = (char)(i < bytes.length ? bytes.text[i] : '\n');
        if (!c) /* as in UTF-16 */
            continue;
        has_number |= (isdigit((unsigned char)c) && strchr(BOUNDS, previous)) ||
                      (isdigit((unsigned char)previous) && strchr(BOUNDS, c));
        if (c == '\n' || c == '\r') {
            rows += has_number;
            has_number = false;
        }
        previous = c;
    }
    return rows >= 2;
}

static bool is_nearly_ascii(value bytes)
{
    size_t wide = 0;
    for (size_t i = 0; i < bytes.length; i++)
        wide += (unsigned char)bytes.text[i] >= 0x80;
    return wide <= bytes.length / 32;
}

/* Whether some double there would be beyond about 1e29, or within 1e-29 of 0 without being 0. A
 * digit, a separator or a lower-case letter in its last byte makes it so. */
static bool has_extreme_doubles(value bytes)
{
    for (size_t i = sizeof(double) - 1; i < bytes.length; i += sizeof(double)) {
        int top = bytes.text[i] & 0x7F;
        if (top && (top < 0x3A || top > 0x45))
            return true;
    }
    return bytes.length % sizeof(double) != 0;
}

/* Doubles may lack control characters too, and by chance show one of these signs of text. */
static bool is_unlike_doubles(value bytes, filon_status status)
{
    (void)status;
    return has_rows_of_numbers(bytes) + is_nearly_ascii(bytes) + has_extreme_doubles(bytes) >= 2;
}

file_outcome take_file(task *t, value bytes, bool (*seems_a_table)(value, filon_status))
{
    filon_format format = filon_format_of(bytes.text, bytes.length);
    if ((format == FILON_FORMAT_UNKNOWN && !t->request.columns) ||
        (format != FILON_FORMAT_FOREIGN && !(t->operation->fields & FIELD_SAMPLES)))
        return NOT_A_FILE;
    size_t room = format == FILON_FORMAT_FOREIGN ? 0 : filon_table_bytes(bytes.text, bytes.length);
    if (!task_charge(t, room))
        return FILE_REFUSED;
    char *columns = t->request.columns;
    t->request.columns = NULL;
    filon_table *contents;
    filon_table_error error;
    filon_status status =
        filon_table_read_columns(bytes.text, bytes.length, columns, &contents, &error);
    bool is_text = format == FILON_FORMAT_TEXT;
    bool is_file =
        !status || status == FILON_NO_MEMORY || !is_text || columns || seems_a_table(bytes, status);
    const filon_data *data = filon_table_data(contents);
    bool taken = is_file && (status ? refuse_file(t, bytes, status, &error)
                                    : check_against_query(t, data, is_text) && take_data(t, data));
    filon_table_free(contents);
    free(columns);
    task_refund(t, room);
    return !is_file ? NOT_A_FILE : taken ? FILE_TAKEN : FILE_REFUSED;
}

bool task_take_bytes(task *t, value bytes, char **block)
{
    file_outcome file = take_file(t, bytes, is_unlike_doubles);
    return file == NOT_A_FILE ? take_bare_samples(t, bytes, block) : file == FILE_TAKEN;
}
