/* The fields over and principal. Lists become the text that libfilon reads, and judges. */
#include "fields.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const place OVER = {.field = "over"};

typedef struct {
    task *task;
    size_t length;
    char text[FILON_MAX_FORMULA_LENGTH];
} draft;

static bool append(draft *d, const char *text, size_t length)
{
    if (length > sizeof d->text - d->length)
        return REFUSE_AT(d->task, OVER, "is longer than %zu characters", sizeof d->text);
    memcpy(d->text + d->length, text, length);
    d->length += length;
    return true;
}

static bool append_word(draft *d, const char *word)
{
    return append(d, word, strlen(word));
}

/* In few digits, since a message may quote it. */
static bool append_number(draft *d, double x)
{
    char text[32];
    (void)snprintf(text, sizeof text, "%.15g", x);
    if (strtod(text, NULL) != x)
        (void)snprintf(text, sizeof text, "%.17g", x);
    return append_word(d, text);
}

static bool has(value text, const char *mark)
{
    return memmem(text.text, text.length, mark, strlen(mark)) != NULL;
}

static bool append_limit(draft *d, place at, value v)
{
    double x;
    v = unboxed(v);
    if (v.kind == VALUE_NUMBER && !isnan(v.number))
        return append_number(d, v.number);
    if (v.kind == VALUE_LIST)
        return REFUSE_AT(d->task, at,
                         "must be one limit, but is a list; to sweep over a limit, name a "
                         "parameter there");
    if (!has_text(v))
        return read_number(d->task, at, v, &x); /* for its refusal */
    if (has(v, "..") || has(v, ";"))
        return REFUSE_AT(d->task, at, "must be one limit, but '%s' has .. or ; in it",
                         excerpt_of(v.text, v.length).text);
    v = trimmed(v);
    if (spells_number(v, &x))
        return append_number(d, x);
    return append(d, v.text, v.length);
}

static bool append_entry(draft *d, place at, value entry)
{
    if (has_text(entry))
        return append(d, entry.text, entry.length);
    value name = unboxed(list_entry(entry, 0));
    if (list_length(entry) < 3 || !has_text(name) || has(name, "=") || has(name, ";"))
        return REFUSE_AT(d->task, at,
                         "must be a name and two or more limits, as in [\"x\", 0, 1], but got %s%s",
                         kind_of(entry),
                         entry.kind != VALUE_LIST ? ""
                         : entry.length < 3       ? " of fewer entries"
                                                  : " that begins with no name");
    bool fits = append(d, name.text, name.length);
    for (size_t i = 1; i < entry.length && fits; i++)
        fits = append_word(d, i == 1 ? " = " : " .. ") &&
               append_limit(d, place_within(at, i), list_entry(entry, i));
    return fits;
}

bool read_over(task *t, const field *f, value v, void *target)
{
    (void)f;
    if (has_text(v))
        return keep_formula(t, OVER, v, target);
    value first = list_entry(v, 0);
    bool has_entries = list_length(first) > 1 || (has_text(first) && has(first, "="));
    draft d = {.task = t};
    bool fits = has_entries || append_entry(&d, OVER, v);
    for (size_t i = 0; has_entries && i < v.length && fits; i++)
        fits = append_word(&d, i ? "; " : "") &&
               append_entry(&d, place_within(OVER, i), list_entry(v, i));
    return fits && keep_formula(t, OVER, text_value(d.text, d.length), target);
}

bool read_switch(task *t, const field *f, value v, void *target)
{
    v = unboxed(v);
    bool is_text = has_text(v), is_number = v.kind == VALUE_NUMBER;
    v = is_text ? trimmed(v) : v;
    bool on = v.kind == VALUE_TRUE || (is_number && v.number == 1) ||
              (is_text && (is_word(v, "true") || is_word(v, "1"))) ||
              (v.kind == VALUE_TEXT && v.length == 0);
    bool off = v.kind == VALUE_FALSE || (is_number && v.number == 0) ||
               (is_text && (is_word(v, "false") || is_word(v, "0")));
    *(int *)target = on;
    return on || off ||
           REFUSE_AT(t, (place){.field = f->name}, "must be true or false, but got %s",
                     is_text ? excerpt_of(v.text, v.length).text : kind_of(v));
}

size_t name_variables(const request *r, excerpt *names)
{
    size_t count = 0;
    for (const char *at = r->over ? r->over->text : NULL; at && count < FILON_MAX_VARIABLES;
         at = strchr(at, ';')) {
        size_t length = 0;
        for (at += strspn(at, "; \t\r\n"); isalnum((unsigned char)at[length]) || at[length] == '_';)
            length++;
        if (length)
            names[count++] = excerpt_of(at, length);
    }
    return count;
}

bool check_beside_over(task *t)
{
    const request *r = &t->request;
    const char *name = r->over ? OVER.field : r->options.principal ? "principal" : NULL;
    if (name && (!r->f_text || r->N))
        return REFUSE(&t->refusal, 422, name,
                      "%s needs a formula f without N, which is integrated to a tolerance", name);
    unsigned replaced = r->given & (FIELD_A | FIELD_B | (r->points.count ? FIELD_POINTS : 0));
    return !r->over || !replaced ||
           REFUSE_AT(t, (place){.field = field_among(replaced)->name},
                     "cannot stand beside over, which takes the place of a, b and points; give "
                     "those as limits there, as in x=0..0.5..1");
}

bool check_beyond_line(task *t)
{
    const request *r = &t->request;
    bool has_several = filon_formula_variables(r->f) > 1;
    if (!has_several && !filon_formula_has_path(r->f))
        return true;
    const char *why = has_several ? "several variables" : "a complex path";
    unsigned harmless = (r->kernel == FILON_KERNEL_NONE ? FIELD_KERNEL : 0) |
                        (!r->k.values && r->k.single == 0 ? FIELD_K : 0);
    unsigned of_line = r->given & (FIELDS_OF_KERNEL | FIELD_K | FIELD_ENDS) & ~harmless;
    if (of_line)
        return REFUSE_AT(t, (place){.field = field_among(of_line)->name},
                         "needs one real variable, but over has %s; write that factor in f", why);
    return !r->options.principal ||
           REFUSE(&t->refusal, 422, "principal",
                  "principal needs one real variable, but over has %s", why);
}
