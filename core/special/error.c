/* The error function of a complex argument, and its kin.
 *
 * Right of 0, erfcx(z) is z/pi times the integral of exp(-t^2)/(z^2 + t^2) over the line. The
 * trapezoidal rule with the step h errs by exp(-(pi/h)^2), once the residue at the pole is added
 * (Matta and Reichel, Math. Comp. 25, 1971). Its nodes move by half a step if one is near that pole
 * (Hunter and Regan, Math. Comp. 26, 1972). */
#include "turns.h"

#include <stdbool.h>

#define ROOT_PI 1.772453850905516027298167483341145183L
/* Both the rule's error and the first term left out are below 1e-21. */
#define STEP 0.4375L
enum { NODES = 17 };

static special_complex exponential(special_complex z)
{
    long double size = expl(z.re);
    return size == 0 ? (special_complex){0, 0} : scaled(turn(z.im), size);
}

/* exp(sign z^2) */
static special_complex bell(special_complex z, long double sign)
{
    return exponential(
        (special_complex){sign * (z.re - z.im) * (z.re + z.im), 2 * sign * z.re * z.im});
}

static special_complex scaled_on_right(special_complex z)
{
    long double size = fmaxl(z.re, fabsl(z.im));
    if (size > 1e10L)
        return scaled(reciprocal(scaled(z, 1 / size)), 1 / size / ROOT_PI);
    long double place = z.im / STEP;
    bool has_middle = fabsl(place - rintl(place)) > 0.25L;
    long double t = has_middle ? 0 : STEP / 2, weight = expl(-t * t);
    long double fall = expl(-STEP * (2 * t + STEP)), bend = expl(-2 * STEP * STEP);
    special_complex sum = {0, 0};
    for (int k = 0; k < NODES; k++, t += STEP, weight *= fall, fall *= bend) {
        special_complex below = {z.re * z.re + (t - z.im) * (t + z.im), 2 * z.re * z.im};
        special_complex term = scaled(reciprocal(below), t == 0 ? 0.5L : weight);
        sum = (special_complex){sum.re + term.re, sum.im + term.im};
    }
    sum = scaled(product(sum, z), 2 * STEP / PI);
    if (!(z.re < PI / STEP))
        return sum;
    special_complex below =
        scaled(half_turns(2 * place), (has_middle ? -1 : 1) * expl(2 * PI * z.re / STEP));
    special_complex residue =
        product(bell(z, 1), reciprocal((special_complex){1 + below.re, below.im}));
    return (special_complex){sum.re + 2 * residue.re, sum.im + 2 * residue.im};
}

special_complex filon_complex_erfcx(special_complex z)
{
    if (!(z.re < 0))
        return scaled_on_right(z);
    special_complex rise = bell(z, 1), mirrored = scaled_on_right(scaled(z, -1));
    return (special_complex){2 * rise.re - mirrored.re, 2 * rise.im - mirrored.im};
}

special_complex filon_complex_erfc(special_complex z)
{
    special_complex y = product(scaled_on_right(scaled(z, z.re < 0 ? -1 : 1)), bell(z, -1));
    return z.re < 0 ? (special_complex){2 - y.re, -y.im} : y;
}

/* The integral of exp(square t^2) from 0 to 1, by its series, for a square of a size up to 4. */
static special_complex mean_of_bell(special_complex square)
{
    special_complex term = {1, 0}, sum = term;
    for (int k = 1; k < 40; k++) {
        term = scaled(product(term, square), 1.0L / k);
        sum = (special_complex){sum.re + term.re / (2 * k + 1), sum.im + term.im / (2 * k + 1)};
    }
    return sum;
}

special_complex filon_complex_erf(special_complex z)
{
    if (z.re * z.re + z.im * z.im < 1)
        return scaled(product(z, mean_of_bell(scaled(product(z, z), -1))), 2 / ROOT_PI);
    long double side = z.re < 0 ? -1 : 1;
    special_complex rest = filon_complex_erfc(scaled(z, side));
    return (special_complex){z.re == 0 ? 0 : side * (1 - rest.re), -side * rest.im};
}

/* C + iS (DLMF 7.5.7). The phase takes the square with all its digits. */
static special_complex fresnel(long double x)
{
    long double size = fabsl(x), square = x * x;
    if (!(size >= 1.5L))
        return scaled(mean_of_bell((special_complex){0, PI / 2 * square}), x);
    special_complex rest = {0, 0};
    if (size < 1e25L) {
        rest = scaled_on_right((special_complex){ROOT_PI / 2 * size, -ROOT_PI / 2 * size});
        rest = product(product(rest, half_turns(square / 2)), half_turns(fmal(x, x, -square) / 2));
    }
    return scaled((special_complex){1 - rest.re + rest.im, 1 - rest.re - rest.im},
                  copysignl(0.5L, x));
}

long double filon_fresnel_c(long double x)
{
    return fresnel(x).re;
}

long double filon_fresnel_s(long double x)
{
    return fresnel(x).im;
}

/* Halley's method, from Winitzki's approximation, which is within 0.2%. */
long double filon_inverse_erf(long double y)
{
    long double size = fabsl(y);
    if (!(size < 1))
        return size == 1 ? y * INFINITY : NAN;
    long double depth = -log1pl(-size) - log1pl(size), middle = 2 / (PI * 0.147L) - depth / 2;
    long double x =
        size < 0.01L ? ROOT_PI / 2 * size : sqrtl(sqrtl(middle * middle + depth / 0.147L) - middle);
    for (int i = 0; i < 3; i++) {
        long double off = size < 0.5L ? erfl(x) - size : (1 - size) - erfcl(x);
        long double change = off * (ROOT_PI / 2) * expl(x * x);
        x -= change / (1 + x * change);
    }
    return copysignl(x, y);
}
