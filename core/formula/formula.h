/* Formulas in x: parsed once, then evaluated over vectors. A formula is immutable, so threads may
 * share it, and it can do nothing but arithmetic. docs/formulas.md describes the language. */
#ifndef FILON_FORMULA_H
#define FILON_FORMULA_H

#include "filon.h"

#include <stdbool.h>

enum { FORMULA_MAX_LENGTH = 10000, FORMULA_MAX_NESTING = 64 };

typedef struct formula formula;

typedef struct {
    size_t column;       /* from 1; 0 if memory ran out */
    bool lacks_operator; /* white space stands where an operator should */
    char message[200];   /* may quote the text, which need not be UTF-8 */
} formula_error;

/* `text` need not be terminated. Returns NULL, with the reason in *error, on failure. */
formula *filon_formula_parse(const char *text, size_t length, formula_error *error);
void filon_formula_free(formula *f);

/* The most memory that a formula of this length takes. */
size_t filon_formula_bytes(size_t length);
/* About how many nanoseconds one value takes. */
double filon_formula_cost(const formula *f);

/* Values outside a function's domain are NaN or infinite. */
void filon_formula_evaluate(const formula *f, size_t count, const double *x, filon_complex *values);

#endif
