/* A thread that does for sockets what libmicrohttpd does not: it cuts off clients that drip, and it
 * closes gently on clients that are still sending. */
#ifndef FILOND_WATCHDOG_H
#define FILOND_WATCHDOG_H

#include <stdatomic.h>

typedef struct watchdog watchdog;

typedef struct watched {
    int fd;
    _Atomic double deadline;      /* by now(); any thread may move it */
    struct watched *next, **link; /* guarded by the watchdog's lock */
} watched;

/* NULL on failure. */
watchdog *watchdog_start(void);
void watchdog_stop(watchdog *w); /* accepts NULL */

/* Past its deadline the socket is shut down. Remove it before closing it. */
void watchdog_add(watchdog *w, watched *socket);
void watchdog_remove(watchdog *w, watched *socket);

/* Keeps the connection open for some seconds after the caller closes `fd`, discarding what comes.
 * Closing on unread data sends a reset, and the client then never sees the reply. */
void watchdog_linger(watchdog *w, int fd);

#endif
