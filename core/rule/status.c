/* The version, and the words for each status. */
#include "filon.h"

const char *filon_version(void)
{
    return FILON_VERSION;
}

const char *filon_status_message(filon_status status)
{
    switch (status) {
    case FILON_OK:
        return "success";
    case FILON_BAD_ARGUMENT:
        return "an argument is a null pointer, an unknown choice or a struct of unknown size";
    case FILON_BAD_DEGREE:
        return "N must be from 1 to 1048576";
    case FILON_BAD_ALPHA:
        return "alpha must be finite, and at most 1e300 in size";
    case FILON_BAD_K:
        return "k must be finite, with abs(k) * max(abs(a), abs(b)) at most 1e15";
    case FILON_BAD_A:
        return "a must be finite, and at most 1e300 in size";
    case FILON_BAD_B:
        return "b must be finite, and at most 1e300 in size";
    case FILON_BAD_WIDTH:
        return "b must equal a, or differ from it by at least 1e-280";
    case FILON_BAD_TOLERANCE:
        return "rtol and atol must be finite and not negative";
    case FILON_BAD_BUDGET:
        return "max_evaluations must allow 10 evaluations for each piece between points";
    case FILON_BAD_POINT:
        return "points must be finite";
    case FILON_NOT_FINITE:
        return "f is NaN or infinite";
    case FILON_OVERFLOW:
        return "the result overflows double precision";
    case FILON_NO_MEMORY:
        return "out of memory";
    case FILON_STOPPED:
        return "a callback asked to stop";
    case FILON_BAD_OFFSET:
        return "offset must be 0, or from 1e-280 to 1e300 in size";
    case FILON_BAD_EXPONENT:
        return "exponent must be from -100 to 100";
    case FILON_BAD_WAVENUMBER:
        return "wavenumber must be positive, with wavenumber * hypot(x - alpha, offset) at most "
               "1e15 from a to b";
    case FILON_BAD_ENDS:
        return "ends must be two exponents from -100 to 100";
    case FILON_UNUSED_FIELD:
        return "offset, exponent or wavenumber is given to a kernel that does not take it";
    case FILON_DIVERGES_AT_END:
        return "the integral diverges at an end: the exponent in ends, plus the kernel's if alpha "
               "is there, must be above -1";
    case FILON_DIVERGES_AT_ALPHA:
        return "the kernel diverges at alpha: it needs an offset, an alpha outside the interval, "
               "or an exponent above -1";
    case FILON_DEGREE_PAST_LIMIT:
        return "N must be at most 4096, except for the kernels log, none and cauchy without ends";
    case FILON_BAD_GAP:
        return "alpha must be at an end, or at least 1e-300 from it, for this kernel or with ends";
    case FILON_BAD_FORMULA:
        return "the formula does not parse";
    case FILON_BAD_PARAMETER:
        return "a parameter has a bad name or bad values, or depends on itself";
    case FILON_POWER_AT_INFINITY:
        return "ends must be 0 for an infinite end; put the decay in f";
    case FILON_MEMORY_LIMIT:
        return "the integral needs more memory than max_bytes";
    case FILON_NOT_A_NUMBER:
        return "the formula must be a real number, without x";
    case FILON_BAD_OVER:
        return "over must give each variable a name and two or more limits that are numbers, as in "
               "x=0..1; y=0..x";
    case FILON_BESIDE_OVER:
        return "over takes the place of a, b and points; with several variables or a complex path, "
               "write the kernel and the wave in f, and do without principal";
    case FILON_TOO_FEW_POINTS:
        return "a table needs at least 2 points";
    case FILON_BAD_X:
        return "x must be finite, and at most 1e300 in size";
    case FILON_X_NOT_MONOTONIC:
        return "x must rise strictly or fall strictly, by at least 1e-280 a step";
    case FILON_A_OUTSIDE_TABLE:
        return "a must lie between the least and the greatest x";
    case FILON_B_OUTSIDE_TABLE:
        return "b must lie between the least and the greatest x";
    case FILON_STEP_TOO_SMALL:
        return "even steps from a to b must be at least 1e-280, and 2e-15 of max(abs(a), abs(b))";
    case FILON_BAD_TABLE:
        return "the file cannot be read as a table of numbers";
    case FILON_TABLE_ON_ONE_LINE:
        return "the table is all on one line, but each point needs a line of its own";
    case FILON_FOREIGN_FORMAT:
        return "the file is neither a text table nor .npy";
    case FILON_BAD_COLUMNS:
        return "columns must be two or three columns of the table, by name or by number from 1";
    }
    return "unknown status";
}
