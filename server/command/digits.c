/* A value is rounded at the decimal place of its estimate's first digit, but keeps two digits at
 * least. What that moves it by is added to the estimate, which is then rounded up to two digits.
 * So a bound stays a bound. */
#include "command.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

static int decade_of(double x)
{
    return (int)floor(log10(fabs(x)));
}

/* Writes x to the place 10^last, and returns how far that is from x. */
static double write_rounded(char *out, size_t room, double x, int last)
{
    int count = x == 0 ? 0 : decade_of(x) - last + 1;
    count = count < DBL_DECIMAL_DIG ? count : DBL_DECIMAL_DIG;
    if (count < 1)
        (void)snprintf(out, room, "0");
    else if (decade_of(x) < -4 || decade_of(x) >= count)
        (void)snprintf(out, room, "%.*e", count - 1, x);
    else
        (void)snprintf(out, room, "%.*f", count - 1 - decade_of(x), x);
    return (double)fabsl(strtold(out, NULL) - x);
}

static void write_upward(char *out, size_t room, double x)
{
    (void)snprintf(out, room, "%.1e", x);
    double shown = strtod(out, NULL);
    if (shown < x)
        (void)snprintf(out, room, "%.1e", shown + pow(10, decade_of(x) - 1));
}

digits digits_of(filon_complex z, double estimate)
{
    if (estimate > DBL_MAX / 4)
        return (digits){"nan", "0", "inf"};
    digits d = {.estimate = "0"};
    int last = decade_of(fmax(estimate, DBL_TRUE_MIN));
    double size = fmax(fabs(z.re), fabs(z.im));
    if (size > 0 && last >= decade_of(size))
        last = decade_of(size) - 1;
    estimate += hypot(write_rounded(d.re, sizeof d.re, z.re, last),
                      write_rounded(d.im, sizeof d.im, z.im, last));
    if (estimate > 0)
        write_upward(d.estimate, sizeof d.estimate, estimate);
    return d;
}
