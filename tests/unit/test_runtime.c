/* The daemon's small parts: the memory budget, the CPU quota, and the printing of numbers. */
#include "support.h"

#include "encode/shortest.h"
#include "runtime/budget.h"
#include "service/cpus.h"

#include <sched.h>
#include <sys/stat.h>
#include <unistd.h>

START_TEST(the_budget_keeps_room_for_small_requests)
{
    budget b;
    budget_init(&b, 3200);
    account large = {.budget = &b}, second = large, small = large;
    refusal why;
    ck_assert(!account_charge(&large, 3001, 413, &why) && why.status == 413);
    ck_assert(account_charge(&large, 3000, 413, &why));
    ck_assert(!account_charge(&second, 101, 413, &why) && why.status == 503);
    ck_assert(account_charge(&small, 100, 413, &why));
    second.patience = 0.01;
    ck_assert(!account_charge(&second, 101, 413, &why) && why.status == 503);
    account_refund(&large, 3000);
    ck_assert(account_charge(&second, 101, 413, &why) && b.used == 201);
    budget_destroy(&b);
}
END_TEST

static void *take_turns(void *b)
{
    account a = {.budget = b, .patience = 60};
    refusal why;
    for (int i = 0; i < 500; i++) {
        EXPECT(account_charge(&a, 2000, 413, &why), "a waiter starved");
        EXPECT(a.budget->used == 2000, "two hold what only one may");
        sched_yield();
        account_refund(&a, 2000);
    }
    return NULL;
}

START_TEST(waiters_get_the_memory_in_turn)
{
    budget b;
    budget_init(&b, 3200);
    run_threads(4, take_turns, &b);
    ck_assert_uint_eq(b.used, 0);
    budget_destroy(&b);
}
END_TEST

static void write_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    EXPECT(file && fputs(text, file) >= 0 && fclose(file) == 0, "cannot write %s", path);
}

START_TEST(quotas_of_both_cgroup_versions)
{
    char root[] = "/tmp/filon-cgroup-XXXXXX";
    ck_assert(mkdtemp(root) && chdir(root) == 0 && mkdir("pod", 0700) == 0);
    write_file("pod/cpu.max", "max 100000\n");
    ck_assert(isinf(cgroup_quota(root, "/pod")));
    write_file("cpu.max", "150000 100000\n");
    ck_assert(cgroup_quota(root, "/pod") == 1.5 && cgroup_quota(root, "/not/mounted/here") == 1.5);
    ck_assert(remove("cpu.max") == 0 && remove("pod/cpu.max") == 0);
    write_file("cpu.cfs_period_us", "100000\n");
    write_file("cpu.cfs_quota_us", "-1\n");
    ck_assert(isinf(cgroup_quota(root, "/")));
    write_file("cpu.cfs_quota_us", "300000\n");
    ck_assert(cgroup_quota(root, "/") == 3);
    ck_assert(remove("cpu.cfs_period_us") == 0 && remove("cpu.cfs_quota_us") == 0 &&
              remove("pod") == 0 && remove(root) == 0);
}
END_TEST

static const char *printed(double x)
{
    static char text[LONGEST_DOUBLE + 1];
    *write_shortest(text, x) = '\0';
    return text;
}

START_TEST(numbers_are_short_and_read_back)
{
    ck_assert_str_eq(printed(0.1), "0.1");
    ck_assert_str_eq(printed(-0.0), "-0.0");
    ck_assert_str_eq(printed(0x1p64), "1.8446744073709552e+19");
    ck_assert_str_eq(printed(NAN), "null");
    uint64_t seed = 7;
    for (int i = 0; i < 20000; i++) {
        double x = ldexp(uniform(&seed, -1, 1), (int)uniform(&seed, -1074, 1024));
        EXPECT(strtod(printed(x), NULL) == x, "%a does not read back", x);
    }
}
END_TEST

SUITE(runtime, the_budget_keeps_room_for_small_requests, waiters_get_the_memory_in_turn,
      quotas_of_both_cgroup_versions, numbers_are_short_and_read_back)
