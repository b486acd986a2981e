/* A parsed formula is a program for a stack machine. Whether each value is real or complex is known
 * from the text, so the real parts of a formula never pay for complex arithmetic. */
#ifndef FILON_PROGRAM_H
#define FILON_PROGRAM_H

#include "formula.h"

#include <complex.h>

typedef struct {
    const char *name;
    double (*real)(double);
    double complex (*of_complex)(double complex); /* NULL if the argument must be real */
    enum { DIRECT, REAL_VALUED, OVER_RESULT, OVER_ARGUMENT } form; /* 1/f(x) and f(1/x) */
} function;

/* By name in lower case, or NULL. */
const function *filon_formula_function(const char *name);

typedef enum {
    CONSTANT,
    VARIABLE,
    NEGATE,
    SQUARE,
    CALL,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    POWER
} opcode;

typedef struct {
    opcode code;
    bool is_complex; /* the result */
    union {
        filon_complex constant;
        const function *function;
    };
} instruction;

/* Each level of nesting can leave a sum, a product and a power waiting. */
enum { STACK_DEPTH = 3 * (FORMULA_MAX_NESTING + 2) };

struct formula {
    size_t length;
    instruction program[];
};

void filon_formula_run(const instruction *program, size_t length, size_t count, const double *x,
                       filon_complex *values);

#endif
