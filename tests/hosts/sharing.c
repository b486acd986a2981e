/* A host that uses FFTW itself beside libfilon. Its argument names what it does. */
#include <fftw3.h>
#include <filon.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { N = 64, LONG = 1 << 16 };

static atomic_int plans_begun, parallel_loops;
static atomic_bool finished;
static fftw_complex data[LONG];

static void require(int condition)
{
    if (!condition)
        abort();
}

/* Of log(x^2) on [-1, 1]. */
static void integrate(void)
{
    double ones[N + 1];
    for (size_t j = 0; j <= N; j++)
        ones[j] = 1;
    filon_problem problem = FILON_PROBLEM(0, 0);
    filon_integral integral;
    require(filon_integrate_samples(&problem, N, ones, FILON_REAL, &integral, NULL) == FILON_OK);
    require(fabs(integral.value.re + 4) < 1e-13);
}

static void *prepare(void *first)
{
    for (size_t degree = *(size_t *)first; degree < 700; degree += 2)
        require(filon_prepare(degree) == FILON_OK);
    return NULL;
}

static void prepare_on_two_threads(void)
{
    size_t first[] = {1, 2};
    pthread_t other;
    require(pthread_create(&other, NULL, prepare, &first[0]) == 0);
    prepare(&first[1]);
    pthread_join(other, NULL);
}

static void *keep_planning(void *unused)
{
    for (int length = 1000; !finished; length++) {
        plans_begun++;
        fftw_destroy_plan(fftw_plan_dft_1d(length, data, data, FFTW_FORWARD, FFTW_MEASURE));
        usleep(500); /* FFTW's lock is not fair, and the library must get its turn */
    }
    return unused;
}

static void plan_during_the_first_call(void)
{
    pthread_t other;
    fftw_set_timelimit(0.02);
    require(pthread_create(&other, NULL, keep_planning, NULL) == 0);
    while (plans_begun < 2)
        usleep(2000);
    usleep(2000); /* into the middle of a plan */
    prepare(&(size_t){1});
    finished = 1;
    pthread_join(other, NULL);
}

static void count_loop(void *(*work)(char *), char *jobs, size_t size, int count, void *unused)
{
    (void)unused;
    parallel_loops++;
    for (int i = 0; i < count; i++)
        work(jobs + (size_t)i * size);
}

/* The host's plans are threaded, and the library's are not. As filon.h asks, libfilon is cleaned up
 * first. */
static void keep_the_rules(void)
{
    for (int round = 0; round < 2; round++) {
        require(fftw_init_threads());
        fftw_threads_set_callback(count_loop, NULL);
        fftw_plan_with_nthreads(4);
        parallel_loops = 0;
        integrate();
        require(filon_prepare(1009) == FILON_OK);
        require(parallel_loops == 0 && fftw_planner_nthreads() == 4);
        fftw_plan own = fftw_plan_dft_1d(LONG, data, data, FFTW_FORWARD, FFTW_ESTIMATE);
        fftw_execute(own);
        require(parallel_loops > 0);
        fftw_destroy_plan(own);
        filon_cleanup();
        fftw_cleanup_threads();
    }
}

int main(int argc, char **argv)
{
    require(argc == 2);
    if (strcmp(argv[1], "two-threads") == 0)
        prepare_on_two_threads();
    else if (strcmp(argv[1], "first-call") == 0)
        plan_during_the_first_call();
    else
        keep_the_rules();
    integrate();
    return 0;
}
