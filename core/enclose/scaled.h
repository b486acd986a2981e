/* Enclosures of a value on a region that may reach a singular point, or infinity.
 *
 * The region has a small quantity w, which is positive on the real line and goes to 0 at that
 * point. An enclosure says that everywhere in the region the value is
 *
 *     w^p exp(g w^-order) z,    for some p in `power`, g in `growth` and z in `factor`.
 *
 * So x^3/(exp(x) - 1) near 0 is w^2 times a box around 1, where plain boxes would give 0/0. Away
 * from such points p and g are 0, and an enclosure is just a box. */
#ifndef FILON_SCALED_H
#define FILON_SCALED_H

#include "box.h"

typedef enum {
    PLAIN,       /* `where` holds the variable itself, and there is no w */
    AROUND_ZERO, /* `where` holds w, and 0 with it, so only whole powers of w are analytic */
    LOGARITHMIC, /* `where` holds log w */
    SLIVER       /* w is real, from 0 to 1. Only here can `growth` be other than 0 */
} region_kind;

typedef struct {
    region_kind kind;
    box where;
} domain;

/* Why there is no enclosure, from the mildest reason to the gravest. */
typedef enum {
    ENCLOSED,
    TOO_WIDE,     /* the value may be singular here, and a smaller region may do */
    WANTS_SQUARE, /* it has a square root of w */
    WANTS_LOG     /* it has some other singularity at w = 0 */
} verdict;

typedef struct {
    box factor;
    interval power, growth;
    double order;
    double climb;    /* if not 0, w^p is at least 1 - climb log w, as it is for a logarithm */
    verdict verdict; /* unless ENCLOSED, the other fields mean nothing */
} enclosure;

static inline enclosure plain(box z)
{
    return (enclosure){.factor = z};
}

static inline enclosure refused(verdict why)
{
    return (enclosure){.verdict = why};
}

static inline bool is_plain(const enclosure *e)
{
    return is_nil(e->power) && is_nil(e->growth);
}

static inline bool is_zero_everywhere(const enclosure *e)
{
    return e->factor.size.hi == 0;
}

/* Whether the value goes to 0, or to infinity, with w. */
static inline bool vanishes(const enclosure *e)
{
    return is_nil(e->growth) ? e->power.lo > 0 : e->growth.hi < 0;
}

static inline bool diverges(const enclosure *e)
{
    return is_nil(e->growth) ? e->power.hi < 0 : e->growth.lo > 0;
}

/* Each of these passes on the verdict of an operand that has no enclosure. */

/* The same value with no growth, and with no power either. */
enclosure filon_scaled_algebraic(const enclosure *a);
enclosure filon_scaled_plain(const domain *d, const enclosure *a);

enclosure filon_scaled_negative(const enclosure *a);
enclosure filon_scaled_sum(const domain *d, const enclosure *a, const enclosure *b);
enclosure filon_scaled_product(const enclosure *a, const enclosure *b);
enclosure filon_scaled_square(const enclosure *a);
enclosure filon_scaled_inverse(const enclosure *a);
enclosure filon_scaled_exp(const domain *d, const enclosure *a);
/* `angle` is that of a's factor, on the branch that is meant. It may be WHOLE_LINE for a power. */
enclosure filon_scaled_power(const enclosure *a, interval angle, interval exponent);
enclosure filon_scaled_log(const domain *d, const enclosure *a, interval angle);

#endif
