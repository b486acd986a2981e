/* Batches against single calls. Neighbouring items differ, so that lanes part ways. */
#include "support.h"

enum { ITEMS = 203 };

typedef struct {
    double alpha[ITEMS], k[ITEMS], a[ITEMS], b[ITEMS];
    filon_batch batch;
    filon_problem problem;
} mixture;

static void mix(mixture *m, uint64_t seed, size_t N, filon_kernel kernel)
{
    for (size_t i = 0; i < ITEMS; i++) {
        filon_problem p = random_problem(&seed, N);
        double h = i % 3 ? 1 : uniform(&seed, -1, 1), centre = i % 3 ? 0 : (1 - fabs(h)) / 2;
        m->alpha[i] = centre + h * p.alpha;
        m->k[i] = p.k;
        m->a[i] = centre - h;
        m->b[i] = i % 41 ? centre + h : m->a[i];
    }
    m->batch = (filon_batch){.size = sizeof m->batch,
                             .count = ITEMS,
                             .alpha = m->alpha,
                             .k = m->k,
                             .a = m->a,
                             .b = m->b,
                             .threads = 1};
    m->problem = problem_on(kernel == FILON_KERNEL_LOG ? 0 : NO_KERNEL, 0, -1, 1);
}

static filon_problem item(const mixture *m, size_t i)
{
    return (filon_problem){.size = sizeof(filon_problem),
                           .alpha = m->alpha[i],
                           .k = m->k[i],
                           .a = m->a[i],
                           .b = m->b[i],
                           .kernel = m->problem.kernel};
}

static void check_batch(const mixture *m, size_t N, uint64_t seed)
{
    filon_complex *weights = allocate(ITEMS * (N + 1), sizeof *weights), own[ITEMS], shared[ITEMS];
    double *samples = allocate(ITEMS * (N + 1), sizeof *samples), own_errors[ITEMS],
           shared_errors[ITEMS];
    for (size_t j = 0; j < ITEMS * (N + 1); j++)
        samples[j] = uniform(&seed, -1, 1);
    EXPECT_OK(filon_batch_weights(&m->problem, &m->batch, N, weights, NULL));
    EXPECT_OK(filon_batch_integrate(&m->problem, &m->batch, N, samples, FILON_REAL, ITEMS, own,
                                    own_errors, NULL));
    EXPECT_OK(filon_batch_integrate(&m->problem, &m->batch, N, samples, FILON_REAL, 1, shared,
                                    shared_errors, NULL));
    for (size_t i = 0; i < ITEMS; i++) {
        filon_problem p = item(m, i);
        filon_rule *rule;
        EXPECT_OK(filon_rule_create(&p, N, &rule));
        double allowed = moment_tolerance(&p, N) * largest_of(filon_rule_moments(rule), N);
        for (size_t j = 0; j <= N; j++)
            EXPECT_NEAR(z_of(weights[i * (N + 1) + j]), z_of(filon_rule_weights(rule)[j]), allowed);
        filon_integral single;
        EXPECT_OK(filon_rule_apply(rule, samples + i * (N + 1), FILON_REAL, &single, NULL));
        EXPECT_NEAR(z_of(own[i]), z_of(single.value), allowed);
        EXPECT_NEAR(own_errors[i], single.error_estimate, 1e-9 * single.error_estimate);
        EXPECT_OK(filon_rule_apply(rule, samples, FILON_REAL, &single, NULL));
        EXPECT_NEAR(z_of(shared[i]), z_of(single.value), allowed);
        EXPECT_NEAR(shared_errors[i], single.error_estimate, 1e-9 * single.error_estimate);
        filon_rule_free(rule);
    }
    free(weights);
    free(samples);
}

START_TEST(items_match_single_calls)
{
    static const size_t DEGREES[] = {1, 2, 3, 8, 24, 47, 130, 1500};
    static mixture m;
    for (size_t i = 0; i < 2 * COUNT(DEGREES); i++) {
        mix(&m, 10 + i, DEGREES[i / 2], i % 2 ? FILON_KERNEL_NONE : FILON_KERNEL_LOG);
        check_batch(&m, DEGREES[i / 2], i);
    }
}
END_TEST

START_TEST(threads_change_no_bit)
{
    enum { N = 2048 };
    static mixture m;
    mix(&m, 5, N, FILON_KERNEL_LOG);
    size_t count = (size_t)ITEMS * (N + 1);
    filon_complex *alone = allocate(count, sizeof *alone),
                  *together = allocate(count, sizeof *together);
    EXPECT_OK(filon_batch_weights(&m.problem, &m.batch, N, alone, NULL));
    m.batch.threads = 3;
    ck_assert_uint_gt(filon_scratch_bytes(N, ITEMS, 3), 2 * filon_scratch_bytes(N, ITEMS, 1));
    EXPECT_OK(filon_batch_weights(&m.problem, &m.batch, N, together, NULL));
    ck_assert_mem_eq(alone, together, count * sizeof *alone);
    free(alone);
    free(together);
}
END_TEST

START_TEST(the_first_bad_item_is_named)
{
    static mixture m;
    static double samples[ITEMS][5], errors[ITEMS];
    filon_complex values[ITEMS];
    filon_fault fault;
    mix(&m, 6, 4, FILON_KERNEL_LOG);
    samples[100][3] = samples[150][0] = INFINITY;
    ck_assert_int_eq(filon_batch_integrate(&m.problem, &m.batch, 4, samples, FILON_REAL, ITEMS,
                                           values, errors, &fault),
                     FILON_NOT_FINITE);
    ck_assert(fault.item == 100 && fault.index == 3);
    ck_assert_int_eq(filon_batch_integrate(&m.problem, &m.batch, 4, samples, FILON_REAL, 2, values,
                                           errors, &fault),
                     FILON_BAD_ARGUMENT);
    m.k[17] = m.k[90] = 1e300;
    ck_assert_int_eq(filon_batch_weights(&m.problem, &m.batch, 4, values, &fault), FILON_BAD_K);
    ck_assert_uint_eq(fault.item, 17);
}
END_TEST

SUITE(batch, items_match_single_calls, threads_change_no_bit, the_first_bad_item_is_named)
