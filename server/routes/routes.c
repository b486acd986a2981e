#include "routes.h"

#include "assets.h"
#include "handlers.h"

#include <string.h>

static const char READ[] = "GET, HEAD", EITHER[] = "GET, HEAD, POST", POST[] = "POST";

#define MODULE_ROUTE(name) {MODULE_PATH(name), READ, handle_script, NULL, false},

const route ROUTES[] = {
    {"/v1/weights", EITHER, handle_table, &OPERATIONS[OP_WEIGHTS], true},
    {"/v1/integrate", EITHER, handle_task, &OPERATIONS[OP_INTEGRATE], false},
    {"/healthz", READ, handle_health, NULL, false},
    {"/v1/moments", EITHER, handle_table, &OPERATIONS[OP_MOMENTS], true},
    {"/v1/nodes", EITHER, handle_task, &OPERATIONS[OP_NODES], true},
    {"/v1/evaluate", EITHER, handle_task, &OPERATIONS[OP_EVALUATE], false},
    {"/v1/batch/nodes", POST, handle_task, &OPERATIONS[OP_BATCH_NODES], true},
    {"/v1/batch/weights", POST, handle_task, &OPERATIONS[OP_BATCH_WEIGHTS], true},
    {"/v1/batch/moments", POST, handle_task, &OPERATIONS[OP_BATCH_MOMENTS], true},
    {"/v1/batch/integrate", POST, handle_task, &OPERATIONS[OP_BATCH_INTEGRATE], true},
    {"/metrics", READ, handle_metrics, NULL, false},
    {"/openapi.yaml", READ, handle_specification, NULL, false},
    {"/", READ, handle_page, NULL, false},
    {"/explorer.js", READ, handle_script, NULL, false},
    {"/explorer.css", READ, handle_style, NULL, false},
    EXPLORER_MODULES(MODULE_ROUTE)};
const size_t ROUTE_COUNT = sizeof ROUTES / sizeof *ROUTES;

const route *route_find(const char *path)
{
    for (const route *r = ROUTES; r < ROUTES + ROUTE_COUNT; r++)
        if (strcmp(path, r->path) == 0)
            return r;
    return NULL;
}

/* The time taken depends on the length of the offer alone. `token` fills a zero-padded array. */
static bool is_token(const char *offer, const char *token)
{
    size_t length = strlen(offer);
    while (length > 0 && offer[length - 1] == ' ')
        length--;
    if (length > MAX_TOKEN_LENGTH)
        return false;
    volatile unsigned char difference = (unsigned char)token[length];
    for (size_t i = 0; i < length; i++)
        difference |= (unsigned char)(offer[i] ^ token[i]);
    return difference == 0;
}

static bool check_token(const request_head *head, const char *token, refusal *why)
{
    if (!*token || (strncmp(head->path, "/v1/", 4) != 0 && strcmp(head->path, "/metrics") != 0))
        return true;
    const char *offer = head->authorization;
    if (!offer || strncasecmp(offer, "Bearer ", 7) != 0)
        return REFUSE(why, 401, NULL,
                      "this server needs a token; send the header 'Authorization: Bearer TOKEN'");
    return is_token(offer + 7 + strspn(offer + 7, " "), token) ||
           REFUSE(why, 401, NULL, "the bearer token is not this server's");
}

static bool allows(const route *r, const char *method)
{
    if (strcmp(method, "POST") == 0)
        return r->allow != READ;
    return r->allow != POST && (strcmp(method, "GET") == 0 || strcmp(method, "HEAD") == 0);
}

bool route_check(const route *r, const request_head *head, const char *token, refusal *why)
{
    if (!check_token(head, token, why))
        return false;
    if (!r)
        return REFUSE(why, 404, NULL,
                      "there is no route '%s'; the main ones are /v1/integrate, /v1/weights and "
                      "/v1/nodes, and /openapi.yaml lists all",
                      excerpt_of(head->path, strlen(head->path)).text);
    return allows(r, head->method) ||
           REFUSE(why, 405, NULL, "%s takes %s, not %s", r->path, r->allow,
                  excerpt_of(head->method, strlen(head->method)).text);
}
