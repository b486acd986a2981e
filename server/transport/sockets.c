#include "sockets.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

/* The first address of the configured host. An IPv6 address may come in brackets. */
static struct addrinfo *resolve(const config *c)
{
    char host[256], port[8];
    bool bracketed = c->host[0] == '[';
    (void)snprintf(host, sizeof host, "%.*s", (int)strcspn(c->host + bracketed, "]"),
                   c->host + bracketed);
    (void)snprintf(port, sizeof port, "%zu", c->port);
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *found;
    int error = getaddrinfo(host, port, &hints, &found);
    if (!error)
        return found;
    (void)fprintf(stderr, "filond: cannot use --host '%s': %s\n", c->host, gai_strerror(error));
    return NULL;
}

static bool describe(listener *l)
{
    struct sockaddr_storage address;
    socklen_t length = sizeof address;
    char host[INET6_ADDRSTRLEN], port[8];
    if (getsockname(l->fd, (struct sockaddr *)&address, &length) != 0 ||
        getnameinfo((struct sockaddr *)&address, length, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV) != 0)
        return false;
    l->loopback = strncmp(host, "127.", 4) == 0 || strcmp(host, "::1") == 0;
    bool everywhere = strcmp(host, "0.0.0.0") == 0 || strcmp(host, "::") == 0;
    (void)snprintf(l->url, sizeof l->url, l->ipv6 ? "http://[%s]:%s" : "http://%s:%s", host, port);
    (void)snprintf(l->local_url, sizeof l->local_url, "http://localhost:%s", port);
    if (!everywhere)
        memcpy(l->local_url, l->url, sizeof l->url);
    return true;
}

bool listener_open(listener *l, const config *c)
{
    struct addrinfo *address = resolve(c);
    if (!address)
        return false;
    l->ipv6 = address->ai_family == AF_INET6;
    l->fd = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    bool open =
        l->fd >= 0 && setsockopt(l->fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
        (!l->ipv6 || setsockopt(l->fd, IPPROTO_IPV6, IPV6_V6ONLY, &(int){0}, sizeof(int)) == 0) &&
        bind(l->fd, address->ai_addr, address->ai_addrlen) == 0 && listen(l->fd, SOMAXCONN) == 0 &&
        describe(l);
    if (!open) {
        (void)fprintf(stderr, "filond: cannot listen on %s port %zu: %s%s\n", c->host, c->port,
                      strerror(errno), errno == EADDRINUSE ? "; choose another with --port" : "");
        if (l->fd >= 0)
            close(l->fd);
    }
    freeaddrinfo(address);
    return open;
}

/* On Linux, connecting to 0.0.0.0 or :: reaches this machine, so --host serves as it is. */
bool check_health(const config *c)
{
    static const char REQUEST[] = "GET /healthz HTTP/1.0\r\n\r\n";
    struct addrinfo *address = resolve(c);
    if (!address)
        return false;
    struct timeval patience = {.tv_sec = 2};
    char reply[13] = "";
    int fd = socket(address->ai_family, SOCK_STREAM, 0);
    bool answered = fd >= 0 &&
                    setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience) == 0 &&
                    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience) == 0 &&
                    connect(fd, address->ai_addr, address->ai_addrlen) == 0 &&
                    send(fd, REQUEST, sizeof REQUEST - 1, MSG_NOSIGNAL) > 0 &&
                    recv(fd, reply, sizeof reply - 1, MSG_WAITALL) >= 0;
    bool well = answered && strcmp(reply + sizeof "HTTP/1.1", "200") == 0;
    if (!well)
        (void)fprintf(stderr, "filond: %s port %zu is not healthy: %s\n", c->host, c->port,
                      answered ? "the reply is not 200" : strerror(errno));
    if (fd >= 0)
        close(fd);
    freeaddrinfo(address);
    return well;
}
