/* What the last rows of a text show, where a row may hold words beside its numbers. A table runs to
 * the end of its text, so its end is the one place where rows are sure to be. */
#include "text.h"

enum { VOTERS = 16 };

row_shape filon_shape_of(span text, dialect d)
{
    row_shape shape = {0};
    text = filon_without_border(text, d.separator);
    span cell;
    for (size_t i = 0; filon_next_cell(&text, d.separator, &cell); i++) {
        shape.cells = length_of(cell) > 0 ? i + 1 : shape.cells;
        if (is_number(cell)) {
            shape.numbers++;
            shape.characters += length_of(cell);
            shape.width = i + 1;
        }
    }
    return shape;
}

static span cell_at(span text, char separator, size_t column)
{
    span cell;
    for (size_t i = 0; filon_next_cell(&text, separator, &cell); i++)
        if (i == column)
            return cell;
    return (span){"", ""};
}

/* Whether tabs only line the numbers up: they leave a column that no line fills or names. */
static bool has_idle_tabs(span text, span row)
{
    dialect tabs = {.separator = '\t'};
    row_shape shape = filon_shape_of(row, tabs);
    size_t column = 0;
    for (span cell; filon_next_cell(&row, '\t', &cell) && length_of(cell) > 0;)
        column++;
    if (column >= shape.width)
        return false;
    for (line l = before(text); filon_next_line(&l);)
        if (length_of(cell_at(l.text, '\t', column)) > 0 &&
            filon_shape_of(l.text, tabs).cells >= shape.cells)
            return false;
    return true;
}

/* The one that finds the most digits in whole numbers, so that 0,5;3,2 is not cut at its commas. */
static char separator_of(span text)
{
    span last[VOTERS];
    size_t lines = 0, most = 0;
    for (line l = before(text); filon_next_content(&l);)
        last[lines++ % VOTERS] = l.text;
    char best = 0;
    for (const char *separator = SEPARATORS; *separator; separator++) {
        size_t characters = 0;
        for (size_t i = 0; i < lines && i < VOTERS; i++) {
            row_shape shape = filon_shape_of(last[i], (dialect){.separator = *separator});
            characters += shape.numbers > 1 ? shape.characters : 0;
        }
        if (characters > most)
            most = characters, best = *separator;
    }
    return (char)(best == '\t' && has_idle_tabs(text, last[(lines - 1) % VOTERS]) ? ' ' : best);
}

text_body filon_body_of(span text)
{
    text_body b = {.separator = separator_of(text)};
    bool broken = true;
    for (line l = before(text); b.separator && filon_next_content(&l);) {
        dialect d = {.separator = b.separator};
        row_shape shape = filon_shape_of(l.text, d);
        if (shape.numbers < 2) {
            broken = true;
            continue;
        }
        if (broken)
            b = (text_body){b.separator, shape.width, shape.width, shape.cells, true, true};
        broken = false;
        b.least_width = shape.width < b.least_width ? shape.width : b.least_width;
        b.most_width = shape.width > b.most_width ? shape.width : b.most_width;
        b.most_cells = shape.cells > b.most_cells ? shape.cells : b.most_cells;
        b.labelled = b.labelled && begins_with(l.text, "\"") && l.text.end[-1] != '"';
        b.near_numbers_follow = b.near_numbers_follow &&
                                filon_starts_like_number(cell_at(l.text, b.separator, shape.width));
    }
    return b;
}
