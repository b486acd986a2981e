/* Complex arithmetic in wide precision. The C library has it too, but GCC and Clang disagree on how
 * to pass its arguments. Each result is good to a few roundings of its modulus. */
#include "wide.h"

wide_complex filon_wide_product(wide_complex a, wide_complex b)
{
    if (is_zero(a.im) && is_zero(b.im))
        return (wide_complex){a.re * b.re, 0};
    return (wide_complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

wide_complex filon_wide_quotient(wide_complex a, wide_complex b)
{
    if (is_zero(b.im))
        return (wide_complex){a.re / b.re, is_zero(a.im) ? 0 : a.im / b.re};
    wide size = wide_size(b.re) > wide_size(b.im) ? WIDE(fabs)(b.re) : WIDE(fabs)(b.im);
    if (isinf(wide_size(size)))
        return (wide_complex){a.re / size, a.im / size};
    wide_complex unit = {b.re / size, -b.im / size}, turned = filon_wide_product(a, unit);
    wide square = unit.re * unit.re + unit.im * unit.im;
    return (wide_complex){turned.re / square / size, turned.im / square / size};
}

wide_complex filon_wide_power(wide_complex base, wide_complex exponent)
{
    wide n = exponent.re;
    if (exponent.im != 0 || !(WIDE(fabs)(n) <= LARGEST_SQUARING) || n != WIDE(floor)(n)) {
        if (base.re == 0 && base.im == 0)
            return (wide_complex){n > 0 ? 0 : INFINITY, 0};
        return filon_wide_exp(filon_wide_product(exponent, filon_wide_log(base)));
    }
    wide_complex power = {1, 0};
    for (unsigned bits = (unsigned)WIDE(fabs)(n); bits > 0; bits /= 2) {
        if (bits % 2)
            power = filon_wide_product(power, base);
        base = filon_wide_product(base, base);
    }
    return n < 0 ? filon_wide_quotient((wide_complex){1, 0}, power) : power;
}

/* The C library's power takes as long as a hundred products. Up to the eighth, those lose no more.
 */
wide filon_wide_real_power(wide base, wide exponent)
{
    double n = (double)exponent;
    if (!(fabs(n) <= 8) || 2 * n != floor(2 * n) || n != exponent ||
        !(wide_size(base) > 1e-300 && wide_size(base) < 1e300))
        return WIDE(pow)(base, exponent);
    wide power = n == floor(n) ? 1 : WIDE(sqrt)(base);
    for (unsigned bits = (unsigned)fabs(n); bits > 0; bits /= 2, base *= base)
        if (bits % 2)
            power *= base;
    return n < 0 ? 1 / power : power;
}

wide_complex filon_wide_exp(wide_complex z)
{
    wide size = WIDE(exp)(z.re);
    if (z.im == 0 || size == 0)
        return (wide_complex){size, 0};
    return (wide_complex){size * WIDE(cos)(z.im), size * WIDE(sin)(z.im)};
}

wide_complex filon_wide_log(wide_complex z)
{
    return (wide_complex){WIDE(log)(WIDE(hypot)(z.re, z.im)), WIDE(atan2)(z.im + 0, z.re)};
}

/* The larger part first, since the smaller would cancel. */
wide_complex filon_wide_sqrt(wide_complex z)
{
    wide larger = WIDE(sqrt)((WIDE(hypot)(z.re, z.im) + WIDE(fabs)(z.re)) / 2);
    wide smaller = larger == 0 ? 0 : WIDE(fabs)(z.im) / (2 * larger);
    wide re = z.re < 0 ? smaller : larger, im = z.re < 0 ? larger : smaller;
    return (wide_complex){re, z.im < 0 ? -im : im};
}

wide_complex filon_wide_sinh(wide_complex z)
{
    return (wide_complex){WIDE(sinh)(z.re) * WIDE(cos)(z.im), WIDE(cosh)(z.re) * WIDE(sin)(z.im)};
}

wide_complex filon_wide_cosh(wide_complex z)
{
    return (wide_complex){WIDE(cosh)(z.re) * WIDE(cos)(z.im), WIDE(sinh)(z.re) * WIDE(sin)(z.im)};
}

wide_complex filon_wide_sin(wide_complex z)
{
    wide_complex turned = filon_wide_sinh((wide_complex){-z.im, z.re});
    return (wide_complex){turned.im, -turned.re};
}

wide_complex filon_wide_cos(wide_complex z)
{
    return filon_wide_cosh((wide_complex){-z.im, z.re});
}

wide_complex filon_wide_abs(wide_complex z)
{
    return (wide_complex){WIDE(hypot)(z.re, z.im), 0};
}
