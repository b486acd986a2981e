/* Binary lists: with lists=k,alpha&count=3 in the query, the body begins with three doubles for k,
 * and then three for alpha. */
#include "decoder.h"

#include <math.h>
#include <string.h>

static const place LISTS = {.field = "lists"};

bool read_list_names(decoder *d, const field *f, value v, void *target)
{
    (void)f;
    (void)target;
    d->lists = v;
    return true;
}

static bool copy_list(decoder *d, const char *name, unsigned style, const char *bytes,
                      number_list *list)
{
    list->count = d->request->list_length;
    if (list->count > 1) {
        list->values = decoder_allocate(d, list->count * sizeof(double));
        if (!list->values)
            return false;
    }
    const double *x =
        memcpy(list->values ? list->values : &list->single, bytes, list->count * sizeof(double));
    for (size_t i = 0; i < list->count; i++)
        if (!isfinite(x[i]) && (isnan(x[i]) || !(style & END)))
            return REFUSE_AT(d, place_within((place){.field = name}, i),
                             "is %s; it must be a finite number", isnan(x[i]) ? "NaN" : "Infinity");
    return true;
}

static bool take_list(decoder *d, value name, const char *bytes)
{
    if (names_parameter(&name)) {
        parameter *p = add_parameter(d, name);
        return p && copy_list(d, p->label, PER_ITEM, bytes, &p->numbers);
    }
    const field *f = field_named(name);
    if (!f || !(f->style & PER_ITEM))
        return REFUSE_AT(d, LISTS,
                         "must name fields that have an entry for each item, as in "
                         "lists=k,alpha,parameters.c, but has '%s'",
                         excerpt_of(name.text, name.length).text);
    return claim_field(d, name) &&
           copy_list(d, f->name, f->style, bytes, numbers_of(d->request, f));
}

bool take_binary_lists(decoder *d, raw_request *raw)
{
    const request *r = d->request;
    if (!(r->given & FIELD_LISTS))
        return REFUSE(d->why, 422, "count",
                      "count is the length of binary lists; name them in lists, or leave it out");
    if (!r->list_length)
        return REFUSE(d->why, 422, "count",
                      "count is required with lists: the number of doubles in each");
    size_t lists = count_entries(d->lists), each = r->list_length * sizeof(double);
    bool samples_follow =
        (d->shape.fields & FIELD_SAMPLES) && !(r->given & (FIELD_F | FIELD_SAMPLES));
    if (raw->body_length < lists * each || (raw->body_length > lists * each && !samples_follow))
        return REFUSE(d->why, 422, "count",
                      "count is %zu, so the lists take %zu bytes, but the body has %zu bytes",
                      r->list_length, lists * each, raw->body_length);
    value names = d->lists;
    for (size_t i = 0; i < lists; i++)
        if (!take_list(d, trimmed(next_entry(&names, i)), raw->body + i * each))
            return false;
    raw->body_length -= lists * each;
    memmove(raw->body, raw->body + lists * each, raw->body_length);
    return true;
}
