/* Where the numbers of a text begin. That is at the first line which some separator cuts into
 * nothing but numbers. Above it may be titles, comments and a header, but not a damaged row, which
 * must not be dropped as if it were a title. */
#include "text.h"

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
        *d =
            named.notes || (named.spare && named.separator == SEPARATORS[i]) ? named : (dialect){0};
        d->separator = SEPARATORS[i];
        if (d->separator && d->separator != ' ' &&
            !memchr(l->text.start, d->separator, length_of(l->text)))
            continue;
        filon_split(l->text, *d, &c);
        size_t margin = margin_of(&c), kept = c.count < MAX_CELLS ? c.count : MAX_CELLS;
        if (kept > margin && filon_count_numbers(&c) == kept - margin) {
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
        *named = (dialect){*separator, .wanted = wanted, .spare = x_follows ? 0 : c.count - wanted};
    }
}

bool filon_is_numbering(const cells *c, size_t from)
{
    for (size_t i = from; i < c->count; i++)
        if (i > 9 || length_of(c->cell[i]) != 1 || *c->cell[i].start != (char)('0' + i - from))
            return false;
    return c->count > from;
}

/* pandas writes ",0,1" above an index and two columns without names. */
bool filon_is_default_header(const line *l, dialect d)
{
    cells c;
    line next = *l;
    filon_split(l->text, (dialect){.separator = d.separator}, &c);
    if (d.margin != 1 || !filon_is_numbering(&c, 1) || !filon_next_content(&next))
        return false;
    filon_split(next.text, (dialect){.separator = d.separator}, &c);
    return margin_of(&c) == 0;
}

bool filon_refuse_row(const line *l, const cells *c, dialect d, filon_table_error *error)
{
    size_t i = 0;
    while (i < c->count && i < MAX_CELLS && is_number(c->cell[i]))
        i++;
    return filon_refuse_cell(error, l->number, column_of(d, i),
                             i < c->count && i < MAX_CELLS ? c->cell[i] : (span){"", ""});
}

/* The line that comes nearest to being a row shows best what is wrong with them all. */
static bool refuse_text(span text, filon_table_error *error)
{
    line nearest = {.number = 0};
    cells best, c;
    size_t most = 0;
    for (line l = before(text); filon_next_content(&l);)
        for (size_t i = 0; i < sizeof SEPARATORS; i++) {
            filon_split(l.text, (dialect){.separator = SEPARATORS[i]}, &c);
            size_t numbers = filon_count_numbers(&c);
            if (numbers > most || !nearest.number)
                most = numbers, nearest = l, best = c;
        }
    if (most > 0)
        return filon_refuse_row(&nearest, &best, (dialect){0}, error);
    return nearest.number
               ? FAIL(error, nearest.number,
                      "is '%s', and no row after it has numbers either; a table has a line for "
                      "each point, such as 0.5,1.25",
                      filon_quote(nearest.text).text)
               : FAIL(error, 0, "the table is empty");
}

/* A line that stands apart from the numbers must begin like a row. One that touches them need only
 * have a number in the right company. */
bool filon_is_damaged_row(const line *l, const cells *c, const layout *found)
{
    if (c->count == 0 || (margin_of(c) == 1 && filon_is_numbering(c, 1)))
        return false;
    bool touches = l->number + 1 == found->first.number, fits = c->count == found->columns;
    size_t values = filon_count_numbers(c);
    for (size_t i = 0; i < c->count && i < MAX_CELLS; i++)
        values += filon_is_missing(c->cell[i]);
    if (is_number(c->cell[0]) || filon_is_missing(c->cell[0]))
        return fits || touches || values > 1;
    if (found->columns == 1)
        return touches && filon_starts_like_number(c->cell[0]);
    return (fits && values > 0 && (touches || filon_starts_like_number(c->cell[0]))) ||
           (touches && c->count == 1 && filon_starts_like_number(c->cell[0]) &&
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
        return c->count == columns && filon_count_numbers(c) == 0;
    return c->count == columns ? 3 : 2;
}

static void split_names(const line *l, char way, cells *c)
{
    span rest = filon_without_border(filon_without_label(l), way), name;
    *c = (cells){.count = 0};
    for (size_t i = 0; filon_next_name(&rest, way, &name); i++) {
        if (i < MAX_CELLS)
            c->cell[i] = name;
        c->count = length_of(name) > 0 ? i + 1 : c->count;
    }
}

static void consider_names(const line *l, cells *c, bool by_spaces, layout *found, int *best)
{
    bool known = c->count < MAX_CELLS && filon_has_known_names(c);
    if (!known && (l->comment || by_spaces) && filon_is_title(c))
        return;
    if (found->dialect.notes && c->count > found->columns)
        c->count = found->columns;
    int merit = header_merit(l, c, found->columns);
    if (merit > 0 && merit >= *best) {
        *best = merit;
        found->header = *c;
        found->header_row = l->number;
    }
}

/* A header need not have the separator of the numbers, above all in a comment. Freer ways to cut it
 * must give a name for each column. They would make a header of many a title, so they are tried
 * only where the names decide something. */
static void consider_header(const line *l, layout *found, int *best)
{
    cells c;
    const dialect dialects[] = {found->dialect, {.separator = ' '}, {.separator = ','}};
    for (size_t i = 0; i < (l->comment || found->dialect.separator == ' ' ? 3U : 1U); i++) {
        filon_split(l->text, dialects[i], &c);
        consider_names(l, &c, dialects[i].separator == ' ', found, best);
    }
    if (filon_has_row_names(found) || (found->header_row == l->number && found->dialect.margin > 0))
        return;
    for (const char *way = WAYS + strlen(WAYS); way-- > WAYS;) {
        split_names(l, *way, &c);
        bool fits = c.count == found->columns || (c.count > found->columns && found->dialect.notes);
        if (fits && c.count < MAX_CELLS && (found->columns > 2 || filon_has_known_names(&c)))
            consider_names(l, &c, !strchr(";\t|,", *way), found, best);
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

/* Such as the dashes below a header. */
static bool is_rule(const line *l)
{
    for (const char *at = l->text.start; at < l->text.end; at++)
        if (!*at || !strchr("-=#*_+:| \t", *at))
            return false;
    return length_of(l->text) > 2;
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
        if (filon_is_empty(&l) || is_rule(&l))
            continue;
        filon_split(l.text, found->dialect, &c);
        if (!l.comment && filon_is_damaged_row(&l, &c, found)) {
            damaged = damaged || !filon_refuse_row(&l, &c, found->dialect, error);
            continue;
        }
        consider_header(&l, found, &best);
        line next = l;
        while (filon_next_line(&next) && (filon_is_empty(&next) || is_rule(&next)))
            continue;
        if (filon_describes_third_column(&l, next.number == found->first.number))
            found->third_named = l.number;
        /* What stands above a header is not data. */
        damaged = damaged && (l.comment || found->header_row != l.number);
        if (!damaged && !l.comment && l.number + 1 == found->first.number &&
            !check_width(&c, found, error))
            return false;
    }
    return !damaged;
}

filon_status filon_find_layout(span text, size_t notes_after, layout *found,
                               filon_table_error *error)
{
    *found = (layout){.first = before(text)};
    bool any = false;
    dialect named = {.wanted = notes_after, .notes = notes_after > 0};
    while (!any && filon_next_content(&found->first)) {
        any = holds_numbers(&found->first, named, &found->dialect, &found->columns) &&
              !filon_is_default_header(&found->first, found->dialect);
        if (!named.notes)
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
