#include "budget.h"

#include "service/clock.h"

#include <stdlib.h>

void budget_init(budget *b, size_t limit)
{
    *b = (budget){.limit = limit};
    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&b->changed, &monotonic);
    pthread_condattr_destroy(&monotonic);
    pthread_mutex_init(&b->lock, NULL);
}

void budget_destroy(budget *b)
{
    pthread_cond_destroy(&b->changed);
    pthread_mutex_destroy(&b->lock);
}

static void wake_line(budget *b)
{
    pthread_mutex_lock(&b->lock);
    pthread_cond_broadcast(&b->changed);
    pthread_mutex_unlock(&b->lock);
}

void budget_close(budget *b)
{
    b->closed = true;
    wake_line(b);
}

size_t budget_ceiling(const budget *b)
{
    return b->limit - b->limit / 16;
}

static bool is_small(const account *a, size_t bytes)
{
    return a->held + bytes <= a->budget->limit / 32;
}

static bool try_charge(account *a, size_t bytes)
{
    budget *b = a->budget;
    size_t room = is_small(a, bytes) ? b->limit : budget_ceiling(b), used = b->used;
    while (used + bytes <= room)
        if (atomic_compare_exchange_weak(&b->used, &used, used + bytes)) {
            a->held += bytes;
            return true;
        }
    return false;
}

static bool wait_in_line(account *a, size_t bytes)
{
    budget *b = a->budget;
    pthread_mutex_lock(&b->lock);
    bool stuck = now() < b->stuck_until;
    struct timespec deadline = timespec_of(now() + (stuck ? 0 : a->patience));
    b->waiting++;
    account **link = &b->line;
    while (*link)
        link = &(*link)->next;
    a->next = NULL;
    *link = a;

    bool charged;
    do
        charged = (b->line == a || is_small(a, bytes)) && try_charge(a, bytes);
    while (!charged && !b->closed && pthread_cond_timedwait(&b->changed, &b->lock, &deadline) == 0);

    for (link = &b->line; *link != a;)
        link = &(*link)->next;
    *link = a->next;
    b->waiting--;
    /* Whatever holds the memory is not moving. The queue behind gets its refusals at once, instead
     * of waiting in vain one by one. */
    if (!charged && !stuck)
        b->stuck_until = now() + a->patience / 4;
    pthread_cond_broadcast(&b->changed);
    pthread_mutex_unlock(&b->lock);
    return charged || try_charge(a, bytes);
}

bool account_charge(account *a, size_t bytes, unsigned status_if_never, refusal *why)
{
    budget *b = a->budget;
    if (bytes > budget_ceiling(b) - a->held)
        return REFUSE(
            why, status_if_never, NULL,
            "this request needs %.1f MB of memory, and --max-memory-mb leaves it %.1f MB; "
            "send it in parts, or use binary samples and replies",
            ((double)a->held + (double)bytes) / 0x1p20, (double)budget_ceiling(b) / 0x1p20);
    /* A large charge that can wait does not jump the line, or the largest would starve. */
    bool polite = a->patience > 0 && b->waiting > 0 && !is_small(a, bytes);
    if ((!polite && try_charge(a, bytes)) || (a->patience > 0 && wait_in_line(a, bytes)))
        return true;
    return REFUSE(why, 503, NULL,
                  "other requests hold the memory that --max-memory-mb allows; try again shortly");
}

void budget_add(budget *b, size_t bytes)
{
    b->used += bytes;
}

void budget_subtract(budget *b, size_t bytes)
{
    b->used -= bytes;
    if (b->waiting > 0)
        wake_line(b);
}

void account_refund(account *a, size_t bytes)
{
    a->held -= bytes;
    if (bytes > 0)
        budget_subtract(a->budget, bytes);
}

void *account_allocate(account *a, size_t bytes, unsigned status_if_never, refusal *why)
{
    if (!account_charge(a, bytes, status_if_never, why))
        return NULL;
    void *block = malloc(bytes ? bytes : 1);
    if (!block)
        refuse_no_memory(why);
    return block;
}
