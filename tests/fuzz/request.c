/* libFuzzer target: a request, through the decoder and its handler. The input is one character that
 * picks the route, the content type and gzip, the query, a newline, and the body.
 *
 * Beyond not crashing: no reply has a null for a result or a raw control character, no status is
 * 500, the bound on jansson's memory holds, and the budget gets everything back. */
#include "encode/problem.h"
#include "routes/routes.h"

#include <stdint.h>
#include <string.h>

static void require(bool condition)
{
    if (!condition)
        abort();
}

/* The warnings come last, and may use the word. */
static bool has_null_number(const exchange *x)
{
    const char *warnings = memmem(x->body, x->body_size, "\"warnings\"", 10);
    return memmem(x->body, warnings ? (size_t)(warnings - x->body) : x->body_size, "null", 4);
}

static void check_outcome(const exchange *x)
{
    if (!x->task.refusal.status) {
        require(x->body_size > 2 && x->body[0] == '{' && x->body[x->body_size - 2] == '}');
        require(x->task.operation == &OPERATIONS[OP_EVALUATE] || !has_null_number(x));
        return;
    }
    require(x->task.refusal.status < 500);
    require(x->task.refusal.status != 413 || strstr(x->task.refusal.detail, "--max-"));
    char problem[PROBLEM_BYTES];
    size_t size = write_problem(problem, &x->task.refusal);
    for (size_t i = 0; i + 1 < size; i++)
        require((unsigned char)problem[i] >= ' ');
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const PATHS[] = {
        "/v1/integrate",   "/v1/batch/integrate", "/v1/weights",  "/v1/batch/weights", "/v1/nodes",
        "/v1/batch/nodes", "/v1/moments",         "/v1/evaluate", "/v1/batch/moments"};
    /* So little memory keeps the work small. */
    static const config SETTINGS = {
        .threads = 1, .cache_mb = 1, .max_body_mb = 1, .max_memory_mb = 7};
    static resources s;
    if (!s.config)
        require(resources_open(&s, &SETTINGS));
    const char *text = (const char *)data,
               *newline = size > 0 ? memchr(text + 1, '\n', size - 1) : NULL;
    if (!newline)
        return 0;

    char *query = strndup(text + 1, (size_t)(newline - text - 1));
    request_head head = {.method = "POST",
                         .path = PATHS[data[0] & 64 ? 8 : data[0] % 8],
                         .query = query,
                         .content_encoding = data[0] & 128 ? "gzip" : NULL,
                         .content_type = data[0] & 8 ? "application/octet-stream" : NULL};
    exchange x;
    exchange_open(&x, &s, &head);
    free(query);
    if (newline + 1 < text + size)
        exchange_receive(&x, newline + 1, (size_t)(text + size - newline - 1));
    while (!exchange_work(&x))
        continue;
    check_outcome(&x);
    exchange_close(&x);
    require(s.memory.used == 0 && s.uploads.used == 0);
    return 0;
}
