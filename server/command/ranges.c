/* FROM:TO:COUNT is a list in even steps, and FROM:TO:COUNT:log one in even ratios. */
#include "command.h"

#include <math.h>

/* A part may be a formula. It is kept beyond double precision, so that 0.1:0.5:5 has 0.3. */
static bool read_part(const char *text, long double *out)
{
    filon_formula *formula = NULL;
    double number = NAN, rest = 0;
    bool valid = text && !filon_formula_create(text, NULL, 0, &formula, NULL) &&
                 !filon_formula_number(formula, 0, &number, &rest);
    filon_formula_free(formula);
    char *end = NULL;
    long double decimal = valid ? strtold(text, &end) : 0;
    *out = end && !*end ? decimal : (long double)number + rest;
    return valid && isfinite(number);
}

static value numbers_between(long double from, long double to, size_t count, bool by_ratios)
{
    double *numbers = allocate(count, sizeof *numbers);
    long double steps = (long double)(count - 1);
    for (size_t i = 0; i < count; i++) {
        long double x = by_ratios ? from * powl(to / from, (long double)i / steps)
                                  : (from * (steps - (long double)i) + to * (long double)i) / steps;
        bool is_remnant = !by_ratios && fabsl(x) < 1e-18L * fminl(fabsl(from), fabsl(to));
        numbers[i] = is_remnant ? 0 : (double)x;
    }
    return doubles_value(numbers, count);
}

/* What is wrong with the range, or NULL. */
static const char *read_range(char *text, value *list)
{
    long double from, to, count;
    if (!read_part(strsep(&text, ":"), &from) || !read_part(strsep(&text, ":"), &to))
        return "FROM and TO must be finite numbers, or formulas without parameters";
    if (!read_part(strsep(&text, ":"), &count) || count != floorl(count) || count < 2 ||
        count > MAX_ITEMS)
        return "the last is a count, not a step: a whole number from 2 to a million";
    if (text && strcmp(text, "log") != 0)
        return "only :log may follow COUNT";
    if (text && !(from * to > 0))
        return "with :log, FROM and TO must have the same sign, and cannot be 0";
    *list = numbers_between(from, to, (size_t)count, text != NULL);
    return NULL;
}

bool expand_range(setting *s, refusal *why)
{
    value typed = s->content;
    if (!memchr(typed.text, ':', typed.length))
        return true;
    char *copy = memcpy(allocate(typed.length + 1, 1), typed.text, typed.length);
    const char *fault = read_range(copy, &s->content);
    free(copy);
    return !fault || REFUSE(why, 422, s->name, "%s is '%s', but in a range FROM:TO:COUNT, %s",
                            s->label, excerpt_of(typed.text, typed.length).text, fault);
}
