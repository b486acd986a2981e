/* One request and its reply, from the headers to the last byte sent. Nothing here or below knows of
 * libmicrohttpd. The transport calls open, then receive for each piece of the body, then work until
 * it returns true, and close when the reply has gone. One thread has an exchange at a time. */
#ifndef FILOND_EXCHANGE_H
#define FILOND_EXCHANGE_H

#include "decode/decode.h"
#include "encode/answer.h"
#include "negotiation.h"
#include "resources.h"

typedef struct route route;

/* The parts of a request's head that matter. A header that is absent is NULL. */
typedef struct {
    const char *method, *path, *query;
    const char *content_type, *content_encoding, *authorization;
    acceptance accept;
    size_t content_length; /* 0 if it is not declared */
} request_head;

typedef struct exchange {
    task task; /* first, for exchange_of. Its refusal is the whole exchange's */
    resources *shared;
    const route *route; /* NULL if there is none */
    double started;
    account memory, upload;

    raw_request raw;
    size_t body_room, declared_length;
    reply_format format;
    bool decoded, resolved;
    table *table; /* the cache's, while a handler runs */
    lane lane;    /* where the work is, or has to go */
    double next_look;
    bool (*client_has_left)(struct exchange *); /* the transport's, or NULL */

    /* The outcome, unless it is a refusal: a body of the given type. */
    const char *type, *body;
    size_t body_size;
    blob *blob;               /* holds the body, unless that is static */
    const char *cache_status; /* for X-Cache, or NULL */
    char unconverged[24];     /* for X-Unconverged, or empty */
    char rigorous[24];        /* the same for X-Rigorous */
} exchange;

static inline exchange *exchange_of(const task *t)
{
    return (exchange *)t;
}

void exchange_open(exchange *x, resources *s, const request_head *head);
/* Once the exchange is refused, the data is discarded. */
void exchange_receive(exchange *x, const char *data, size_t size);
/* Returns true when the outcome is ready. Otherwise call it again on a thread of x->lane. */
bool exchange_work(exchange *x);
/* Gives up on an exchange that cannot be queued. */
void exchange_abort(exchange *x, const char *reason);
void exchange_close(exchange *x);

static inline unsigned exchange_status(const exchange *x)
{
    return x->task.refusal.status ? x->task.refusal.status : 200;
}

/* ---- For handlers ---- */

/* These take over the caller's reference. A NULL blob means that memory has run out. */
void reply_with_blob(exchange *x, blob *b, const char *type);
void reply_with_encoding(exchange *x, blob *b);

#endif
