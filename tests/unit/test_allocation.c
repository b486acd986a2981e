/* Fails each of our allocations in turn, in a whole daemon that runs in this process. The linker
 * sends our calls of the allocator here, and leaves those of the libraries alone. */
#include "support.h"

#include "transport/http.h"

#include <sys/socket.h>
#include <unistd.h>

static atomic_long countdown; /* the allocation that brings it to 0 fails */
static atomic_long live;      /* blocks */

static bool should_fail(void)
{
    return --countdown == 0;
}

static void *counted(void *block)
{
    live += block != NULL;
    return block;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_malloc(size_t size), *__real_calloc(size_t count, size_t size),
    *__real_realloc(void *block, size_t size);
char *__real_strdup(const char *text);
void __real_free(void *block);

void *__wrap_malloc(size_t size)
{
    return should_fail() ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size)
{
    return should_fail() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size)
{
    if (!block)
        return __wrap_malloc(size);
    return should_fail() ? NULL : __real_realloc(block, size);
}

char *__wrap_strdup(const char *text)
{
    return should_fail() ? NULL : counted(__real_strdup(text));
}

void __wrap_free(void *block)
{
    live -= block != NULL;
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

typedef struct {
    const char *target, *body;
    size_t length; /* of a body that has zeros in it */
    int status;
} call;

enum { NOT_STARTED = -1, CLOSED = 0 };

static int send_call(const listener *l, const call *c)
{
    struct sockaddr_in address;
    socklen_t size = sizeof address;
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    EXPECT(getsockname(l->fd, (struct sockaddr *)&address, &size) == 0 &&
               connect(fd, (struct sockaddr *)&address, size) == 0,
           "cannot connect");
    char text[1024];
    size_t length = c->length ? c->length : strlen(c->body);
    size_t head = (size_t)snprintf(text, sizeof text, "%s HTTP/1.0\r\nContent-Length: %zu\r\n\r\n",
                                   c->target, length);
    memcpy(text + head, c->body, length);
    EXPECT(send(fd, text, head + length, MSG_NOSIGNAL) > 0, "cannot send");
    int status = recv(fd, text, 13, MSG_WAITALL) == 13 ? (int)strtol(text + 9, NULL, 10) : CLOSED;
    while (recv(fd, text, sizeof text, 0) > 0)
        continue;
    close(fd);
    return status;
}

/* Runs a daemon for one call, failing allocation number `nth` from its start or from the call's.
 * Returns false if there were not that many. */
static bool survives(const call *c, long nth, bool from_start)
{
    config settings = {.host = "127.0.0.1",
                       .threads = 1,
                       .cache_mb = 1,
                       .max_body_mb = 1,
                       .max_memory_mb = 256,
                       .max_queue = 4,
                       .timeout_seconds = 60};
    listener l;
    resources s;
    http_server h;
    long before = live;
    ck_assert(listener_open(&l, &settings));
    countdown = from_start ? nth : 0;
    bool started = resources_open(&s, &settings) && http_start(&h, &s, &l);
    if (!from_start)
        countdown = nth;
    int status = started ? send_call(&l, c) : NOT_STARTED;
    bool failed = atomic_exchange(&countdown, 0) <= 0;
    EXPECT(failed ? status <= CLOSED || status == 503 : status == c->status,
           "%s %s: status %d at allocation %ld", c->target, c->body, status, nth);
    if (started) {
        EXPECT(send_call(&l, c) == c->status, "%s: no recovery from allocation %ld", c->target,
               nth);
        http_stop(&h);
    } else {
        close(l.fd);
    }
    EXPECT(s.memory.used == 0 && s.uploads.used == 0 && s.in_flight == 0,
           "%s: the budget leaks at allocation %ld", c->target, nth);
    resources_close(&s);
    filon_cleanup();
    EXPECT(live == before, "%s: %ld blocks leak at allocation %ld", c->target, live - before, nth);
    return failed;
}

START_TEST(every_failed_allocation_is_an_error_and_leaks_nothing)
{
    static const char UTF16[] = "\xFF\xFEN\0=\0004\0";
    static const call CALLS[] = {
        {"GET /metrics", "", 0, 200},
        {"GET /v1/weights?alpha=0&k=5&N=300", "", 0, 200},
        {"POST /v1/nodes", UTF16, sizeof UTF16 - 1, 200},
        {"POST /v1/integrate", "{\"alpha\":0,\"samples\":{\"re\":[1,2],\"im\":[3,4]}}", 0, 200},
        {"POST /v1/integrate", "{\"alpha\":0,\"samples\":[1,NaN]}", 0, 422},
        {"POST /v1/integrate", "alpha=0&f=x&N=8", 0, 200},
        {"POST /v1/integrate", "alpha=0&f=log(abs(x))&rtol=1e-3&points=0.5", 0, 200},
        {"POST /v1/integrate", "alpha=0&f=0", 0, 200},
        {"POST /v1/integrate?alpha=0", "x,y\n0,1\n1,2\n3,5\n", 0, 200},
        {"POST /v1/integrate", "f=cos(1e5*x^2)*j0(40*x)*abs(x^2-0.5)^-0.3&alpha=0.3&rtol=1e-4", 0,
         200},
        {"POST /v1/integrate", "f=sign(sin(x))/x&a=0&b=inf&rtol=1e-4", 0, 200},
        {"POST /v1/integrate", "f=sin(p)/x&parameters.p=x^2&a=0&b=inf&rtol=1e-4", 0, 200},
        {"POST /v1/batch/integrate", "f=sin(c*x)*(x<1/3)&parameters.c=1e4,2e4&rtol=1e-4", 0, 200},
        {"POST /v1/batch/integrate",
         "f=exp(-(1e4*x-3)^2)*cos(1e5*x)&alpha=0,0.5&a=-inf&b=inf&rtol=1e-4", 0, 200},
        {"POST /v1/batch/integrate", "{\"alpha\":0,\"x\":[0,1],\"samples\":[[1,2],[3,4]]}", 0, 200},
        {"POST /v1/batch/integrate", "f=cos(c*x)/(1%2Bx^2)&parameters.c=1,2&a=0&b=inf&rtol=1e-4", 0,
         200},
        {"POST /v1/batch/integrate", "f=exp(x)&a=0&b=1,2,3,4,5,6,7,8,9,10,11,12,13", 0, 200},
        {"POST /v1/integrate", "f=exp(-(1e4*(x^2-0.3))^2)&a=0&rtol=1e-14", 0, 200},
        {"POST /v1/integrate", "f=1/z&over=z=1..i..-1", 0, 200},
        {"POST /v1/integrate", "f=exp(x*y)*cos(99*x)&over=x=0..1;y=0..x&rtol=1e-3", 0, 200},
        {"POST /v1/evaluate", "f=x&x=1,2", 0, 200},
        {"POST /v1/batch/weights", "alpha=0,2&N=8", 0, 200},
        {"POST /v1/batch/integrate", "alpha=0,2&samples=1,2,3", 0, 200},
        {"POST /v1/batch/integrate", "alpha=0&b=1,2&f=x&N=4", 0, 200},
        {"POST /v1/batch/integrate", "alpha=0&b=1,2&f=x", 0, 200},
        {"POST /v1/batch/integrate", "b=2*c&f=c*x&N=2&parameters.c=1,pi", 0, 200},
        {"POST /v1/batch/moments", "kernel=h0&alpha=0&wavenumber=1,e&ends=1/2,0&N=2", 0, 200},
    };
    long failures = 0;
    for (size_t i = 0; i < COUNT(CALLS); i++) {
        long nth = 1;
        while (survives(&CALLS[i], nth, i == 0))
            nth++;
        ck_assert_int_gt(nth, 3);
        failures += nth - 1;
    }
    printf("allocation: %ld failures injected\n", failures);
}
END_TEST

SUITE(allocation, every_failed_allocation_is_an_error_and_leaks_nothing)
