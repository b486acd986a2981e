/* The steps that are special functions, on whole columns. */
#ifndef FILON_LANES_SPECIAL_H
#define FILON_LANES_SPECIAL_H

#include "airy.h"
#include "faddeeva.h"
#include "integrals.h"
#include "polynomials.h"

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

static void run_airy(column a, column y, size_t vectors, bool is_second)
{
    airy_orders orders;
    cell third = {splat(1.0 / 3), splat(ROUNDING / 3)};
    set_order(&orders.left, third);
    set_order(&orders.right, third);
    for (size_t j = 0; j < vectors; j++)
        put_cell(y, j, airy_of(&orders, cell_at(a, j), is_second));
}

static void run_airy_ai(column a, column b, column y, size_t vectors)
{
    (void)b;
    run_airy(a, y, vectors, false);
}

static void run_airy_bi(column a, column b, column y, size_t vectors)
{
    (void)b;
    run_airy(a, y, vectors, true);
}

#define WITHOUT_ORDER(name, function)                              \
    static void name(column a, column b, column y, size_t vectors) \
    {                                                              \
        (void)b;                                                   \
        for (size_t j = 0; j < vectors; j++)                       \
            put_cell(y, j, function(cell_at(a, j)));               \
    }
WITHOUT_ORDER(run_gamma, gamma_of)
WITHOUT_ORDER(run_log_gamma, log_gamma_of)
WITHOUT_ORDER(run_erf, erf_of)
WITHOUT_ORDER(run_erfc, erfc_of)
WITHOUT_ORDER(run_erfcx, erfcx_of)
WITHOUT_ORDER(run_dawson, dawson_of)
WITHOUT_ORDER(run_exp1, exp1_of)
WITHOUT_ORDER(run_expi, expi_of)
WITHOUT_ORDER(run_sinint, sinint_of)
WITHOUT_ORDER(run_cosint, cosint_of)
WITHOUT_ORDER(run_elliptic_k, elliptic_k_of)
WITHOUT_ORDER(run_elliptic_e, elliptic_e_of)

#define OF_DEGREE(name, kind)                                                  \
    static void name(column a, column b, column y, size_t vectors)             \
    {                                                                          \
        for (size_t j = 0; j < vectors; j++)                                   \
            put_cell(y, j, polynomial_of(kind, cell_at(b, j), cell_at(a, j))); \
    }
OF_DEGREE(run_legendre, OP_LEGENDRE)
OF_DEGREE(run_chebyshev, OP_CHEBYSHEV)
OF_DEGREE(run_hermite, OP_HERMITE)
OF_DEGREE(run_laguerre, OP_LAGUERRE)

static void (*const SPECIAL[STEP_OPERATIONS])(column a, column b, column y, size_t vectors) = {
    [OP_BESSEL_J] = run_bessel_j,
    [OP_BESSEL_Y] = run_bessel_y,
    [OP_BESSEL_I] = run_bessel_i,
    [OP_BESSEL_I_SCALED] = run_bessel_i_scaled,
    [OP_BESSEL_K_SCALED] = run_bessel_k_scaled,
    [OP_AIRY_AI] = run_airy_ai,
    [OP_AIRY_BI] = run_airy_bi,
    [OP_GAMMA] = run_gamma,
    [OP_LOG_GAMMA] = run_log_gamma,
    [OP_ERF] = run_erf,
    [OP_ERFC] = run_erfc,
    [OP_ERFCX] = run_erfcx,
    [OP_DAWSON] = run_dawson,
    [OP_EXP1] = run_exp1,
    [OP_EXPI] = run_expi,
    [OP_SININT] = run_sinint,
    [OP_COSINT] = run_cosint,
    [OP_ELLIPTIC_K] = run_elliptic_k,
    [OP_ELLIPTIC_E] = run_elliptic_e,
    [OP_LEGENDRE] = run_legendre,
    [OP_CHEBYSHEV] = run_chebyshev,
    [OP_HERMITE] = run_hermite,
    [OP_LAGUERRE] = run_laguerre};

#endif
