#include "command.h"

#include <stdio.h>

static const char USAGE[] = "Usage: filon FORMULA A B [NAME=VALUE...] [options]\n"
                            "       filon FORMULA NAME=A..B... [NAME=VALUE...] [options]\n"
                            "       filon FILE [A B] [options]\n";

void print_usage(void)
{
    (void)fprintf(stderr, "%s\nTry filon 'exp(-x^2)' -inf inf, or filon --help.\n", USAGE);
}

static void print_option(const char *name, const char *operand, const char *summary)
{
    char option[64];
    (void)snprintf(option, sizeof option, "%s %s", name, operand);
    for (char *c = option; (c = strchr(c, '_'));)
        *c = '-';
    printf("  --%-21s %s\n", option, summary);
}

static void print_field(const field *f)
{
    char summary[sizeof(phrase)];
    if (f->words[0])
        (void)snprintf(summary, sizeof summary, "%s: %s or %s", f->summary, f->words[0],
                       f->words[1]);
    else
        (void)snprintf(summary, sizeof summary, "%s", f->summary);
    for (filon_kernel k = 0; f->bit == FIELD_KERNEL && filon_kernel_name(k); k++) {
        size_t used = strlen(summary);
        (void)snprintf(summary + used, sizeof summary - used, "%s %s", k ? "," : ":",
                       filon_kernel_name(k));
    }
    bool is_list = f->style & (PER_ITEM | ALWAYS_LIST);
    print_option(f->name, is_switch(f) ? "" : is_list ? "LIST" : "VALUE", summary);
}

void print_help(void)
{
    printf("%s\n"
           "Integrates a formula, or the spline through a table, and estimates the error.\n\n"
           "  filon 'sin(x^2)' 0 inf\n"
           "  filon 'x*y' x=0..1 y=0..x              the outer variable comes first\n"
           "  filon 'cos(z)/z' z=1..i..-1..-i..1     a path\n"
           "  filon 'exp(-c*x)' 0 inf c=1,2,4        a sweep, which prints CSV\n"
           "  filon spectrum.csv --columns wl,k --kernel cauchy --alpha 1.5\n\n"
           "NAME=VALUE is a parameter. It may be a LIST: 1,2,4 or FROM:TO:COUNT, or\n"
           "FROM:TO:COUNT:log for even ratios. The FILE - is standard input.\n"
           "In one variable, the options can make the integrand f(x) K(x) exp(ikx).\n\n",
           USAGE);
    for (const field *f = FIELDS; f < FIELDS_END; f++)
        if (f->summary && (f->bit & OPERATIONS[OP_INTEGRATE].fields))
            print_field(f);
    print_option("json", "", "print the daemon's reply, with all digits");
    print_option("threads", "COUNT", "the most to use (the CPUs available)");
    print_option("version", "", "print the version");
    print_option("help", "", "print this");
    puts("\nThe exit status is 0 if the tolerance was met, 1 if not, and 2 for bad input.\n"
         "man filon has more.");
}
