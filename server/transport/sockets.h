/* Addresses: listening on one, and asking one whether it is well. */
#ifndef FILOND_SOCKETS_H
#define FILOND_SOCKETS_H

#include "runtime/config.h"

#include <netinet/in.h>

typedef struct {
    int fd;
    bool ipv6, loopback;
    char url[INET6_ADDRSTRLEN + 32];       /* as bound */
    char local_url[INET6_ADDRSTRLEN + 32]; /* as a client on this machine would write it */
} listener;

/* On failure, these print one line to stderr. */
bool listener_open(listener *l, const config *c);
bool check_health(const config *c);

#endif
