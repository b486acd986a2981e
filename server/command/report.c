/* Results go to standard output, and words about them to standard error. */
#include "command.h"

#include "encode/shortest.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

/* The value is one word, so that a script can cut it out. */
void print_value(const row *r)
{
    digits d = digits_of(r->value, r->estimate);
    (void)fputs(d.re, stdout);
    if (strcmp(d.im, "0") != 0)
        printf("%s%si", *d.im == '-' ? "" : "+", d.im);
    printf(" +/- %s%s\n", d.estimate, r->rigorous ? " (rigorous)" : "");
}

static void print_number(double x)
{
    char text[LONGEST_DOUBLE + 1] = "";
    (void)write_shortest(text, x);
    printf("%s,", isfinite(x) ? text : x < 0 ? "-inf" : "inf");
}

static void print_row(const job *j, size_t item, bool is_complex)
{
    for (const setting *s = j->call->settings; s < j->call->end; s++)
        if (s->is_swept)
            print_number(swept_numbers(j, s)[item]);
    const row *r = j->rows + item;
    digits d = digits_of(r->value, r->estimate);
    printf("%s,%s%s%s", d.re, is_complex ? d.im : "", is_complex ? "," : "", d.estimate);
    if (r->status)
        printf(",%s,%s", r->status, r->rigorous ? "true" : "false");
    putchar('\n');
}

void print_sweep(const job *j, size_t count)
{
    bool is_complex = false;
    for (size_t i = 0; i < count; i++)
        is_complex |= j->rows[i].value.im != 0;
    for (const setting *s = j->call->settings; s < j->call->end; s++)
        if (s->is_swept)
            printf("%s,", s->label);
    printf("%s,error_estimate%s\n", is_complex ? "re,im" : "value",
           j->rows->status ? ",status,rigorous" : "");
    for (size_t i = 0; i < count; i++)
        print_row(j, i, is_complex);
}

static const char *cause_of_miss(const row *r)
{
    if (r->estimate == DBL_MAX)
        return "not converged, and nothing bounds the error: the integral may diverge";
    if (strcmp(r->status, "not_converged") == 0)
        return "not converged: the integral may diverge, or need a larger --max-evaluations";
    if (hypot(r->value.re, r->value.im) <= r->estimate)
        return "the value is 0 within rounding, where no relative tolerance can be met; give "
               "--atol";
    return "rounding keeps the estimate above the tolerance; give a larger --rtol or --atol";
}

void explain_misses(const job *j)
{
    if (j->whole.operation->batch)
        complain("%zu of %zu items missed the tolerance; their status says why", j->missed,
                 j->whole.request.batch.count);
    else
        complain("%s", cause_of_miss(j->rows));
}
