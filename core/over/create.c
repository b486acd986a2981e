/* The public formula is the one on the first pieces, and carries `over` for the others. */
#include "over.h"

#include "base/environment.h"

#include <stdio.h>
#include <stdlib.h>

/* A fault in a parameter of our own is one in the text of `over`. */
static filon_status blame(const over *o, filon_status status, filon_formula_error *error)
{
    if (error->parameter <= o->given ||
        (status != FILON_BAD_FORMULA && status != FILON_BAD_PARAMETER))
        return status;
    error->column += error->parameter <= o->count ? o->starts[error->parameter - 1 - o->given] : 0;
    error->parameter = 0;
    return FILON_BAD_OVER;
}

/* For each node, 1 more than the innermost level that it depends on, or 0. */
static void find_depths(const on_pieces *p, unsigned char *depths)
{
    const program *all = &p->formula->program;
    for (size_t level = 0; level < p->variables; level++)
        depths[p->nodes[level]] = (unsigned char)(level + 1);
    for (const node *n = all->nodes; n < all->nodes + all->count; n++) {
        const node_id operands[] = {n->a, n->b, n->c};
        for (int j = 0; j < 3; j++)
            if (depths[operands[j]] > depths[n - all->nodes])
                depths[n - all->nodes] = depths[operands[j]];
    }
}

/* Marks the variables that have a complex limit, and says whether there is a new one. */
static filon_status inspect(over *o, const on_pieces *p, const node_id *nodes, bool *has_changed,
                            filon_formula_error *error)
{
    const program *all = &p->formula->program;
    unsigned char *depths = calloc(all->count, 1);
    if (!depths)
        return FILON_NO_MEMORY;
    find_depths(p, depths);
    filon_status status = FILON_OK;
    for (entry *e = o->entries; e < o->entries + o->variables && !status; e++)
        for (size_t i = e->first_limit; i < e->first_limit + e->limits && !status; i++) {
            *has_changed |= !e->is_complex && all->nodes[nodes[i]].is_complex;
            e->is_complex |= all->nodes[nodes[i]].is_complex;
            if (depths[nodes[i]] > e - o->entries) {
                error->column = o->starts[i - o->given] + 1;
                (void)snprintf(error->message, sizeof error->message,
                               "expected a limit of '%s' in the outer variables alone, which come "
                               "first, but it depends on '%s'",
                               e->name, o->entries[depths[nodes[i]] - 1].name);
                status = FILON_BAD_OVER;
            }
        }
    free(depths);
    return status;
}

/* A complex variable can make the limits of the next one complex. */
static filon_status settle_types(over *o, filon_formula_error *error)
{
    node_id *nodes = malloc(o->count * sizeof *nodes);
    filon_status status = nodes ? FILON_OK : FILON_NO_MEMORY;
    for (bool has_changed = true; has_changed && !status;) {
        on_pieces p;
        has_changed = false;
        status =
            filon_on_pieces(o, (piece_order){.count = 1, .form = OUTER_AS_LISTS}, &p, nodes, error);
        if (!status)
            status = inspect(o, &p, nodes, &has_changed, error);
        filon_formula_free(p.formula);
    }
    free(nodes);
    return status;
}

/* The whole real line, with no limit on the way, is one piece like any other interval. */
static void join_whole_lines(over *o)
{
    for (entry *e = o->entries; e < o->entries + o->variables; e++)
        if (!e->is_complex && e->limits == 4 && e->piece_count == 2 &&
            e->pieces[0].ends[0].direction && e->pieces[1].ends[1].direction) {
            e->pieces[0].ends[1] = e->pieces[1].ends[1];
            e->piece_count = 1;
        }
}

filon_status filon_formula_create_over(const char *text, const char *limits,
                                       const filon_parameter *parameters, size_t count,
                                       filon_formula **formula, filon_formula_error *error)
{
    OWN_ENVIRONMENT;
    if (!limits || !text || !formula || (count && !parameters) || count > FILON_MAX_PARAMETERS)
        return filon_formula_create(text, parameters, count, formula, error);
    filon_formula_error spare;
    error = error ? error : &spare;
    *error = (filon_formula_error){0};
    over *o;
    on_pieces p = {0};
    filon_status status = filon_over_parse(text, limits, parameters, count, &o, error);
    if (!status)
        status = blame(o, settle_types(o, error), error);
    if (!status)
        join_whole_lines(o);
    if (!status)
        status = blame(
            o, filon_on_pieces(o, (piece_order){.form = OUTER_AS_NUMBERS}, &p, NULL, error), error);
    *formula = status ? NULL : p.formula;
    if (status) {
        filon_formula_free(p.formula);
        free(o);
        return status;
    }
    p.formula->over = o;
    p.formula->is_beyond_line = o->variables > 1 || filon_formula_has_path(p.formula);
    return FILON_OK;
}

size_t filon_formula_variables(const filon_formula *formula)
{
    return formula->over ? formula->over->variables : 1;
}

int filon_formula_has_path(const filon_formula *formula)
{
    bool has_path = false;
    for (size_t i = 0; formula->over && i < formula->over->variables; i++)
        has_path |= formula->over->entries[i].is_complex;
    return has_path;
}
