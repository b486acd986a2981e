/* The peer for /healthz: libmicrohttpd with one fixed reply and nothing else. It prints its
 * address, and ends when its standard input does. */
#include <arpa/inet.h>
#include <microhttpd.h>
#include <stdio.h>
#include <stdlib.h>

/* NOLINTBEGIN(readability-non-const-parameter): the signature is libmicrohttpd's */
static enum MHD_Result answer(void *reply, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *data,
                              size_t *size, void **state)
{
    (void)path, (void)method, (void)version, (void)data, (void)size;
    if (*state)
        return MHD_queue_response(connection, 200, reply);
    *state = reply; /* replying on the first call would close the connection */
    return MHD_YES;
}
/* NOLINTEND(readability-non-const-parameter) */

int main(void)
{
    static char text[] = "{\"status\":\"ok\",\"version\":\"1.2.0\"}\n";
    struct MHD_Response *reply =
        MHD_create_response_from_buffer(sizeof text - 1, text, MHD_RESPMEM_PERSISTENT);
    MHD_add_response_header(reply, "Content-Type", "application/json");
    struct sockaddr_in loopback = {.sin_family = AF_INET,
                                   .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    struct MHD_Daemon *daemon = MHD_start_daemon(MHD_USE_AUTO_INTERNAL_THREAD, 0, NULL, NULL,
                                                 answer, reply, MHD_OPTION_SOCK_ADDR, &loopback,
                                                 MHD_OPTION_THREAD_POOL_SIZE, 2U, MHD_OPTION_END);
    if (!daemon)
        return EXIT_FAILURE;
    printf("http://127.0.0.1:%u\n", MHD_get_daemon_info(daemon, MHD_DAEMON_INFO_BIND_PORT)->port);
    (void)fflush(stdout);
    while (getchar() != EOF)
        continue;
    MHD_stop_daemon(daemon);
    MHD_destroy_response(reply);
    return EXIT_SUCCESS;
}
