#include "exchange.h"

#include "admission.h"
#include "handlers.h"
#include "routes.h"
#include "service/clock.h"

#include <string.h>

static const double DECODING_PER_BYTE = 25; /* nanoseconds */

static bool check_body_size(exchange *x, size_t size)
{
    size_t limit = x->shared->config->max_body_mb;
    return size <= limit << 20 || REFUSE(&x->task.refusal, 413, NULL,
                                         "the body has %zu bytes or more, over the limit of %zu MB "
                                         "(--max-body-mb); send it in parts, or as binary samples",
                                         size, limit);
}

static bool is_gzip(const request_head *head)
{
    const char *coding = head->content_encoding;
    return coding && (strcasecmp(coding, "gzip") == 0 || strcasecmp(coding, "x-gzip") == 0);
}

static bool check_head(exchange *x, const request_head *head)
{
    if (x->shared->draining)
        return REFUSE(&x->task.refusal, 503, NULL, "the server is shutting down");
    if (!route_check(x->route, head, x->shared->config->token, &x->task.refusal))
        return false;
    if (head->content_encoding && strcasecmp(head->content_encoding, "identity") != 0 &&
        !is_gzip(head))
        return REFUSE(&x->task.refusal, 415, NULL,
                      "Content-Encoding '%s' is not read; send the body uncompressed, or as gzip",
                      excerpt_of(head->content_encoding, strlen(head->content_encoding)).text);
    if (head->content_length > budget_ceiling(&x->shared->uploads) &&
        check_body_size(x, head->content_length))
        return account_charge(&x->upload, head->content_length, 413,
                              &x->task.refusal); /* for its refusal */
    return check_body_size(x, head->content_length);
}

void exchange_open(exchange *x, resources *s, const request_head *head)
{
    *x = (exchange){.shared = s,
                    .route = route_find(head->path),
                    .started = now(),
                    .memory.budget = &s->memory,
                    .upload.budget = &s->uploads,
                    .declared_length = head->content_length};
    task_open(&x->task, &DAEMON, x->route ? x->route->operation : NULL);
    s->in_flight++;
    if (!check_head(x, head) || !x->route->operation)
        return;
    x->format = x->route->has_binary ? wanted_format(&head->accept) : AS_JSON;
    x->raw.binary_body = head->content_type && is_media_type(head->content_type, OCTET_STREAM);
    x->raw.gzip = is_gzip(head);
    if (!*head->query)
        return;
    x->raw.query = account_allocate(&x->memory, strlen(head->query), 413, &x->task.refusal);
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
        task_close(&x->task);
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
    size_t most = x->declared_length ? x->declared_length : budget_ceiling(&x->shared->uploads);
    room = room > most && needed <= most ? most : room;
    if (!account_charge(&x->upload, room - x->body_room, 413, &x->task.refusal) ||
        !account_charge(&x->memory, room - x->body_room, 413, &x->task.refusal))
        return false;
    char *grown = realloc(x->raw.body, room);
    if (!grown)
        return refuse_no_memory(&x->task.refusal);
    x->raw.body = grown;
    x->body_room = room;
    return true;
}

void exchange_receive(exchange *x, const char *data, size_t size)
{
    if (x->task.refusal.status)
        return;
    size_t total = x->raw.body_length + size;
    if (check_body_size(x, total) && make_room(x, total)) {
        memcpy(x->raw.body + x->raw.body_length, data, size);
        x->raw.body_length = total;
    } else {
        release_input(x);
    }
}

/* The bytes are charged once, for as long as anyone is sending them, cached or not. */
void reply_with_blob(exchange *x, blob *b, const char *type)
{
    if (!b) {
        refuse_no_memory(&x->task.refusal);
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

static bool inflate_body(exchange *x)
{
    size_t limit = x->shared->config->max_body_mb << 20;
    return fits_lane(x, inflation_nanoseconds(&x->raw, limit)) &&
           request_inflate(&x->raw, limit, &x->memory, &x->task.refusal);
}

static bool decode(exchange *x)
{
    if (x->raw.gzip && x->raw.body_length > 0 && !inflate_body(x))
        return false;
    if (!fits_lane(x, DECODING_PER_BYTE * (double)(x->raw.query_length + x->raw.body_length)))
        return false;
    x->decoded = true;
    return request_decode(&x->task, &x->raw) && task_check(&x->task);
}

static bool resolve(exchange *x)
{
    x->resolved = task_resolve(&x->task);
    return x->resolved;
}

/* Returns whether the handler can run. */
static bool prepare(exchange *x)
{
    return !x->route->operation || ((x->decoded || decode(x)) && (x->resolved || resolve(x)));
}

void exchange_abort(exchange *x, const char *reason)
{
    set_refusal(&x->task.refusal, 503, NULL, "%s", reason);
    release_input(x);
}

bool exchange_work(exchange *x)
{
    lane present = x->lane;
    enter_lane(x);
    if (!x->task.refusal.status && !task_must_stop(&x->task) && prepare(x))
        x->route->handle(x);
    if (!x->task.refusal.status && x->lane != present)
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
    x->shared->in_flight--;
}
