#include "exchange.h"

#include "routes.h"
#include "runtime/clock.h"

#include <string.h>

static const char OCTET_STREAM[] = "application/octet-stream";

/* The dearest work that each lane takes, in nanoseconds, and the seconds it may wait for memory. */
static const double LANE_LIMIT[LANE_COUNT] = {3e5, 3e7, MOST_WORK};
static const double LANE_PATIENCE[LANE_COUNT] = {0, 0, 5};

/* Between looks at whether the client is still there. */
static const double LOOK_SECONDS = 1;

static const double DECODING_PER_BYTE = 25; /* nanoseconds */

static bool is_media_type(const char *text, const char *type)
{
    text += strspn(text, " \t");
    return strncasecmp(text, type, strlen(type)) == 0 && strchr(";, \t", text[strlen(type)]);
}

/* Binary if Accept ranks it above JSON, by weight and then by position. */
static reply_format wanted_format(const char *accept)
{
    reply_format format = AS_JSON;
    double best = 0;
    for (const char *entry = accept; entry && *entry;) {
        const char *end = strchrnul(entry, ','), *q = memmem(entry, (size_t)(end - entry), "q=", 2);
        bool binary = is_media_type(entry, OCTET_STREAM);
        double weight = q ? strtod(q + 2, NULL) : 1;
        if ((binary || is_media_type(entry, "application/json")) && weight > best) {
            best = weight;
            format = binary ? AS_BINARY : AS_JSON;
        }
        entry = *end ? end + 1 : end;
    }
    return format;
}

static bool check_body_size(exchange *x, size_t size)
{
    size_t limit = x->service->config->max_body_mb;
    return size <= limit << 20 || REFUSE(&x->refusal, 413, NULL,
                                         "the body has %zu bytes or more, over the limit of %zu MB "
                                         "(--max-body-mb); send it in parts, or as binary samples",
                                         size, limit);
}

static bool check_head(exchange *x, const request_head *head)
{
    if (x->service->draining)
        return REFUSE(&x->refusal, 503, NULL, "the server is shutting down");
    if (!route_check(x->route, head, x->service->config->token, &x->refusal))
        return false;
    if (head->content_encoding && strcasecmp(head->content_encoding, "identity") != 0)
        return REFUSE(&x->refusal, 415, NULL,
                      "Content-Encoding '%s' is not read; send the body uncompressed",
                      excerpt_of(head->content_encoding, strlen(head->content_encoding)).text);
    if (head->content_length > budget_ceiling(&x->service->uploads) &&
        check_body_size(x, head->content_length))
        return account_charge(&x->upload, head->content_length, 413,
                              &x->refusal); /* for its refusal */
    return check_body_size(x, head->content_length);
}

void exchange_open(exchange *x, service *s, const request_head *head)
{
    *x = (exchange){.service = s,
                    .route = route_find(head->path),
                    .started = now(),
                    .memory.budget = &s->memory,
                    .upload.budget = &s->uploads,
                    .declared_length = head->content_length};
    s->in_flight++;
    if (!check_head(x, head) || !x->route->shape.fields)
        return;
    x->format = x->route->has_binary ? wanted_format(head->accept) : AS_JSON;
    x->raw.binary_body = head->content_type && is_media_type(head->content_type, OCTET_STREAM);
    if (!*head->query)
        return;
    x->raw.query = account_allocate(&x->memory, strlen(head->query), 413, &x->refusal);
    if (x->raw.query) {
        x->raw.query_length = strlen(head->query);
        memcpy(x->raw.query, head->query, x->raw.query_length);
    }
}

/* Frees and refunds all but the reply. */
static void release_input(exchange *x)
{
    free(x->raw.query);
    free(x->raw.body);
    x->raw = (raw_request){0};
    if (x->decoded)
        request_free(&x->request);
    x->decoded = false;
    account_refund(&x->memory, x->memory.held);
    account_refund(&x->upload, x->upload.held);
}

/* The room grows with what has come, so that a client cannot hold memory just by declaring it. */
static bool make_room(exchange *x, size_t needed)
{
    if (needed <= x->body_room)
        return true;
    size_t room = needed + needed / 2;
    size_t most = x->declared_length ? x->declared_length : budget_ceiling(&x->service->uploads);
    room = room > most && needed <= most ? most : room;
    if (!account_charge(&x->upload, room - x->body_room, 413, &x->refusal) ||
        !account_charge(&x->memory, room - x->body_room, 413, &x->refusal))
        return false;
    char *grown = realloc(x->raw.body, room);
    if (!grown)
        return refuse_no_memory(&x->refusal);
    x->raw.body = grown;
    x->body_room = room;
    return true;
}

void exchange_receive(exchange *x, const char *data, size_t size)
{
    if (x->refusal.status)
        return;
    size_t total = x->raw.body_length + size;
    if (check_body_size(x, total) && make_room(x, total)) {
        memcpy(x->raw.body + x->raw.body_length, data, size);
        x->raw.body_length = total;
    } else {
        release_input(x);
    }
}

/* Whether the present lane will do. If not, x->lane becomes the one that will. */
static bool fits_lane(exchange *x, double nanoseconds)
{
    lane present = x->lane;
    while (x->lane < LANE_SLOW && nanoseconds > LANE_LIMIT[x->lane])
        x->lane++;
    return x->lane == present;
}

bool admit(exchange *x, double nanoseconds, size_t bytes)
{
    if (nanoseconds > MOST_WORK)
        return REFUSE(&x->refusal, 422, NULL,
                      "this request would take about %.0f s, and the limit on one request's work "
                      "is %.0f s; send it in parts",
                      nanoseconds / 1e9, MOST_WORK / 1e9);
    /* What can never fit is refused at once, not after a wait in the queue. */
    bool possible = bytes <= budget_ceiling(x->memory.budget) - x->memory.held;
    if (possible && !fits_lane(x, nanoseconds))
        return false;
    if (account_charge(&x->memory, bytes, 422, &x->refusal)) {
        x->admitted = now();
        return true;
    }
    if (possible && x->lane != LANE_SLOW) { /* where it can wait */
        x->refusal.status = 0;
        x->lane = LANE_SLOW;
    }
    return false;
}

bool must_stop(exchange *x)
{
    double time = now();
    if (x->service->abandoning)
        return !REFUSE(&x->refusal, 503, NULL, "the server is shutting down");
    if (x->admitted && 1e9 * (time - x->admitted) > MOST_WORK)
        return !REFUSE(&x->refusal, 422, NULL,
                       "this request has reached the limit of %.0f s on one request's work; send "
                       "it in parts, or ask for less",
                       MOST_WORK / 1e9);
    if (time < x->next_look || !x->client_has_left)
        return false;
    x->next_look = time + LOOK_SECONDS;
    return x->client_has_left(x) &&
           !REFUSE(&x->refusal, 503, NULL,
                   "the client closed its connection before the work was done");
}

double lane_allowance(const exchange *x)
{
    return LANE_LIMIT[x->lane];
}

void move_up(exchange *x, size_t bytes)
{
    account_refund(&x->memory, bytes);
    x->lane++;
}

/* The bytes are charged once, for as long as anyone is sending them, cached or not. */
void reply_with_blob(exchange *x, blob *b, const char *type)
{
    if (!b) {
        refuse_no_memory(&x->refusal);
        return;
    }
    if (b->senders++ == 0)
        budget_add(x->memory.budget, b->size);
    x->blob = b;
    x->type = type;
    x->body = b->data;
    x->body_size = b->size;
}

void reply_with_encoding(exchange *x, blob *b)
{
    reply_with_blob(x, b, x->format == AS_BINARY ? OCTET_STREAM : "application/json");
}

/* Returns whether the handler can run. */
static bool decode(exchange *x)
{
    if (x->decoded || !x->route->shape.fields)
        return true;
    if (!fits_lane(x, DECODING_PER_BYTE * (double)(x->raw.query_length + x->raw.body_length)))
        return false;
    x->decoded = true;
    return request_decode(&x->request, &x->raw, x->route->shape, &x->memory, &x->refusal);
}

void exchange_abort(exchange *x, const char *reason)
{
    set_refusal(&x->refusal, 503, NULL, "%s", reason);
    release_input(x);
}

bool exchange_work(exchange *x)
{
    lane present = x->lane;
    x->memory.patience = LANE_PATIENCE[present];
    x->admitted = 0;
    if (!x->refusal.status && !must_stop(x) && decode(x))
        x->route->handle(x);
    if (!x->refusal.status && x->lane != present)
        return false;
    release_input(x);
    return true;
}

void exchange_close(exchange *x)
{
    if (x->blob && --x->blob->senders == 0)
        budget_subtract(x->memory.budget, x->blob->size);
    blob_release(x->blob);
    release_input(x);
    x->service->in_flight--;
}
