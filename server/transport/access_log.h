#ifndef FILOND_ACCESS_LOG_H
#define FILOND_ACCESS_LOG_H

#include "routes/exchange.h"

#include <sys/socket.h>

/* A request's method and path, cut short, with every unusual byte written as %XX. The query is left
 * out: it can be long, and it is the user's data. */
typedef struct {
    char text[160];
} request_line;

request_line request_line_of(const request_head *head);

/* Prints one line to stdout. */
void log_access(const struct sockaddr *client, const request_line *line, unsigned status,
                size_t bytes, double seconds);

#endif
