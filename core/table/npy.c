/* NumPy's .npy, versions 1 to 3: a signature, a version, the length of a header, the header as a
 * Python dictionary, and the elements. Any byte order, either memory order, and any real or complex
 * type whose layout does not depend on the machine. */
#include "table.h"

#include <math.h>

typedef struct {
    char kind;    /* b, i, u, f or c */
    size_t size;  /* of an element, in bytes */
    size_t parts; /* of an element: 2 if it is complex */
    bool big_endian, by_columns;
    size_t rows, count;
    span elements;
} array;

static uint64_t bits_at(const char *at, size_t size, bool big_endian)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < size; i++)
        bits = bits << 8 | (unsigned char)at[big_endian ? i : size - 1 - i];
    return bits;
}

/* What follows a key of the dictionary; empty if it has none such. */
static span entry_of(span header, const char *key)
{
    for (; header.start < header.end; header.start++) {
        span rest = header;
        if ((skip(&rest, "'") || skip(&rest, "\"")) && skip(&rest, key) &&
            (skip(&rest, "'") || skip(&rest, "\""))) {
            rest = filon_trimmed(rest);
            if (skip(&rest, ":"))
                return filon_trimmed(rest);
        }
    }
    return header;
}

static bool read_type(span descr, array *a, filon_table_error *error)
{
    if (begins_with(descr, "["))
        return FAIL(error, 0,
                    "the .npy file has named fields; save a plain array of samples, or the table "
                    "with numpy.savetxt");
    span name = {descr.start + (length_of(descr) > 0), descr.end};
    const char *close = memchr(name.start, length_of(descr) ? *descr.start : 0, length_of(name));
    name.end = close ? close : name.start;
    span code = name;
    a->big_endian = skip(&code, ">");
    bool ordered = a->big_endian || skip(&code, "<") || skip(&code, "|");
    if (!ordered || !filon_is_among(code, "b1|i1|i2|i4|i8|u1|u2|u4|u8|f2|f4|f8|c8|c16|") ||
        *code.start != lower_case(*code.start))
        return FAIL(error, 0,
                    "the .npy file has the type '%s'; convert the array with astype(float) or "
                    "astype(complex)",
                    filon_quote(name).text);
    a->kind = *code.start++;
    a->size = take_size(&code);
    a->parts = a->kind == 'c' ? 2 : 1;
    return true;
}

/* Axes of length 1 do not count, so that a column is a row. */
static bool read_shape(span shape, array *a, filon_table_error *error)
{
    size_t lengths[2] = {1, 1}, axes = 0;
    bool opened = skip(&shape, "(");
    for (shape = filon_trimmed(shape); opened && length_of(shape) && is_digit(*shape.start);) {
        size_t length = take_size(&shape);
        if (length != 1 && axes++ < 2)
            lengths[0] = lengths[1], lengths[1] = length;
        (void)skip(&shape, "L");
        shape = filon_trimmed(shape);
        (void)skip(&shape, ",");
        shape = filon_trimmed(shape);
    }
    if (!opened || !skip(&shape, ")"))
        return FAIL(error, 0, "the .npy file has no shape in its header");
    if (axes > 2)
        return FAIL(error, 0, "the .npy file has %zu axes; save a row of samples, or rows", axes);
    a->rows = lengths[0], a->count = lengths[1];
    return (a->rows > 0 && a->count >= 2) ||
           FAIL(error, 0, "the .npy file has fewer than 2 samples");
}

static bool read_header(span file, array *a, filon_table_error *error)
{
    int version = length_of(file) >= 12 ? (unsigned char)file.start[6] : 1;
    if (version < 1 || version > 3)
        return FAIL(error, 0, "the .npy file has version %d; versions 1 to 3 are read", version);
    size_t start = version == 1 ? 10 : 12;
    size_t length = length_of(file) >= 12 ? bits_at(file.start + 8, start - 8, false) : SIZE_MAX;
    if (length_of(file) < 12 || length > length_of(file) - start)
        return FAIL(error, 0, "the .npy file ends within its header");
    span header = {file.start + start, file.start + start + length};
    span order = entry_of(header, "fortran_order");
    a->elements = (span){header.end, file.end};
    a->by_columns = begins_with(order, "True");
    if (!a->by_columns && !begins_with(order, "False"))
        return FAIL(error, 0, "the .npy file has no fortran_order in its header");
    if (!read_type(entry_of(header, "descr"), a, error) ||
        !read_shape(entry_of(header, "shape"), a, error))
        return false;
    size_t present = length_of(a->elements);
    /* A double cannot wrap around, and is exact for any size that a file has. */
    return (double)present == (double)a->size * (double)a->rows * (double)a->count ||
           FAIL(error, 0,
                "the .npy file has %zu bytes after its header, which promises %zu by %zu values of "
                "%zu bytes; it is cut short, or holds more than one array",
                present, a->rows, a->count, a->size);
}

static double from_half(uint64_t bits)
{
    int exponent = (int)(bits >> 10 & 31);
    double fraction = (double)(bits & 1023);
    double size = exponent == 31  ? (fraction != 0 ? NAN : INFINITY)
                  : exponent == 0 ? ldexp(fraction, -24)
                                  : ldexp(1024 + fraction, exponent - 25);
    return bits >> 15 ? -size : size;
}

static double part_at(const array *a, size_t index)
{
    size_t size = a->size / a->parts;
    uint64_t bits = bits_at(a->elements.start + index * size, size, a->big_endian);
    if (a->kind == 'i' && size > 0 && bits >> (8 * size - 1))
        return -(double)(-bits & UINT64_MAX >> (64 - 8 * size));
    if (a->kind != 'f' && a->kind != 'c')
        return (double)bits;
    union {
        uint64_t bits;
        double value;
    } wide = {bits};
    union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    return size == 8 ? wide.value : size == 4 ? narrow.value : from_half(bits);
}

static bool take_element(const array *a, size_t row, size_t j, double *out,
                         filon_table_error *error)
{
    size_t element = a->by_columns ? j * a->rows + row : row * a->count + j;
    for (size_t part = 0; part < a->parts; part++) {
        out[part] = part_at(a, element * a->parts + part);
        if (isfinite(out[part]))
            continue;
        const char *what = isnan(out[part]) ? "NaN" : "infinite";
        return a->rows > 1
                   ? FAIL(error, 0, "element [%zu, %zu] of the .npy file is %s", row, j, what)
                   : FAIL(error, 0, "element [%zu] of the .npy file is %s", j, what);
    }
    return true;
}

static bool take_point(const array *a, const choice *c, size_t row, filon_table *table,
                       filon_table_error *error)
{
    double z[MOST_CHOSEN][2] = {{0}};
    for (size_t i = 0; i < c->count; i++) {
        if (!take_element(a, row, c->column[i], z[i], error))
            return false;
        if (z[i][1] != 0 && (i == 0 || c->count == 3))
            return FAIL(error, 0, "element [%zu, %zu] of the .npy file must be real", row,
                        c->column[i]);
    }
    size_t parts = table->data.dtype == FILON_COMPLEX ? 2 : 1;
    z[1][1] = c->count == 3 ? z[2][0] : z[1][1];
    memcpy(table->numbers + parts * row, z[1], parts * sizeof(double));
    table->numbers[parts * a->rows + row] = z[0][0];
    return true;
}

static bool check_shape(const array *a, const choice *c, filon_table_error *error)
{
    if (length_of(c->name[0]) + length_of(c->name[1]) + length_of(c->name[2]) > 0)
        return FAIL(error, 0,
                    "columns has a name, but those of a .npy file have only numbers, as in '1,2'");
    if (a->rows == 1 || (a->rows <= MOST_CHOSEN && a->count >= MAX_CELLS))
        return FAIL(error, 0,
                    "columns needs a row for each point, but the .npy file has %zu of %zu values; "
                    "save numpy.column_stack([x, y])",
                    a->rows, a->count);
    return filon_check_choice(c, a->count, error);
}

/* Here a row is a point, as in a text. */
static filon_status read_columns(const array *a, const choice *c, filon_table **table,
                                 filon_table_error *error)
{
    if (!check_shape(a, c, error))
        return FILON_BAD_COLUMNS;
    bool is_complex = a->parts > 1 || c->count == 3;
    *table = filon_table_allocate(a->rows, 1, is_complex ? FILON_COMPLEX : FILON_REAL, true);
    if (!*table)
        return FILON_NO_MEMORY;
    for (size_t row = 0; row < a->rows; row++)
        if (!take_point(a, c, row, *table, error))
            return FILON_BAD_TABLE;
    filon_fault fault;
    filon_status status = filon_data_check(&(*table)->data, &fault);
    if (status)
        filon_table_fault(error, 0, "element [%zu, %zu] of the .npy file will not do: %s",
                          fault.index, c->column[0], filon_status_message(status));
    return status ? FILON_BAD_TABLE : FILON_OK;
}

filon_status filon_read_npy(span file, const choice *c, filon_table **table,
                            filon_table_error *error)
{
    array a;
    if (!read_header(file, &a, error))
        return FILON_BAD_TABLE;
    if (c->count > 0)
        return read_columns(&a, c, table, error);
    *table = filon_table_allocate(a.count, a.rows, a.parts > 1 ? FILON_COMPLEX : FILON_REAL, false);
    if (!*table)
        return FILON_NO_MEMORY;
    for (size_t row = 0; row < a.rows; row++)
        for (size_t j = 0; j < a.count; j++)
            if (!take_element(&a, row, j, (*table)->numbers + (row * a.count + j) * a.parts, error))
                return FILON_BAD_TABLE;
    return FILON_OK;
}

size_t filon_npy_bytes(span file)
{
    array a;
    filon_table_error error;
    return read_header(file, &a, &error) ? a.rows * a.count * a.parts * sizeof(double) : 0;
}
