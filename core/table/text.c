/* The rows of a text table, in two passes. The first checks their spelling and counts them, and the
 * second, once the columns have their roles, takes the numbers. */
#include "text.h"

#include <math.h>
#include <stdio.h>

/* Octave's own text format puts one variable below another, each after a comment with its name. */
static bool begins_variable(const line *l)
{
    return l->comment && begins_with(filon_trimmed(l->text), "name: ");
}

static bool spells(span cell, size_t number)
{
    do {
        if (length_of(cell) == 0 || *--cell.end != (char)('0' + number % 10))
            return false;
        number /= 10;
    } while (number > 0);
    return length_of(cell) == 0;
}

/* The first row at which each decimal mark appears. */
typedef struct {
    size_t point, comma;
    unsigned signs;
} marks;

static bool survey_row(const layout *l, const line *at, const cells *c, survey *s, marks *m,
                       filon_table_error *error)
{
    for (size_t i = 0; i < l->columns && i < c->count; i++) {
        if (!filon_scan_number(c->cell[i], NULL, &s->signs[i]))
            return filon_refuse_cell(error, at->number, column_of(l->dialect, i), c->cell[i]);
        m->signs |= s->signs[i];
    }
    if (l->dialect.chosen.count > 0 && !filon_check_places(l, at, error))
        return false;
    if (c->count != l->columns)
        return FAIL(error, at->number, "has %zu column%s, where row %zu has %zu; %s", c->count,
                    c->count == 1 ? "" : "s", l->first.number, l->columns,
                    l->dialect.separator == ','
                        ? "a value is missing, or a comma is not a separator: with decimal commas, "
                          "separate by semicolons"
                        : "a value is missing, or a row is not part of the table");
    m->point = !m->point && (m->signs & POINT) ? at->number : m->point;
    m->comma = !m->comma && (m->signs & COMMA) ? at->number : m->comma;
    return true;
}

/* Those who separate by semicolons write decimal commas, and the others points. The other mark
 * must prove that it does not group thousands. */
static bool check_marks(const layout *l, const marks *m, filon_table_error *error)
{
    if (m->point && m->comma)
        return FAIL(error, m->point > m->comma ? m->point : m->comma,
                    "mixes marks: row %zu has a point in a number, and row %zu a comma; use one "
                    "decimal mark, and no thousands separator",
                    m->point, m->comma);
    bool semicolons = l->dialect.separator == ';';
    size_t unusual = semicolons ? m->point : m->comma;
    return !unusual || (m->signs & (SURE_POINT | SURE_COMMA)) ||
           FAIL(error, unusual,
                "has a number like 1%c234, whose mark may be decimal or may group thousands; "
                "write decimal points and separate by commas",
                semicolons ? '.' : ',');
}

static bool survey_rows(const layout *l, survey *s, filon_table_error *error)
{
    *s = (survey){.counts = true};
    marks m = {0};
    size_t start = 0, empty = 0;
    line at = l->first;
    do {
        if (begins_variable(&at))
            return FAIL(error, at.number, "begins a second variable; save one matrix, [x(:) y(:)]");
        if (at.comment || filon_is_empty(&at)) {
            empty = empty || at.comment ? empty : at.number;
            continue;
        }
        cells c;
        filon_split(at.text, l->dialect, &c);
        if (!survey_row(l, &at, &c, s, &m, error))
            return false;
        start = s->rows == 0 ? spells(c.cell[0], 1) : start;
        s->counts = s->counts && spells(c.cell[0], start + s->rows);
        s->gap = empty;
        s->rows++;
    } while (filon_next_line(&at));
    if (s->rows < 2)
        return FAIL(error, l->first.number,
                    "is the only row of numbers; a table needs at least 2, one for each point");
    return check_marks(l, &m, error);
}

static bool take_cell(const layout *l, const line *at, const cells *c, size_t i, bool real,
                      filon_complex *value, filon_table_error *error)
{
    unsigned signs = 0;
    span cell = c->cell[i];
    size_t column = column_of(l->dialect, i);
    if (!filon_scan_number(cell, value, &signs) || !isfinite(value->re) || !isfinite(value->im))
        return FAIL(error, at->number, "has '%s' in column %zu, which overflows double precision",
                    filon_quote(cell).text, column + 1);
    return !real || value->im == 0 ||
           FAIL(error, at->number, "has '%s' in column %zu, which must be real",
                filon_quote(cell).text, column + 1);
}

/* x[j] is the newest. */
static bool check_step(const double *x, size_t j, const line *at, span cell,
                       filon_table_error *error)
{
    if (!(fabs(x[j]) <= FILON_MAX_COORDINATE))
        return FAIL(error, at->number, "has x = %s, which is beyond 1e300", filon_quote(cell).text);
    if (j == 0 || (x[1] < x[0] ? x[j - 1] - x[j] : x[j] - x[j - 1]) >= FILON_MIN_WIDTH)
        return true;
    return FAIL(error, at->number, "has x = %s, which %s; x must rise strictly or fall strictly",
                filon_quote(cell).text,
                fabs(x[j] - x[j - 1]) < FILON_MIN_WIDTH
                    ? "repeats the row before, as when x is saved with too few digits"
                    : "turns back");
}

static bool take_rows(const layout *l, const roles *r, filon_table *table, filon_table_error *error)
{
    size_t count = table->data.count, parts = table->data.dtype == FILON_COMPLEX ? 2 : 1;
    double *x = table->numbers + parts * count;
    line at = l->first;
    for (size_t j = 0; j < count; (void)filon_next_line(&at)) {
        if (at.comment || filon_is_empty(&at))
            continue;
        cells c;
        filon_complex y, other;
        filon_split(at.text, l->dialect, &c);
        if (!take_cell(l, &at, &c, r->re, r->im != NO_COLUMN, &y, error))
            return false;
        if (r->im != NO_COLUMN && !take_cell(l, &at, &c, r->im, true, &other, error))
            return false;
        y.im = r->im != NO_COLUMN ? other.re : y.im;
        memcpy(table->numbers + parts * j, &y, parts * sizeof(double));
        if (r->x != NO_COLUMN) {
            if (!take_cell(l, &at, &c, r->x, true, &other, error))
                return false;
            x[j] = other.re;
            if (!check_step(x, j, &at, c.cell[r->x], error))
                return false;
        }
        j++;
    }
    return true;
}

/* Row numbers, x and y look like x, re and im. */
static bool check_index(const layout *l, const survey *s, const roles *r, const filon_data *data,
                        filon_table_error *error)
{
    if (r->x != 0 || r->im == NO_COLUMN || r->named || (s->signs[0] & (POINT | COMMA)))
        return true;
    const filon_complex *y = data->samples;
    for (size_t j = 1; j < data->count; j++)
        if (!(y[1].re < y[0].re ? y[j].re < y[j - 1].re : y[j].re > y[j - 1].re))
            return true;
    return FAIL(error, l->first.number,
                "and those after it may be a row number, x and y, or else x, re and im; delete the "
                "row numbers, or add the header x,re,im");
}

/* Whether the first step is far longer than any other. */
static bool stands_apart(const filon_data *data)
{
    for (size_t j = 2; data->x && j < data->count; j++)
        if (1.5 * fabs(data->x[j] - data->x[j - 1]) >= fabs(data->x[1] - data->x[0]))
            return false;
    return data->x && data->count > 3;
}

/* Without names or an index, pandas heads its columns 0,1. What gives that away is a row that does
 * not fit the others: they write whole numbers as 2.0, or lie far off. */
static bool check_numbering(const layout *l, const survey *s, const filon_data *data,
                            filon_table_error *error)
{
    cells c;
    dialect whole = l->dialect;
    whole.chosen.count = 0;
    filon_split(l->first.text, whole, &c);
    if (l->first.number > 1 || !filon_is_numbering(&c, 0))
        return true;
    bool unlike = data && stands_apart(data);
    for (size_t i = 0; i < l->columns; i++)
        unlike = unlike || (s->signs[i] & POINT_ZERO);
    return !unlike || FAIL(error, 1,
                           "is '%s', which may be a point or the column names that pandas writes; "
                           "delete the row, or if it is a point, add a header above it",
                           filon_quote(l->first.text).text);
}

/* Without x, to skip a row would move all the later samples. */
static bool check_gaps(const survey *s, const roles *r, filon_table_error *error)
{
    return r->x != NO_COLUMN || !s->gap ||
           FAIL(error, s->gap,
                "is empty, which in a table without x may be a missing sample; fill it in, or "
                "delete it");
}

static filon_status read_rows(const layout *l, filon_table **table, filon_table_error *error)
{
    survey s;
    roles r;
    if (!survey_rows(l, &s, error) || !check_numbering(l, &s, NULL, error) ||
        !filon_assign_roles(l, &s, &r, error) || !check_gaps(&s, &r, error))
        return FILON_BAD_TABLE;
    bool is_complex = r.im != NO_COLUMN || (s.signs[r.re] & IMAGINARY);
    *table =
        filon_table_allocate(s.rows, 1, is_complex ? FILON_COMPLEX : FILON_REAL, r.x != NO_COLUMN);
    if (!*table)
        return FILON_NO_MEMORY;
    const filon_data *data = &(*table)->data;
    if (!take_rows(l, &r, *table, error) || !check_index(l, &s, &r, data, error) ||
        !check_numbering(l, &s, data, error)) {
        filon_table_free(*table);
        *table = NULL;
        return FILON_BAD_TABLE;
    }
    *error = (filon_table_error){0}; /* a line above the header may have looked damaged */
    return FILON_OK;
}

/* Whether the header gives a role to a column that would be passed over. */
static bool names_more(span text, const layout *l)
{
    line at = before(text);
    while (at.number < l->header_row && filon_next_line(&at))
        continue;
    cells c;
    filon_split(at.text, (dialect){l->dialect.separator, .margin = l->dialect.margin}, &c);
    return l->header_row && c.count < MAX_CELLS && l->dialect.separator != ' ' &&
           filon_named_width(&c) > l->columns;
}

/* For a text that has been refused. Last columns without a number can be neither y nor im, so it
 * may do without them. If others are in the way, the error says how to pass over them. */
static filon_status read_without_notes(span text, filon_table **table, filon_table_error *error)
{
    text_body b = filon_body_of(text);
    layout l;
    filon_table_error second;
    if (b.separator && b.least_width == b.most_width && !b.near_numbers_follow) {
        filon_status status = filon_find_layout(text, b.most_width, &l, &second);
        bool applies = status || !names_more(text, &l);
        status = status || !applies ? FILON_BAD_TABLE : read_rows(&l, table, &second);
        if (applies && (status != FILON_BAD_TABLE || b.most_cells > b.most_width))
            *error = second;
        if (status != FILON_BAD_TABLE)
            return status;
    }
    size_t used = strlen(error->message);
    if (b.most_cells > 2 && !strstr(error->message, "columns=") && !strstr(error->message, "x = "))
        (void)snprintf(error->message + used, sizeof error->message - used,
                       ". To pass over a column, choose those for x and y, as in columns=1,2");
    return FILON_BAD_TABLE;
}

filon_status filon_read_text(span text, const choice *c, filon_table **table,
                             filon_table_error *error)
{
    while (skip(&text, "\xEF\xBB\xBF"))
        continue;
    text.end -= length_of(text) > 0 && text.end[-1] == '\x1A';
    line first = before(text);
    if (filon_next_line(&first) && length_of(filon_trimmed(first.rest)) == 0 &&
        !filon_is_empty(&first)) {
        filon_table_fault(error, 0, "%s", filon_status_message(FILON_TABLE_ON_ONE_LINE));
        return FILON_TABLE_ON_ONE_LINE;
    }
    layout l;
    filon_status status = c->count > 0 ? filon_find_chosen(text, c, &l, error)
                                       : filon_find_layout(text, 0, &l, error);
    status = status ? status : read_rows(&l, table, error);
    bool is_json = begins_with(filon_trimmed(text), "{");
    return status == FILON_BAD_TABLE && c->count == 0 && !is_json
               ? read_without_notes(text, table, error)
               : status;
}
