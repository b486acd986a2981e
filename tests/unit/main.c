/* Runs the Check suites. CK_RUN_SUITE=name picks one. */
#include "support.h"

Suite *moments_suite(void), *rule_suite(void), *properties_suite(void), *batch_suite(void);
Suite *adaptive_suite(void), *honesty_suite(void), *formula_suite(void), *cache_suite(void);
Suite *runtime_suite(void), *allocation_suite(void), *special_suite(void);
Suite *kernels_suite(void), *identities_suite(void);

int main(void)
{
    Suite *suites[] = {moments_suite(),    rule_suite(),
                       properties_suite(), batch_suite(),
                       kernels_suite(),    identities_suite(),
                       adaptive_suite(),   honesty_suite(),
                       formula_suite(),    cache_suite(),
                       runtime_suite(),    allocation_suite(),
                       special_suite(),    NULL};
    SRunner *runner = srunner_create(NULL);
    for (size_t i = 0; suites[i]; i++)
        srunner_add_suite(runner, suites[i]);
    printf("instructions: %s\n", filon_isa());
    (void)fflush(stdout);
    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
