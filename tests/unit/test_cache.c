/* The cache of tables. */
#include "support.h"

#include "cache/cache.h"

#include <pthread.h>

static table *obtain(cache *c, double alpha, size_t N, bool *hit)
{
    filon_problem p = FILON_PROBLEM(alpha, 10);
    table *t = NULL;
    EXPECT_OK(cache_obtain(c, &p, N, &t, hit));
    return t;
}

static bool hits(cache *c, double alpha, size_t N)
{
    bool hit;
    table_release(obtain(c, alpha, N, &hit));
    return hit;
}

static size_t bytes_of_one(size_t N)
{
    cache *c = cache_create(1 << 30);
    hits(c, 0, N);
    size_t bytes = cache_measure(c).bytes;
    cache_destroy(c);
    ck_assert_uint_gt(bytes, filon_rule_bytes(N));
    return bytes;
}

START_TEST(the_least_recently_used_goes_first)
{
    cache *c = cache_create(3 * bytes_of_one(16));
    ck_assert(!hits(c, 0.1, 16) && !hits(c, 0.2, 16) && !hits(c, 0.3, 16) && hits(c, 0.1, 16));
    ck_assert(!hits(c, 0.4, 16));
    ck_assert(hits(c, 0.1, 16) && hits(c, 0.3, 16) && !hits(c, 0.2, 16));
    cache_statistics s = cache_measure(c);
    ck_assert(s.hits == 3 && s.misses == 5 && s.built == 5 && s.evictions == 2 && s.entries == 3);
    cache_destroy(c);
}
END_TEST

START_TEST(keys_tell_problems_apart_but_not_zeros)
{
    cache *c = cache_create(1 << 20);
    ck_assert(!hits(c, 0.0, 8) && hits(c, -0.0, 8) && !hits(c, 0, 9));
    filon_problem others[] = {problem_on(5e-324, 10, -1, 1), problem_on(0, -10, -1, 1),
                              problem_on(0, 10, 0, 1), problem_on(0, 10, -1, 2),
                              problem_on(NO_KERNEL, 10, -1, 1)};
    for (size_t i = 0; i < COUNT(others); i++)
        ck_assert_ptr_null(cache_find(c, &others[i], 8));
    cache_destroy(c);
}
END_TEST

START_TEST(a_table_too_large_is_served_and_evicts_nothing)
{
    cache *c = cache_create(2 * bytes_of_one(16)), *off = cache_create(0);
    ck_assert(!hits(c, 0, 16) && !hits(c, 0, 1000) && !hits(c, 0, 1000) && hits(c, 0, 16));
    ck_assert(!hits(off, 0, 1) && !hits(off, 0, 1) && cache_measure(off).bytes == 0);
    cache_destroy(c);
    cache_destroy(off);
}
END_TEST

START_TEST(views_count_and_an_evicted_table_lives_on)
{
    size_t one = bytes_of_one(16);
    cache *c = cache_create(2 * one);
    bool hit;
    table *evicted = obtain(c, 0.1, 16, &hit), *kept = obtain(c, 0.2, 16, &hit);
    blob *small = blob_create(100), *large = blob_create(one);
    cache_keep_view(c, kept, 0, large);
    ck_assert(!table_view(kept, 0) && cache_measure(c).entries == 2);
    cache_keep_view(c, kept, 1, small);
    ck_assert(cache_measure(c).entries == 1 && cache_measure(c).bytes > one + 100);
    ck_assert_ptr_eq(table_view(kept, 1), small);
    blob_release(small);

    cache_keep_view(c, evicted, 1, small);
    ck_assert(!table_view(evicted, 1) && filon_rule_nodes(table_rule(evicted))[16] == -1);
    table_release(evicted);
    table_release(kept);
    cache_destroy(c);
    ck_assert_uint_eq(small->references, 1);
    blob_release(small);
    blob_release(large);
}
END_TEST

enum { THREADS = 8, ROUNDS = 2000, SMALL_CACHE = 20000 };
static pthread_barrier_t gate;

static void *ask_together(void *c)
{
    pthread_barrier_wait(&gate);
    hits(c, 0.5, 200000);
    return NULL;
}

START_TEST(many_askers_cause_one_build)
{
    cache *c = cache_create(1 << 26);
    pthread_barrier_init(&gate, NULL, THREADS);
    run_threads(THREADS, ask_together, c);
    cache_statistics s = cache_measure(c);
    ck_assert(s.built == 1 && s.misses == 1 && s.hits == THREADS - 1);
    cache_destroy(c);
}
END_TEST

static void *churn(void *c)
{
    static atomic_uint_fast64_t seeds;
    uint64_t seed = ++seeds;
    for (int i = 0; i < ROUNDS; i++) {
        size_t N = (size_t)uniform(&seed, 1, 60);
        bool hit;
        table *t = obtain(c, 0.5, N, &hit);
        blob *view = table_view(t, 0);
        if (!view)
            cache_keep_view(c, t, 0, view = blob_create(N));
        EXPECT(filon_rule_degree(table_rule(t)) == N && view->size == N, "the wrong table");
        EXPECT(cache_measure(c).bytes <= SMALL_CACHE, "over the capacity");
        blob_release(view);
        table_release(t);
    }
    return NULL;
}

START_TEST(threads_churn_a_small_cache)
{
    cache *c = cache_create(SMALL_CACHE);
    run_threads(THREADS, churn, c);
    cache_statistics s = cache_measure(c);
    ck_assert(s.hits + s.misses == (size_t)THREADS * ROUNDS && s.hits > 0 &&
              s.built == s.evictions + s.entries);
    cache_destroy(c);
}
END_TEST

SUITE(cache, the_least_recently_used_goes_first, keys_tell_problems_apart_but_not_zeros,
      a_table_too_large_is_served_and_evicts_nothing, views_count_and_an_evicted_table_lives_on,
      many_askers_cause_one_build, threads_churn_a_small_cache)
