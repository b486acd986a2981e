/* libFuzzer target: any bytes as a file of data. Beyond not crashing, an error must be printable,
 * and a table must pass its check, keep within its bound on memory, and integrate. */
#include "filon.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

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

static void read_table(const uint8_t *bytes, size_t size, const char *columns)
{
    filon_table *table;
    filon_table_error error;
    if (filon_table_read_columns(bytes, size, columns, &table, &error)) {
        require(!table && error.message[0] && error.row <= 2 * size);
        for (const char *c = error.message; *c; c++)
            require(*c >= ' ' && *c <= '~');
        return;
    }
    const filon_data *data = filon_table_data(table);
    size_t doubles = data->count * (data->rows * (data->dtype + 1) + (data->x != NULL));
    require(doubles * sizeof(double) < filon_table_bytes(bytes, size));
    require(!columns || (data->x && data->rows == 1));
    integrate(data, size);
    filon_table_free(table);
}

/* The first line also serves as the choice of columns, for the rest. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    read_table(bytes, size, NULL);
    read_table(bytes, size, size % 2 ? "1,2" : "3,1,2");
    char columns[64] = "";
    const uint8_t *end = memchr(bytes, '\n', size < sizeof columns ? size : sizeof columns);
    if (end) {
        memcpy(columns, bytes, (size_t)(end - bytes));
        read_table(end + 1, size - (size_t)(end + 1 - bytes), columns);
    }
    return 0;
}
