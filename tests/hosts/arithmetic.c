/* Prints every bit of results that depend on rounding, on subnormal numbers and on long double. The
 * test wraps its calls in modes.h. Whenever $MODES names any, the callbacks leave those set too. */
#include "modes.h"

#include <filon.h>
#include <math.h>

enum { ITEMS = 2000, N = 32 };

static void require(int condition)
{
    if (!condition)
        abort();
}

static void print(const char *title, const void *bytes, size_t length)
{
    unsigned long long sum = 0;
    for (size_t i = 0; i < length; i++)
        sum = sum * 1000003 + ((const unsigned char *)bytes)[i];
    printf("%s %llx\n", title, sum);
}

static void print_results(const char *title, const filon_result *results, size_t count)
{
    for (size_t i = 0; i < count; i++)
        print(title, &results[i], offsetof(filon_result, convergence));
}

static int meddle(void *unused)
{
    (void)unused;
    require(fegetround() == FE_TONEAREST && fegetexcept() == 0);
    (void)before();
    return 0;
}

/* Infinite at 0, where it is called. */
static int singular(void *context, size_t count, const double *x, filon_complex *values)
{
    for (size_t j = 0; j < count; j++)
        values[j] = (filon_complex){log(x[j]), 1e-310 * x[j]};
    return meddle(context);
}

static void callbacks(void)
{
    filon_problem problem = FILON_PROBLEM(0.3, 50);
    filon_options options = FILON_OPTIONS;
    filon_result result;
    filon_integral integral;
    options.interrupt = meddle;
    problem.a = 0;
    require(!filon_integrate(&problem, singular, NULL, &options, &result, NULL));
    print_results("a callback", &result, 1);
    problem.a = 0.5;
    require(!filon_integrate_fixed(&problem, N, singular, NULL, &integral, NULL));
    print("one rule", &integral, sizeof integral);
}

static void formulas_on_threads(const double *list)
{
    static const char *const TEXTS[] = {"besselj(0.3, c*x)*exp(-x)", "1e-308*exp(-c*x)",
                                        "log(x)*gamma(1+1/(c+x))*exp(-x^2)"};
    enum { COUNT = 24 };
    filon_problem problem = FILON_PROBLEM(0, 3);
    filon_batch batch = FILON_BATCH(COUNT);
    filon_options options = FILON_OPTIONS;
    filon_result results[COUNT];
    problem.kernel = FILON_KERNEL_NONE, problem.a = 0, problem.b = INFINITY;
    batch.threads = 3;
    options.interrupt = meddle;
    for (size_t i = 0; i < sizeof TEXTS / sizeof *TEXTS; i++) {
        filon_formula *f;
        require(!filon_formula_create(TEXTS[i], &(filon_parameter){"c", NULL, list, COUNT}, 1, &f,
                                      NULL));
        require(!filon_sweep_formula(&problem, &batch, f, NULL, &options, results, NULL));
        print_results(TEXTS[i], results, COUNT);
        char blamed[100];
        require(!filon_formula_blame(f, 0, 0, blamed, sizeof blamed));
        filon_formula_free(f);
    }
}

static void a_double_integral(void)
{
    filon_problem problem = FILON_PROBLEM(0, 0);
    filon_formula *f;
    filon_result result;
    problem.kernel = FILON_KERNEL_NONE;
    require(!filon_formula_create_over("log(x+y)/3", "x=0..1/3; y=0..x", NULL, 0, &f, NULL));
    require(!filon_integrate_formula(&problem, f, NULL, NULL, &result, NULL));
    print_results("over", &result, 1);
    filon_formula_free(f);
}

static void rules_on_threads(const double *list)
{
    static filon_complex weights[ITEMS * (N + 1)];
    filon_batch batch = FILON_BATCH(ITEMS);
    batch.k = list;
    batch.threads = 3;
    for (int kernel = FILON_KERNEL_LOG; kernel <= FILON_KERNEL_H0; kernel++) {
        filon_problem problem = FILON_PROBLEM(0.3, 0);
        problem.kernel = (filon_kernel)kernel;
        problem.exponent = kernel == FILON_KERNEL_POWER ? -0.3 : 0;
        problem.wavenumber = kernel == FILON_KERNEL_H0 ? 7 : 0;
        require(!filon_batch_weights(&problem, &batch, N, weights, NULL));
        print("weights", weights, sizeof weights);
    }
}

static void a_table(void)
{
    static const char TEXT[] = "0.1,a,1e-310\n0.3,b,0.7\n0.9,c,1.23456789012345678901e-5\n";
    filon_table *table;
    require(!filon_table_read_columns(TEXT, sizeof TEXT - 1, "1,3", &table, NULL));
    print("x", filon_table_data(table)->x, 3 * sizeof(double));
    print("samples", filon_table_data(table)->samples, 3 * sizeof(double));
    filon_table_free(table);
}

int main(void)
{
    static double list[ITEMS];
    for (size_t i = 0; i < ITEMS; i++)
        list[i] = 0.7 * (double)(i + 1);
    callbacks();
    formulas_on_threads(list);
    rules_on_threads(list);
    a_double_integral();
    a_table();
    return 0;
}
