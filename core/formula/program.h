/* A formula as a program: a list of nodes, each computed from earlier ones. Equal expressions share
 * a node, so a parameter is evaluated once however often it is named. Whether a node is real or
 * complex is known from the text, so the real parts of a formula never pay for complex arithmetic.
 *
 *     lexer.c, parse.c   text to nodes
 *     parameters.c       a text with its parameters
 *     formula.c          the values of a formula, for the public
 *     blame.c            the operation that has left it without one
 *     program.c          adds nodes, and works out those that are fixed or linear
 *     precise.c          one node in wide precision, with a bound on its error
 *     expansion.h        the same where that overflows or cancels
 *     evaluate.c         many x in doubles, with bounds; wide again where those are too large
 *     waves.c, terms.c   which parts oscillate on a stretch, and f as a sum of waves there
 *     watch.c, scan.c    where f is singular, breaks or is narrow; roots.c pins those down */
#ifndef FILON_PROGRAM_H
#define FILON_PROGRAM_H

#include "base/meter.h"
#include "functions.h"

#include <stdint.h>
#include <string.h>

enum { MAX_NODES = 65536 };

typedef uint32_t node_id;

/* The first nodes of every program. */
enum { NODE_ZERO, NODE_ONE, NODE_X };

typedef enum {
    CONSTANT,
    INPUT, /* a parameter with a value for each item */
    VARIABLE,
    NEGATE,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    POWER,
    CALL, /* a is the argument, b the order if there is one, and c any further parameters */
    WHERE /* b where a is not 0, else c */
} opcode;

/* A value, and a bound on its error. If the value has overflowed, `error` is instead a lower bound
 * on its size, or NaN if its sign is in doubt. */
typedef struct {
    wide re, im;
    long double error;
} ball;

typedef struct {
    opcode code;
    enum { FIXED, LINEAR, CURVED } shape; /* in x. A linear node is real */
    bool is_complex, has_complex_operand;
    bool has_unit_wave; /* _cis is in it */
    bool has_input;     /* it differs from item to item */
    node_id a, b, c;    /* NODE_ZERO where there is no such operand */
    uint32_t input;     /* which list */
    const function *function;
    ball value; /* of a fixed node; of a linear one, at x = 0 */
    ball slope;
} node;

typedef struct {
    node *nodes;
    size_t count, room;
    node_id *index; /* a hash table of 2 room entries, each a node plus 1 */
    /* Once this is set, new nodes come out as NODE_ZERO, so callers need check only at their end.
     */
    filon_status failure; /* FILON_NO_MEMORY, or FILON_BAD_FORMULA for too many nodes */
    meter *meter;         /* that its evaluators charge, or NULL */
    bool lacks_arb;       /* a text has called for it, in a host that was linked without */
} program;

struct filon_formula {
    program program; /* for item 0 */
    node_id root;
    size_t items, inputs;
    double *lists; /* `inputs` rows of `items` */
    bool is_view;  /* it shares the program of another, which is not for its own item 0 */
    /* Its variables and limits, in one block; or NULL. See over/over.h. */
    struct over *over;
    bool is_beyond_line; /* it has several variables, or a complex one */
};

/* program.c. A program must be freed, whether or not it was made. */

filon_status filon_program_start(program *p);
/* A copy to which nodes can be added, with the parameters of one item. */
filon_status filon_program_for_item(program *p, const filon_formula *f, size_t item);
void filon_program_free(program *p);
size_t filon_program_bytes(size_t nodes);

node_id filon_program_constant(program *p, ball value, bool is_complex);
node_id filon_program_input(program *p, uint32_t input, double first);
node_id filon_program_add(program *p, opcode code, node_id a, node_id b);
node_id filon_program_where(program *p, node_id condition, node_id yes, node_id no);
/* `f` must have an implementation for this argument. */
node_id filon_program_call(program *p, const function *f, node_id argument, node_id order);
/* The same for a row that has `arb`. */
node_id filon_program_call_arb(program *p, const function *f, node_id argument, node_id first,
                               node_id more);
/* The real or imaginary part, taken inside sums and products where it can be. The real part of
 * i g(x) is then exactly 0, and its imaginary part g's own node. */
node_id filon_program_part(program *p, node_id z, bool imaginary);

/* Sets needed[n], for n up to `last`, if a node that is set already is computed from n. Fixed and
 * linear nodes need no other. */
void filon_program_trace(const program *p, node_id last, bool *needed);

static inline node_id program_number(program *p, double x)
{
    return filon_program_constant(p, (ball){x, 0, 0}, false);
}

static inline bool is_number(const node *n, double x)
{
    return n->shape == FIXED && n->value.re == x && n->value.im == 0;
}

/* `name` is the first of the function's names. */
static inline bool is_named(const node *n, const char *name)
{
    size_t length = strlen(name);
    return n->code == CALL && strncmp(n->function->names, name, length) == 0 &&
           n->function->names[length] == ' ';
}

static inline bool is_whole(const node *n)
{
    return n->shape == FIXED && n->value.im == 0 && n->value.re == WIDE(floor)(n->value.re);
}

/* reflect.c: an equal root, in which a reciprocal of gamma shows its waves. */
filon_status filon_program_reflect(program *p, node_id *root);

/* precise.c: the node's operation on these operands. */
ball filon_ball_apply(const node *n, const ball *a, const ball *b, const ball *c);

/* arb_calls.c: the same for a call of a row that has `arb`. */
ball filon_ball_from_arb(const node *n, const ball *a, const ball *b, const ball *c);

static inline long double ball_size(const ball *z)
{
    return wide_size(z->re) + wide_size(z->im);
}

/* parse.c: one of the table's texts, with these as u, v and w. */
node_id filon_program_expand(program *p, const char *text, node_id u, node_id v, node_id w);

/* The same for the operands of a call or a power, in the order in which they were written. */
static inline node_id expand_for(program *p, const char *text, node_id id)
{
    const node *n = &p->nodes[id];
    bool order_first = n->code == CALL && n->function->more;
    return filon_program_expand(p, text, order_first ? n->b : n->a, order_first ? n->a : n->b,
                                n->c);
}

/* The row that says how a node oscillates, or NULL if it never does. */
static inline const function *wave_rule_of(const program *p, const node *n)
{
    if (n->shape != CURVED)
        return NULL;
    if (n->code == POWER && p->nodes[n->b].is_complex && !p->nodes[n->a].is_complex)
        return filon_function_named("_power", 2);
    bool oscillates = n->code == CALL && n->function->angle &&
                      (n->has_complex_operand || (n->function->traits & TURNS));
    return oscillates ? n->function : NULL;
}

/* What is smaller than this may have underflowed on the way. */
static const long double LEAST_IN_RANGE = 1e20L * LDBL_MIN;

/* Whether it has only the range and the digits of a double, even in wide precision. */
static inline bool has_only_doubles(const node *n)
{
    return n->code == CALL && n->has_complex_operand && n->function->of_complex &&
           !n->function->precise_complex;
}

#endif
