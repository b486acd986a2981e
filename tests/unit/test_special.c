/* The special functions: against mpmath, by identities, at their edges, and on wild arguments. */
#include "support.h"

#include "special/special.h"

#include <gsl/gsl_errno.h>

static const long double pi = 3.141592653589793238462643383279502884L;

static special_complex gamma_of_parts(long double re, long double im)
{
    return filon_complex_gamma((special_complex){re, im});
}

static const struct function {
    const char *name;
    long double (*real_of_two)(long double, long double), (*real_of_one)(long double);
    special_complex (*complex_of_two)(long double, long double), (*complex_of_one)(long double);
} functions[] = {
    {"j", .real_of_two = filon_bessel_j},
    {"y", .real_of_two = filon_bessel_y},
    {"i", .real_of_two = filon_bessel_i},
    {"k", .real_of_two = filon_bessel_k},
    {"ive", .real_of_two = filon_bessel_i_scaled},
    {"kve", .real_of_two = filon_bessel_k_scaled},
    {"hankel", .complex_of_two = filon_hankel_amplitude},
    {"gamma", .complex_of_two = gamma_of_parts},
    {"ai", .real_of_one = filon_airy_ai},
    {"bi", .real_of_one = filon_airy_bi},
    {"airy", .complex_of_one = filon_airy_amplitude},
    {"digamma", .real_of_one = filon_digamma},
    {"erfcx", .real_of_one = filon_erfcx},
    {"ellipk", .real_of_one = filon_elliptic_k},
    {"ellipe", .real_of_one = filon_elliptic_e},
    {"si", .real_of_one = filon_sine_integral},
    {"ci", .real_of_one = filon_cosine_integral},
    {"sici", .complex_of_one = filon_sici_amplitude},
    {"e1", .real_of_one = filon_exponential_integral},
    {"ei", .real_of_one = filon_exponential_integral_ei},
};

/* A function of one argument takes b. */
static special_complex call(const char *name, long double a, long double b)
{
    const struct function *f = functions;
    while (strcmp(f->name, name) != 0)
        EXPECT(++f < functions + COUNT(functions), "there is no function %s", name);
    if (f->complex_of_two || f->complex_of_one)
        return f->complex_of_two ? f->complex_of_two(a, b) : f->complex_of_one(b);
    return (special_complex){f->real_of_two ? f->real_of_two(a, b) : f->real_of_one(b), 0};
}

static long double read_long_double(FILE *file)
{
    char word[64];
    EXPECT(fscanf(file, "%63s", word) == 1, "the table is damaged");
    return strtold(word, NULL);
}

START_TEST(values_match_mpmath)
{
    FILE *file = open_reference("special");
    char name[16];
    size_t count = 0;
    for (; fscanf(file, "%15s", name) == 1; count++) {
        double a = read_double(file), b = read_double(file);
        special_complex got = call(name, a, b);
        long double re = read_long_double(file), im = read_long_double(file);
        long double error = hypotl(got.re - re, got.im - im) / read_long_double(file);
        EXPECT(error <= SPECIAL_ERROR, "%s(%.17g, %.17g) is off by %Lg", name, a, b, error);
    }
    (void)fclose(file);
    EXPECT(count > 400, "only %zu values", count);
}
END_TEST

/* The orders are multiples of 2^-20, so that v + 1 is exact. */
static double random_order(uint64_t *seed)
{
    double v = exp(uniform(seed, -3, log(SPECIAL_MAX_ORDER - 1)));
    return uniform(seed, 0, 1) < 0.3 ? rint(2 * v) / 2 : rint(v * 0x1p20) * 0x1p-20;
}

START_TEST(wronskians_hold_across_every_change_of_method)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < 4000; trial++) {
        double v = random_order(&seed);
        long double x = (v + 10) * exp(uniform(&seed, -0.5, trial % 2 ? 0.5 : 12));
        long double a = filon_bessel_j(v + 1, x) * filon_bessel_y(v, x);
        long double b = filon_bessel_j(v, x) * filon_bessel_y(v + 1, x);
        special_complex h = filon_hankel_amplitude(v, x), next = filon_hankel_amplitude(v + 1, x);
        long double size = x < v ? fabsl(b) : hypotl(h.re, h.im) * hypotl(next.re, next.im);
        long double expected = 2 / (pi * x), allowed = 4 * SPECIAL_ERROR * size;
        EXPECT(fabsl(a - b - expected) <= allowed, "J and Y at %.17g, %.21Lg", v, x);
        EXPECT(x < v || fabsl(next.re * h.im - h.re * next.im - expected) <= allowed,
               "the amplitudes at %.17g, %.21Lg", v, x);
        long double sum = filon_bessel_i_scaled(v, x) * filon_bessel_k_scaled(v + 1, x) +
                          filon_bessel_i_scaled(v + 1, x) * filon_bessel_k_scaled(v, x);
        EXPECT(fabsl(x * sum - 1) <= 2 * SPECIAL_ERROR, "I and K at %.17g, %.21Lg", v, x);
    }
}
END_TEST

/* The zero of J or Y that follows `low`, to a rounding. */
static long double next_zero(long double (*f)(long double, long double), double v, long double low)
{
    long double high = low;
    while ((f(v, high) < 0) == (f(v, low) < 0))
        high += 1;
    for (int halving = 0; halving < LDBL_MANT_DIG + 4; halving++) {
        long double middle = (low + high) / 2;
        *((f(v, middle) < 0) == (f(v, low) < 0) ? &low : &high) = middle;
    }
    return high;
}

/* Recurrences in the order divide by the functions of its fractional part. */
START_TEST(zeros_of_low_orders_do_not_spoil_higher_ones)
{
    for (int family = 0; family < 12; family++) {
        double u = (family >> 1) / 4.0 - 0.5;
        long double zero = 0;
        while (zero < 60) {
            zero = next_zero(family % 2 ? filon_bessel_y : filon_bessel_j, u, zero + 1);
            for (int trial = 0; trial < 5 * 40; trial++) {
                long double x = zero * (1 + (trial % 5 - 2) * LDBL_EPSILON / 2);
                int steps = trial / 5 * 2 + 1;
                long double v = u + steps;
                long double a = filon_bessel_j(v + 1, x) * filon_bessel_y(v, x);
                long double b = filon_bessel_j(v, x) * filon_bessel_y(v + 1, x);
                EXPECT(fabsl((a - b) * pi * x / 2 - 1) <= 4 * SPECIAL_ERROR, "%Lg at %La", v, x);
            }
        }
    }
}
END_TEST

START_TEST(fast_hankel_amplitudes_match_the_general_one)
{
    uint64_t seed = 2;
    for (int trial = 0; trial < 6000; trial++) {
        double x = exp2(trial % 4 ? uniform(&seed, -8, 8) : uniform(&seed, -1000, 1000));
        if (trial < 256) /* both sides of the joints between pieces */
            x = nextafter(ldexp(8 + trial / 2 % 8, trial / 16 - 11), trial % 2 ? 0 : INFINITY);
        for (int order = 0; order < 2; order++) {
            filon_complex got = order ? filon_hankel1_amplitude(x) : filon_hankel0_amplitude(x);
            special_complex h = filon_hankel_amplitude(order, x);
            EXPECT(hypotl(got.re - h.re, got.im - h.im) <= 2 * DBL_EPSILON * hypotl(h.re, h.im),
                   "order %d at %.17g", order, x);
        }
    }
}
END_TEST

START_TEST(poles_limits_and_domains)
{
    static const struct {
        const char *name;
        long double a, b, expected;
    } cases[] = {
        {"j", 0, 0, 1},
        {"j", -3, 0, 0},
        {"j", -0.5, 0, INFINITY},
        {"j", -1.5, 0, -INFINITY},
        {"j", 0.5, -1, NAN},
        {"j", 2, -INFINITY, 0},
        {"j", 1e9, 1, 0},
        {"j", 1e4, 1e4, NAN},
        {"j", INFINITY, 1, NAN},
        {"y", 0, 0, -INFINITY},
        {"y", -1, 0, INFINITY},
        {"y", -0.5, 0, 0},
        {"y", 1, -1, NAN},
        {"y", 1900, 1e-3, -INFINITY},
        {"i", 0, 0, 1},
        {"i", 3, -1e5, -INFINITY},
        {"i", -1.5, 0, -INFINITY},
        {"i", 0.5, -1, NAN},
        {"i", -0.5, INFINITY, INFINITY},
        {"ive", 1, INFINITY, 0},
        {"k", 0, 0, INFINITY},
        {"k", 2, 1e5, 0},
        {"k", 1, -1, NAN},
        {"k", -1e9, 1, INFINITY},
        {"kve", 1, INFINITY, 0},
        {"ai", 0, 1e4, 0},
        {"ai", 0, -INFINITY, 0},
        {"ai", 0, -1e16, NAN},
        {"bi", 0, 900, INFINITY},
        {"digamma", 0, 0, -INFINITY},
        {"digamma", 0, -2, -INFINITY},
        {"erfcx", 0, -200, INFINITY},
        {"erfcx", 0, INFINITY, 0},
        {"ellipk", 0, 0, INFINITY},
        {"ellipk", 0, -1, NAN},
        {"ellipe", 0, 0, 1},
        {"ellipe", 0, -1, NAN},
        {"si", 0, 0, 0},
        {"ci", 0, 0, -INFINITY},
        {"ci", 0, -1, NAN},
        {"ci", 0, INFINITY, 0},
        {"e1", 0, 0, INFINITY},
        {"e1", 0, -1, NAN},
        {"e1", 0, 12000, 0},
        {"ei", 0, 0, -INFINITY},
        {"ei", 0, 12000, INFINITY},
        {"gamma", 0, 0, INFINITY},
        {"gamma", -1, 0, -INFINITY},
        {"gamma", 5, 0, 24},
        {"gamma", 1, 1e6, 0},
        {"gamma", -1e30, 1, 0},
        {"gamma", 1e30, 1, INFINITY},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        long double got = call(cases[i].name, cases[i].a, cases[i].b).re;
        EXPECT(isnan(cases[i].expected) ? isnan(got) : got == cases[i].expected,
               "%s(%Lg, %Lg) is %Lg", cases[i].name, cases[i].a, cases[i].b, got);
    }
    EXPECT(filon_bessel_j(3, -2) == -filon_bessel_j(3, 2), "J3 is odd");
    EXPECT(filon_bessel_i_scaled(-2, -5) == filon_bessel_i_scaled(2, 5), "I2 is even");
}
END_TEST

static void expect_close(special_complex got, long double re, long double im, const char *what)
{
    EXPECT(hypotl(got.re - re, got.im - im) <= SPECIAL_ERROR * hypotl(re, im), "%s", what);
}

START_TEST(amplitudes_reach_the_end_of_the_range)
{
    long double x = LDBL_MAX / 16, size = 1 / sqrtl(pi * x), airy = 1 / sqrtl(2 * pi * sqrtl(x));
    expect_close(filon_hankel_amplitude(-1e6 - 1, x), size, size, "Hankel");
    expect_close(filon_airy_amplitude(x), airy, -airy, "Airy");
    expect_close(filon_sici_amplitude(x), 0, -1 / x, "Si and Ci");
    expect_close(call("ive", 7.5, x), size / sqrtl(2), 0, "I");
    expect_close(call("kve", 7.5, x), size * pi / sqrtl(2), 0, "K");
}
END_TEST

static void gsl_was_reached(const char *reason, const char *file, int line, int code)
{
    ck_abort_msg("GSL's handler ran: %s, %s:%d, code %d", reason, file, line, code);
}

static long double wild(uint64_t *seed)
{
    static const long double edges[] = {
        0,    LDBL_TRUE_MIN, LDBL_MIN, DBL_TRUE_MIN, 0x1p-70L, 0.5,     1,        2,        32, 171,
        1755, 2000,          11356,    0x1p31L,      0x1p63L,  DBL_MAX, LDBL_MAX, INFINITY, NAN};
    long double sign = uniform(seed, -1, 2) < 0 ? -1 : 1;
    switch ((int)uniform(seed, 0, 4)) {
    case 0:
        return sign * edges[(size_t)uniform(seed, 0, (double)(size_t)COUNT(edges))];
    case 1:
        return sign * exp2l(uniform(seed, LDBL_MIN_EXP - LDBL_MANT_DIG, LDBL_MAX_EXP));
    case 2:
        return sign * exp2l(uniform(seed, -80, 80));
    default:
        return sign * rintl(exp2l(uniform(seed, 0, 14))) / 2;
    }
}

/* Whether the header promises a number, or an infinity, for these positive arguments. */
static bool has_value(const struct function *f, long double a, long double b)
{
    if (f->complex_of_two == gamma_of_parts)
        return hypotl(a, b) <= 2e4;
    if (f->real_of_two || f->complex_of_two)
        return fabsl(a) <= SPECIAL_MAX_ORDER && b > 0;
    return b > (f->complex_of_one ? 1 : 0);
}

START_TEST(wild_arguments_do_no_harm)
{
    gsl_error_handler_t *before = gsl_set_error_handler(gsl_was_reached);
    uint64_t seed = 3;
    for (int trial = 0; trial < 10000; trial++) {
        long double a = wild(&seed), b = wild(&seed);
        for (const struct function *f = functions; f < functions + COUNT(functions); f++) {
            special_complex z = call(f->name, a, b);
            EXPECT(isnan(b) ? isnan(z.re) : !has_value(f, a, b) || !(isnan(z.re) || isnan(z.im)),
                   "%s(%La, %La) is %Lg + %Lg i", f->name, a, b, z.re, z.im);
        }
        double x = (double)b;
        filon_complex h0 = filon_hankel0_amplitude(x), h1 = filon_hankel1_amplitude(x);
        EXPECT(x >= 0 ? isfinite(h0.re + h1.re) && !isnan(h0.im + h1.im) : isnan(h0.im + h1.im),
               "the fast amplitudes at %a", x);
    }
    EXPECT(gsl_set_error_handler(before) == gsl_was_reached, "the handler was replaced");
}
END_TEST

SUITE(special, values_match_mpmath, wronskians_hold_across_every_change_of_method,
      zeros_of_low_orders_do_not_spoil_higher_ones, fast_hankel_amplitudes_match_the_general_one,
      poles_limits_and_domains, amplitudes_reach_the_end_of_the_range, wild_arguments_do_no_harm)
