/* Which operation has left a formula without a finite value. */
#include "evaluate.h"

#include "base/environment.h"

#include <stdio.h>
#include <stdlib.h>

static bool is_bounded(filon_complex z)
{
    return isfinite(z.re) && isfinite(z.im);
}

static bool is_nan(filon_complex z)
{
    return isnan(z.re) || isnan(z.im);
}

/* The operand that has handed a node its NaN, or its infinity; or the node itself. */
static node_id source_of(const program *p, const filon_complex *values, node_id id)
{
    const node *n = &p->nodes[id];
    if (n->code == WHERE)
        return is_nan(values[n->a]) ? n->a : values[n->a].re != 0 ? n->b : n->c;
    const node_id operands[] = {n->a, n->b};
    for (size_t i = 0; i < 2; i++)
        if (is_nan(values[id]) ? is_nan(values[operands[i]]) : !is_bounded(values[operands[i]]))
            return operands[i];
    return id;
}

typedef struct {
    char text[40];
} numeral;

static numeral numeral_of(filon_complex z, bool beside_operator)
{
    numeral out;
    bool bracket = beside_operator && (z.re < 0 || z.im != 0);
    if (z.im == 0)
        (void)snprintf(out.text, sizeof out.text, bracket ? "(%.6g)" : "%.6g", z.re + 0.0);
    else
        (void)snprintf(out.text, sizeof out.text, bracket ? "(%.6g%+.6gi)" : "%.6g%+.6gi", z.re,
                       z.im);
    return out;
}

static void write_operation(const node *n, const filon_complex *values, node_id id, char *text,
                            size_t size)
{
    bool is_operator = n->code >= ADD && n->code <= POWER;
    numeral a = numeral_of(values[n->a], is_operator), b = numeral_of(values[n->b], is_operator);
    if (is_operator) {
        (void)snprintf(text, size, "%s%c%s", a.text, "+-*/^"[n->code - ADD], b.text);
    } else if (n->code == CALL) {
        const char *name = n->function->names + (n->function->names[0] == '_');
        bool has_order = n->function->more > 0;
        (void)snprintf(text, size, "%.*s(%s%s%s)", (int)strcspn(name, " "), name,
                       has_order ? b.text : "", has_order ? ", " : "", a.text);
    } else {
        (void)snprintf(text, size, "%s", numeral_of(values[id], false).text);
    }
}

static filon_status blame(const program *p, node_id root, double x, char *text, size_t size)
{
    size_t count = (size_t)root + 1;
    filon_complex *values = malloc(count * (sizeof *values + sizeof(double) + sizeof(node_id)));
    if (!values)
        return FILON_NO_MEMORY;
    double *errors = (double *)(values + count);
    node_id *all = (node_id *)(errors + count);
    for (node_id id = 0; id <= root; id++)
        all[id] = id;
    evaluator e = {.program = p};
    filon_status status = filon_evaluator_choose(&e, all, count);
    if (!status)
        filon_evaluate_again(&e, &(abscissae){{0, 0}, 1, &(twofold_real){x, 0}}, 0, DBL_EPSILON,
                             values, errors);
    if (!status && !is_bounded(values[root])) {
        node_id id = root;
        while (source_of(p, values, id) != id)
            id = source_of(p, values, id);
        write_operation(&p->nodes[id], values, id, text, size);
    }
    filon_evaluator_free(&e);
    free(values);
    return status;
}

filon_status filon_formula_blame(const filon_formula *formula, size_t item, double x, char *text,
                                 size_t size)
{
    OWN_ENVIRONMENT;
    if (!formula || !text || size == 0 || (formula->items > 1 && item >= formula->items))
        return FILON_BAD_ARGUMENT;
    text[0] = 0;
    program own;
    filon_status status = filon_program_for_item(&own, formula, item);
    if (!status)
        status = blame(&own, formula->root, x, text, size);
    filon_program_free(&own);
    return status;
}
