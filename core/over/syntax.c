/*     over  = entry { ";" entry } [ ";" ]
 *     entry = name "=" limit ".." limit { ".." limit }
 *
 * A limit is a formula. One with `inf` in it is taken apart term by term, as p + d*inf, so that the
 * direction d is exact. Each part keeps its columns, with blanks in place of the rest. */
#include "over.h"

#include "formula/lexer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_BYTES = 12 };

typedef struct {
    size_t start, end;
} extent;

typedef struct {
    const char *text;
    over *out;
    char *strings; /* the room that is left in the block */
    size_t *starts;
    piece *pieces;
    filon_formula_error *error;
} reader;

__attribute__((format(printf, 3, 4))) static bool fail(const reader *r, size_t at,
                                                       const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(r->error->message, sizeof r->error->message, format, arguments);
    va_end(arguments);
    r->error->column = at + 1;
    return false;
}

static char *keep(reader *r, const char *text, size_t length)
{
    char *copy = memcpy(r->strings, text, length);
    copy[length] = '\0';
    r->strings += length + 1;
    return copy;
}

/* A parameter for a copy of the text, which the caller may change. Returns its place. */
static size_t add_parameter(reader *r, const char *text, size_t length, size_t start, char **copy)
{
    over *o = r->out;
    char name[NAME_BYTES];
    size_t size =
        (size_t)snprintf(name, sizeof name, "_over%u", (unsigned)(o->count - o->given) % 100000);
    *copy = keep(r, text, length);
    r->starts[o->count - o->given] = start;
    o->parameters[o->count] = (filon_parameter){keep(r, name, size), *copy, NULL, 0};
    return o->count++;
}

/* Where `what` next begins within the extent, or the extent's end. */
static size_t find(const char *text, extent within, const char *what)
{
    size_t at = within.start, length = strlen(what);
    while (at + length <= within.end && strncmp(text + at, what, length) != 0)
        at++;
    return at + length <= within.end ? at : within.end;
}

static bool is_infinity(const token *t)
{
    return t->kind == NAME && (strcmp(t->name, "inf") == 0 || strcmp(t->name, "infinity") == 0);
}

static bool is_symbol_in(const token *t, const char *symbols)
{
    return t->kind == SYMBOL && t->symbol && strchr(symbols, t->symbol);
}

typedef struct {
    extent infinity, term; /* the word, and the term of the sum that it is in */
    size_t count;          /* of such words */
    bool is_factor, has_others;
} ray_form;

/* The word must be a plain factor of a term: in no bracket, and under no / or ^. */
static ray_form form_of(const char *text, extent e)
{
    ray_form form = {.term = e, .is_factor = true};
    token before = {.kind = END};
    int depth = 0;
    for (token t = filon_formula_token(text, e.end, e.start); t.kind != END;
         before = t, t = filon_formula_token(text, e.end, t.end)) {
        depth += is_symbol_in(&t, "(") - is_symbol_in(&t, ")");
        bool follows_value =
            before.kind == NUMBER || before.kind == NAME || is_symbol_in(&before, ")");
        if (depth == 0 && follows_value && is_symbol_in(&t, "+-")) {
            form.has_others = true;
            form.term.start = form.count == 0 ? t.start : form.term.start;
            form.term.end = form.count > 0 && form.term.end == e.end ? t.start : form.term.end;
        }
        form.is_factor &= !(depth == 0 && is_symbol_in(&t, "<>=!&|")) &&
                          !(is_infinity(&before) && is_symbol_in(&t, "^"));
        if (is_infinity(&t)) {
            form.count++;
            form.infinity = (extent){t.start, t.end};
            size_t at = t.start;
            while (at > e.start && strchr(" +-", text[at - 1]))
                at--;
            form.is_factor &=
                depth == 0 &&
                !(at > e.start && (strchr("/^", text[at - 1]) ||
                                   (at > e.start + 1 && !strncmp(text + at - 2, "**", 2))));
        }
    }
    return form;
}

/* Less its blanks, and any brackets around all of it. */
static extent trimmed(const char *text, extent e)
{
    while (e.start < e.end && strchr(" \t\r\n", text[e.start]))
        e.start++;
    while (e.start < e.end && strchr(" \t\r\n", text[e.end - 1]))
        e.end--;
    size_t at = e.start;
    for (int depth = 0; at < e.end && (depth += (text[at] == '(') - (text[at] == ')')) > 0;)
        at++;
    bool is_enclosed = at > e.start && at + 1 == e.end;
    return is_enclosed ? trimmed(text, (extent){e.start + 1, e.end - 1}) : e;
}

typedef struct {
    piece_end end;
    bool has_point;
} limit;

static bool read_limit(reader *r, extent e, bool may_be_infinite, limit *l)
{
    ray_form form = form_of(r->text, e = trimmed(r->text, e));
    size_t length = e.end - e.start, term = form.term.start - e.start,
           word = form.infinity.start - e.start;
    char *copy;
    *l = (limit){.has_point = form.count == 0 || form.has_others};
    if (form.count > 0 && !may_be_infinite)
        return fail(r, form.infinity.start,
                    "expected a finite limit: only the first and the last may be infinite");
    if (form.count > 1 || (form.count == 1 && !form.is_factor))
        return fail(r, form.infinity.start,
                    "expected an infinite limit of the form p+d*inf, such as -inf or 1+i*inf");
    l->end.point = add_parameter(r, r->text + e.start, length, e.start, &copy);
    if (form.count == 0)
        return true;
    memset(copy + term, ' ', form.term.end - form.term.start);
    if (term == 0)
        copy[0] = '0';
    l->end.direction = add_parameter(r, r->text + e.start, form.term.end - e.start, e.start, &copy);
    memset(copy, ' ', term);
    memset(copy + word, ' ', form.infinity.end - form.infinity.start);
    copy[word] = '1';
    return true;
}

static bool is_same_text(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, " ");
        b += strspn(b, " ");
        if (*a != *b || !*a)
            return *a == *b;
    }
}

static void add_piece(reader *r, entry *e, piece_end from, piece_end to)
{
    *r->pieces++ = (piece){{from, to}};
    e->piece_count++;
}

/* A ray with no point of its own starts at its neighbour, or else at its own 0. */
static void join(reader *r, entry *e, limit from, limit to)
{
    const filon_parameter *all = r->out->parameters;
    piece_end start = {from.has_point || to.end.direction ? from.end.point : to.end.point, 0};
    piece_end stop = {to.has_point || from.end.direction ? to.end.point : from.end.point, 0};
    bool has_ray = from.end.direction || to.end.direction;
    if (from.end.direction)
        add_piece(r, e, (piece_end){start.point, from.end.direction}, start);
    if (!has_ray || !is_same_text(all[start.point].formula, all[stop.point].formula))
        add_piece(r, e, start, stop);
    if (to.end.direction)
        add_piece(r, e, stop, (piece_end){stop.point, to.end.direction});
}

static bool read_name(reader *r, extent e, entry *out)
{
    const over *o = r->out;
    e = trimmed(r->text, e);
    out->name = keep(r, r->text + e.start, e.end - e.start);
    if (!filon_formula_is_name(out->name))
        return fail(r, e.start, "expected a variable's name and then =, as in x=0..1");
    for (const entry *other = o->entries; other < out; other++)
        if (strcmp(other->name, out->name) == 0)
            return fail(r, e.start, "expected each variable once, found '%s' again", out->name);
    for (size_t i = 0; i < o->given; i++)
        if (o->parameters[i].name && strcmp(o->parameters[i].name, out->name) == 0)
            return fail(r, e.start, "expected a name that no parameter has, but '%s' is one",
                        out->name);
    return true;
}

static bool read_entry(reader *r, extent e)
{
    over *o = r->out;
    if (o->variables == FILON_MAX_VARIABLES)
        return fail(r, e.start, "expected at most %d variables", FILON_MAX_VARIABLES);
    entry *out = &o->entries[o->variables++];
    size_t equals = find(r->text, e, "=");
    *out = (entry){.first_limit = o->count, .pieces = r->pieces};
    if (!read_name(r, (extent){e.start, equals < e.end ? equals : e.start}, out))
        return false;
    size_t second = find(r->text, (extent){equals + 1, e.end}, "=");
    if (second < e.end && !strchr("<>!=", r->text[second - 1]) && r->text[second + 1] != '=')
        return fail(r, second, "expected a ; between two variables, as in x=0..1; y=0..1");
    limit from = {0}, to;
    for (size_t at = equals + 1, count = 0, end = 0; end < e.end;
         at = end + 2, count++, from = to) {
        end = find(r->text, (extent){at, e.end}, "..");
        if (end + 2 < e.end && r->text[end + 2] == '.')
            return fail(r, end,
                        "expected two points between limits, found three; write 0..0.5 or 1.0..2");
        if (count == 0 && end == e.end)
            return fail(r, end, "expected two or more limits for '%s', with .. between them",
                        out->name);
        if (count > FILON_MAX_PIECES)
            return fail(r, at, "expected at most %d pieces", FILON_MAX_PIECES);
        if (!read_limit(r, (extent){at, end}, count == 0 || end == e.end, &to))
            return false;
        if (count > 0)
            join(r, out, from, to);
    }
    out->limits = o->count - out->first_limit;
    return filon_over_choices(o) <= FILON_MAX_PIECES ||
           fail(r, e.start,
                "expected at most %d pieces, those of all variables multiplied together",
                FILON_MAX_PIECES);
}

size_t filon_over_choices(const over *o)
{
    size_t choices = 1;
    for (const entry *e = o->entries; e < o->entries + o->variables; e++)
        choices *= e->piece_count;
    return choices;
}

static void keep_parameters(reader *r, const filon_parameter *given, double *values)
{
    for (size_t i = 0; i < r->out->given; i++) {
        const filon_parameter *p = &given[i];
        bool has_values = !p->formula && p->values;
        r->out->parameters[i] = (filon_parameter){
            p->name ? keep(r, p->name, strlen(p->name)) : NULL,
            p->formula ? keep(r, p->formula, strlen(p->formula)) : NULL,
            has_values ? memcpy(values, p->values, p->count * sizeof *values) : NULL, p->count};
        values += has_values ? p->count : 0;
    }
}

/* No text has more limits than half its characters, nor a limit more than two parameters and
 * pieces. */
static bool open_reader(reader *r, const char *text, const filon_parameter *given, size_t count)
{
    size_t length = strlen(r->text), own = length + 4, characters = strlen(text) + 1, values = 0;
    for (size_t i = 0; i < count; i++) {
        const filon_parameter *p = &given[i];
        characters += (p->name ? strlen(p->name) : 0) + (p->formula ? strlen(p->formula) : 0) + 2;
        values += !p->formula && p->values ? p->count : 0;
    }
    over *o = r->out =
        malloc(sizeof *o + (count + own) * sizeof *given + own * (sizeof(piece) + sizeof(size_t)) +
               values * sizeof(double) + characters + own * (NAME_BYTES + 4));
    if (!o)
        return false;
    *o = (over){.parameters = (filon_parameter *)(o + 1), .given = count, .count = count};
    r->pieces = (piece *)(o->parameters + count + own);
    o->starts = r->starts = (size_t *)(r->pieces + own);
    double *lists = (double *)(r->starts + own);
    r->strings = (char *)(lists + values);
    o->text = keep(r, text, strlen(text));
    keep_parameters(r, given, lists);
    return true;
}

filon_status filon_over_parse(const char *text, const char *limits,
                              const filon_parameter *parameters, size_t count, over **out,
                              filon_formula_error *error)
{
    reader r = {limits, .error = error};
    size_t length = strlen(limits);
    *out = NULL;
    if (length > FILON_MAX_FORMULA_LENGTH) {
        fail(&r, FILON_MAX_FORMULA_LENGTH, "expected at most %d characters, found %zu",
             FILON_MAX_FORMULA_LENGTH, length);
        return FILON_BAD_OVER;
    }
    if (!open_reader(&r, text, parameters, count))
        return FILON_NO_MEMORY;
    char *zero; /* so that no limit has the place 0 */
    add_parameter(&r, "0", 1, 0, &zero);
    bool is_read = true;
    for (size_t at = 0, end;
         is_read && (at == 0 || (at < length && limits[at + strspn(limits + at, " \t\r\n")]));
         at = end + 1) {
        end = find(limits, (extent){at, length}, ";");
        is_read = read_entry(&r, (extent){at, end});
    }
    if (!is_read)
        free(r.out);
    *out = is_read ? r.out : NULL;
    return is_read ? FILON_OK : FILON_BAD_OVER;
}
