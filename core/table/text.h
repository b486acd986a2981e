/* The parts of the reader of text tables. Whatever could be read in two ways is an error. */
#ifndef FILON_TEXT_H
#define FILON_TEXT_H

#include "table.h"

typedef struct {
    span rest;     /* the text after this line */
    size_t number; /* from 1 */
    span text;     /* without its end, a trailing comment, or the mark of a comment */
    bool comment;
} line;

/* A line before the first. */
static inline line before(span text)
{
    return (line){.rest = text};
}

bool filon_next_line(line *l);

/* Whether it has nothing but spaces and separators. */
bool filon_is_empty(const line *l);

/* The next line that is neither that nor a comment. */
bool filon_next_content(line *l);

/* In the order of trial. A comma comes after those that allow decimal commas, but before spaces,
 * since 1,5 by itself is two numbers. */
static const char SEPARATORS[] = {';', '\t', '|', ',', ' ', 0};

/* A space stands for any run of white space, and 0 for no separator. `margin` is the number of
 * empty columns on the left. After the first `wanted` columns may come `spare` that are ignored, or
 * else any number of `notes`, which are no numbers. If columns are chosen, a line has those alone.
 */
typedef struct {
    char separator;
    size_t margin, wanted, spare;
    bool notes;
    choice chosen;
} dialect;

/* The column of the text that is this cell of a split line. */
static inline size_t column_of(dialect d, size_t cell)
{
    return cell < d.chosen.count ? d.chosen.column[cell] : cell;
}

typedef struct {
    span cell[MAX_CELLS]; /* without quotes or spaces around them */
    size_t count;         /* up to the last that is not empty; it may exceed MAX_CELLS */
    size_t quoted;        /* how many were in quotes */
    bool first_quoted;
} cells;

void filon_split(span text, dialect d, cells *c);
size_t filon_count_numbers(const cells *c);

/* One cell at a time. The first keeps its quotes, and may give an empty one between spaces. */
span filon_take_cell(span *rest, char separator);
bool filon_next_cell(span *rest, char separator, span *cell);
bool filon_unquote(span *cell);

/* Without the bar that begins a row in Markdown. */
span filon_without_border(span text, char separator);

bool filon_starts_like_number(span cell);

/* Whether it is how some program writes a value that it lacks, or that is not finite. */
bool filon_is_missing(span cell);

static inline bool is_number(span cell)
{
    unsigned signs = 0;
    return filon_scan_number(cell, NULL, &signs);
}

typedef struct {
    dialect dialect;
    line first; /* of the numbers */
    size_t columns;
    cells header; /* none if its count is 0; it may lack a name for the first column */
    size_t header_row;
    size_t named;       /* if columns are chosen: how many the header has, or 0 */
    size_t third_named; /* a row that is no header, but shows that a third column is not im */
} layout;

/* What a first pass over the rows finds. */
typedef struct {
    size_t rows;
    unsigned signs[MAX_CELLS]; /* of each column's numbers */
    bool counts;               /* the first column is 0, 1, 2, ... or 1, 2, 3, ... */
    size_t gap;                /* the first empty row between others, or 0 */
} survey;

enum { NO_COLUMN = MAX_CELLS };

typedef struct {
    size_t x, re, im; /* or NO_COLUMN */
    bool named;       /* the header says that these are re and im */
} roles;

/* Unless `notes_after` is 0, that many columns may be followed by words. */
filon_status filon_find_layout(span text, size_t notes_after, layout *found,
                               filon_table_error *error);
filon_status filon_find_chosen(span text, const choice *c, layout *found, filon_table_error *error);

/* Refuses a row whose cells seem to have moved into or out of the chosen columns. */
bool filon_check_places(const layout *l, const line *at, filon_table_error *error);

/* Whether a line above the first row was meant as a row; and whether it is pandas's ",0,1". */
bool filon_is_damaged_row(const line *l, const cells *c, const layout *found);
bool filon_is_default_header(const line *l, dialect d);

bool filon_assign_roles(const layout *l, const survey *s, roles *r, filon_table_error *error);

/* Whether the cells are 0, 1, 2, ... from this one on, as pandas names columns by default. */
bool filon_is_numbering(const cells *c, size_t from);

/* R quotes its row names, and no numbers. */
bool filon_has_row_names(const layout *l);

/* Whether a header has a name for a real or an imaginary part, or is x and y. */
bool filon_has_known_names(const cells *header);

/* The number of columns up to the last that is named x, y, re or im. */
size_t filon_named_width(const cells *header);

/* Whether a name such as Re(Z), z_real or ImChi has one of these words. */
bool filon_has_word(span name, const char *words);

/* ---- Names ---- */

/* The ways to cut a header into names: at a separator; or at spaces, where a name is a word with
 * its unit, or ends at two spaces, or ends with its unit. */
enum { BY_WORDS = 'w', BY_GAPS = 'g', BY_UNITS = 'u', LONGEST_UNIT = 64, LONGEST_NAME = 200 };
static const char WAYS[] = {';', '\t', '|', ',', BY_GAPS, BY_WORDS, BY_UNITS, ' ', 0};

bool filon_next_name(span *rest, char way, span *name);

/* Without what comes before the names in "# columns: t y". */
span filon_without_label(const line *l);

/* As in t [s], t(s), t/s, "t, s" and "t in s". */
span filon_without_unit(span name);

/* 0 if the name is not the one asked for, and otherwise the greater the closer they agree. */
int filon_likeness(span name, span asked);

/* Whether these are plainly the words of a title, although they are as many as the columns. */
bool filon_is_title(const cells *c);

/* For a line that does not cut into a name for each column. `is_last` if the numbers come next. */
bool filon_describes_third_column(const line *l, bool is_last);

/* ---- Rows with words in them ---- */

typedef struct {
    size_t cells, numbers;
    size_t width;      /* the cells up to the last number */
    size_t characters; /* in the numbers */
} row_shape;

row_shape filon_shape_of(span text, dialect d);

/* Of the last run of lines with two numbers or more. The separator is 0 if there is none. */
typedef struct {
    char separator;
    size_t least_width, most_width, most_cells;
    bool labelled;            /* each begins with a row name in quotes */
    bool near_numbers_follow; /* in each, something like 3V follows the last number */
} text_body;

text_body filon_body_of(span text);

/* ---- Refusals, which are always false ---- */

/* For the first cell that is no number. */
bool filon_refuse_row(const line *l, const cells *c, dialect d, filon_table_error *error);
bool filon_refuse_cell(filon_table_error *error, size_t row, size_t column, span cell);

#endif
