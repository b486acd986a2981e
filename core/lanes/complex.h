/* The complex operations on one vector. Their own rounding is bounded normwise, by a few units
 * times the modulus (Higham, Accuracy and Stability of Numerical Algorithms, 3.6). */
#ifndef FILON_LANES_COMPLEX_H
#define FILON_LANES_COMPLEX_H

#include "real.h"

/* A bound on the modulus that is within 12% of it. */
INLINE lanes size_of_parts(lanes re, lanes im)
{
    lanes x = magnitude(re), y = magnitude(im);
    return (x + y + larger(x, y)) / 2;
}

INLINE complex_cell rounded_complex(lanes re, lanes im, lanes inherited, double accuracy)
{
    return (complex_cell){re, im,
                          mul_add(size_of_parts(re, im), splat(accuracy), inherited + 2 * DBL_MIN)};
}

/* |z|^2, or NaN where that is out of range. */
INLINE lanes norm_of(complex_cell z)
{
    lanes norm = mul_add(z.re, z.re, z.im * z.im);
    return only_if((norm > 1e-290) & (norm < 1e290), norm);
}

INLINE complex_cell complex_negate(complex_cell a)
{
    return (complex_cell){-a.re, -a.im, a.error};
}

INLINE complex_cell complex_add(complex_cell a, complex_cell b)
{
    return rounded_complex(a.re + b.re, a.im + b.im, a.error + b.error, ROUNDING);
}

INLINE complex_cell complex_multiply(complex_cell a, complex_cell b)
{
    clanes y = c_mul((clanes){a.re, a.im}, (clanes){b.re, b.im});
    lanes size_a = size_of_parts(a.re, a.im), size_b = size_of_parts(b.re, b.im);
    return rounded_complex(y.re, y.im, product_error(size_a, a.error, size_b, b.error),
                           3 * ROUNDING);
}

INLINE complex_cell complex_divide(complex_cell a, complex_cell b)
{
    lanes inverse = 1 / norm_of(b), re = b.re * inverse, im = -b.im * inverse;
    lanes size = size_of_parts(re, im);
    return complex_multiply(
        a, (complex_cell){re, im, size * (if_small(b.error * size) + 4 * ROUNDING)});
}

INLINE complex_cell complex_where(cell condition, complex_cell yes, complex_cell no)
{
    cell re = where(condition, (cell){yes.re, yes.error}, (cell){no.re, no.error});
    return (complex_cell){re.value, choose(condition.value != 0, yes.im, no.im), re.error};
}

/* The relative error of a function's argument, or NaN if that could carry it over the cut. An
 * imaginary part of exactly 0 counts as above, unless the step avoids its cut. */
INLINE lanes change_off_cut(complex_cell a, lanes modulus, bool avoids_cut)
{
    mask is_safe = (a.re > 0) | (a.im == splat(avoids_cut ? NAN : 0)) | (magnitude(a.im) > a.error);
    return only_if(is_safe, if_small(a.error / modulus));
}

/* The larger part first, since the smaller would cancel. */
INLINE complex_cell complex_root(complex_cell a, bool avoids_cut)
{
    lanes modulus = root(norm_of(a)), large = root((modulus + magnitude(a.re)) / 2);
    lanes small = magnitude(a.im) / (2 * large);
    lanes re = choose(a.re < 0, small, large), im = choose(a.re < 0, large, small);
    return rounded_complex(re, choose(a.im < 0, -im, im),
                           size_of_parts(re, im) * change_off_cut(a, modulus, avoids_cut) / 2,
                           4 * ROUNDING);
}

INLINE complex_cell complex_exponential(complex_cell a)
{
    cell size = exp_of((cell){a.re, a.error});
    clanes turn = unit_turn(a.im);
    return rounded_complex(size.value * turn.re, size.value * turn.im,
                           only_if(magnitude(a.im) <= 2e15, size.error), 3 * ULP);
}

INLINE complex_cell complex_logarithm(complex_cell a, bool avoids_cut)
{
    lanes norm = norm_of(a);
    return rounded_complex(log_abs((twofold){norm, splat(0)}) / 2, angle_of(a.im, a.re),
                           change_off_cut(a, root(norm), avoids_cut) + ULP, 3 * ULP);
}

#endif
