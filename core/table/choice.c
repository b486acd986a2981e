/* The columns that the caller has chosen, and where they begin in a text. */
#include "text.h"

#include <stdio.h>

static const char FORM[] = "two columns, for x and y, or three, for x, re and im, as in 'wl,k' or "
                           "'1,3,4'; each is a name from the header or a number from 1";

/* A number in quotes is a name. */
static bool read_entry(span *name, size_t *column)
{
    span digits = *name;
    size_t number = take_size(&digits);
    if (length_of(digits) > 0) {
        (void)filon_unquote(name);
        return length_of(*name) > 0;
    }
    *name = digits;
    *column = number - 1;
    return number > 0;
}

bool filon_parse_choice(const char *columns, choice *c, filon_table_error *error)
{
    span whole = filon_trimmed((span){columns, columns + strlen(columns)}), rest = whole;
    bool sound = length_of(whole) > 0 && whole.end[-1] != ',';
    for (*c = (choice){0}; sound && length_of(rest) > 0 && c->count < MOST_CHOSEN; c->count++) {
        c->name[c->count] = filon_take_cell(&rest, ',');
        sound = read_entry(&c->name[c->count], &c->column[c->count]);
    }
    return (sound && c->count > 1 && length_of(rest) == 0) ||
           FAIL(error, 0, "columns is '%s', but must be %s", filon_quote(whole).text, FORM);
}

bool filon_check_choice(const choice *c, size_t columns, filon_table_error *error)
{
    for (size_t i = 0; i < c->count; i++) {
        if (c->column[i] >= columns)
            return FAIL(error, 0, "columns asks for column %zu, but the table has %zu",
                        c->column[i] + 1, columns);
        if (c->column[i] == c->column[(i + 1) % c->count])
            return FAIL(error, 0, "columns has column %zu twice; it must be %s", c->column[i] + 1,
                        FORM);
    }
    return true;
}

/* A line, read as a header in one way. */
typedef struct {
    line at;
    span names;
    char way;
    size_t shift, count; /* the columns before its first name, and up to its last */
    size_t found;        /* how many of the chosen names it has, once each */
    span lacking;        /* the first of the others */
    bool twice;
    choice resolved;
} reading;

static void look_up(reading *r, size_t i)
{
    span asked = r->resolved.name[i], rest = r->names, name;
    int best = 0;
    bool twice = false;
    for (size_t column = r->shift; filon_next_name(&rest, r->way, &name); column++) {
        int likeness = filon_likeness(name, asked);
        twice = likeness > best ? false : twice || (likeness == best && best > 0);
        if (likeness > best)
            best = likeness, r->resolved.column[i] = column;
    }
    r->found += best > 0 && !twice;
    if ((best == 0 || twice) && !r->lacking.start)
        r->lacking = asked, r->twice = twice;
}

/* False unless that gives a name to each column of numbers. R gives none to its row names. */
static bool read_as_header(const line *l, char way, const text_body *b, const choice *c, reading *r)
{
    *r = (reading){*l, filon_without_border(filon_without_label(l), way), way, .resolved = *c};
    span rest = r->names, name;
    for (size_t i = 0; filon_next_name(&rest, way, &name); i++)
        r->count = length_of(name) > 0 ? i + 1 : r->count;
    r->shift = b->labelled && r->count + 1 == b->most_cells;
    r->count += r->shift;
    bool keeps_places = way == b->separator && way != ' ';
    if (r->count < b->least_width || (!keeps_places && r->count > b->most_cells))
        return false;
    for (size_t i = 0; i < c->count; i++)
        if (length_of(c->name[i]) > 0)
            look_up(r, i);
    return true;
}

static bool is_row(const line *l, dialect d)
{
    cells c;
    filon_split(l->text, d, &c);
    return !l->comment && filon_count_numbers(&c) == d.chosen.count;
}

/* The line with most of the names. Of equals it is the last, but not a row of units. */
static reading find_header(span text, const text_body *b, const choice *c)
{
    reading best = {.at = before(text)}, r;
    for (line l = before(text); filon_next_line(&l);) {
        row_shape shape = filon_shape_of(l.text, (dialect){.separator = b->separator});
        bool complete = best.way && !best.lacking.start;
        if (complete ? is_row(&l, (dialect){b->separator, .chosen = best.resolved})
                     : !l.comment && shape.numbers > 1 && shape.numbers == shape.cells)
            break;
        span rest = l.text, first;
        if (!l.comment && filon_next_cell(&rest, b->separator, &first) && is_number(first))
            continue;
        for (const char *way = WAYS; *way; way++)
            if (read_as_header(&l, *way, b, c, &r) &&
                (!best.way || r.found > best.found ||
                 (r.found == best.found && (r.found > 0 || shape.numbers == 0) &&
                  l.number > best.at.number + (r.found == 0 && l.comment == best.at.comment))))
                best = r;
    }
    return best;
}

static bool refuse_name(const reading *r, const choice *c, const text_body *b,
                        filon_table_error *error)
{
    size_t first = 0;
    while (length_of(c->name[first]) == 0)
        first++;
    if (!r->way)
        return FAIL(error, 0,
                    "columns names '%s', but the table has no header with a name for each of its "
                    "%zu columns; give their numbers, as in '1,2'",
                    filon_quote(c->name[first]).text, b->most_cells);
    char list[240] = "";
    span rest = r->names, name;
    size_t used = 0, column = r->shift;
    while (filon_next_name(&rest, r->way, &name) && used + 2 * sizeof(quotation) < sizeof list)
        if (column++, length_of(name) > 0)
            used += (size_t)snprintf(list + used, sizeof list - used, "%s%zu '%s'",
                                     used ? ", " : "", column, filon_quote(name).text);
    return FAIL(error, 0, "columns names '%s', which %s; the header in row %zu has %s%s",
                filon_quote(r->lacking).text,
                r->twice ? "fits several columns, so give its number" : "is not in the table",
                r->at.number, list, column < r->count ? " and more" : "");
}

static bool has_names(const choice *c)
{
    return length_of(c->name[0]) + length_of(c->name[1]) + length_of(c->name[2]) > 0;
}

/* Above the first row, a line of words is a header, and what stands above that is not data. */
static bool check_preamble(line l, layout *found, filon_table_error *error)
{
    bool damaged = false;
    while (filon_next_content(&l) && l.number < found->first.number) {
        cells c;
        filon_split(l.text, found->dialect, &c);
        if (filon_is_default_header(&l, (dialect){found->dialect.separator, .margin = 1}))
            continue;
        if (filon_is_damaged_row(&l, &c, found)) {
            damaged = damaged || !filon_refuse_row(&l, &c, found->dialect, error);
        } else if (length_of(c.cell[0]) > 0 && length_of(c.cell[1]) > 0) {
            damaged = false;
            found->header_row = l.number;
            found->named = filon_shape_of(l.text, found->dialect).cells;
        }
    }
    return !damaged;
}

static bool find_first_row(line from, layout *found, filon_table_error *error)
{
    dialect d = found->dialect;
    line last = from;
    for (found->first = from; filon_next_content(&found->first); last = found->first)
        if (is_row(&found->first, d) &&
            !filon_is_default_header(&found->first, (dialect){d.separator, .margin = 1}))
            return true;
    cells c;
    filon_split(last.text, d, &c);
    return filon_refuse_row(&last, &c, d, error);
}

/* A header may name columns by numbers, as in wl,300,310. What gives it away is a word above a
 * column of numbers. */
static bool check_first_row(const layout *found, filon_table_error *error)
{
    char separator = found->dialect.separator;
    line next = found->first;
    span above = found->first.text, word, below;
    if (found->header_row || !filon_next_content(&next) ||
        !filon_next_cell(&above, separator, &word) || length_of(word) == 0 || is_number(word) ||
        filon_is_missing(word))
        return true;
    do {
        span rest = next.text;
        if (!filon_next_cell(&rest, separator, &below) || !is_number(below))
            return true;
    } while (filon_next_content(&next));
    return FAIL(
        error, found->first.number,
        "is '%s', which may be a header or a point; begin a header with #, or add one above",
        filon_quote(found->first.text).text);
}

static bool is_summary(const line *l, char separator)
{
    span rest = filon_without_border(l->text, separator), label;
    return filon_next_cell(&rest, separator, &label) &&
           filon_is_among(label, "total|total:|totals|sum|mean|average|");
}

/* A spreadsheet's row of totals has numbers in the chosen columns too. */
static bool check_last_row(const layout *found, filon_table_error *error)
{
    line last = found->first;
    if (is_summary(&last, found->dialect.separator))
        return true;
    for (line l = last; filon_next_content(&l);)
        last = l;
    return !is_summary(&last, found->dialect.separator) ||
           FAIL(error, last.number,
                "is '%s', which seems to be no point; delete it, or begin it with #",
                filon_quote(last.text).text);
}

filon_status filon_find_chosen(span text, const choice *c, layout *found, filon_table_error *error)
{
    text_body b = filon_body_of(text);
    if (!b.separator) { /* no line has two numbers, which the usual search may explain */
        filon_status status = filon_find_layout(text, 0, found, error);
        if (status)
            return status;
        filon_table_fault(error, 0, "columns needs two columns of numbers, but the table has one");
        return FILON_BAD_COLUMNS;
    }
    *found = (layout){{b.separator, .chosen = *c}, .columns = c->count};
    line from = before(text);
    if (has_names(c)) {
        reading header = find_header(text, &b, c);
        if ((!header.way || header.lacking.start) && !refuse_name(&header, c, &b, error))
            return FILON_BAD_COLUMNS;
        found->dialect.chosen = header.resolved;
        found->header_row = header.at.number;
        found->named = header.count;
        from = header.at.comment ? from : header.at;
    }
    size_t columns = found->named > b.most_cells ? found->named : b.most_cells;
    if (!filon_check_choice(&found->dialect.chosen, columns, error))
        return FILON_BAD_COLUMNS;
    size_t named = found->named;
    if (!find_first_row(from, found, error) || !check_preamble(from, found, error))
        return FILON_BAD_TABLE;
    found->named = named ? named : found->named + (found->named && b.labelled);
    return check_first_row(found, error) && check_last_row(found, error) ? FILON_OK
                                                                         : FILON_BAD_TABLE;
}

/* The run of numbers that begins at the last chosen column ends here. */
static size_t end_of_numbers(span text, dialect d, size_t *count)
{
    size_t end = 0;
    for (size_t i = 0; i < d.chosen.count; i++)
        end = d.chosen.column[i] >= end ? d.chosen.column[i] + 1 : end;
    span cell;
    for (*count = 0; filon_next_cell(&text, d.separator, &cell); ++*count)
        end += *count == end && (is_number(cell) || filon_is_missing(cell));
    return end;
}

bool filon_check_places(const layout *l, const line *at, filon_table_error *error)
{
    dialect d = l->dialect;
    if (d.separator != ' ' && (d.separator != ',' || l->named < 2))
        return true;
    size_t count, end = end_of_numbers(at->text, d, &count);
    if (d.separator == ',')
        return end <= l->named ||
               FAIL(error, at->number,
                    "has %zu columns of numbers, but the header has %zu; name each column, and "
                    "with decimal commas, separate by semicolons",
                    end, l->named);
    size_t usual_count, usual_end = end_of_numbers(l->first.text, d, &usual_count);
    return !((count < usual_count && end < usual_end) ||
             (count > usual_count && end > usual_end)) ||
           FAIL(error, at->number,
                "has %zu columns, where row %zu has %zu; between spaces, a missing value moves the "
                "others, so write NA for it",
                count, l->first.number, usual_count);
}
