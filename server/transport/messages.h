/* Between libmicrohttpd's messages and an exchange: the head of a request in, and the reply out. */
#ifndef FILOND_MESSAGES_H
#define FILOND_MESSAGES_H

#include "routes/exchange.h"

#include <microhttpd.h>

/* libmicrohttpd keeps a request's head and builds its reply's in one buffer, and closes in silence
 * if the first leaves no room for the second. So a head is held to less than the buffer. */
enum { HEAD_BYTES = 32768, BUFFER_BYTES = HEAD_BYTES + 4096 };

/* Whether the target, and later the whole head, is within HEAD_BYTES. If not, the refusal has to go
 * by send_refusal. */
bool check_target_size(const char *target, refusal *why);
bool check_head_size(struct MHD_Connection *connection, refusal *why);

typedef struct {
    bool chunked, expects_continue;
    const char *fault; /* why the body's length cannot be trusted, or NULL */
} framing;

/* Fills in the headers of `head`, which then point into the connection. */
framing read_headers(struct MHD_Connection *connection, request_head *head);

/* A target may be a whole URL (RFC 9112, section 3.2.2). It comes here without its query. */
const char *path_of(const char *target);

/* The exchange must stay open until the reply has gone. */
enum MHD_Result queue_reply(struct MHD_Connection *connection, const exchange *x);

/* Writes the refusal straight to the socket, which must then be closed. libmicrohttpd cannot reply
 * in the middle of a body. */
void send_refusal(int fd, const refusal *why);

#endif
