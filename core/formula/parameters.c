/* Making a formula from a text and its parameters. Each parameter is parsed once, after those that
 * it names, and from then on is one node. */
#include "parse.h"

#include "base/environment.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REFUSE(error, index, ...)                                           \
    ((void)snprintf((error)->message, sizeof(error)->message, __VA_ARGS__), \
     (error)->parameter = (index) + 1, FILON_BAD_PARAMETER)

typedef struct {
    enum { UNSEEN, OPEN, DONE } state;
    size_t waiting; /* the parameter that named this one, plus 1 */
    size_t read;    /* how far its text has been searched for names */
} progress;

static filon_status check_parameter(const recipe *r, size_t i, size_t *items,
                                    filon_formula_error *error)
{
    const filon_parameter *all = r->parameters, *p = &all[i];
    if (!p->name || (!p->formula && (!p->values || p->count == 0)))
        return REFUSE(error, i, "expected a name, and a formula or at least one value");
    if (!filon_formula_is_name(p->name))
        return REFUSE(error, i,
                      "expected a name of at most %d letters, digits and _, with no digit first",
                      LONGEST_NAME);
    if (strcmp(p->name, r->variable) == 0)
        return REFUSE(error, i, "expected a name other than %s, which is the variable",
                      r->variable);
    for (size_t j = 0; j < i; j++)
        if (strcmp(p->name, all[j].name) == 0)
            return REFUSE(error, i, "expected each name once, found '%s' again", p->name);
    for (size_t j = 0; !p->formula && j < p->count; j++)
        if (!isfinite(p->values[j]))
            return REFUSE(error, i, "expected finite values, found %g", p->values[j]);
    if (p->formula || p->count == 1)
        return FILON_OK;
    if (*items > 1 && p->count != *items)
        return REFUSE(error, i, "expected 1 value or %zu, as another parameter has, found %zu",
                      *items, p->count);
    *items = p->count;
    return FILON_OK;
}

/* The next parameter that this one names and that is not done, or names->count. */
static size_t next_named(const scope *names, progress *all, size_t i)
{
    const char *text = names->parameters[i].formula;
    size_t length = text ? strlen(text) : 0;
    while (all[i].read < length && length <= FILON_MAX_FORMULA_LENGTH) {
        token t = filon_formula_token(text, length, all[i].read);
        all[i].read = t.end;
        size_t named = t.kind == NAME ? filon_scope_find(names, text, length, t) : names->count;
        if (named < names->count && all[named].state != DONE)
            return named;
    }
    return names->count;
}

static filon_status define(program *p, const scope *names, size_t i, node_id *out,
                           filon_formula_error *error)
{
    const filon_parameter *own = &names->parameters[i];
    if (own->formula) {
        filon_status status = filon_program_parse(p, own->formula, names, out, error);
        error->parameter = status ? i + 1 : 0;
        return status;
    }
    *out = own->count > 1 ? filon_program_input(p, (uint32_t)i, own->values[0])
                          : program_number(p, own->values[0]);
    return FILON_OK;
}

/* Depth first, without recursion: a chain can be as long as the list. */
static filon_status define_all(program *p, const scope *names, node_id *nodes, progress *all,
                               filon_formula_error *error)
{
    filon_status status = FILON_OK;
    for (size_t first = 0; first < names->count; first++)
        for (size_t top = all[first].state == DONE ? 0 : first + 1; top && !status;) {
            size_t i = top - 1, named = next_named(names, all, i);
            all[i].state = OPEN;
            if (named == names->count) {
                status = define(p, names, i, &nodes[i], error);
                all[i].state = DONE;
                top = all[i].waiting;
            } else if (all[named].state == OPEN) {
                status = REFUSE(error, i,
                                "expected no circle of parameters, but '%s' names '%s', whose "
                                "value needs its own",
                                names->parameters[i].name, names->parameters[named].name);
            } else {
                all[named].waiting = top;
                top = named + 1;
            }
        }
    return status;
}

/* Copies the lists that the value depends on, and numbers them in order. */
static filon_status keep_lists(filon_formula *f, const recipe *r, const node_id *named,
                               size_t items)
{
    node *nodes = f->program.nodes;
    bool *used = calloc(f->program.count, sizeof *used);
    if (!used)
        return FILON_NO_MEMORY;
    used[f->root] = true;
    for (size_t i = r->first_wanted; i < r->count; i++)
        used[named[i]] = true;
    size_t count = 0;
    for (node_id id = (node_id)f->program.count - 1; id > NODE_X; id--)
        if (used[id]) {
            used[nodes[id].a] = used[nodes[id].b] = used[nodes[id].c] = true;
            count += nodes[id].code == INPUT;
        }
    f->items = count ? items : 1;
    f->lists = count ? malloc(count * items * sizeof(double)) : NULL;
    for (node_id id = 0; id < f->program.count && f->lists; id++)
        if (nodes[id].code == INPUT && used[id]) {
            memcpy(f->lists + f->inputs * items, r->parameters[nodes[id].input].values,
                   items * sizeof(double));
            nodes[id].input = (uint32_t)f->inputs++;
        } else if (nodes[id].code == INPUT) {
            nodes[id].input += MAX_NODES;
        }
    free(used);
    return count && !f->lists ? FILON_NO_MEMORY : FILON_OK;
}

static filon_status build(filon_formula *f, const recipe *r, filon_formula_error *error)
{
    size_t items = 1;
    filon_status status = filon_program_start(&f->program);
    for (size_t i = 0; i < r->count && !status; i++)
        status = check_parameter(r, i, &items, error);
    progress *all = status ? NULL : calloc(r->count + 1, sizeof(progress) + sizeof(node_id));
    if (!all)
        return status ? status : FILON_NO_MEMORY;
    node_id *nodes = r->nodes ? r->nodes : (node_id *)(all + r->count);
    scope names = {r->parameters, nodes, r->count, r->variable};
    status = define_all(&f->program, &names, nodes, all, error);
    if (!status)
        status = filon_program_parse(&f->program, r->text, &names, &f->root, error);
    if (!status && items > 1)
        status = keep_lists(f, r, nodes, items);
    free(all);
    return status;
}

filon_status filon_formula_build(const recipe *r, filon_formula **formula,
                                 filon_formula_error *error)
{
    filon_formula *f = malloc(sizeof *f);
    *formula = NULL;
    if (!f)
        return FILON_NO_MEMORY;
    *f = (filon_formula){.items = 1};
    filon_status status = build(f, r, error);
    if (status)
        filon_formula_free(f);
    else
        *formula = f;
    return status;
}

filon_status filon_formula_create(const char *text, const filon_parameter *parameters, size_t count,
                                  filon_formula **formula, filon_formula_error *error)
{
    OWN_ENVIRONMENT;
    filon_formula_error spare;
    error = error ? error : &spare;
    *error = (filon_formula_error){0};
    if (formula)
        *formula = NULL;
    if (!text || !formula || (count && !parameters))
        return FILON_BAD_ARGUMENT;
    if (count > FILON_MAX_PARAMETERS)
        return REFUSE(error, FILON_MAX_PARAMETERS, "expected at most %d parameters, found %zu",
                      FILON_MAX_PARAMETERS, count);
    return filon_formula_build(&(recipe){text, parameters, count, "x", count, NULL}, formula,
                               error);
}

void filon_formula_free(filon_formula *formula)
{
    if (formula) {
        filon_program_free(&formula->program);
        free(formula->lists);
        free(formula->over);
    }
    free(formula);
}
