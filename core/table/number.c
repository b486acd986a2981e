/* Numbers as programs write them: 1.5, 1,5, 1.5D+03, 1+2i, (1+2j), 1 + 2im. Each is rounded
 * correctly, and the locale plays no part. */
#include "table.h"

#include "base/environment.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>

/* No more digits than these can decide how a decimal number is rounded. */
enum { DECISIVE_DIGITS = 768 };

/* The bytes of the space at the front, or 0: ASCII's, or a no-break or thin one in UTF-8. */
static size_t space_at(span s)
{
    if (s.start == s.end || (*s.start > ' ' && *s.start <= '~'))
        return 0;
    if (*s.start == ' ' || (*s.start >= '\t' && *s.start <= '\r'))
        return 1;
    if (begins_with(s, "\xC2\xA0"))
        return 2;
    return begins_with(s, "\xE2\x80\xAF") || begins_with(s, "\xE2\x80\x89") ? 3 : 0;
}

static void skip_spaces(span *s)
{
    while (space_at(*s))
        s->start += space_at(*s);
}

span filon_trimmed(span s)
{
    skip_spaces(&s);
    if (length_of(s) > 0 && is_digit(s.end[-1]))
        return s;
    for (size_t size = 1; size <= 3 && size <= length_of(s); size++)
        if (space_at((span){s.end - size, s.end}) == size) {
            s.end -= size;
            size = 0;
        }
    return s;
}

bool filon_is_among(span s, const char *words)
{
    for (const char *end; (end = strchr(words, '|')) != NULL; words = end + 1) {
        size_t same = 0;
        while (words + same < end && same < length_of(s) &&
               lower_case(s.start[same]) == words[same])
            same++;
        if (words + same == end && same == length_of(s))
            return true;
    }
    return false;
}

/* 1, -1, or 0 if there is none. Documents have a typographic minus. */
static int take_sign(span *s)
{
    return skip(s, "+") ? 1 : skip(s, "-") || skip(s, "\xE2\x88\x92") ? -1 : 0;
}

static span take_digits(span *s)
{
    const char *start = s->start, *at = start;
    while (at < s->end && is_digit(*at))
        at++;
    s->start = at;
    return (span){start, at};
}

/* Fortran writes D. It saturates where no text in memory could make up for it. */
static long long take_exponent(span *s)
{
    span rest = *s;
    if (!length_of(rest) || (lower_case(*rest.start) != 'e' && lower_case(*rest.start) != 'd'))
        return 0;
    rest.start++;
    int sign = take_sign(&rest);
    span digits = take_digits(&rest);
    long long size = 0;
    for (const char *c = digits.start; c < digits.end && size < 1LL << 50; c++)
        size = 10 * size + (*c - '0');
    *s = length_of(digits) ? rest : *s;
    return sign < 0 ? -size : size;
}

/* Most numbers have few enough digits, and a small enough power of ten, for both to be exact in a
 * long double (Clinger, PLDI 1990). Their product or quotient is then rounded twice, which does
 * harm only if the first result is halfway between two doubles. */
static bool round_quickly(span whole, span fraction, long long exponent, double *value)
{
    static const long double POWERS[] = {1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,
                                         1e7L,  1e8L,  1e9L,  1e10L, 1e11L, 1e12L, 1e13L,
                                         1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L, 1e20L,
                                         1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};
    exponent -= (long long)length_of(fraction);
    if ((LDBL_MANT_DIG != 64 && LDBL_MANT_DIG != 113) || llabs(exponent) > 27)
        return false;
    uint64_t digits = 0;
    const span parts[] = {whole, fraction};
    for (int i = 0; i < 2; i++)
        for (const char *c = parts[i].start; c < parts[i].end; c++) {
            if (digits >= UINT64_MAX / 10)
                return false;
            digits = 10 * digits + (uint64_t)(*c - '0');
        }
    long double first = exponent < 0 ? digits / POWERS[-exponent] : digits * POWERS[exponent];
    *value = (double)first;
    long double mirror = 2 * first - *value;
    return first == *value || (double)mirror != mirror;
}

/* The decimal mark goes into the exponent, since strtod would expect the locale's. One more digit
 * stands for all that are dropped. */
static double rounded(span whole, span fraction, long long exponent)
{
    char text[DECISIVE_DIGITS + 32] = "0";
    size_t count = 1;
    bool inexact = false;
    exponent -= (long long)length_of(fraction);
    const span parts[] = {whole, fraction};
    for (int i = 0; i < 2; i++)
        for (const char *c = parts[i].start; c < parts[i].end; c++) {
            if (count > DECISIVE_DIGITS)
                exponent++, inexact = inexact || *c != '0';
            else if (count > 1 || *c != '0')
                text[count++] = *c;
        }
    if (inexact)
        text[count++] = '1', exponent--;
    /* Beyond this the number is 0 or infinite, whatever its digits. */
    int size = (int)(llabs(exponent) < 9999 ? llabs(exponent) : 9999);
    text[count++] = 'e';
    text[count++] = exponent < 0 ? '-' : '+';
    for (int unit = 1000; unit > 0; unit /= 10)
        text[count++] = (char)('0' + size / unit % 10);
    text[count] = '\0';
    return strtod(text, NULL);
}

static bool take_unsigned(span *s, double *value, unsigned *signs)
{
    span whole = take_digits(s);
    unsigned mark = skip(s, ".") ? POINT : skip(s, ",") ? COMMA : 0;
    span fraction = take_digits(s);
    if (length_of(fraction) == 0 && (length_of(whole) == 0 || mark == COMMA))
        return false;
    long long exponent = take_exponent(s);
    bool like_thousands = length_of(whole) >= 1 && length_of(whole) <= 3 && *whole.start != '0' &&
                          length_of(fraction) == 3 && s->start == fraction.end;
    *signs |= like_thousands  ? mark
              : mark == POINT ? POINT | SURE_POINT
              : mark          ? COMMA | SURE_COMMA
                              : 0;
    *signs |= length_of(fraction) == 1 && *fraction.start == '0' ? POINT_ZERO : 0;
    if (value && !round_quickly(whole, fraction, exponent, value))
        *value = rounded(whole, fraction, exponent);
    return true;
}

static bool take_imaginary_unit(span *s)
{
    span unit = *s;
    (void)skip(&unit, "*");
    bool there = length_of(unit) > 0 && filon_is_among(unit, "i|j|im|");
    s->start = there ? s->end : s->start;
    return there;
}

/* After the real part. Older NumPy writes 1+-2j. */
static bool take_imaginary(span *s, double *value, unsigned *signs)
{
    skip_spaces(s);
    int sign = take_sign(s);
    skip_spaces(s);
    sign = sign > 0 && skip(s, "-") ? -1 : sign;
    if (!sign || !take_unsigned(s, value, signs) || !take_imaginary_unit(s))
        return false;
    if (value)
        *value *= sign;
    return true;
}

bool filon_scan_number(span s, filon_complex *value, unsigned *signs)
{
    bool bracketed = length_of(s) >= 2 && *s.start == '(' && s.end[-1] == ')';
    if (bracketed)
        s = filon_trimmed((span){s.start + 1, s.end - 1});
    filon_complex z = {0, 0};
    int sign = take_sign(&s);
    if (!take_unsigned(&s, value ? &z.re : NULL, signs))
        return false;
    z.re = sign < 0 ? -z.re : z.re;
    bool real = length_of(s) == 0;
    if (real && bracketed) /* an accountant's minus, or Fortran's (re,im) */
        return false;
    if (!real && take_imaginary_unit(&s))
        z = (filon_complex){0, z.re};
    else if (!real && !take_imaginary(&s, value ? &z.im : NULL, signs))
        return false;
    *signs |= real ? 0 : IMAGINARY;
    if (value)
        *value = z;
    return true;
}

filon_status filon_complex_from_text(const char *text, size_t length, filon_complex *value)
{
    OWN_ENVIRONMENT;
    unsigned signs = 0;
    bool read = text && value &&
                filon_scan_number(filon_trimmed((span){text, text + length}), value, &signs);
    return read && !(signs & COMMA) && isfinite(value->re) && isfinite(value->im)
               ? FILON_OK
               : FILON_BAD_ARGUMENT;
}
