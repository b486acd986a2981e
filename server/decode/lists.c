/* Binary lists: with lists=k,alpha&count=3 in the query, the body begins with three doubles for k,
 * and then three for alpha. A list of x has one for each sample of a row, which is N + 1. */
#include "decode.h"

#include "service/fields.h"

#include <string.h>

static const place LISTS = {.field = "lists"};

static size_t length_of_list(const request *r, value name)
{
    const field *f = field_named(name);
    return f && f->bit == FIELD_X ? (r->N ? r->N + 1 : 0) : r->list_length;
}

static bool take_list(task *t, value name, value doubles)
{
    if (names_parameter(&name)) {
        parameter *p = add_parameter(t, name);
        return p && read_doubles(t, (place){.field = p->label}, doubles, PER_ITEM, &p->numbers);
    }
    const field *f = field_named(name);
    if (!f || !((f->style & PER_ITEM) || f->bit == FIELD_X))
        return REFUSE_AT(t, LISTS,
                         "must name x, or fields that have an entry for each item, as in "
                         "lists=k,alpha,parameters.c, but has '%s'",
                         excerpt_of(name.text, name.length).text);
    return claim_field(t, name) && read_doubles(t, (place){.field = f->name}, doubles, f->style,
                                                numbers_of(&t->request, f));
}

bool take_binary_lists(task *t, raw_request *raw)
{
    const request *r = &t->request;
    if (!(r->given & FIELD_LISTS))
        return REFUSE(&t->refusal, 422, "count",
                      "count is the length of binary lists; name them in lists, or leave it out");
    size_t lists = count_entries(t->request.list_names), total = 0;
    value names = t->request.list_names;
    for (size_t i = 0; i < lists; i++) {
        size_t length = length_of_list(r, trimmed(next_entry(&names, i)));
        if (!length && r->list_length)
            return REFUSE(&t->refusal, 422, "N",
                          "N is required with x in lists: x has N + 1 doubles");
        if (!length)
            return REFUSE(&t->refusal, 422, "count",
                          "count is required with lists: the number of doubles in each. For x, "
                          "which has N + 1, send N");
        total += length * sizeof(double);
    }
    bool samples_follow =
        (t->operation->fields & FIELD_SAMPLES) && !(r->given & (FIELD_F | FIELD_SAMPLES));
    if (raw->body_length < total || (raw->body_length > total && !samples_follow))
        return REFUSE(&t->refusal, 422, r->list_length ? "count" : "N",
                      "%s is %zu, so the lists take %zu bytes, but the body has %zu bytes",
                      r->list_length ? "count" : "N", r->list_length ? r->list_length : r->N, total,
                      raw->body_length);
    names = t->request.list_names;
    for (size_t i = 0, at = 0; i < lists; i++) {
        value name = trimmed(next_entry(&names, i));
        size_t length = length_of_list(r, name);
        if (!take_list(t, name, doubles_value((const double *)(raw->body + at), length)))
            return false;
        at += length * sizeof(double);
    }
    raw->body_length -= total;
    memmove(raw->body, raw->body + total, raw->body_length);
    return true;
}
