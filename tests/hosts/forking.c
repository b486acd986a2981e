/* A host that forks while its other threads are in libfilon. Each child must finish, with the same
 * bits as a process that was left alone. Its argument names what the threads do. */
#include <filon.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { THREADS = 2, FORKS = 20, FRESH_PROCESSES = 30, N = 300, SECONDS = 20 };

typedef struct {
    filon_complex weights[3][N + 1], values[4];
    filon_integral integral;
} answers;

static answers *expected;
static atomic_bool finished;

static void require(int condition)
{
    if (!condition)
        abort();
}

/* Needs a new plan, and every table that is made at first use. */
static void work(answers *out)
{
    filon_formula *f;
    require(!filon_formula_create("besselj(300, x) + sinint(x)", NULL, 0, &f, NULL));
    require(!filon_formula_evaluate(f, 0, 4, (double[]){9, 200, 900, 5000}, out->values));
    filon_formula_free(f);

    filon_problem problems[] = {FILON_PROBLEM(0.3, 9), FILON_PROBLEM(0.3, 9), FILON_PROBLEM(2, 90)};
    problems[1].kernel = FILON_KERNEL_H0;
    problems[1].wavenumber = 20;
    filon_batch one = FILON_BATCH(1);
    for (size_t i = 0; i < 3; i++)
        require(!filon_batch_weights(&problems[i], &one, N, out->weights[i], NULL));

    filon_data data = FILON_DATA(N + 1, NULL, out->weights[0], FILON_COMPLEX);
    filon_spline *spline;
    require(!filon_spline_create(&data, &spline, NULL));
    require(!filon_spline_integrate(spline, &problems[0], &out->integral));
    filon_spline_free(spline);
}

static void in_a_child(void (*run)(void))
{
    pid_t child = fork();
    if (child == 0) {
        alarm(SECONDS);
        run();
        _exit(0);
    }
    int status;
    require(child > 0 && waitpid(child, &status, 0) == child && status == 0);
}

static void record(void)
{
    work(expected);
}

static void compare(void)
{
    static answers got;
    work(&got);
    require(memcmp((const char *)&got, (const char *)expected, sizeof got) == 0);
}

static void *keep_planning(void *unused)
{
    for (size_t degree = N + 1; !finished; degree = degree < 3000 ? degree + 1 : N + 1)
        require(filon_prepare(degree) == FILON_OK);
    return unused;
}

static void fork_during_plans(void)
{
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        require(pthread_create(&threads[i], NULL, keep_planning, NULL) == 0);
    for (int i = 0; i < FORKS; i++) {
        usleep(1000);
        in_a_child(compare);
    }
    finished = 1;
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
}

static useconds_t delay;

static void *work_once(void *unused)
{
    static answers ignored;
    work(&ignored);
    return unused;
}

static void fork_during_first_calls(void)
{
    pthread_t other;
    require(pthread_create(&other, NULL, work_once, NULL) == 0);
    usleep(delay);
    in_a_child(compare);
    pthread_join(other, NULL);
}

int main(int argc, char **argv)
{
    expected =
        mmap(NULL, sizeof *expected, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    require(argc == 2 && expected != MAP_FAILED);
    in_a_child(record);
    if (strcmp(argv[1], "planning") == 0)
        fork_during_plans();
    else
        for (useconds_t i = 0; i < FRESH_PROCESSES; i++) {
            delay = 3 * i * i;
            in_a_child(fork_during_first_calls);
        }
    return 0;
}
