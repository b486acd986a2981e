/* Where the numbers of a text begin. That is at the first line which some separator cuts into
 * nothing but numbers. Above it may be titles, comments and a header, but not a damaged row, which
 * must not be dropped as if it were a title. */
#include "text.h"

/* In the order of trial. A comma comes after those that allow decimal commas, but before spaces,
 * since 1,5 by itself is two numbers. */
static const char SEPARATORS[] = {';', '\t', '|', ',', ' ', 0};

static size_t count_numbers(const cells *c)
{
    size_t numbers = 0;
    for (size_t i = 0; i < c->count && i < MAX_CELLS; i++)
        numbers += is_number(c->cell[i]);
    return numbers;
}

static size_t margin_of(const cells *c)
{
    size_t margin = 0;
    while (margin < c->count && margin < MAX_CELLS && length_of(c->cell[margin]) == 0)
        margin++;
    return margin;
}

/* `named` is what a header above has said of spare columns. */
static bool holds_numbers(const line *l, dialect named, dialect *d, size_t *columns)
{
    for (size_t i = 0; i < sizeof SEPARATORS; i++) {
        cells c;
        *d = named.spare && named.separator == SEPARATORS[i]
                 ? named
                 : (dialect){.separator = SEPARATORS[i]};
        if (d->separator && d->separator != ' ' &&
            !memchr(l->text.start, d->separator, length_of(l->text)))
            continue;
        filon_split(l->text, *d, &c);
        size_t margin = margin_of(&c), kept = c.count < MAX_CELLS ? c.count : MAX_CELLS;
        if (kept > margin && count_numbers(&c) == kept - margin) {
            *columns = c.count - margin;
            d->margin = margin;
            d->wanted -= d->wanted < margin ? d->wanted : margin;
            return true;
        }
    }
    return false;
}

/* Once a header has named x and y, or re and im, the columns after them may hold anything, such as
 * notes. Between spaces a note could be any number of cells, and after re and im may come x. */
static void notice_spare_columns(const line *l, dialect *named)
{
    for (const char *separator = SEPARATORS; *separator != ' '; separator++) {
        cells c;
        filon_split(l->text, (dialect){.separator = *separator}, &c);
        if (c.count >= MAX_CELLS || !filon_has_known_names(&c))
            continue;
        size_t wanted = filon_named_width(&c);
        bool x_follows =
            wanted == 2 && !filon_is_among(c.cell[0], "x|") && !filon_is_among(c.cell[1], "x|");
        *named = (dialect){*separator, 0, wanted, x_follows ? 0 : c.count - wanted};
    }
}

static bool next_content(line *l)
{
    while (filon_next_line(l))
        if (!l->comment && !filon_is_empty(l))
            return true;
    return false;
}

bool filon_is_numbering(const cells *c, size_t from)
{
    for (size_t i = from; i < c->count; i++)
        if (i > 9 || length_of(c->cell[i]) != 1 || *c->cell[i].start != (char)('0' + i - from))
            return false;
    return c->count > from;
}

/* pandas writes ",0,1" above an index and two columns without names. */
static bool is_default_header(const line *l, dialect d)
{
    cells c;
    line next = *l;
    filon_split(l->text, (dialect){.separator = d.separator}, &c);
    if (d.margin != 1 || !filon_is_numbering(&c, 1) || !next_content(&next))
        return false;
    filon_split(next.text, (dialect){.separator = d.separator}, &c);
    return margin_of(&c) == 0;
}

static bool refuse_row(const line *l, const cells *c, filon_table_error *error)
{
    size_t i = 0;
    while (i < c->count && i < MAX_CELLS && is_number(c->cell[i]))
        i++;
    return filon_refuse_cell(error, l->number, i,
                             i < c->count && i < MAX_CELLS ? c->cell[i] : (span){"", ""});
}

/* The line that comes nearest to being a row shows best what is wrong with them all. */
static bool refuse_text(span text, filon_table_error *error)
{
    line nearest = {.number = 0};
    cells best, c;
    size_t most = 0;
    for (line l = before(text); next_content(&l);)
        for (size_t i = 0; i < sizeof SEPARATORS; i++) {
            filon_split(l.text, (dialect){.separator = SEPARATORS[i]}, &c);
            size_t numbers = count_numbers(&c);
            if (numbers > most || !nearest.number)
                most = numbers, nearest = l, best = c;
        }
    if (most > 0)
        return refuse_row(&nearest, &best, error);
    return nearest.number
               ? FAIL(error, nearest.number,
                      "is '%s', and no row after it has numbers either; a table has a line for "
                      "each point, such as 0.5,1.25",
                      filon_quote(nearest.text).text)
               : FAIL(error, 0, "the table is empty");
}

static bool starts_like_number(span cell)
{
    (void)(skip(&cell, "-") || skip(&cell, "+"));
    (void)skip(&cell, ".");
    return length_of(cell) > 0 && is_digit(*cell.start);
}

/* A line that stands apart from the numbers must begin like a row. One that touches them need only
 * have a number in the right company. */
static bool is_damaged_row(const line *l, const cells *c, const layout *found)
{
    if (c->count == 0 || (margin_of(c) == 1 && filon_is_numbering(c, 1)))
        return false;
    bool touches = l->number + 1 == found->first.number, fits = c->count == found->columns;
    size_t values = count_numbers(c);
    for (size_t i = 0; i < c->count && i < MAX_CELLS; i++)
        values += filon_is_missing(c->cell[i]);
    if (is_number(c->cell[0]) || filon_is_missing(c->cell[0]))
        return fits || touches || values > 1;
    if (found->columns == 1)
        return touches && starts_like_number(c->cell[0]);
    return (fits && values > 0 && (touches || starts_like_number(c->cell[0]))) ||
           (touches && c->count == 1 && starts_like_number(c->cell[0]) &&
            memchr(c->cell[0].start, '.', length_of(c->cell[0])));
}

/* How well a line serves as the header; 0 if not at all. Of equals, the last is taken. */
static int header_merit(const line *l, const cells *c, size_t columns)
{
    if (c->count == 0 || c->count > columns || c->count + 1 < columns || c->count >= MAX_CELLS)
        return 0;
    if (filon_has_known_names(c))
        return l->comment ? 4 : 5;
    if (l->comment)
        return c->count == columns && count_numbers(c) == 0;
    return c->count == columns ? 3 : 2;
}

/* A header need not have the separator of the numbers, above all in a comment. */
static void consider_header(const line *l, layout *found, int *best)
{
    const dialect dialects[] = {found->dialect, {.separator = ' '}, {.separator = ','}};
    for (size_t i = 0; i < (l->comment || found->dialect.separator == ' ' ? 3U : 1U); i++) {
        cells c;
        filon_split(l->text, dialects[i], &c);
        int merit = header_merit(l, &c, found->columns);
        if (merit > 0 && merit >= *best) {
            *best = merit;
            found->header = c;
            found->header_row = l->number;
        }
    }
}

/* Octave's own text format has a comment with each variable's type. */
static bool is_other_than_matrix(const line *l)
{
    span s = filon_trimmed(l->text);
    return l->comment && (skip(&s, "ndims: ") || skip(&s, "nnz: "));
}

/* A line of several cells that touches the numbers is no title. R leaves out one name, in quotes;
 * otherwise too few names suggest that commas have cut a number in two. */
static bool check_width(const cells *header, const layout *found, filon_table_error *error)
{
    char separator = found->dialect.separator;
    if (separator != ' ' && header->count > found->columns)
        return FAIL(
            error, found->first.number,
            "has no value in column %zu, which the header names; fill it in, or delete the row",
            found->columns + 1);
    return separator != ',' || header->count < 2 || header->count == found->columns ||
           header->quoted == header->count ||
           FAIL(error, found->first.number,
                "has %zu columns, but the header above it has %zu; name each column, and with "
                "decimal "
                "commas, separate by semicolons",
                found->columns, header->count);
}

static bool read_preamble(span text, layout *found, filon_table_error *error)
{
    int best = 0;
    bool damaged = false;
    for (line l = before(text); filon_next_line(&l) && l.number < found->first.number;) {
        cells c;
        if (is_other_than_matrix(&l))
            return FAIL(error, l.number,
                        "begins an array that is not a plain matrix; use csvwrite");
        if (filon_is_empty(&l))
            continue;
        filon_split(l.text, found->dialect, &c);
        if (!l.comment && is_damaged_row(&l, &c, found)) {
            damaged = damaged || !refuse_row(&l, &c, error);
            continue;
        }
        consider_header(&l, found, &best);
        /* What stands above a header is not data. */
        damaged = damaged && (l.comment || found->header_row != l.number);
        if (!damaged && !l.comment && l.number + 1 == found->first.number &&
            !check_width(&c, found, error))
            return false;
    }
    return !damaged;
}

filon_status filon_find_layout(span text, layout *found, filon_table_error *error)
{
    line l = before(text);
    if (filon_next_line(&l) && length_of(filon_trimmed(l.rest)) == 0 && !filon_is_empty(&l)) {
        filon_table_fault(error, 0, "%s", filon_status_message(FILON_TABLE_ON_ONE_LINE));
        return FILON_TABLE_ON_ONE_LINE;
    }
    *found = (layout){.first = before(text)};
    bool any = false;
    dialect named = {0};
    while (!any && next_content(&found->first)) {
        any = holds_numbers(&found->first, named, &found->dialect, &found->columns) &&
              !is_default_header(&found->first, found->dialect);
        notice_spare_columns(&found->first, &named);
    }
    if (any && found->columns + found->dialect.margin >= MAX_CELLS) {
        filon_table_fault(error, found->first.number,
                          "has %zu columns; each point needs a row of its own, so transpose the "
                          "table if x and y are its rows",
                          found->columns);
        return FILON_BAD_TABLE;
    }
    bool laid_out = any ? read_preamble(text, found, error) : refuse_text(text, error);
    return laid_out ? FILON_OK : FILON_BAD_TABLE;
}
