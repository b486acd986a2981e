// The product's only C++: printf cannot find the shortest digits, and takes seven times as long.
#include "shortest.h"

#include <algorithm>
#include <charconv>
#include <cmath>

char *write_shortest(char *out, double x)
{
    if (!std::isfinite(x))
        return std::copy_n("null", 4, out);
    // Many JSON readers take bare digits for an integer, which has no -0 and may overflow.
    if (x == 0 && std::signbit(x))
        return std::copy_n("-0.0", 4, out);
    if (std::fabs(x) >= 0x1p53)
        return std::to_chars(out, out + LONGEST_DOUBLE, x, std::chars_format::scientific).ptr;
    return std::to_chars(out, out + LONGEST_DOUBLE, x).ptr;
}
