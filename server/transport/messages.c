#include "messages.h"

#include "encode/problem.h"
#include "routes/routes.h"

#include <stdio.h>
#include <string.h>

static const char PROBLEM_TYPE[] = "application/problem+json";
static const char RETRY_SECONDS[] = "1";

/* What libmicrohttpd takes from the buffer to list a header, a cookie or a field of the query. */
enum { RECORD_BYTES = 64 };

static bool check_size(size_t size, unsigned status, const char *what, refusal *why)
{
    return size <= HEAD_BYTES ||
           REFUSE(why, status, NULL,
                  "%s %zu bytes, over the limit of %d; send long lists in a JSON body", what, size,
                  HEAD_BYTES);
}

bool check_target_size(const char *target, refusal *why)
{
    size_t size = strlen(target);
    for (const char *field = strchr(target, '?'); field; field = strchr(field + 1, '&'))
        size += RECORD_BYTES;
    return check_size(size, 414, "the URL takes", why);
}

bool check_head_size(struct MHD_Connection *connection, refusal *why)
{
    size_t size =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_REQUEST_HEADER_SIZE)->header_size;
    static const enum MHD_ValueKind LISTED[] = {MHD_HEADER_KIND, MHD_COOKIE_KIND,
                                                MHD_GET_ARGUMENT_KIND};
    for (size_t i = 0; i < sizeof LISTED / sizeof *LISTED; i++)
        size += RECORD_BYTES * (size_t)MHD_get_connection_values(connection, LISTED[i], NULL, NULL);
    const char *cookies = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Cookie");
    size += cookies ? strlen(cookies) : 0; /* which it parses in a copy */
    return check_size(size, 431, "the URL and the headers take", why);
}

typedef struct {
    request_head *head;
    framing framing;
    int lengths; /* the Content-Length and Transfer-Encoding headers so far */
} reading;

static enum MHD_Result read_header(void *context, enum MHD_ValueKind kind, const char *name,
                                   const char *text)
{
    (void)kind;
    reading *r = context;
    text = text ? text : "";
    if (strcasecmp(name, "Content-Length") == 0) {
        r->head->content_length = (size_t)strtoull(text, NULL, 10);
        r->lengths++;
    } else if (strcasecmp(name, "Transfer-Encoding") == 0) {
        r->framing.chunked = true;
        r->lengths++;
        if (strcasecmp(text, "chunked") != 0)
            r->framing.fault = "the only Transfer-Encoding that is read is chunked";
    } else if (strcasecmp(name, "Content-Type") == 0) {
        r->head->content_type = text;
    } else if (strcasecmp(name, "Content-Encoding") == 0) {
        r->head->content_encoding = r->head->content_encoding ? "(several)" : text;
    } else if (strcasecmp(name, "Accept") == 0) {
        read_accept(&r->head->accept, text);
    } else if (strcasecmp(name, "Authorization") == 0) {
        r->head->authorization = text;
    } else if (strcasecmp(name, "Expect") == 0) {
        r->framing.expects_continue = true;
    }
    return MHD_YES;
}

framing read_headers(struct MHD_Connection *connection, request_head *head)
{
    reading r = {.head = head};
    MHD_get_connection_values(connection, MHD_HEADER_KIND, read_header, &r);
    if (r.lengths > 1) /* a proxy in front might believe the other one */
        r.framing.fault =
            "the body's length is given twice; send one Content-Length, or one Transfer-Encoding";
    return r.framing;
}

const char *path_of(const char *target)
{
    size_t scheme = strncasecmp(target, "http://", 7) == 0    ? 7
                    : strncasecmp(target, "https://", 8) == 0 ? 8
                                                              : 0;
    const char *path = scheme ? strchr(target + scheme, '/') : target;
    return path ? path : "/";
}

/* A header without a value is left out. */
static bool add(struct MHD_Response *response, const char *name, const char *text)
{
    return !text || !*text || MHD_add_response_header(response, name, text) == MHD_YES;
}

static bool add_headers(struct MHD_Response *response, const exchange *x)
{
    switch (x->task.refusal.status) {
    case 0:
        return add(response, "Content-Type", x->type) &&
               add(response, "Vary", x->route->has_binary ? "Accept" : NULL) &&
               add(response, "X-Cache", x->cache_status) &&
               add(response, "X-Unconverged", x->unconverged) &&
               add(response, "X-Rigorous", x->rigorous);
    case 401:
        return add(response, "WWW-Authenticate", "Bearer");
    case 405:
        return add(response, "Allow", x->route->allow);
    case 503:
        return add(response, "Retry-After", RETRY_SECONDS);
    default:
        return true;
    }
}

enum MHD_Result queue_reply(struct MHD_Connection *connection, const exchange *x)
{
    struct MHD_Response *response;
    bool ready = true;
    if (x->task.refusal
            .status) { /* which may quote the user, so a browser must not guess its type */
        char problem[PROBLEM_BYTES];
        size_t size = write_problem(problem, &x->task.refusal);
        response = MHD_create_response_from_buffer(size, problem, MHD_RESPMEM_MUST_COPY);
        ready = response && add(response, "Content-Type", PROBLEM_TYPE) &&
                add(response, "X-Content-Type-Options", "nosniff");
    } else {
        response =
            MHD_create_response_from_buffer(x->body_size, (void *)x->body, MHD_RESPMEM_PERSISTENT);
    }
    if (!response)
        return MHD_NO;
    ready = ready && add_headers(response, x) &&
            add(response, "Connection", x->shared->draining ? "close" : NULL);
    enum MHD_Result result =
        ready ? MHD_queue_response(connection, exchange_status(x), response) : MHD_NO;
    MHD_destroy_response(response);
    return result;
}

void send_refusal(int fd, const refusal *why)
{
    char problem[PROBLEM_BYTES], message[PROBLEM_BYTES + 256], retry[32] = "";
    size_t size = write_problem(problem, why);
    if (why->status == 503)
        (void)snprintf(retry, sizeof retry, "Retry-After: %s\r\n", RETRY_SECONDS);
    int length =
        snprintf(message, sizeof message,
                 "HTTP/1.1 %u %s\r\nConnection: close\r\nContent-Type: %s\r\nContent-Length: "
                 "%zu\r\n%s\r\n%s",
                 why->status, status_title(why->status), PROBLEM_TYPE, size, retry, problem);
    (void)send(fd, message, (size_t)length, MSG_DONTWAIT | MSG_NOSIGNAL);
}
