/* What the daemon prints while it serves. */
#ifndef FILOND_LOG_H
#define FILOND_LOG_H

#include "routes/exchange.h"

#include <sys/socket.h>

/* A request's method and path, cut short, with every unusual byte written as %XX. The query is left
 * out: it can be long, and it is the user's data. */
typedef struct {
    char text[160];
} request_line;

request_line request_line_of(const request_head *head);

/* Prints a short line, or drops it if nobody is reading: a full pipe must not stop the service. */
__attribute__((format(printf, 2, 3))) void log_line(int fd, const char *format, ...);

/* The access log, on stdout. */
void log_access(const struct sockaddr *client, const request_line *line, unsigned status,
                size_t bytes, double seconds);

#endif
