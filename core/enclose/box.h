/* Boxes: sets of complex numbers, bounded in the real part, the imaginary part and the modulus.
 * The modulus keeps what a rectangle loses: exp(z) has no zero, however far it winds. */
#ifndef FILON_BOX_H
#define FILON_BOX_H

#include "interval.h"

typedef struct {
    interval re, im, size;
} box;

static inline box real_box(interval x)
{
    return (box){x, exactly(0), sizes_of(x)};
}

/* Any number whose modulus is in `size`. */
static inline box ring(interval size)
{
    return (box){within(size.hi), within(size.hi), size};
}

static inline bool is_real_box(const box *z)
{
    return is_nil(z->im);
}

static inline box box_negative(const box *z)
{
    return (box){negated(z->re), negated(z->im), z->size};
}

static inline box box_conjugate(const box *z)
{
    return (box){z->re, negated(z->im), z->size};
}

static inline box box_times_i(const box *z)
{
    return (box){negated(z->im), z->re, z->size};
}

static inline box box_hull(const box *z, const box *w)
{
    return (box){hull(z->re, w->re), hull(z->im, w->im), hull(z->size, w->size)};
}

/* Of two boxes that hold the same number. */
static inline box box_meet(const box *z, const box *w)
{
    return (box){meet(z->re, w->re), meet(z->im, w->im), meet(z->size, w->size)};
}

/* t z for every t from 0 to 1. */
static inline box toward_zero(const box *z)
{
    box zero = real_box(exactly(0));
    return box_hull(z, &zero);
}

/* box.c. These hold for any box, unless they say otherwise. */

box filon_box(interval re, interval im);
box filon_box_polar(interval size, interval angle);
box filon_box_sum(const box *z, const box *w);
box filon_box_plus(const box *z, double x);
box filon_box_product(const box *z, const box *w);
box filon_box_scaled(const box *z, interval x);
box filon_box_square(const box *z);
/* The box must not hold 0. */
box filon_box_inverse(const box *z);
box filon_box_exp(const box *z);
box filon_box_sin(const box *z);
box filon_box_cos(const box *z);
box filon_box_sinh(const box *z);
box filon_box_cosh(const box *z);

/* From which side a box continues the principal angle over the negative real axis. */
typedef enum { FROM_NEITHER, FROM_ABOVE, FROM_BELOW } cut_side;

/* False if the box may surround 0, or meets that axis from neither side. */
bool filon_box_angle(const box *z, cut_side side, interval *angle);

#endif
