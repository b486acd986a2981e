/* What a caller can ask of a formula, short of its integral. */
#include "evaluate.h"

#include "base/environment.h"

/* A value whose bound is worse than this part of it is worked out again in wide precision. */
static const double ACCURACY = 1e-13;

/* No text of the table makes more nodes than this for each character that calls it. */
enum { NODES_PER_CHARACTER = 3, AT_A_TIME = 288 };

size_t filon_formula_items(const filon_formula *formula)
{
    return formula->items;
}

/* Item 0 needs no copy, so *own may stay empty. */
static filon_status program_of(const filon_formula *f, size_t item, program *own,
                               const program **chosen)
{
    *own = (program){0};
    if (!f || f->is_beyond_line || (f->items > 1 && item >= f->items))
        return FILON_BAD_ARGUMENT;
    *chosen = item > 0 && f->items > 1 ? own : &f->program;
    return *chosen == own ? filon_program_for_item(own, f, item) : FILON_OK;
}

filon_status filon_formula_evaluate(const filon_formula *formula, size_t item, size_t count,
                                    const double *x, filon_complex *values)
{
    OWN_ENVIRONMENT;
    program own;
    evaluator e = {0};
    filon_status status = program_of(formula, item, &own, &e.program);
    if (!status && count && (!x || !values))
        status = FILON_BAD_ARGUMENT;
    if (!status)
        status = filon_evaluator_choose(&e, &formula->root, 1);
    for (size_t first = 0; first < count && !status; first += AT_A_TIME) {
        twofold_real offsets[AT_A_TIME];
        double errors[AT_A_TIME];
        abscissae at = {{0, 0}, count - first < AT_A_TIME ? count - first : AT_A_TIME, offsets};
        for (size_t j = 0; j < at.count; j++)
            offsets[j] = twofold_of(x[first + j]);
        filon_evaluate_to(&e, &at, ACCURACY, values + first, errors);
    }
    filon_evaluator_free(&e);
    filon_program_free(&own);
    return status;
}

filon_status filon_formula_number(const filon_formula *formula, size_t item, double *value,
                                  double *rest)
{
    OWN_ENVIRONMENT;
    program own;
    const program *p = NULL;
    filon_status status = value ? program_of(formula, item, &own, &p) : FILON_BAD_ARGUMENT;
    if (status)
        return status;
    const node *n = &p->nodes[formula->root];
    twofold_real number = twofold_from_wide(n->value.re);
    bool real = n->shape == FIXED &&
                (n->value.im == 0 || ball_size(&(ball){n->value.im, 0, 0}) <= n->value.error);
    *value = number.hi;
    if (rest) /* sqrt(2)^2 is 2 */
        *rest = fabs(number.lo) > n->value.error ? number.lo : 0;
    filon_program_free(&own);
    return real ? FILON_OK : FILON_NOT_A_NUMBER;
}

double filon_formula_cost(const filon_formula *formula)
{
    OWN_ENVIRONMENT;
    double cost = 10;
    for (const node *n = formula->program.nodes; n <= formula->program.nodes + formula->root; n++) {
        bool from_arb = n->code == CALL && n->function->arb;
        bool special = from_arb || (n->code == CALL && is_special(n->function));
        double each = from_arb                              ? 150000
                      : special                             ? 4000
                      : n->code == CALL || n->code == POWER ? 80
                                                            : 4;
        cost += n->shape == FIXED ? 1 : n->is_complex && !special ? 4 * each : each;
    }
    return cost;
}

/* A program that grows briefly holds three times its nodes, and an item has a copy. */
size_t filon_formula_bytes(size_t characters, size_t values)
{
    size_t nodes = characters < MAX_NODES / NODES_PER_CHARACTER
                       ? 32 + NODES_PER_CHARACTER * characters
                       : MAX_NODES;
    return sizeof(filon_formula) + filon_program_bytes(4 * nodes) +
           filon_evaluator_bytes(2 * nodes) + values * sizeof(double);
}
