/* The HTTP server: libmicrohttpd's callbacks, and the hand-over of costly requests to workers. */
#ifndef FILOND_HTTP_H
#define FILOND_HTTP_H

#include "routes/resources.h"
#include "sockets.h"

typedef struct {
    resources *shared;
    int listening;
    struct MHD_Daemon *daemon;
    struct watchdog *watchdog;
    atomic_size_t suspended; /* connections whose request is with the workers */
} http_server;

/* Takes over the listener's socket. */
bool http_start(http_server *h, resources *s, const listener *l);
/* New connections are refused from here on. */
void http_stop_listening(http_server *h);
/* No connection may be suspended, or become so: libmicrohttpd would abort. */
void http_stop(http_server *h);

#endif
