/* Parameters: a JSON object of them, or one field for each, as in parameters.c=2.5. Their names and
 * formulas are libfilon's to judge. */
#include "fields.h"

#include <stdio.h>
#include <string.h>

static const place PARAMETERS = {.field = "parameters"};

bool names_parameter(value *name)
{
    size_t stem = strlen(PARAMETERS.field);
    if (name->length <= stem || strncasecmp(name->text, PARAMETERS.field, stem) != 0)
        return false;
    bool bracketed = name->text[stem] == '[' && name->text[name->length - 1] == ']';
    if (!bracketed && name->text[stem] != '.')
        return false;
    *name = text_value(name->text + stem + 1, name->length - stem - 1 - bracketed);
    return true;
}

parameter *add_parameter(task *t, value name)
{
    request *r = &t->request;
    if (r->parameter_count == FILON_MAX_PARAMETERS) {
        set_refusal_at(t, PARAMETERS, "has more than %d names, which is the limit",
                       FILON_MAX_PARAMETERS);
        return NULL;
    }
    excerpt own = excerpt_of(name.text, name.length);
    parameter **link = &r->parameters;
    for (; *link; link = &(*link)->next)
        if (strcmp((*link)->name, own.text) == 0) {
            set_refusal_at(t, (place){.field = (*link)->label},
                           "is repeated; send each parameter once");
            return NULL;
        }
    parameter *p = *link = task_allocate(t, sizeof *p);
    if (p) {
        *p = (parameter){.name = p->label + strlen(PARAMETERS.field) + 1};
        (void)snprintf(p->label, sizeof p->label, "%s.%s", PARAMETERS.field, own.text);
        r->parameter_count++;
    }
    return p;
}

bool read_parameter(task *t, value name, value v)
{
    parameter *p = add_parameter(t, name);
    return p && read_numbers(t, (place){.field = p->label}, v, MAX_ITEMS, PER_ITEM | FORMULAS,
                             &p->numbers);
}

bool read_parameters(task *t, const field *f, value v, void *target)
{
    (void)f;
    (void)target;
    if (v.kind == VALUE_TEXT)
        return REFUSE_AT(t, PARAMETERS,
                         "go one to a field in a query or a form, as in "
                         "parameters.c=2.5&parameters.w=1e6, but got '%s'",
                         excerpt_of(v.text, v.length).text);
    value object = unboxed(v);
    if (object.kind == VALUE_LIST && object.length == 0) /* as R writes an empty list */
        return true;
    if (object.kind != VALUE_OBJECT)
        return REFUSE_AT(t, PARAMETERS, "must be an object such as {\"c\": 2.5}, but got %s",
                         kind_of(object));
    for (cursor c = {0}; next_member(object, &c);)
        if (!read_parameter(t, c.name, c.content))
            return false;
    return true;
}
