/* A formula as an integrand.
 *
 *     formula.c     evaluates its terms
 *     phases.c      evaluates the parts of their phases that are not linear
 *     structure.c   what the mesh does for it
 *     power.c       finds the power of a singular end */
#ifndef FILON_INTEGRAND_FORMULA_H
#define FILON_INTEGRAND_FORMULA_H

#include "mesh/policy.h"

typedef struct {
    integrand integrand;
    program program;
    wave_finder waves;
    evaluator amplitudes, atoms, slopes;
    node_id outputs[MAX_TERMS];
    node_id derived[MAX_ATOMS][2]; /* atoms, each with its derivative or NODE_ZERO */
    size_t derived_count;
    filon_complex *values; /* a row for each term, and then the errors */
    size_t value_room;
    int (*interrupt)(void *context);
    void *context;
} formula_integrand;

/* It must be closed, whether or not this succeeds, and must not move. It asks `interrupt`
 * before each sampling. */
filon_status filon_formula_integrand_open(formula_integrand *f, const filon_formula *formula,
                                          size_t item, int (*interrupt)(void *), void *context);

void filon_formula_integrand_close(formula_integrand *f);

extern const policy filon_formula_policy;

#endif
