/* The steps that are special functions, on whole columns. */
#ifndef FILON_LANES_SPECIAL_H
#define FILON_LANES_SPECIAL_H

#include "bessel.h"

/* The order has one vector for the whole column, unless the step is fixed. */
#define OF_ORDER(name, result)                                     \
    static void name(column a, column b, column y, size_t vectors) \
    {                                                              \
        bessel_order order;                                        \
        for (size_t j = 0; j < vectors; j++) {                     \
            if (j == 0 || b.mask)                                  \
                set_order(&order, cell_at(b, j));                  \
            put_cell(y, j, result);                                \
        }                                                          \
    }
OF_ORDER(run_bessel_j, bessel_j(&order, cell_at(a, j)))
OF_ORDER(run_bessel_y, bessel_y(&order, cell_at(a, j)))
OF_ORDER(run_bessel_i, bessel_i(&order, cell_at(a, j), false))
OF_ORDER(run_bessel_i_scaled, bessel_i(&order, cell_at(a, j), true))
OF_ORDER(run_bessel_k_scaled, bessel_k_scaled(&order, cell_at(a, j)))

static void (*const SPECIAL[STEP_OPERATIONS])(column a, column b, column y, size_t vectors) = {
    [OP_BESSEL_J] = run_bessel_j,
    [OP_BESSEL_Y] = run_bessel_y,
    [OP_BESSEL_I] = run_bessel_i,
    [OP_BESSEL_I_SCALED] = run_bessel_i_scaled,
    [OP_BESSEL_K_SCALED] = run_bessel_k_scaled};

#endif
