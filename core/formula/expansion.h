/* Numbers for where quadruple precision overflows or cancels.
 *
 * An expansion is a short sum that is not added up, as exp(x) is 1 + x + x^2/2 + ... at x = 1e-200.
 * Each of its parts has an exponent of any size, and knows its order in the offset from the origin.
 * Parts of one order are added, and if they agree to their rounding they cancel exactly, which
 * leaves all the digits of the next. That step alone is no proof, so rigorous results do not use
 * expansions.
 *
 *     expansion.c   sums, products and power series
 *     expanded.c    the operations of a formula
 *     asymptotic.c  its special functions */
#ifndef FILON_EXPANSION_H
#define FILON_EXPANSION_H

#include "program.h"

enum { MOST_PARTS = 7 };

/* factor exp(scale), where the scale may be off by `blur`. */
typedef struct {
    ball factor;
    wide scale;
    long double blur;
    float order;      /* NaN if it depends on the offset in some other way */
    float main_order; /* for a sum of several orders, that of its largest part */
    float level;      /* the logarithm of the most that the factor can be */
    bool is_mixed; /* the scale may have swallowed a smaller share, and so cannot cancel exactly */
} monomial;

/* The parts are in falling order of size, and 0 has none. With room for one part, an expansion is
 * just a number with an exponent of any size. Results have the room of the first operand. */
typedef struct {
    unsigned count, room;
    monomial parts[MOST_PARTS];
} expansion;

/* The series whose term n + 1 is term n times z (n + a)(n + b)/((n + c)(n + d)), from 1. A factor
 * whose constant is NaN is left out. */
typedef struct {
    wide a, b, c, d;
} term_ratio;

/* Plain arithmetic on balls, for a code up to POWER. */
ball filon_ball_combine(opcode code, ball a, ball b);

monomial filon_monomial(ball factor, wide scale, long double blur, double order);
/* With the scale of another. */
monomial filon_monomial_like(const monomial *model, ball factor, double order);
monomial filon_monomial_product(const monomial *a, const monomial *b);
/* The logarithm of the most that a part can be. */
long double filon_monomial_level(const monomial *a);
/* As an ordinary ball, which may overflow or underflow. */
ball filon_monomial_value(const monomial *a);

void filon_expansion_include(expansion *u, monomial part);
monomial filon_expansion_total(const expansion *u);
expansion filon_expansion_sum(expansion u, const expansion *v, int sign);
expansion filon_expansion_times(const expansion *u, monomial factor);
expansion filon_expansion_product(const expansion *u, const expansion *v);
/* Each term must be far smaller than the last. */
expansion filon_expansion_series(const expansion *z, term_ratio ratio);

/* expanded.c: the node's operation on these operands. */
expansion filon_expansion_apply(const node *n, const expansion *a, const expansion *b,
                                const expansion *c);

static inline expansion expansion_of(unsigned room, monomial part)
{
    expansion u;
    u.count = 0;
    u.room = room;
    filon_expansion_include(&u, part);
    return u;
}

/* Whether it is known to be no 0. */
static inline bool is_clear(const ball *z)
{
    return z->error < ball_size(z) / 4;
}

#endif
