/* Lines, comments and cells. */
#include "text.h"

/* A spreadsheet's #N/A, #DIV/0!, #NAME? and their translations, which are not comments. */
static bool is_error_value(span s)
{
    if (!skip(&s, "#"))
        return false;
    const char *c = s.start;
    while (c < s.end && ((*c >= 'A' && *c <= 'Z') || *c == '/' || *c == '0'))
        c++;
    return (c > s.start && c < s.end && (*c == '!' || *c == '?')) ||
           filon_is_among((span){s.start, c}, "n/a|nv|n/d|n/b|");
}

bool filon_is_missing(span cell)
{
    if (!skip(&cell, "-"))
        (void)skip(&cell, "+");
    return is_error_value(cell) ||
           filon_is_among(cell, "na|nan|n/a|<na>|null|none|missing|inf|infinity|");
}

/* Windows doubles the CR of a line that already has one. */
static span take_line(span *rest)
{
    const char *start = rest->start, *at = start;
    while (at < rest->end && (*at > '\r' || (*at != '\n' && *at != '\r')))
        at++;
    rest->start = at;
    (void)(skip(rest, "\n") || skip(rest, "\r\n") || skip(rest, "\r\r\n") || skip(rest, "\r"));
    return (span){start, at};
}

static span without_trailing_comment(span text)
{
    for (const char *at = text.start; (at = memchr(at, '#', (size_t)(text.end - at))) != NULL; at++)
        if (at > text.start && (at[-1] == ' ' || at[-1] == '\t') &&
            !is_error_value((span){at, text.end}) && !memchr(text.start, '"', length_of(text)))
            return (span){text.start, at};
    return text;
}

bool filon_next_line(line *l)
{
    if (length_of(l->rest) == 0)
        return false;
    l->number++;
    l->text = take_line(&l->rest);
    span body = filon_trimmed(l->text);
    l->comment = !is_error_value(body) &&
                 (skip(&body, "#") || skip(&body, "%") || skip(&body, "!") || skip(&body, "//"));
    l->text = l->comment ? body : without_trailing_comment(l->text);
    return true;
}

bool filon_is_empty(const line *l)
{
    span s = filon_trimmed(l->text);
    while (length_of(s) > 0 && *s.start && strchr(",;|\" \t", *s.start))
        s.start++;
    return length_of(s) == 0;
}

static bool separates(char c, char separator)
{
    return c == separator || (separator == ' ' && c == '\t');
}

/* Separators within quotes or brackets do not count. */
span filon_take_cell(span *rest, char separator)
{
    const char *start = rest->start, *at = start;
    bool quoted = false, bracketed = false;
    while (at < rest->end && *at >= '-' && *at <= '9') /* as most of a table is */
        at++;
    for (; at < rest->end && (quoted || bracketed || !separates(*at, separator)); at++)
        if (*at == '"')
            quoted = !quoted;
        else if (*at == '(' || *at == ')')
            bracketed = *at == '(' && !quoted;
    rest->start = at + (at < rest->end);
    return filon_trimmed((span){start, at});
}

bool filon_unquote(span *cell)
{
    bool quoted = length_of(*cell) >= 2 && (*cell->start == '"' || *cell->start == '\'') &&
                  cell->end[-1] == *cell->start;
    if (quoted)
        *cell = filon_trimmed((span){cell->start + 1, cell->end - 1});
    return quoted;
}

bool filon_next_cell(span *rest, char separator, span *cell)
{
    do {
        if (length_of(*rest) == 0)
            return false;
        *cell = filon_take_cell(rest, separator);
    } while (separator == ' ' && length_of(*cell) == 0);
    (void)filon_unquote(cell);
    return true;
}

span filon_without_border(span text, char separator)
{
    span inner = filon_trimmed(text);
    return separator == '|' && skip(&inner, "|") ? inner : text;
}

static void pick(span text, const dialect *d, cells *c)
{
    size_t wanting = c->count = d->chosen.count;
    for (size_t i = 0; i < c->count; i++)
        c->cell[i] = (span){"", ""};
    text = filon_without_border(text, d->separator);
    span cell;
    for (size_t column = 0; wanting > 0 && filon_next_cell(&text, d->separator, &cell); column++)
        for (size_t i = 0; i < c->count; i++)
            if (d->chosen.column[i] == column)
                c->cell[i] = cell, wanting--;
}

void filon_split(span text, dialect d, cells *c)
{
    c->count = c->quoted = 0;
    c->first_quoted = false;
    if (d.chosen.count > 0) {
        pick(text, &d, c);
        return;
    }
    for (size_t i = 0; length_of(text) > 0;) {
        span cell = filon_take_cell(&text, d.separator);
        if (d.separator == ' ' && length_of(cell) == 0)
            continue;
        bool quoted = filon_unquote(&cell);
        if (i == 0 && d.margin > 0 && length_of(cell) == 0) {
            d.margin--;
            continue;
        }
        if (d.notes && i >= d.wanted && !is_number(cell))
            continue;
        c->quoted += quoted;
        c->first_quoted = i == 0 ? quoted : c->first_quoted;
        if (i < MAX_CELLS)
            c->cell[i] = cell;
        i++;
        c->count = length_of(cell) > 0 ? i : c->count;
    }
    if (c->count > d.wanted && c->count <= d.wanted + d.spare)
        c->count = d.wanted;
}

size_t filon_count_numbers(const cells *c)
{
    size_t numbers = 0;
    for (size_t i = 0; i < c->count && i < MAX_CELLS; i++)
        numbers += is_number(c->cell[i]);
    return numbers;
}

bool filon_next_content(line *l)
{
    while (filon_next_line(l))
        if (!l->comment && !filon_is_empty(l))
            return true;
    return false;
}

bool filon_starts_like_number(span cell)
{
    (void)(skip(&cell, "-") || skip(&cell, "+"));
    (void)skip(&cell, ".");
    return length_of(cell) > 0 && is_digit(*cell.start);
}

bool filon_refuse_cell(filon_table_error *error, size_t row, size_t column, span cell)
{
    if (length_of(cell) == 0)
        return FAIL(error, row, "has no value in column %zu; fill it in, or delete the row",
                    column + 1);
    const char *fix = filon_is_missing(cell)
                          ? "a missing or infinite value; fill it in, or delete the row"
                          : "not a number such as 0.5, 1e-3 or 1+2i, without units or thousands "
                            "separators; if the row is a remark, begin it with #";
    return FAIL(error, row, "has '%s' in column %zu, which is %s", filon_quote(cell).text,
                column + 1, fix);
}
