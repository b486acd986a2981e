/* Runs the Check suites. CK_RUN_SUITE=name picks one. */
#include "support.h"

enum { MOST_SUITES = 64 };

static Suite *(*makers[MOST_SUITES])(void);
static size_t maker_count;

void register_suite(Suite *(*make)(void))
{
    if (maker_count == MOST_SUITES)
        abort();
    makers[maker_count++] = make;
}

int main(void)
{
    SRunner *runner = srunner_create(NULL);
    for (size_t i = 0; i < maker_count; i++)
        srunner_add_suite(runner, makers[i]());
    printf("instructions: %s\n", filon_isa());
    (void)fflush(stdout);
    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
