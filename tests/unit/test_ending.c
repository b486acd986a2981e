/* Calls whose thread is ended inside a callback, as Python ends its daemon threads at exit. */
#include "outcome.h"

#include <pthread.h>
#include <time.h>

enum { ITEMS = 4000, STACK_BYTES = 8 << 20 };

typedef struct {
    filon_formula *formula;
    bool as_callback, by_cancelling;
    int calls_left;
    filon_result results[ITEMS];
} doomed_call;

static int count_down(void *context)
{
    doomed_call *call = context;
    if (call->calls_left-- > 0)
        return 0;
    if (!call->by_cancelling)
        pthread_exit(PTHREAD_CANCELED);
    pthread_cancel(pthread_self());
    pthread_testcancel();
    return 0;
}

static int values_until_ended(void *context, size_t count, const double *x, filon_complex *values)
{
    return count_down(context) ||
           evaluate_formula(((doomed_call *)context)->formula, count, x, values);
}

static void *sweep_until_ended(void *argument)
{
    doomed_call *call = argument;
    filon_problem problem = problem_on(0.3, 100, 0, 1);
    filon_batch batch = FILON_BATCH(ITEMS);
    filon_options options = options_at(1e-12);
    batch.threads = 4;
    options.interrupt = count_down;
    if (call->as_callback)
        filon_sweep(&problem, &batch, values_until_ended, call, &options, call->results, NULL);
    else
        filon_sweep_formula(&problem, &batch, call->formula, call, &options, call->results, NULL);
    return NULL;
}

static filon_formula *kinks(void)
{
    static double c[ITEMS];
    for (size_t i = 0; i < ITEMS; i++)
        c[i] = 0.1 + 0.8 * (double)i / ITEMS;
    filon_formula *f;
    EXPECT_OK(filon_formula_create("abs(x-c)^0.5/(1.1+cos(9*x))",
                                   &(filon_parameter){"c", NULL, c, ITEMS}, 1, &f, NULL));
    return f;
}

/* What a thread returns that runs on a stack of ours, which is freed once it has ended. */
static void *outcome_of(void *(*function)(void *), void *argument)
{
    void *stack = aligned_alloc(1 << 16, STACK_BYTES), *outcome;
    pthread_attr_t attributes;
    pthread_t id;
    EXPECT(stack && !pthread_attr_init(&attributes) &&
               !pthread_attr_setstack(&attributes, stack, STACK_BYTES) &&
               !pthread_create(&id, &attributes, function, argument) && !pthread_join(id, &outcome),
           "cannot run a thread");
    pthread_attr_destroy(&attributes);
    free(stack);
    return outcome;
}

/* The sanitizers check that nothing leaks. */
START_TEST(no_helper_outlives_a_caller_that_is_ended)
{
    static doomed_call call;
    static filon_result at_the_end[ITEMS];
    filon_formula *f = kinks();
    for (int i = 0; i < 48; i++) {
        call = (doomed_call){f, i % 2, i / 2 % 2, .calls_left = i / 4};
        EXPECT(outcome_of(sweep_until_ended, &call) == PTHREAD_CANCELED, "call %d went on", i);
        memcpy(at_the_end, call.results, sizeof at_the_end);
        nanosleep(&(struct timespec){0, 2000000}, NULL);
        for (size_t j = 0; j < ITEMS; j++)
            EXPECT(at_the_end[j].evaluations == call.results[j].evaluations,
                   "call %d: item %zu was written after the end", i, j);
    }
    filon_formula_free(f);
}
END_TEST

static void *integrate_though_cancelled(void *argument)
{
    enum { N = 64 };
    static filon_complex moments[ITEMS][N + 1];
    doomed_call *call = argument;
    filon_problem problem = problem_on(0.3, 100, 0, 1);
    filon_batch batch = FILON_BATCH(ITEMS);
    batch.threads = 4;
    pthread_cancel(pthread_self());
    bool failed =
        filon_batch_moments(&problem, &batch, N, moments[0], NULL) ||
        filon_sweep_formula(&problem, &batch, call->formula, NULL, NULL, call->results, NULL);
    return failed ? NULL : call;
}

START_TEST(waiting_for_helpers_is_no_cancellation_point)
{
    static doomed_call call;
    call.formula = kinks();
    for (size_t N = 4; N <= FILON_RESIDENT_DEGREE; N *= 2) /* FFTW's planner has one */
        EXPECT_OK(filon_prepare(N));
    ck_assert_ptr_eq(outcome_of(integrate_though_cancelled, &call), &call);
    filon_formula_free(call.formula);
}
END_TEST

SUITE(ending, no_helper_outlives_a_caller_that_is_ended,
      waiting_for_helpers_is_no_cancellation_point)
