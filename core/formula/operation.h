/* What a function of the table, or a step of a tape, does. tape/tape.h says what a tape is. */
#ifndef FILON_OPERATION_H
#define FILON_OPERATION_H

#include <stdbool.h>

/* A step's operands are a, b and c. A function's argument is a, and its order b. */
typedef enum {
    OP_OTHER, /* a function that has no form in lanes */

    /* Steps whose values come from outside. */
    OP_CONSTANT,
    OP_INPUT, /* a list with a value for each item */
    OP_GIVEN, /* the variable, or the start or the rate of a line */

    /* Real or complex. */
    OP_NEGATE,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_SQUARE,
    OP_DIVIDE,
    OP_POWER, /* a^b, where b is real and does not depend on x, and c is the logarithm of a */
    OP_WHERE, /* b where a is not 0, else c */
    OP_SQRT,
    OP_EXP,
    OP_LOG,

    /* Of a complex argument. */
    OP_REAL,
    OP_IMAG,
    OP_CONJ,

    /* Real. */
    OP_LINE,     /* a + b c: the start, the rate and the variable */
    OP_LOG_SIZE, /* log|a|, for OP_POWER alone */
    OP_EXPM1,
    OP_LOG1P,
    OP_SIN,
    OP_COS,
    OP_SINC, /* sin(a)/a */
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ATAN,
    OP_ASINH,
    OP_ABS,
    OP_SIGN,
    OP_POSITIVE,
    OP_FLOOR,

    /* Special functions, which are real too. An order does not depend on x. */
    OP_BESSEL_J,
    OP_BESSEL_Y,
    OP_BESSEL_I,
    OP_BESSEL_I_SCALED, /* I exp(-|a|) */
    OP_BESSEL_K_SCALED, /* K exp(a) */
    OP_AIRY_AI,
    OP_AIRY_BI,
    OP_GAMMA,
    OP_LOG_GAMMA, /* log|gamma| */
    OP_ERF,
    OP_ERFC,
    OP_ERFCX, /* which alone has a complex form */
    OP_DAWSON,
    OP_EXP1,
    OP_EXPI,
    OP_SININT,
    OP_COSINT,
    OP_ELLIPTIC_K, /* of 1 - m */
    OP_ELLIPTIC_E,
    OP_LEGENDRE,
    OP_CHEBYSHEV,
    OP_HERMITE,
    OP_LAGUERRE,

    /* The rest are never steps: tape/lower.c writes them in terms of those above. */
    STEP_OPERATIONS,
    OP_TAN = STEP_OPERATIONS,
    OP_SINPI,
    OP_COSPI,
    OP_ASIN,
    OP_ACOS,
    OP_ACOSH,
    OP_ATANH,
    OP_LOG2,
    OP_LOG10,
    OP_CBRT,

    /* So does tape/special.c with these. */
    OP_J0,
    OP_J1,
    OP_Y0,
    OP_Y1,
    OP_BESSEL_K,
    OP_FRESNEL_C,
    OP_FRESNEL_S
} operation;

static inline bool is_special_operation(operation op)
{
    return op >= OP_BESSEL_J && (op < STEP_OPERATIONS || op >= OP_J0);
}

#endif
