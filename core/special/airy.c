/* The Airy functions, from the Bessel functions of order 1/3 at zeta = (2/3) |x|^(3/2) (DLMF 9.6).
 *
 * A rounding of zeta would cost zeta roundings in exp(zeta) or exp(i zeta), so those take zeta in
 * two parts, and only the slowly varying amplitudes take it rounded. */
#include "turns.h"

#define THIRD (1 / 3.0L)

/* Here zeta is 2e22, and its two parts leave 2e-16 of the phase in doubt. */
#define FARTHEST 1e15L
/* Here exp(zeta) is beyond any long double. */
#define OUT_OF_RANGE 1000
/* Within this, the functions round to their values at 0. */
#define NEGLIGIBLE 1e-21L
#define AI_AT_ZERO 0.355028053887817239260063186004183176L

typedef struct {
    long double high, low;
} two_parts;

static two_parts zeta_of(long double x)
{
    long double root = sqrtl(x), root_low = fmal(-root, root, x) / (2 * root);
    long double power = x * root, power_low = fmal(x, root, -power) + x * root_low;
    long double high = power / 1.5L;
    return (two_parts){high, (fmal(-1.5L, high, power) + power_low) / 1.5L};
}

special_complex filon_airy_amplitude(long double x)
{
    /* Zeta might overflow, and the second term is below 1e-23. */
    if (x > FARTHEST)
        return scaled(half_turns(-0.25L), 1 / (sqrtl(PI) * sqrtl(sqrtl(x))));
    special_complex hankel = filon_hankel_amplitude(THIRD, x * sqrtl(x) / 1.5L);
    return scaled(product(hankel, half_turns(THIRD / 2)), sqrtl(x / 3));
}

/* Ai(-x) - i Bi(-x), for x > 0. */
static special_complex wave(long double x)
{
    if (!(x <= FARTHEST))
        return isinf(x) ? (special_complex){0, 0} : (special_complex){NAN, NAN};
    two_parts zeta = zeta_of(x);
    return product(filon_airy_amplitude(x), product(turn(zeta.high), turn(zeta.low)));
}

/* value exp(sign zeta), which overflows only if it must. */
static long double grown(long double value, int sign, two_parts zeta)
{
    long double root = expl(sign * zeta.high / 2);
    return value * (1 + sign * zeta.low) * root * root;
}

long double filon_airy_ai(long double x)
{
    if (fabsl(x) < NEGLIGIBLE)
        return AI_AT_ZERO;
    if (!(x > 0))
        return wave(-x).re;
    if (x > OUT_OF_RANGE)
        return 0;
    two_parts zeta = zeta_of(x);
    return grown(sqrtl(x / 3) / PI * filon_bessel_k_scaled(THIRD, zeta.high), -1, zeta);
}

long double filon_airy_bi(long double x)
{
    if (fabsl(x) < NEGLIGIBLE)
        return sqrtl(3) * AI_AT_ZERO;
    if (!(x > 0))
        return -wave(-x).im;
    if (x > OUT_OF_RANGE)
        return INFINITY;
    two_parts zeta = zeta_of(x);
    long double sum =
        filon_bessel_i_scaled(THIRD, zeta.high) + filon_bessel_i_scaled(-THIRD, zeta.high);
    return grown(sqrtl(x / 3) * sum, 1, zeta);
}
