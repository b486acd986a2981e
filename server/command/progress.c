/* The work has a thread of its own, so that the line of progress moves and Ctrl-C is obeyed
 * whatever the library is doing. */
#include "command.h"

#include "service/clock.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* In seconds: how long work may take without a word, and the time between two looks at it. */
static const double PATIENCE = 0.5, TICK = 0.1;

enum { BAR = 20, STACK_BYTES = 8 << 20 };

static atomic_bool interrupted;

static void note_interrupt(int number)
{
    (void)number;
    interrupted = true;
}

/* A job in the background of a script starts with SIGINT ignored, and must keep it so. */
static void handle_interrupts(void (*handler)(int))
{
    struct sigaction action;
    if (sigaction(SIGINT, NULL, &action) == 0 && action.sa_handler != SIG_IGN)
        (void)sigaction(SIGINT, &(struct sigaction){.sa_handler = handler}, NULL);
}

/* The columns of the terminal that this job has in the foreground, or 0. */
static int terminal_width(void)
{
    const char *kind = getenv("TERM");
    struct winsize size;
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0 || (kind && strcmp(kind, "dumb") == 0))
        return 0;
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground >= 0 && foreground != getpgrp() ? 0 : size.ws_col ? size.ws_col : 80;
}

typedef struct {
    double start;
    size_t done;     /* at the last look */
    double expected; /* seconds in all, at the pace up to the last item that was done */
    bool is_shown;
} meter;

static void describe(char *line, size_t room, const meter *m, size_t count, double seconds)
{
    if (m->done == 0) {
        (void)snprintf(line, room, "filon: integrating, %.1f s", seconds);
        return;
    }
    char bar[BAR + 1] = "";
    memset(memset(bar, '-', BAR), '#', BAR * m->done / count);
    int used = snprintf(line, room, "filon: [%s] %zu of %zu, %.1f s", bar, m->done, count, seconds);
    if (m->expected > seconds + 1)
        (void)snprintf(line + used, room - (size_t)used, ", about %.0f s left",
                       m->expected - seconds);
}

static void show(meter *m, const job *j)
{
    size_t done = j->progress, count = j->whole.request.batch.count;
    double seconds = now() - m->start;
    if (done != m->done)
        m->expected = seconds * (double)count / (double)done;
    m->done = done;
    int width = seconds < PATIENCE ? 0 : terminal_width();
    if (width == 0)
        return;
    char line[160];
    describe(line, sizeof line, m, count, seconds);
    (void)fprintf(stderr, "\r%.*s\033[K", width - 1, line);
    m->is_shown = true;
}

static void *work(void *j)
{
    job_run(j);
    return NULL;
}

static bool start(pthread_t *thread, job *j)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    bool started = pthread_attr_setstacksize(&attributes, STACK_BYTES) == 0 &&
                   pthread_create(thread, &attributes, work, j) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

static bool ends_within_tick(pthread_t thread)
{
    struct timespec time;
    clock_gettime(CLOCK_REALTIME, &time);
    time = timespec_of((double)time.tv_sec + 1e-9 * (double)time.tv_nsec + TICK);
    return pthread_timedjoin_np(thread, NULL, &time) == 0;
}

bool watch_job(job *j)
{
    pthread_t thread;
    if (!start(&thread, j)) {
        job_run(j);
        return true;
    }
    handle_interrupts(note_interrupt);
    meter m = {.start = now()};
    while (!interrupted && !ends_within_tick(thread))
        show(&m, j);
    handle_interrupts(SIG_DFL);
    j->abandoned = interrupted;
    if (m.is_shown)
        (void)fputs("\r\033[K", stderr);
    return !j->abandoned;
}
