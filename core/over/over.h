/* Integrals over named variables and along paths. All of them come down to integrals over one real
 * interval: a path is a sum of straight pieces, and an inner integral is a sweep over the outer
 * nodes.
 *
 *     syntax.c      the text of `over`, as parameters and pieces
 *     create.c      the public formula, and the checks that need its nodes
 *     piece.c       the formula on one choice of pieces, in real variables
 *     integrate.c   an integral as a sum of such parts; parts.c shares the tolerance among them
 *     iterated.c    several variables; level.h has one of them
 *     factors.c     takes out the waves that are linear in an outer variable
 *     landmarks.c   the outer values at which something small may hide; landscape.c says what
 *                   to look for, and hunt.c searches the boxes */
#ifndef FILON_OVER_H
#define FILON_OVER_H

#include "formula/program.h"

/* Limits are kept as parameters of our own, behind the user's. These are their places in that list.
 */
typedef struct {
    size_t point;
    size_t direction; /* of a ray from the point, or 0 if the end is the point itself */
} piece_end;

typedef struct {
    piece_end ends[2];
} piece;

typedef struct {
    const char *name;
    size_t first_limit, limits; /* its parameters */
    piece *pieces;
    size_t piece_count;
    bool is_complex;
} entry;

/* One block, which holds all that it points to. */
typedef struct over {
    const char *text; /* of f */
    filon_parameter *parameters;
    size_t given, count;  /* the user's, and all */
    const size_t *starts; /* of each of our own in the text of `over` */
    entry entries[FILON_MAX_VARIABLES];
    size_t variables;
} over;

/* syntax.c. The parameters need not be valid. */
filon_status filon_over_parse(const char *text, const char *limits,
                              const filon_parameter *parameters, size_t count, over **out,
                              filon_formula_error *error);

/* A limit of a real variable. */
typedef struct {
    node_id node;
    bool is_infinite; /* with the node's sign */
} real_limit;

/* f times the pieces' directions. Its x is the innermost variable. */
typedef struct {
    filon_formula *formula;
    size_t variables;
    real_limit limits[FILON_MAX_VARIABLES][2];
    node_id nodes[FILON_MAX_VARIABLES]; /* of the real variables */
} on_pieces;

typedef enum {
    OUTER_AS_NUMBERS, /* so that the formula's lists are the user's */
    OUTER_AS_LISTS,   /* for one item, whose sweeps give them values */
    ALL_AS_LISTS      /* the same, and the formula has no x */
} variable_form;

typedef struct {
    size_t choice;       /* of a piece for each variable, as one number below filon_over_choices */
    bool is_whole;       /* or else, for one real variable, from the first limit to the last */
    size_t first, count; /* the items; 0 for all */
    variable_form form;
} piece_order;

size_t filon_over_choices(const over *o);

/* piece.c. The formula must be freed. `limit_nodes`, unless NULL, gets each parameter's node. */
filon_status filon_on_pieces(const over *o, piece_order order, on_pieces *p, node_id *limit_nodes,
                             filon_formula_error *error);

/* A limit for each of the formula's items, and what rounding has left of it. NaN if it has no
 * value. */
filon_status filon_limit_values(const filon_formula *f, real_limit limit, size_t count,
                                double *values, double *rests);

#endif
