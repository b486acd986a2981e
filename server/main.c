/* filond: start, serve until a signal, and stop. */
#include "service/clock.h"
#include "transport/http.h"
#include "transport/log.h"

#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

enum { EXIT_USAGE = 2, TRIM_SECONDS = 5 };

/* After --shutdown-seconds, the time that abandoned requests get to send their 503. */
static const double LAST_WORDS = 1;

/* Left alone, glibc keeps freed blocks of up to 32 MB in each arena, outside any budget. */
static void tune_malloc(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 2 << 20);
    mallopt(M_TRIM_THRESHOLD, 4 << 20);
#endif
}

static void return_free_memory(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

/* With these plans made, an inline request never waits for FFTW's planner. */
static bool prepare_plans(void)
{
    size_t N = 1;
    while (N <= FILON_RESIDENT_DEGREE && filon_prepare(N) == FILON_OK)
        N++;
    return N > FILON_RESIDENT_DEGREE;
}

static void greet(const config *c, const listener *l)
{
    if (!l->loopback && !c->token[0])
        (void)fprintf(stderr,
                      "filond: warning: %s is beyond loopback and there is no --token-file, so "
                      "anyone who can reach it can use it\n",
                      l->url);
    printf("filond %s listening on %s (%zu threads, %s, %s)\n"
           "Try: curl %s/v1/integrate%s -d '{\"f\": \"cos(4*x)/(x^2+x+1)\", \"alpha\": 0, \"k\": "
           "1e5}'\n",
           filon_version(), l->url, c->threads, filon_isa(),
           c->token[0] ? "token required" : "no token", l->local_url,
           c->token[0] ? " -H \"Authorization: Bearer $TOKEN\"" : "");
}

/* Waits for the requests in flight, until the time is up or a signal comes. */
static void wait_for_requests(const resources *s, double seconds, const sigset_t *signals)
{
    struct timespec pause = timespec_of(0.01);
    for (double deadline = now() + seconds; s->in_flight > 0 && now() < deadline;)
        if (sigtimedwait(signals, NULL, &pause) > 0)
            return;
}

static void shut_down(http_server *h, resources *s, const sigset_t *signals)
{
    s->draining = true;
    http_stop_listening(h);
    wait_for_requests(s, (double)s->config->shutdown_seconds, signals);
    resources_abandon(s);
    wait_for_requests(s, LAST_WORDS, signals);
    if (s->in_flight > 0)
        log_line(STDERR_FILENO, "filond: stopping with %zu requests unfinished",
                 (size_t)s->in_flight);
    if (h->suspended > 0) /* a transform cannot be interrupted, and there is nothing to save */
        _exit(EXIT_SUCCESS);
    http_stop(h);
}

static int serve(const config *c)
{
    /* Blocked before any thread starts, so that only this one takes them, even as PID 1. */
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    (void)signal(SIGPIPE, SIG_IGN);

    listener l;
    if (!listener_open(&l, c))
        return EXIT_FAILURE;
    resources s;
    http_server h;
    bool started = resources_open(&s, c) && prepare_plans() && http_start(&h, &s, &l);
    if (started) {
        greet(c, &l);
        while (sigtimedwait(&signals, NULL, &(struct timespec){.tv_sec = TRIM_SECONDS}) < 0)
            return_free_memory();
        shut_down(&h, &s, &signals);
    } else {
        (void)fprintf(
            stderr,
            "filond: cannot start: not enough memory, threads or open files for --threads %zu\n",
            c->threads);
    }
    resources_close(&s);
    filon_cleanup();
    return started ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    config c;
    if (!config_read(&c, argc, argv))
        return EXIT_USAGE;
    if (c.help) {
        config_print_help();
        return EXIT_SUCCESS;
    }
    if (c.version) {
        printf("filond %s\n", filon_version());
        return EXIT_SUCCESS;
    }
    if (c.health_check)
        return check_health(&c) ? EXIT_SUCCESS : EXIT_FAILURE;
    if (!config_read_token(&c))
        return EXIT_USAGE;
    tune_malloc();
    return serve(&c);
}
