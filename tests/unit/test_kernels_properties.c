/* Identities that hold for every kernel, on seeded random problems. */
#include "support.h"

#include "moments/pieces.h"

enum { ROUNDS = 1800, N = 12 };

static double decades(uint64_t *seed, double low, double high)
{
    return pow(10, uniform(seed, low, high));
}

static double pick(uint64_t *seed, const double *choices, size_t count)
{
    return choices[(size_t)uniform(seed, 0, (double)count)];
}

static double any_sign(uint64_t *seed)
{
    return uniform(seed, -1, 1) < 0 ? -1 : 1;
}

/* A valid problem on [0, 1]. `depth` is the number of decades that small and large numbers span. */
static filon_problem random_kernel(uint64_t *seed, int round, double depth)
{
    filon_problem p = problem_on(0, 0, 0, 1);
    p.kernel = round % KERNEL_COUNT;
    unsigned fields = filon_kernel_fields(p.kernel);
    do {
        double u = uniform(seed, 0, 1), near = any_sign(seed) * decades(seed, -depth, 2);
        p.alpha = pick(seed, (double[]){0, 1, 0.5, u, u, near, 1 + near}, 7);
        double offset = any_sign(seed) * decades(seed, -depth, 2);
        p.offset = fields & FILON_FIELD_OFFSET && uniform(seed, 0, 1) < 0.5 ? offset : 0;
        p.exponent = fields & FILON_FIELD_EXPONENT ? uniform(seed, -2.5, 2) : 0;
        double w = decades(seed, -2, fmin(depth, 15)),
               off = 1 + any_sign(seed) * decades(seed, -12, 0);
        p.wavenumber = fields & FILON_FIELD_WAVENUMBER ? w : 0;
        p.k = pick(seed, (double[]){0, w, w * off, w * u, 50 * u}, 5);
        p.k *= any_sign(seed);
        for (int end = 0; end < 2; end++)
            p.ends[end] = uniform(seed, 0, 1) < 0.25 ? uniform(seed, -1, 2) : 0;
    } while (filon_problem_check(&p));
    return p;
}

typedef double complex integrand(double x, const void *context);

static filon_integral integral_of(const filon_problem *p, size_t degree, integrand *f,
                                  const void *context)
{
    double nodes[129];
    filon_complex samples[129];
    EXPECT_OK(filon_nodes(p->a, p->b, degree, nodes));
    for (size_t j = 0; j <= degree; j++) {
        double complex value = f(nodes[j], context);
        samples[j] = (filon_complex){creal(value), cimag(value)};
    }
    filon_integral integral;
    EXPECT_OK(filon_integrate_samples(p, degree, samples, FILON_COMPLEX, &integral, NULL));
    return integral;
}

/* (x - at)^power exp(2ix), with the sign of x - at if `rough`, times x^p (1 - x)^q. */
typedef struct {
    double at, power, p, q;
    bool rough;
    double side; /* that sign, if it is not to be taken from x */
} shape;

static double complex shaped(double x, const void *context)
{
    const shape *s = context;
    double sign = !s->rough ? 1 : s->side ? s->side : x < s->at ? -1 : 1;
    return sign * pow(x - s->at, s->power) * cexp(2 * I * x) * pow(x, s->p) * pow(1 - x, s->q);
}

/* Each half keeps its own end's exponent, and has the other's in f. */
static filon_integral by_halves(const filon_problem *p, shape s)
{
    filon_problem lower = *p, upper = *p;
    lower.b = upper.a = s.at;
    lower.ends[1] = upper.ends[0] = 0;
    shape below = {s.at, s.power, 0, p->ends[1], s.rough, -1},
          above = {s.at, s.power, p->ends[0], 0, s.rough, 1};
    filon_integral one = integral_of(&lower, 64, shaped, &below),
                   other = integral_of(&upper, 64, shaped, &above);
    return (filon_integral){{one.value.re + other.value.re, one.value.im + other.value.im},
                            one.error_estimate + other.error_estimate};
}

/* Some cuts are at alpha, where the finite parts must add up to the principal value. */
START_TEST(panels_add_up)
{
    uint64_t seed = 1;
    double errors[ROUNDS];
    for (int i = 0; i < ROUNDS; i++) {
        filon_problem p = random_kernel(&seed, i, 9);
        shape s = {.at = i % 5 < 2 ? 0.5 : uniform(&seed, 0.3, 0.7), .power = 2 * (i % 7 < 2)};
        filon_integral whole = integral_of(&p, 32, shaped, &s), sum = by_halves(&p, s);
        double error = cabs(z_of(whole.value) - z_of(sum.value));
        EXPECT(error <= whole.error_estimate + sum.error_estimate,
               "round %d: off by %.2e, estimated %.2e", i, error,
               whole.error_estimate + sum.error_estimate);
        errors[i] = (whole.error_estimate + sum.error_estimate) / cabs(z_of(whole.value));
    }
    EXPECT(median_of(errors, ROUNDS) < 1e-12, "the estimates are too wide to tell");
}
END_TEST

START_TEST(estimates_cover_jumps_and_kinks)
{
    uint64_t seed = 2;
    int missed = 0;
    for (int i = 0; i < ROUNDS; i++) {
        filon_problem p = random_kernel(&seed, i, 9);
        shape s = {
            .at = uniform(&seed, 0.2, 0.8), .power = floor(uniform(&seed, 0, 4)), .rough = true};
        if (s.power > 0 && fabs(p.alpha - 0.5) < 0.3)
            s.at = p.alpha;
        filon_integral rule = integral_of(&p, (size_t)uniform(&seed, 16, 128), shaped, &s),
                       exact = by_halves(&p, s);
        missed += !(cabs(z_of(rule.value) - z_of(exact.value)) <=
                    rule.error_estimate + exact.error_estimate);
    }
    printf("kernels: estimates cover %d of %d rough integrands\n", ROUNDS - missed, ROUNDS);
    ck_assert_int_le(missed, ROUNDS / 500);
}
END_TEST

static double complex one(double x, const void *context)
{
    (void)x, (void)context;
    return 1;
}

/* Moment n of q must be `factor` parity^n times that of p, to within `slack` times the largest, and
 * the rounding that the library expects for itself. */
static void expect_moments(const filon_problem *p, const filon_problem *q, double factor,
                           double parity, double slack)
{
    filon_complex *of_p = moments_of(p, N), *of_q = moments_of(q, N);
    double allowed =
        fabs(factor) * (slack * largest_of(of_p, N) + integral_of(p, N, one, NULL).error_estimate) +
        integral_of(q, N, one, NULL).error_estimate;
    for (size_t n = 0; n <= N; n++, factor *= parity)
        EXPECT_NEAR(z_of(of_q[n]), factor * z_of(of_p[n]), allowed);
    free(of_p);
    free(of_q);
}

START_TEST(reversal_and_mirrors)
{
    uint64_t seed = 3;
    for (int i = 0; i < ROUNDS; i++) {
        filon_problem p = random_kernel(&seed, i, 9), reversed = p, mirrored = p;
        reversed.a = p.b, reversed.b = p.a;
        reversed.ends[0] = p.ends[1], reversed.ends[1] = p.ends[0];
        expect_moments(&p, &reversed, -1, -1, 0);
        /* x goes to -x, which changes the sign of dx, and of an odd kernel. */
        mirrored.b = -p.b, mirrored.alpha = -p.alpha, mirrored.offset = -p.offset,
        mirrored.k = -p.k;
        expect_moments(&p, &mirrored, p.kernel == FILON_KERNEL_CAUCHY ? 1 : -1, 1, 0);
    }
}
END_TEST

/* Lengths times 2^e, with k and the wavenumber divided by it, multiply a moment by a power of 2^e.
 * Only a logarithm gains a term, as does a finite part. */
START_TEST(the_unit_of_length_does_not_matter)
{
    uint64_t seed = 8;
    for (int i = 0; i < ROUNDS; i++) {
        filon_problem p = random_kernel(&seed, i, 9), q = p;
        if (p.kernel == FILON_KERNEL_LOG ||
            (filon_kernel_has_pole(&p) && p.alpha == floor(p.alpha)))
            continue;
        long double power = 1.0L + p.ends[0] + p.ends[1] +
                            (p.kernel == FILON_KERNEL_H1_OVER_R ? -1 : kernel_power(&p));
        int e = (int)(any_sign(&seed) * 880 / fmax(1, fabs((double)power)));
        q.b = ldexp(p.b, e), q.alpha = ldexp(p.alpha, e), q.offset = ldexp(p.offset, e);
        q.k = ldexp(p.k, -e), q.wavenumber = ldexp(p.wavenumber, -e);
        expect_moments(&p, &q, (double)exp2l(e * power), 1, 1e-15);
    }
}
END_TEST

/* A tiny exponent changes nothing but the method. */
START_TEST(the_composite_rule_agrees_with_the_recurrences)
{
    uint64_t seed = 4;
    for (int i = 0; i < ROUNDS; i++) {
        filon_problem p = random_kernel(&seed, i % 3, 12), composite;
        p.ends[0] = p.ends[1] = 0;
        composite = p;
        composite.ends[p.alpha < 0.5] = 1e-30;
        expect_moments(&composite, &p, 1, 1, 1e-13);
    }
}
END_TEST

/* The even kernels are continuous. A pole leaves i pi f(alpha) exp(ik alpha), with the sign of the
 * offset, and offset H1/r leaves -2i/wavenumber times that f: the jumps of the layer potentials. */
START_TEST(a_vanishing_offset_has_the_right_limit)
{
    uint64_t seed = 5;
    for (int i = 0; i < ROUNDS / 6; i++) {
        filon_problem off = random_kernel(&seed, i, 4);
        if (off.kernel == FILON_KERNEL_NONE)
            continue;
        off.alpha = uniform(&seed, 0.1, 0.9), off.offset = any_sign(&seed) * 1e-60;
        off.exponent = fmax(off.exponent, -0.7);
        filon_problem on = off;
        on.offset = 0;
        shape s = {.p = off.ends[0], .q = off.ends[1]};
        double complex jump =
            shaped(off.alpha, &s) * (double complex)cexpl((long double)off.k * off.alpha * I);
        double complex got = z_of(integral_of(&off, 32, shaped, &(shape){0}).value), limit;
        if (off.kernel == FILON_KERNEL_H1_OVER_R) {
            got *= fabs(off.offset), limit = -2 * I / off.wavenumber * jump;
        } else {
            limit = z_of(integral_of(&on, 32, shaped, &(shape){0}).value);
            limit += off.kernel == FILON_KERNEL_CAUCHY ? copysign(M_PI, off.offset) * I * jump : 0;
        }
        EXPECT_NEAR(got, limit, 1e-11 * (cabs(limit) + (off.kernel == FILON_KERNEL_CAUCHY)));
    }
}
END_TEST

/* Items of every regime share the lanes, with and without an offset. */
START_TEST(batches_agree_with_single_calls)
{
    enum { ITEMS = 43 };
    uint64_t seed = 6;
    for (int i = 0; i < 4 * KERNEL_COUNT; i++) {
        filon_problem p = random_kernel(&seed, i, 9), items[ITEMS];
        double lists[6][ITEMS], samples[N + 1], errors[ITEMS];
        for (size_t j = 0; j < ITEMS; j++) {
            do {
                items[j] = random_kernel(&seed, i, 9);
                items[j].exponent = p.exponent, items[j].b = j == 7 ? 0 : j % 4 ? 1 : -0.5;
                memcpy(items[j].ends, p.ends, sizeof p.ends);
            } while (filon_problem_check(&items[j]));
            double numbers[] = {items[j].alpha, items[j].k,      items[j].a,
                                items[j].b,     items[j].offset, items[j].wavenumber};
            for (size_t field = 0; field < COUNT(numbers); field++)
                lists[field][j] = numbers[field];
        }
        filon_batch batch = {sizeof batch,
                             ITEMS,
                             lists[0],
                             lists[1],
                             lists[2],
                             lists[3],
                             2,
                             p.kernel == FILON_KERNEL_NONE ? NULL : lists[4],
                             p.wavenumber ? lists[5] : NULL};
        filon_complex moments[ITEMS][N + 1], weights[ITEMS][N + 1], values[ITEMS];
        for (size_t j = 0; j <= N; j++)
            samples[j] = uniform(&seed, -1, 1);
        EXPECT_OK(filon_batch_moments(&p, &batch, N, moments[0], NULL));
        EXPECT_OK(filon_batch_weights(&p, &batch, N, weights[0], NULL));
        EXPECT_OK(
            filon_batch_integrate(&p, &batch, N, samples, FILON_REAL, 1, values, errors, NULL));
        for (size_t j = 0; j < ITEMS; j++) {
            filon_rule *rule;
            filon_integral single;
            EXPECT_OK(filon_rule_create(&items[j], N, &rule));
            EXPECT_OK(filon_rule_apply(rule, samples, FILON_REAL, &single, NULL));
            double allowed = 1e-13 * largest_of(filon_rule_moments(rule), N);
            for (size_t n = 0; n <= N; n++) {
                EXPECT_NEAR(z_of(moments[j][n]), z_of(filon_rule_moments(rule)[n]), allowed);
                EXPECT_NEAR(z_of(weights[j][n]), z_of(filon_rule_weights(rule)[n]), allowed);
            }
            EXPECT_NEAR(z_of(values[j]), z_of(single.value), allowed);
            /* An offset in any lane widens the estimates of all. */
            EXPECT(errors[j] >= 0.999 * single.error_estimate,
                   "round %d, item %zu: a smaller estimate", i, j);
            filon_rule_free(rule);
        }
    }
}
END_TEST

/* Over the whole valid range, the bound that time is charged by holds. */
START_TEST(walks_end_within_their_bound)
{
    uint64_t seed = 7;
    for (int i = 0; i < ROUNDS; i++) {
        filon_problem p = random_kernel(&seed, i, i % 5 ? 15 : 279);
        p.ends[1] += i % 35 == 1 ? 90 : 0;
        size_t degree = (size_t)decades(&seed, 0, 3);
        walk w;
        EXPECT(filon_walk_start(&w, &p, degree, true), "round %d is out of range", i);
        double most = filon_most_pieces(&p, degree), count = 0;
        for (piece next; filon_walk_next(&w, &next);)
            EXPECT(++count <= most && fabs(next.length) > 0, "round %d: past %g pieces", i, most);
    }
}
END_TEST

START_TEST(time_grows_like_a_logarithm)
{
    filon_problem p = problem_on(0.3, 0, 0, 1);
    p.kernel = FILON_KERNEL_H0, p.wavenumber = 1e3, p.offset = 1e-3;
    double low = filon_moments_nanoseconds(&p, NULL, 16);
    p.wavenumber = 1e12, p.offset = 1e-12;
    double high = filon_moments_nanoseconds(&p, NULL, 16);
    EXPECT(low > 0 && high > low && high < 4 * low, "from %g to %g", low, high);
    EXPECT_NEAR(filon_moments_nanoseconds(&p, &(filon_batch)FILON_BATCH(10), 16), 10 * high,
                1e-9 * high);
}
END_TEST

SUITE(identities, panels_add_up, estimates_cover_jumps_and_kinks, reversal_and_mirrors,
      the_unit_of_length_does_not_matter, the_composite_rule_agrees_with_the_recurrences,
      a_vanishing_offset_has_the_right_limit, batches_agree_with_single_calls,
      walks_end_within_their_bound, time_grows_like_a_logarithm)
