/* What the columns mean: y; x, y; or x, re, im; unless the header says otherwise. pandas and R add
 * a first column of row labels, which has no name. */
#include "text.h"

typedef enum { X, Y, RE, IM, OTHER, LABEL, UNNAMED } meaning;

bool filon_has_word(span name, const char *words)
{
    for (const char *at = name.start; at < name.end;) {
        span word = {at, at + 1};
        while (is_letter(*at) && word.end < name.end && is_letter(*word.end) &&
               (!is_capital(*word.end) || is_capital(word.end[-1])))
            word.end++;
        if (filon_is_among(word, words))
            return true;
        at = word.end;
    }
    return false;
}

/* V1 is R's name for a column that has none, Var1 MATLAB's, and 0 pandas's. */
static bool is_default_name(span name)
{
    span stem = name;
    while (length_of(stem) > 0 && is_digit(stem.end[-1]))
        stem.end--;
    return stem.end < name.end && filon_is_among(stem, "|v|var|column|col|");
}

static meaning meaning_of(span name)
{
    if (filon_is_among(name, "|unnamed: 0|index|"))
        return LABEL;
    bool re = filon_has_word(name, "re|real|"), im = filon_has_word(name, "im|imag|imaginary|");
    if (re != im)
        return re ? RE : IM;
    span bare = filon_without_unit(name);
    if (filon_is_among(bare, "x|"))
        return X;
    return filon_is_among(bare, "y|samples|") ? Y : is_default_name(name) ? UNNAMED : OTHER;
}

/* How many columns have each meaning, and the last of them. */
typedef struct {
    size_t count[UNNAMED + 1], column[UNNAMED + 1];
} census;

static void enrol(census *c, meaning m, size_t column)
{
    c->count[m]++;
    c->column[m] = column;
}

bool filon_has_known_names(const cells *header)
{
    census c = {{0}, {0}};
    for (size_t i = 0; i < header->count; i++)
        enrol(&c, meaning_of(header->cell[i]), i);
    return (c.count[RE] && c.count[IM]) || (c.count[X] && c.count[Y]);
}

size_t filon_named_width(const cells *header)
{
    size_t width = header->count;
    while (width > 0 && meaning_of(header->cell[width - 1]) > IM)
        width--;
    return width;
}

bool filon_has_row_names(const layout *l)
{
    cells c;
    filon_split(l->first.text, l->dialect, &c);
    return c.first_quoted && c.quoted == 1 && l->columns > 1;
}

/* A line with a name too few is R's header if the rows are labelled, and otherwise a title. */
static void name_columns(const layout *l, const survey *s, meaning *meanings)
{
    bool whole = !(s->signs[0] & (POINT | COMMA | IMAGINARY));
    bool labelled = whole && filon_has_row_names(l);
    size_t shift = l->columns - l->header.count;
    bool headed =
        l->header.count > 0 && (shift == 0 || labelled || filon_has_known_names(&l->header) ||
                                (s->counts && l->header.count > 1));
    for (size_t i = 0; i < l->columns; i++)
        meanings[i] = !headed ? UNNAMED : i < shift ? LABEL : meaning_of(l->header.cell[i - shift]);
    if (labelled && meanings[0] == UNNAMED)
        meanings[0] = LABEL;
    /* A pandas index is x itself, if it has fractions or if no other column can be. */
    size_t values = 1;
    for (size_t i = 1; i < l->columns; i++)
        values += meanings[i] == IM && l->columns > 2;
    bool needed = l->columns == 1 + values && !s->counts && !labelled;
    if (meanings[0] == LABEL && (needed || l->columns == 1 || (!whole && shift == 0)))
        meanings[0] = OTHER;
}

static bool refuse_columns(const layout *l, filon_table_error *error)
{
    size_t row = l->header.count ? l->header_row : l->third_named;
    return FAIL(error, row ? row : l->first.number,
                "has %zu columns, and it is not clear which to take. Choose x and y by number or "
                "name, as in columns=1,2, or x, re and im, as in columns=1,2,3; or transpose the "
                "table if x and y are its rows",
                l->columns);
}

/* With re and im named, x is the column of that name, or else the only other one. */
static bool assign_by_name(const census *c, size_t columns, roles *r)
{
    *r = (roles){NO_COLUMN, c->column[RE], c->column[IM], true};
    if (c->count[X] == 1)
        r->x = c->column[X];
    else if (columns == 3)
        r->x = c->column[c->count[OTHER] ? OTHER : c->count[Y] ? Y : UNNAMED];
    return c->count[X] == 1 || columns <= 3;
}

bool filon_assign_roles(const layout *l, const survey *s, roles *r, filon_table_error *error)
{
    if (l->dialect.chosen.count > 0) {
        *r = (roles){0, 1, l->columns == 3 ? 2 : NO_COLUMN, true};
        return true;
    }
    meaning meanings[MAX_CELLS] = {0};
    name_columns(l, s, meanings);
    size_t first = meanings[0] == LABEL, columns = l->columns - first;
    census c = {{0}, {0}};
    for (size_t i = first; i < l->columns; i++)
        enrol(&c, meanings[i] == LABEL ? OTHER : meanings[i], i);
    if (c.count[RE] == 1 && c.count[IM] == 1)
        return assign_by_name(&c, columns, r) || refuse_columns(l, error);
    if (columns == 1)
        *r = (roles){NO_COLUMN, first, NO_COLUMN, false};
    else if (columns == 2 && c.count[X] && c.count[Y] + c.count[RE] + c.count[IM])
        *r = (roles){c.column[X], c.column[X] == first ? first + 1 : first, NO_COLUMN, false};
    else if (columns == 2)
        *r = (roles){first, first + 1, NO_COLUMN, false};
    else if (columns == 3 && c.count[UNNAMED] == 3 && !l->third_named)
        *r = (roles){first, first + 1, first + 2, false};
    else if (columns == 3 && meanings[first + 2] == IM && c.count[IM] == 1 &&
             meanings[first + 1] != X)
        *r = (roles){first, first + 1, first + 2, true};
    else if (c.count[X] == 1 && c.count[Y] == 1 && c.column[X] + c.column[Y] == 2 * first + 1 &&
             !c.count[IM])
        *r = (roles){c.column[X], c.column[Y], NO_COLUMN, false};
    else /* a third column with a name of its own may be an uncertainty, or a phase */
        return refuse_columns(l, error);
    return true;
}
