/* libFuzzer target: any bytes as a formula. Beyond not crashing, an error must have a column inside
 * the text, and a value must not depend on its place in the vector. */
#include "filon.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static bool same(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    filon_formula_error error;
    filon_formula *f;
    char *text = strndup((const char *)data, size);
    (void)filon_formula_create(text, NULL, 0, &f, &error);
    free(text);
    if (!f) {
        if (error.column < 1 || error.column > size + 1 || !strstr(error.message, "expected"))
            abort();
        return 0;
    }
    enum { COUNT = 70 };
    static const double SPECIAL[] = {0, -1, 1, 1e300, -1e-300, 0.5, 700};
    double x[COUNT];
    filon_complex values[COUNT];
    for (size_t j = 0; j < COUNT; j++)
        x[j] = SPECIAL[j % 7];
    filon_formula_evaluate(f, 0, COUNT, x, values);
    for (size_t j = 7; j < COUNT; j++)
        if (!same(values[j].re, values[j - 7].re) || !same(values[j].im, values[j - 7].im))
            abort();
    filon_formula_free(f);
    return 0;
}
