/* The parts of the reader of text tables. Whatever could be read in two ways is an error. */
#ifndef FILON_TEXT_H
#define FILON_TEXT_H

#include "table.h"

/* The cells that are kept of a line. A table has fewer columns. */
enum { MAX_CELLS = 32 };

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

/* A space stands for any run of white space, and 0 for no separator. `margin` is the number of
 * empty columns on the left. After the first `wanted` columns may come `spare` that are ignored. */
typedef struct {
    char separator;
    size_t margin, wanted, spare;
} dialect;

typedef struct {
    span cell[MAX_CELLS]; /* without quotes or spaces around them */
    size_t count;         /* up to the last that is not empty; it may exceed MAX_CELLS */
    size_t quoted;        /* how many were in quotes */
    bool first_quoted;
} cells;

void filon_split(span text, dialect d, cells *c);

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

filon_status filon_find_layout(span text, layout *found, filon_table_error *error);
bool filon_assign_roles(const layout *l, const survey *s, roles *r, filon_table_error *error);

/* Whether the cells are 0, 1, 2, ... from this one on, as pandas names columns by default. */
bool filon_is_numbering(const cells *c, size_t from);

/* Whether a header has a name for a real or an imaginary part, or is x and y. */
bool filon_has_known_names(const cells *header);

/* The number of columns up to the last that is named x, y, re or im. */
size_t filon_named_width(const cells *header);

/* Always false. */
bool filon_refuse_cell(filon_table_error *error, size_t row, size_t column, span cell);

#endif
