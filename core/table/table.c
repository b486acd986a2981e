/* From the bytes of a file to a table, or to an error that says where and why. */
#include "table.h"

#include "base/environment.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void filon_table_fault(filon_table_error *error, size_t row, const char *format, ...)
{
    error->row = row;
    int used = row ? snprintf(error->message, sizeof error->message, "row %zu ", row) : 0;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message + used, sizeof error->message - (size_t)used, format, arguments);
    va_end(arguments);
}

quotation filon_quote(span s)
{
    quotation q = {{0}};
    size_t room = sizeof q.text - sizeof "...", length = length_of(s);
    for (size_t i = 0; i < length && i < room; i++) {
        char c = s.start[i];
        q.text[i] = (char)(c >= ' ' && c <= '~' ? c : c == '\t' ? ' ' : '?');
    }
    if (length > room)
        memcpy(q.text + room, "...", sizeof "...");
    return q;
}

filon_table *filon_table_allocate(size_t count, size_t rows, filon_dtype dtype, bool has_x)
{
    size_t parts = count * rows * (dtype == FILON_COMPLEX ? 2 : 1);
    filon_table *table = malloc(sizeof *table + (parts + (has_x ? count : 0)) * sizeof(double));
    if (!table)
        return NULL;
    table->data =
        (filon_data)FILON_DATA(count, has_x ? table->numbers + parts : NULL, table->numbers, dtype);
    table->data.rows = rows;
    return table;
}

static span span_of(const void *bytes, size_t length)
{
    const char *start = bytes ? bytes : "";
    return (span){start, start + (bytes ? length : 0)};
}

static size_t utf8_room(span file, encoding from)
{
    return from.unit > 1 ? length_of(file) / from.unit * 3 + 1 : 0;
}

static filon_status read_encoded(span file, const choice *c, filon_table **table,
                                 filon_table_error *error)
{
    encoding from = filon_encoding_of(file);
    if (from.unit == 1)
        return filon_read_text(file, c, table, error);
    if (length_of(file) % from.unit != 0) {
        filon_table_fault(error, 0, "the text is UTF-%zu, but ends in the middle of a character",
                          8 * from.unit);
        return FILON_BAD_TABLE;
    }
    char *text = malloc(utf8_room(file, from));
    if (!text)
        return FILON_NO_MEMORY;
    filon_status status =
        filon_read_text((span){text, text + filon_to_utf8(file, from, text)}, c, table, error);
    free(text);
    return status;
}

static filon_status read_file(span file, const char *columns, filon_table **table,
                              filon_table_error *error)
{
    choice c = {0};
    if (columns && !filon_parse_choice(columns, &c, error))
        return FILON_BAD_COLUMNS;
    switch (filon_format_of(file.start, length_of(file))) {
    case FILON_FORMAT_TEXT:
        return read_encoded(file, &c, table, error);
    case FILON_FORMAT_NPY:
        return filon_read_npy(file, &c, table, error);
    case FILON_FORMAT_FOREIGN:
        filon_table_fault(error, 0, "the file is %s", filon_foreign_format(file));
        break;
    case FILON_FORMAT_UNKNOWN:
        filon_table_fault(error, 0, "the file is neither text nor .npy: it has control characters");
    }
    return FILON_FOREIGN_FORMAT;
}

filon_status filon_table_read(const void *bytes, size_t length, filon_table **table,
                              filon_table_error *error)
{
    return filon_table_read_columns(bytes, length, NULL, table, error);
}

filon_status filon_table_read_columns(const void *bytes, size_t length, const char *columns,
                                      filon_table **table, filon_table_error *error)
{
    OWN_ENVIRONMENT;
    filon_table_error spare;
    error = error ? error : &spare;
    *error = (filon_table_error){0};
    if (table)
        *table = NULL;
    if (!table || (!bytes && length > 0))
        return FILON_BAD_ARGUMENT;
    filon_status status = read_file(span_of(bytes, length), columns, table, error);
    if (status) {
        filon_table_free(*table);
        *table = NULL;
    }
    return status;
}

void filon_table_free(filon_table *table)
{
    free(table);
}

const filon_data *filon_table_data(const filon_table *table)
{
    return table ? &table->data : NULL;
}

/* A line of text gives three doubles at most, and takes two bytes at least. */
size_t filon_table_bytes(const void *bytes, size_t length)
{
    OWN_ENVIRONMENT;
    span file = span_of(bytes, length);
    if (filon_format_of(bytes, length) == FILON_FORMAT_NPY)
        return sizeof(filon_table) + filon_npy_bytes(file);
    size_t lines = 1;
    for (size_t i = 1; i < length_of(file); i++)
        lines += (file.start[i] == '\n' || file.start[i] == '\r') && file.start[i - 1] != '\n' &&
                 file.start[i - 1] != '\r';
    return sizeof(filon_table) + utf8_room(file, filon_encoding_of(file)) +
           3 * sizeof(double) * lines;
}
