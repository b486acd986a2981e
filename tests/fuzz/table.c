/* libFuzzer target: any bytes as a file of data. Beyond not crashing, an error must be printable,
 * and a table must pass its check, keep within its bound on memory, and integrate. */
#include "filon.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

static void require(int condition)
{
    if (!condition)
        abort();
}

static void integrate(const filon_data *data, size_t choice)
{
    filon_problem problem = FILON_PROBLEM(0.5, choice % 2 ? 40 : 0);
    filon_spline *spline;
    filon_integral integral;
    problem.kernel = (filon_kernel)(choice % 3);
    problem.ends[0] = choice % 5 ? 0 : 0.5;
    if (data->x)
        problem.a = data->x[0], problem.b = data->x[data->count - 1];
    require(!filon_spline_create(data, &spline, NULL));
    if (!filon_spline_integrate(spline, &problem, &integral))
        require(isfinite(integral.value.re) && isfinite(integral.value.im) &&
                integral.error_estimate >= 0 && isfinite(integral.error_estimate));
    filon_spline_free(spline);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    filon_table *table;
    filon_table_error error;
    if (filon_table_read(bytes, size, &table, &error)) {
        require(!table && error.message[0] && error.row <= 2 * size);
        for (const char *c = error.message; *c; c++)
            require(*c >= ' ' && *c <= '~');
        return 0;
    }
    const filon_data *data = filon_table_data(table);
    size_t doubles = data->count * (data->rows * (data->dtype + 1) + (data->x != NULL));
    require(doubles * sizeof(double) < filon_table_bytes(bytes, size));
    integrate(data, size);
    filon_table_free(table);
    return 0;
}
