/* One vector of a column. */
#ifndef FILON_CELLS_H
#define FILON_CELLS_H

#ifndef LANES
#define LANES 2
#endif

#include "base/elementary.h"
#include "columns.h"

/* The relative error of a unit in the last place. */
#define ULP DBL_EPSILON

typedef struct {
    lanes value, error;
} cell;

/* The error is a bound on a modulus. */
typedef struct {
    lanes re, im, error;
} complex_cell;

INLINE lanes load(const double *from)
{
    lanes x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE void store(double *to, lanes x)
{
    memcpy(to, &x, sizeof x);
}

INLINE cell cell_at(column c, size_t j)
{
    size_t at = (j & c.mask) * LANES;
    return (cell){load(c.re + at), load(c.error + at)};
}

INLINE complex_cell complex_at(column c, size_t j)
{
    size_t at = (j & c.mask) * LANES;
    return (complex_cell){load(c.re + at), load(c.im + at), load(c.error + at)};
}

INLINE void put_cell(column c, size_t j, cell y)
{
    store(c.re + j * LANES, y.value);
    store(c.error + j * LANES, y.error);
}

INLINE void put_complex(column c, size_t j, complex_cell y)
{
    store(c.re + j * LANES, y.re);
    store(c.im + j * LANES, y.im);
    store(c.error + j * LANES, y.error);
}

/* y, with the error that it inherits, its own relative one, and what an underflow can lose. */
INLINE cell rounded_cell(lanes y, lanes inherited, double accuracy)
{
    return (cell){y, mul_add(magnitude(y), splat(accuracy), inherited + DBL_MIN)};
}

/* The bound where it holds, and NaN elsewhere. */
INLINE lanes only_if(mask holds, lanes bound)
{
    return from_bits(to_bits(bound) | ~holds);
}

INLINE lanes smaller(lanes a, lanes b)
{
    return -larger(-a, -b);
}

INLINE lanes with_sign_of(lanes size, lanes sign)
{
    return from_bits(to_bits(size) | (to_bits(sign) & INT64_MIN));
}

#endif
