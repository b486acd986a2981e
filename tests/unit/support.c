#include "support.h"

#include <pthread.h>

FILE *open_reference(const char *name)
{
    char path[128], header[256];
    (void)snprintf(path, sizeof path, "tests/reference/%s.txt", name);
    FILE *file = fopen(path, "r");
    EXPECT(file && fgets(header, sizeof header, file),
           "cannot read %s; run from the project's root", path);
    return file;
}

static bool next_double(FILE *file, double *x)
{
    char word[64], *end;
    if (fscanf(file, "%63s", word) != 1)
        return false;
    *x = strtod(word, &end);
    return !*end;
}

double read_double(FILE *file)
{
    double x = 0;
    EXPECT(next_double(file, &x), "a reference table is damaged");
    return x;
}

double complex read_complex(FILE *file)
{
    double re = read_double(file);
    return re + read_double(file) * I;
}

bool read_problem(FILE *file, filon_problem *problem)
{
    double plain, numbers[4];
    if (!next_double(file, &plain)) {
        (void)fclose(file);
        return false;
    }
    for (int i = 0; i < 4; i++)
        numbers[i] = read_double(file);
    *problem = problem_on(plain ? NO_KERNEL : numbers[0], numbers[1], numbers[2], numbers[3]);
    return true;
}

double uniform(uint64_t *seed, double low, double high)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * (double)(*seed >> 11) * 0x1p-53;
}

static double one_of(uint64_t *seed, const double *choices, size_t count)
{
    return choices[(size_t)uniform(seed, 0, (double)count)] * (uniform(seed, -1, 1) < 0 ? -1 : 1);
}

filon_problem random_problem(uint64_t *seed, size_t N)
{
    double u = uniform(seed, 0, 1), v = uniform(seed, 0, 1);
    double alphas[] = {
        0, 1, u, u, 1 - pow(10, -16 * u), 1 + pow(10, 3 - 18 * u), 1 + 9 * u / (double)(N * N)};
    double ks[] = {0, pow(10, 21 * v - 6), 2 * (double)N * v, pow(10, 3 * v)};
    double alpha = one_of(seed, alphas, COUNT(alphas));
    return problem_on(alpha, one_of(seed, ks, COUNT(ks)), -1, 1);
}

void *allocate(size_t count, size_t size)
{
    void *block = calloc(count, size);
    if (!block)
        abort();
    return block;
}

filon_complex *moments_of(const filon_problem *problem, size_t N)
{
    filon_complex *moments = allocate(N + 1, sizeof *moments);
    EXPECT_OK(filon_moments(problem, N, moments));
    return moments;
}

double largest_of(const filon_complex *z, size_t N)
{
    double largest = 0;
    for (size_t n = 0; n <= N; n++)
        largest = fmax(largest, cabs(z_of(z[n])));
    return largest;
}

double moment_tolerance(const filon_problem *problem, size_t N)
{
    return DBL_EPSILON *
           (64 + fmin((double)N, fabs(problem->k * (problem->b - problem->a) / 2)) / 2);
}

static int compare(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

double median_of(double *values, size_t count)
{
    qsort(values, count, sizeof *values, compare);
    return values[count / 2];
}

int evaluate_formula(void *context, size_t count, const double *x, filon_complex *values)
{
    return (int)filon_formula_evaluate(context, 0, count, x, values);
}

filon_formula *parsed(const char *text)
{
    filon_formula_error error;
    filon_formula *f;
    EXPECT(!filon_formula_create(text, NULL, 0, &f, &error), "%s: %s", text, error.message);
    return f;
}

void run_threads(size_t count, void *(*function)(void *), void *argument)
{
    pthread_t *threads = allocate(count, sizeof *threads);
    for (size_t i = 0; i < count; i++)
        EXPECT(pthread_create(&threads[i], NULL, function, argument) == 0, "cannot start a thread");
    for (size_t i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
    free(threads);
}

Suite *suite_of(const char *name, const TTest *const *tests)
{
    Suite *suite = suite_create(name);
    TCase *all = tcase_create(name);
    tcase_set_timeout(all, 300); /* against a hang, with room for sanitizers */
    for (; *tests; tests++)
        tcase_add_test(all, *tests);
    suite_add_tcase(suite, all);
    return suite;
}
