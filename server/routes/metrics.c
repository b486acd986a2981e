/* /metrics, in Prometheus's text format. */
#include "metrics.h"

#include "handlers.h"
#include "routes.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

/* 499 is a client that left, or stalled, before it had its reply. */
static const unsigned STATUSES[] = {200, 400, 401, 404, 405, 413, 415, 422, 499, 503, 500};
static const double BOUNDS[] = {1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30};

enum {
    STATUS_COUNT = sizeof STATUSES / sizeof *STATUSES,
    BOUND_COUNT = sizeof BOUNDS / sizeof *BOUNDS
};

/* No line is longer than 128 bytes. */
static size_t text_bytes(void)
{
    return 128 * ((ROUTE_COUNT + 1) * (STATUS_COUNT + BOUND_COUNT + 3) + 64);
}

/* There is one for each route, and a last one for all other paths. */
struct metrics {
    atomic_size_t by_status[STATUS_COUNT];
    atomic_size_t by_duration[BOUND_COUNT + 1];
    _Atomic uint64_t nanoseconds;
};

metrics *metrics_create(void)
{
    return calloc(ROUTE_COUNT + 1, sizeof(metrics));
}

void metrics_free(metrics *m)
{
    free(m);
}

void metrics_record(metrics *m, const route *r, unsigned status, double seconds)
{
    metrics *counts = &m[r ? (size_t)(r - ROUTES) : ROUTE_COUNT];
    size_t s = 0, b = 0;
    while (s + 1 < STATUS_COUNT && STATUSES[s] != status)
        s++;
    while (b < BOUND_COUNT && seconds > BOUNDS[b])
        b++;
    counts->by_status[s]++;
    counts->by_duration[b]++;
    counts->nanoseconds += (uint64_t)(1e9 * seconds);
}

__attribute__((format(printf, 2, 3))) static void print(blob *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t room = text_bytes() - text->size;
    size_t length = (size_t)vsnprintf(text->data + text->size, room, format, arguments);
    va_end(arguments);
    text->size += length < room ? length : 0;
}

static void announce(blob *text, const char *name, const char *type, const char *help)
{
    print(text, "# HELP filon_%s %s\n# TYPE filon_%s %s\n", name, help, name, type);
}

static const char *label_of(size_t index)
{
    return index < ROUTE_COUNT ? ROUTES[index].path : "other";
}

static void print_histogram(blob *text, const metrics *counts, const char *path)
{
    size_t below[BOUND_COUNT + 1], total = 0;
    for (size_t b = 0; b <= BOUND_COUNT; b++)
        below[b] = total += counts->by_duration[b];
    if (total == 0)
        return;
    static const char NAME[] = "filon_request_duration_seconds";
    for (size_t b = 0; b < BOUND_COUNT; b++)
        print(text, "%s_bucket{route=\"%s\",le=\"%g\"} %zu\n", NAME, path, BOUNDS[b], below[b]);
    print(text, "%s_bucket{route=\"%s\",le=\"+Inf\"} %zu\n", NAME, path, total);
    print(text, "%s_sum{route=\"%s\"} %.9f\n", NAME, path, 1e-9 * (double)counts->nanoseconds);
    print(text, "%s_count{route=\"%s\"} %zu\n", NAME, path, total);
}

static void print_requests(blob *text, const metrics *m)
{
    announce(text, "requests_total", "counter", "Finished requests.");
    for (size_t r = 0; r <= ROUTE_COUNT; r++)
        for (size_t s = 0; s < STATUS_COUNT; s++)
            if (m[r].by_status[s] > 0)
                print(text, "filon_requests_total{route=\"%s\",status=\"%u\"} %zu\n", label_of(r),
                      STATUSES[s], (size_t)m[r].by_status[s]);
    announce(text, "request_duration_seconds", "histogram",
             "From a request's headers to the end of its reply.");
    for (size_t r = 0; r <= ROUTE_COUNT; r++)
        print_histogram(text, &m[r], label_of(r));
}

static void print_state(blob *text, resources *s)
{
    cache_statistics c = cache_measure(s->cache);
    const workers *quick = s->pools[LANE_QUICK], *slow = s->pools[LANE_SLOW];
    const struct {
        const char *name, *type;
        size_t value;
        const char *help;
    } rows[] = {
        {"cache_hits_total", "counter", c.hits, "Requests served from a cached table."},
        {"cache_misses_total", "counter", c.misses, "Requests whose table was not cached."},
        {"cache_evictions_total", "counter", c.evictions, "Tables dropped to make room."},
        {"tables_built_total", "counter", c.built, "Tables computed for single requests."},
        {"cache_entries", "gauge", c.entries, "Tables in the cache."},
        {"cache_bytes", "gauge", c.bytes, "Memory that the cache holds."},
        {"cache_limit_bytes", "gauge", s->config->cache_mb << 20, "The value of --cache-mb."},
        {"memory_bytes", "gauge", s->memory.used, "Memory reserved by requests in flight."},
        {"memory_limit_bytes", "gauge", s->memory.limit, "The value of --max-memory-mb."},
        {"queue_depth", "gauge", workers_queued(quick) + workers_queued(slow),
         "Requests that wait for a worker."},
        {"workers_busy", "gauge", workers_busy(quick) + workers_busy(slow),
         "Workers that have a request."},
        {"requests_in_flight", "gauge", s->in_flight, "Unfinished requests, this one included."},
        {"connections", "gauge", s->connections, "Open connections."},
    };
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        announce(text, rows[i].name, rows[i].type, rows[i].help);
        print(text, "filon_%s %zu\n", rows[i].name, rows[i].value);
    }
}

/* This is not charged to the budget, so that it still answers when that is spent. */
void handle_metrics(exchange *x)
{
    blob *text = blob_create(text_bytes());
    if (text) {
        text->size = 0;
        print_state(text, x->shared);
        print_requests(text, x->shared->metrics);
    }
    reply_with_blob(x, text, "text/plain; version=0.0.4; charset=utf-8");
}
