#include "log.h"

#include <ctype.h>
#include <netdb.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

void log_line(int fd, const char *format, ...)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    char line[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    pthread_mutex_lock(&lock);
    if (poll(&(struct pollfd){.fd = fd, .events = POLLOUT}, 1, 0) > 0)
        (void)dprintf(fd, "%s\n", line);
    pthread_mutex_unlock(&lock);
}

static char *escape(char *out, const char *end, const char *text)
{
    for (const unsigned char *c = (const unsigned char *)text; *c && end - out > 3; c++)
        out += snprintf(out, 4, isalnum(*c) || strchr("/._-", *c) ? "%c" : "%%%02X", *c);
    return out;
}

request_line request_line_of(const request_head *head)
{
    request_line line = {{0}};
    char *out = escape(line.text, line.text + 24, head->method);
    *out++ = ' ';
    escape(out, line.text + sizeof line.text, head->path);
    return line;
}

void log_access(const struct sockaddr *client, const request_line *line, unsigned status,
                size_t bytes, double seconds)
{
    char host[INET6_ADDRSTRLEN], stamp[24] = "-";
    socklen_t length =
        client->sa_family == AF_INET6 ? sizeof(struct sockaddr_in6) : sizeof(struct sockaddr_in);
    bool known = getnameinfo(client, length, host, sizeof host, NULL, 0, NI_NUMERICHOST) == 0;
    struct tm utc;
    if (gmtime_r(&(time_t){time(NULL)}, &utc))
        (void)strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ", &utc);
    log_line(STDOUT_FILENO, "%s %s %s %u %zu %.6f", stamp, known ? host : "-", line->text, status,
             bytes, seconds);
}
