#include "watchdog.h"

#include "service/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <unistd.h>

enum { MOST_LINGERING = 128, TICK_MILLISECONDS = 100 };
static const double LINGER_SECONDS = 10;

struct watchdog {
    pthread_t thread;
    atomic_bool stopping;
    pthread_mutex_t lock;
    watched *sockets; /* guarded by `lock` */

    /* Others append, under `lock`. The thread alone reads the entries and removes them. Entry 0 is
     * the event that wakes it to stop. */
    size_t lingering;
    struct pollfd polled[MOST_LINGERING];
    double until[MOST_LINGERING];
};

static void cut_off_late(watchdog *w, double time)
{
    pthread_mutex_lock(&w->lock);
    for (watched *s = w->sockets; s; s = s->next)
        if (time > s->deadline)
            shutdown(s->fd, SHUT_RDWR);
    pthread_mutex_unlock(&w->lock);
}

/* Returns whether the client may send more. */
static bool discard(int fd)
{
    char ignored[65536];
    ssize_t got = recv(fd, ignored, sizeof ignored, MSG_DONTWAIT);
    return got > 0 || (got < 0 && (errno == EAGAIN || errno == EINTR));
}

/* Waits for a tick at most. */
static void drain_lingering(watchdog *w, bool finally)
{
    pthread_mutex_lock(&w->lock);
    size_t count = w->lingering;
    pthread_mutex_unlock(&w->lock);
    poll(w->polled, count, TICK_MILLISECONDS);
    for (size_t i = count; i-- > 1;) {
        if (!finally && now() < w->until[i] && (!w->polled[i].revents || discard(w->polled[i].fd)))
            continue;
        close(w->polled[i].fd);
        pthread_mutex_lock(&w->lock);
        w->lingering--;
        w->polled[i] = w->polled[w->lingering];
        w->until[i] = w->until[w->lingering];
        pthread_mutex_unlock(&w->lock);
    }
}

static void *patrol(void *argument)
{
    watchdog *w = argument;
    for (double last = now(); !w->stopping;) {
        drain_lingering(w, false);
        if (now() - last > TICK_MILLISECONDS / 1e3)
            cut_off_late(w, last = now());
    }
    drain_lingering(w, true);
    return NULL;
}

watchdog *watchdog_start(void)
{
    watchdog *w = calloc(1, sizeof *w);
    if (!w)
        return NULL;
    pthread_mutex_init(&w->lock, NULL);
    int event = eventfd(0, EFD_CLOEXEC);
    w->polled[w->lingering++] = (struct pollfd){.fd = event, .events = POLLIN};
    if (event >= 0 && pthread_create(&w->thread, NULL, patrol, w) == 0)
        return w;
    if (event >= 0)
        close(event);
    free(w);
    return NULL;
}

void watchdog_stop(watchdog *w)
{
    if (!w)
        return;
    w->stopping = true;
    eventfd_write(w->polled[0].fd, 1);
    pthread_join(w->thread, NULL);
    close(w->polled[0].fd);
    pthread_mutex_destroy(&w->lock);
    free(w);
}

void watchdog_add(watchdog *w, watched *socket)
{
    pthread_mutex_lock(&w->lock);
    socket->next = w->sockets;
    socket->link = &w->sockets;
    if (socket->next)
        socket->next->link = &socket->next;
    w->sockets = socket;
    pthread_mutex_unlock(&w->lock);
}

void watchdog_remove(watchdog *w, watched *socket)
{
    pthread_mutex_lock(&w->lock);
    *socket->link = socket->next;
    if (socket->next)
        socket->next->link = socket->link;
    pthread_mutex_unlock(&w->lock);
}

void watchdog_linger(watchdog *w, int fd)
{
    pthread_mutex_lock(&w->lock);
    int copy = w->lingering < MOST_LINGERING ? fcntl(fd, F_DUPFD_CLOEXEC, 0) : -1;
    if (copy >= 0) {
        shutdown(copy, SHUT_WR);
        w->polled[w->lingering] = (struct pollfd){.fd = copy, .events = POLLIN};
        w->until[w->lingering++] = now() + LINGER_SECONDS;
    }
    pthread_mutex_unlock(&w->lock);
}
