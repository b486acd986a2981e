/* From a user's text to nodes. */
#ifndef FILON_PARSE_H
#define FILON_PARSE_H

#include "lexer.h"
#include "program.h"

/* Names that stand for nodes. */
typedef struct {
    const filon_parameter *parameters;
    const node_id *nodes; /* set for each parameter that the text names */
    size_t count;
    const char *variable; /* its name, in lower case */
} scope;

/* The parameter that a name stands for, or names->count. A name before ( is a function's. */
size_t filon_scope_find(const scope *names, const char *text, size_t length, token name);

/* Returns FILON_BAD_FORMULA with the column and the message in *error, or FILON_NO_MEMORY. */
filon_status filon_program_parse(program *p, const char *text, const scope *names, node_id *root,
                                 filon_formula_error *error);

/* What a formula is made from. */
typedef struct {
    const char *text;
    const filon_parameter *parameters;
    size_t count;
    const char *variable;
    /* The parameters from this one on are wanted for their own sake, so their lists are kept. */
    size_t first_wanted;
    node_id *nodes; /* gets each parameter's node; may be NULL */
} recipe;

/* parameters.c. On failure *formula is NULL. */
filon_status filon_formula_build(const recipe *r, filon_formula **formula,
                                 filon_formula_error *error);

#endif
