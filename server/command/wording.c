/* The service words its refusals for someone who sends JSON to a route. */
#include "command.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

/* The first phrase that fits wins. With `is_last`, nothing after it is printed. */
static const struct {
    const char *theirs, *ours;
    bool is_last;
} PHRASES[] = {
    {"parameters.", "", false},
    {"unknown field '", "unknown option '--", false},
    {"did you mean '", "did you mean '--", false},
    {" This route takes", "", true},
    {"this route takes", "filon --help lists the options", true},
    {"does not apply to this route", "is no option of the command", true},
    {"send each field once", "give it once", true},
    {"send \"kernel\": \"none\"", "use --kernel none", false},
    {"or send it with Content-Encoding", "as in: zcat FILE | filon -", true},
    {". curl -d @file", "", true},
    {"in the query and as", "by an option and as", false},
    {"since no table came;", "since no file is given", true},
    {"x=uniform", "--x uniform", false},
    {", or N=", ", or --N ", false},
    {"columns=", "--columns ", false},
    {" of /v1/nodes", "", false},
    {" to /v1/integrate", "", false},
    {"; rows of samples go to", "", true},
    {", and for the values of f use", "", true},
    {"the server has run out of memory", "there is not enough memory", true},
    {"its value in parameters", "its value as NAME=VALUE", false},
    {"name it in over", "name it, as in t=0..1", false},
    {"a variable that over names", "a variable such as y=0..1", false},
    {"use over", "name the variable, as in z=0..1+i", false},
    {"send ", "give ", false},
};

void complain(const char *format, ...)
{
    char line[2 * sizeof(refusal)];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (char *c = line; *c; c++) /* a quoted file must not steer the terminal */
        *c = (char)(iscntrl((unsigned char)*c) ? '?' : *c);
    (void)fprintf(stderr, "filon: %s\n", line);
}

void explain_refusal(const refusal *why)
{
    enum { COUNT = sizeof PHRASES / sizeof *PHRASES };
    char text[2 * sizeof why->detail] = "", *out = text;
    for (const char *in = why->detail; *in && out < text + sizeof text - 64;) {
        size_t i = 0;
        while (i < COUNT && strncmp(in, PHRASES[i].theirs, strlen(PHRASES[i].theirs)) != 0)
            i++;
        if (i == COUNT) {
            *out++ = *in++;
            continue;
        }
        out = stpcpy(out, PHRASES[i].ours);
        in += strlen(PHRASES[i].is_last ? in : PHRASES[i].theirs);
    }
    complain("%s", text);
}
