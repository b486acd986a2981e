#include "http.h"

#include "log.h"
#include "messages.h"
#include "routes/metrics.h"
#include "service/clock.h"
#include "watchdog.h"

#include <math.h>
#include <poll.h>
#include <stddef.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    SMALL_BODY = 65536, /* of a refused request: read and dropped, to keep the connection */
    SPARE_FILES = 192   /* for lingering sockets, and for the threads' own descriptors */
};

/* A transfer slower than this, in bytes a second, uses up its timeout as a stall does. */
static const double SLOWEST_RATE = 65536;

typedef struct {
    job job; /* first, so that a job is its client */
    http_server *server;
    struct MHD_Connection *connection;
    watched socket;
    char *query;      /* undecoded; NULL if there is none */
    bool query_lost;  /* for want of memory */
    bool open;        /* the exchange is */
    bool ready;       /* its outcome is */
    bool answered;    /* by send_refusal */
    bool unread_body; /* the client may still be sending */
    size_t droppable; /* the bytes of a refused body that may yet be read */

    request_line line;
    exchange exchange;
} client;

static double timeout_of(const client *c)
{
    return (double)c->server->shared->config->timeout_seconds;
}

static client *client_of(struct MHD_Connection *connection)
{
    return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

/* ---- Connections ---- */

static void finish_request(client *c, bool delivered)
{
    free(c->query);
    c->query = NULL;
    if (!c->open)
        return;
    exchange *x = &c->exchange;
    unsigned status = delivered || c->answered ? exchange_status(x) : 499;
    double time = now();
    metrics_record(x->shared->metrics, x->route, status, time - x->started);
    if (x->shared->config->access_log)
        log_access(
            MHD_get_connection_info(c->connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr,
            &c->line, status, status == 200 ? x->body_size : 0, time - x->started);
    exchange_close(x);
    c->open = c->ready = false;
    c->socket.deadline = time + timeout_of(c);
}

/* Without memory for a client, the connection is closed at its first request. */
static client *connect_client(http_server *h, struct MHD_Connection *connection)
{
    client *c = calloc(1, sizeof *c);
    if (!c)
        return NULL;
    c->server = h;
    c->connection = connection;
    c->socket.fd =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    c->socket.deadline = now() + timeout_of(c);
    watchdog_add(h->watchdog, &c->socket);
    h->shared->connections++;
    return c;
}

static void on_connection(void *context, struct MHD_Connection *connection, void **state,
                          enum MHD_ConnectionNotificationCode code)
{
    http_server *h = context;
    client *c = *state;
    if (code == MHD_CONNECTION_NOTIFY_STARTED) {
        *state = connect_client(h, connection);
    } else if (c) {
        finish_request(c, false);
        watchdog_remove(h->watchdog, &c->socket);
        if (c->unread_body)
            watchdog_linger(h->watchdog, c->socket.fd);
        h->shared->connections--;
        free(c);
        *state = NULL;
    }
}

/* ---- Workers ---- */

/* A suspended connection hides its client's leaving, so this asks the socket. */
static bool has_left(exchange *x)
{
    const client *c = (const client *)((const char *)x - offsetof(client, exchange));
    return poll(&(struct pollfd){.fd = c->socket.fd, .events = POLLRDHUP}, 1, 0) > 0;
}

/* After this, the client belongs to its connection's thread again. */
static void resume(client *c)
{
    http_server *h = c->server;
    c->ready = true;
    MHD_resume_connection(c->connection);
    h->suspended--;
}

static void enqueue(client *c)
{
    exchange *x = &c->exchange;
    if (!workers_submit(x->shared->pools[x->lane], &c->job)) {
        exchange_abort(x, "the queue of costly requests is full (--max-queue); try again shortly");
        resume(c);
    }
}

static void run_on_worker(job *j)
{
    client *c = (client *)j;

    if (exchange_work(&c->exchange))
        resume(c);
    else
        enqueue(c);
}

/* ---- Requests ---- */

/* For when libmicrohttpd cannot reply. Nothing that it may try to send afterwards gets out. */
static enum MHD_Result refuse_and_close(client *c, const refusal *why)
{
    send_refusal(c->socket.fd, why);
    shutdown(c->socket.fd, SHUT_WR);
    c->answered = c->unread_body = true;
    return MHD_NO;
}

/* Sees the target before libmicrohttpd decodes it, so that queries and forms have one decoder. */
static void *on_target(void *context, const char *target, struct MHD_Connection *connection)
{
    (void)context;
    client *c = client_of(connection);
    if (!c)
        return NULL;
    refusal why;
    if (target && !check_target_size(target, &why)) {
        refuse_and_close(c, &why);
        return NULL;
    }
    const char *mark = target ? strchr(target, '?') : NULL;
    free(c->query);
    c->query = mark ? strdup(mark + 1) : NULL;
    c->query_lost = mark && !c->query;
    c->socket.deadline = now() + timeout_of(c);
    return c;
}

static enum MHD_Result reply(client *c)
{
    c->socket.deadline = now() + timeout_of(c) + (double)c->exchange.body_size / SLOWEST_RATE;
    return queue_reply(c->connection, &c->exchange);
}

static enum MHD_Result begin_request(client *c, const char *path, const char *method)
{
    exchange *x = &c->exchange;
    request_head head = {.method = method, .path = path, .query = c->query ? c->query : ""};
    framing body = read_headers(c->connection, &head);
    exchange_open(x, c->server->shared, &head);
    c->open = true;
    if (x->shared->config->access_log)
        c->line = request_line_of(&head);
    if (!check_head_size(c->connection, &x->task.refusal))
        return refuse_and_close(c, &x->task.refusal);
    if (body.fault)
        set_refusal(&x->task.refusal, 400, NULL, "%s", body.fault);
    else if (c->query_lost && !x->task.refusal.status)
        refuse_no_memory(&x->task.refusal);

    /* Replying now closes the connection, which is better than reading much for nothing. */
    c->droppable = SMALL_BODY;
    c->unread_body =
        x->task.refusal.status &&
        (body.fault || body.chunked || body.expects_continue || head.content_length > SMALL_BODY);
    return c->unread_body ? reply(c) : MHD_YES;
}

static enum MHD_Result receive_body(client *c, const char *data, size_t *size)
{
    exchange *x = &c->exchange;
    exchange_receive(x, data, *size);
    c->socket.deadline =
        fmin(now() + timeout_of(c), c->socket.deadline + (double)*size / SLOWEST_RATE);
    if (x->task.refusal.status && *size > c->droppable)
        return refuse_and_close(c, &x->task.refusal);
    c->droppable -= x->task.refusal.status ? *size : 0;
    *size = 0;
    return MHD_YES;
}

static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *data, size_t *size, void **state)
{
    (void)version;
    http_server *h = context;
    client *c = *state;
    if (!c)
        return MHD_NO;
    if (!c->open)
        return begin_request(c, path_of(path), method);
    if (*size > 0)
        return receive_body(c, data, size);
    if (c->ready)
        return reply(c);

    /* Counted before the exchange looks for a shutdown, so that the shutdown cannot miss it. */
    h->suspended++;
    if (exchange_work(&c->exchange)) {
        h->suspended--;
        return reply(c);
    }
    c->socket.deadline = INFINITY;
    /* A client that has closed only its sending side looks gone, so it gets a second. */
    c->exchange.client_has_left = has_left;
    c->exchange.next_look = now() + 1;
    c->job.run = run_on_worker;
    MHD_suspend_connection(connection);
    enqueue(c);
    return MHD_YES;
}

static void on_completed(void *context, struct MHD_Connection *connection, void **state,
                         enum MHD_RequestTerminationCode code)
{
    (void)context;
    (void)connection;
    if (*state)
        finish_request(*state, code == MHD_REQUEST_TERMINATED_COMPLETED_OK);
}

/* ---- The daemon ---- */

/* Raises the limit on open files as far as is needed and allowed. */
static unsigned connection_limit(size_t threads)
{
    rlim_t spare = SPARE_FILES + 2 * threads, wanted = MAX_CONNECTIONS + spare;
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) != 0 || files.rlim_cur >= wanted)
        return MAX_CONNECTIONS;
    files.rlim_cur = files.rlim_max < wanted ? files.rlim_max : wanted;
    (void)setrlimit(RLIMIT_NOFILE, &files);
    if (files.rlim_cur == wanted)
        return MAX_CONNECTIONS;
    return (unsigned)(files.rlim_cur - files.rlim_cur / 64 -
                      threads); /* a tight limit goes to clients */
}

bool http_start(http_server *h, resources *s, const listener *l)
{
    *h = (http_server){.shared = s, .listening = l->fd, .watchdog = watchdog_start()};
    if (!h->watchdog)
        return false;
    /* Not epoll, which in libmicrohttpd 0.9.75 stalls when exactly 128 sockets are ready. */
    unsigned flags =
        MHD_USE_POLL_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME | (l->ipv6 ? MHD_USE_IPv6 : 0);
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, l->fd, NULL},
        {MHD_OPTION_CONNECTION_LIMIT, connection_limit(s->config->threads), NULL},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, BUFFER_BYTES, NULL},
        {MHD_OPTION_CONNECTION_TIMEOUT, (intptr_t)s->config->timeout_seconds, NULL},
        {s->config->threads > 1 ? MHD_OPTION_THREAD_POOL_SIZE : MHD_OPTION_END,
         (intptr_t)s->config->threads, NULL},
        {MHD_OPTION_END, 0, NULL}};
    h->daemon = MHD_start_daemon(flags, 0, NULL, NULL, on_request, h, MHD_OPTION_ARRAY, options,
                                 MHD_OPTION_NOTIFY_CONNECTION, on_connection, h,
                                 MHD_OPTION_URI_LOG_CALLBACK, on_target, h,
                                 MHD_OPTION_NOTIFY_COMPLETED, on_completed, h, MHD_OPTION_END);
    if (!h->daemon)
        watchdog_stop(h->watchdog);
    return h->daemon != NULL;
}

void http_stop_listening(http_server *h)
{
    /* Quiescing alone would leave new clients hanging in the backlog. */
    MHD_quiesce_daemon(h->daemon);
    shutdown(h->listening, SHUT_RDWR);
}

void http_stop(http_server *h)
{
    MHD_stop_daemon(h->daemon);
    watchdog_stop(h->watchdog);
    close(h->listening);
}
