/* The names in a header, which may have units, spaces, a label and a separator of their own. */
#include "text.h"

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

/* The length of the bracket that the text begins with, such as [m / s], or 0. */
static size_t unit_at(span s)
{
    static const char OPEN[] = "([{", CLOSE[] = ")]}";
    const char *kind = length_of(s) > 0 && *s.start ? strchr(OPEN, *s.start) : NULL;
    size_t depth = 0;
    for (size_t i = 0; kind && i < length_of(s) && i < LONGEST_UNIT; i++) {
        depth += s.start[i] == *kind;
        if (s.start[i] == CLOSE[kind - OPEN] && --depth == 0)
            return i + 1;
    }
    return 0;
}

static span take_word(span *rest)
{
    while (length_of(*rest) > 0 && is_blank(*rest->start))
        rest->start++;
    span word = {rest->start, rest->start};
    bool quoted = false;
    while (word.end < rest->end && (quoted || !is_blank(*word.end))) {
        size_t unit = unit_at((span){word.end, rest->end});
        quoted ^= *word.end == '"';
        word.end += unit ? unit : 1;
    }
    rest->start = word.end;
    return word;
}

static bool has_unit(span name)
{
    return length_of(filon_without_unit(name)) < length_of(name);
}

/* Whether the next word belongs to the name so far. */
static bool continues(span name, span word, char way)
{
    bool is_unit = unit_at(word) == length_of(word), links = filon_is_among(word, "/|in|");
    if (way == BY_GAPS)
        return word.start == name.end + 1 && *name.end == ' ';
    if (way == BY_UNITS && !has_unit(name))
        return true;
    span last = {name.end, name.end};
    while (last.start > name.start && !is_blank(last.start[-1]))
        last.start--;
    return (last.start > name.start && filon_is_among(last, "/|in|")) ||
           (!unit_at(last) && (is_unit || links));
}

bool filon_next_name(span *rest, char way, span *name)
{
    if (way != BY_WORDS && way != BY_GAPS && way != BY_UNITS)
        return filon_next_cell(rest, way, name);
    *name = take_word(rest);
    for (span after = *rest, word; length_of(word = take_word(&after)) > 0 &&
                                   length_of(*name) < LONGEST_NAME && continues(*name, word, way);
         *rest = after)
        name->end = word.end;
    bool any = length_of(*name) > 0;
    (void)filon_unquote(name);
    return any;
}

span filon_without_label(const line *l)
{
    span text = l->text;
    while (l->comment && (skip(&text, "#") || skip(&text, "%") || skip(&text, "!")))
        continue;
    span label = {text.start, text.start};
    while (label.end < text.end && (is_letter(*label.end) || is_blank(*label.end)))
        label.end++;
    if (label.end < text.end && (*label.end == ':' || *label.end == '=') &&
        filon_has_word(label, "columns|column|cols|fields|format|header|names|labels|variables|"))
        return filon_trimmed((span){label.end + 1, text.end});
    span rest = text;
    if (l->comment && filon_is_among(take_word(&rest), "columns|fields|"))
        return filon_trimmed(rest);
    return l->comment ? filon_trimmed(text) : text;
}

span filon_without_unit(span name)
{
    for (const char *at = name.start + 1; at < name.end; at++) {
        span rest = {at, name.end};
        size_t unit = unit_at(rest);
        if (unit == length_of(rest) || *at == '/' || *at == ',' ||
            (begins_with(rest, " in ") && length_of(rest) > 4))
            return filon_trimmed((span){name.start, at});
        at += unit ? unit - 1 : 0;
    }
    return name;
}

/* A byte that begins no UTF-8 sequence of two is taken as Latin-1, as most code pages have it. */
static unsigned take_character(span *s)
{
    unsigned c = (unsigned char)*s->start++;
    if (c >= 0xC2 && c < 0xE0 && s->start < s->end && (*s->start & 0xC0) == 0x80)
        return (c & 0x1F) << 6 | (*s->start++ & 0x3F);
    return c;
}

/* For Latin, Greek and Cyrillic letters. The micro sign is a mu. */
static unsigned folded(unsigned c)
{
    bool capital = (c >= 'A' && c <= 'Z') || (c >= 0xC0 && c <= 0xDE && c != 0xD7) ||
                   (c >= 0x391 && c <= 0x3A9) || (c >= 0x410 && c <= 0x42F);
    return capital ? c + 0x20 : c == 0xB5 ? 0x3BC : c;
}

static bool is_same(span a, span b, bool any_case)
{
    for (;;) {
        while (length_of(a) > 0 && is_blank(*a.start))
            a.start++;
        while (length_of(b) > 0 && is_blank(*b.start))
            b.start++;
        if (length_of(a) == 0 || length_of(b) == 0)
            return length_of(a) == length_of(b);
        unsigned p = take_character(&a), q = take_character(&b);
        if (any_case ? folded(p) != folded(q) : p != q)
            return false;
    }
}

int filon_likeness(span name, span asked)
{
    span bare = filon_without_unit(name);
    return is_same(name, asked, false)   ? 4
           : is_same(bare, asked, false) ? 3
           : is_same(name, asked, true)  ? 2
                                         : is_same(bare, asked, true);
}

bool filon_is_title(const cells *c)
{
    for (size_t i = 0; i < c->count && i < MAX_CELLS; i++)
        if (length_of(c->cell[i]) > 0 && !is_capital(*c->cell[i].start) &&
            filon_is_among(c->cell[i], "of|on|the|from|for|at|with|by|"))
            return true;
    if (c->count < 2)
        return false;
    /* As in "sample: gold film" and "T=300 B=1". */
    span key = c->cell[0];
    while (length_of(key) > 0 && (is_letter(*key.start) || *key.start == ' '))
        key.start++;
    return key.start > c->cell[0].start && (skip(&key, "=") || skip(&key, ":"));
}

bool filon_describes_third_column(const line *l, bool is_last)
{
    span text = filon_trimmed(l->text), key = {text.start, text.start};
    while (key.end < text.end && is_letter(*key.end))
        key.end++;
    span rest = filon_trimmed((span){key.end, text.end});
    (void)skip(&rest, ".");
    if (filon_has_word(text, "im|imag|imaginary|"))
        return false;
    if (filon_is_among(key, "column|col|") && skip(&rest, "3"))
        return true;
    cells words;
    span names = filon_without_label(l);
    filon_split(names, (dialect){.separator = ' '}, &words);
    size_t units = 0;
    for (size_t i = 0; i < words.count && i < MAX_CELLS; i++)
        units += unit_at(words.cell[i]) > 0;
    bool has_label =
        names.start > text.start && memchr(text.start, ':', (size_t)(names.start - text.start));
    return is_last && ((units > 1 && !filon_is_title(&words)) || (has_label && words.count > 2) ||
                       filon_has_word(text, "err|error|errors|sigma|std|stdev|stddev|stderr|dy|"
                                            "uncertainty|uncertainties|"));
}
