/* The route table. */
#ifndef FILOND_ROUTES_H
#define FILOND_ROUTES_H

#include "exchange.h"

struct route {
    const char *path;
    const char *allow; /* the methods, as the Allow header lists them */
    void (*handle)(exchange *x);
    const operation *operation; /* NULL if the route takes no input */
    bool has_binary;
};

extern const route ROUTES[];
extern const size_t ROUTE_COUNT;

const route *route_find(const char *path);

/* Whether the route, which may be NULL, exists and serves this method to this caller. */
bool route_check(const route *r, const request_head *head, const char *token, refusal *why);

#endif
