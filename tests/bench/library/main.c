/* bench-library [NAME...] times the trials whose "row/label/method" begins with a NAME, or all. */
#include "bench.h"

#include <gsl/gsl_errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* A trial whose rounds would take more than AMPLE_SECONDS has fewer, spread among the others. */
enum { ROUNDS = 15, LEAST_ROUNDS = 3, AMPLE_SECONDS = 3, MOST_TRIALS = 512 };

static char **wanted;

static struct entry {
    const char *name;
    method *run;
    trial once;
    size_t bytes;
    int rounds;
    double seconds[ROUNDS]; /* ascending */
} entries[MOST_TRIALS], *entries_end = entries;

void require(filon_status status)
{
    if (status) {
        (void)fprintf(stderr, "libfilon: %s\n", filon_status_message(status));
        exit(EXIT_FAILURE);
    }
}

void label(trial *t, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(t->label, sizeof t->label, format, arguments);
    va_end(arguments);
}

bool is_wanted(const trial *t, const char *name)
{
    char path[256];
    (void)snprintf(path, sizeof path, "%s/%s/%s", t->row, t->label, name);
    for (char **part = wanted; *part; part++)
        if (strncmp(path, *part, strlen(*part)) == 0)
            return true;
    return !*wanted;
}

void enter(const char *name, method *run, trial t)
{
    if (!is_wanted(&t, name))
        return;
    require(entries_end < entries + MOST_TRIALS ? FILON_OK : FILON_NO_MEMORY);
    struct entry *entry = entries_end++;
    *entry = (struct entry){.name = name, .run = run, .once = t};
    run(&t); /* which makes the plans and tables that later calls share */
    entry->bytes = peak_bytes(run, &entry->once);
}

/* Processor time, which leaves out the turns of other programs. Every trial is on this thread. */
static double now(void)
{
    struct timespec t;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

/* The first call warms the caches, and counts only if it is too long for that to matter. */
static double mean_seconds(method *run, trial t)
{
    const double enough = 0.01;
    double start = now(), calls = 0;
    run(&t);
    if (now() - start > enough)
        return now() - start;
    start = now();
    for (int burst = 1; now() - start < enough; calls += burst, burst *= 2)
        for (int i = 0; i < burst; i++)
            run(&t);
    return (now() - start) / calls;
}

/* A round goes through all the trials, so that a slow spell of the machine hits them alike. */
static void time_round(int round)
{
    for (struct entry *entry = entries; entry < entries_end; entry++) {
        bool is_slow = entry->seconds[0] * ROUNDS > AMPLE_SECONDS;
        if (is_slow && round % (ROUNDS / LEAST_ROUNDS) != 0)
            continue;
        double *seconds = entry->seconds, mean = mean_seconds(entry->run, entry->once);
        int place = entry->rounds++;
        for (; place > 0 && seconds[place - 1] > mean; place--)
            seconds[place] = seconds[place - 1];
        seconds[place] = mean;
    }
}

static void print(const struct entry *entry)
{
    const trial *t = &entry->once;
    printf("{\"row\": \"%s\", \"label\": \"%s\", \"method\": \"%s\", \"seconds\": %g, "
           "\"best\": %g, \"items\": %zu, \"evaluations\": %zu, \"bytes\": %zu, \"warning\": %d, "
           "\"isa\": \"%s\", \"k\": %.17g, \"values\": [",
           t->row, t->label, entry->name, entry->seconds[entry->rounds / 2], entry->seconds[0],
           t->items ? t->items : 1, t->evaluations, entry->bytes, t->warning, filon_isa(),
           t->problem.k);
    for (size_t i = 0; i < (t->items ? CHECKED : 1); i++)
        printf("%s[%.17g, %.17g, %.17g]", i ? ", " : "",
               t->items ? t->list[checked_item(t, i)] : t->c, t->values[i].re, t->values[i].im);
    printf("]}\n");
}

int main(int count, char **arguments)
{
    wanted = arguments + (count > 0);
    gsl_set_error_handler_off();
    enter_everyday();
    enter_logarithms();
    enter_waves();
    enter_classics();
    enter_cubature();
    enter_growth();
    if (entries_end == entries) {
        (void)fprintf(stderr, "No trial has such a name. Without arguments, all are printed.\n");
        return EXIT_FAILURE;
    }
    for (int round = 0; round < ROUNDS; round++)
        time_round(round);
    for (const struct entry *entry = entries; entry < entries_end; entry++)
        print(entry);
    return EXIT_SUCCESS;
}
