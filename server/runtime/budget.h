/* The ceiling on memory. A request has an account, and charges it before it allocates. */
#ifndef FILOND_BUDGET_H
#define FILOND_BUDGET_H

#include "service/refusal.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct account account;

typedef struct {
    size_t limit;
    atomic_size_t used;
    atomic_bool closed; /* no more waiting */
    atomic_uint waiting;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    account *line;      /* those that wait, in order of arrival; guarded by `lock`, */
    double stuck_until; /* and so is this */
} budget;

/* Used by one thread at a time. */
struct account {
    budget *budget;
    size_t held;
    double patience; /* the seconds that a charge may wait */
    account *next;
};

void budget_init(budget *b, size_t limit);
void budget_close(budget *b);
void budget_destroy(budget *b);

/* The most that one account can hold. The rest is kept for small requests. */
size_t budget_ceiling(const budget *b);

/* Refuses with 503 if the memory is not free in time, or with `status_if_never` if the account
 * could never hold it. */
bool account_charge(account *a, size_t bytes, unsigned status_if_never, refusal *why);
void account_refund(account *a, size_t bytes);

/* For memory that requests share, taken over from an account that is about to be refunded. */
void budget_add(budget *b, size_t bytes);
void budget_subtract(budget *b, size_t bytes);

/* Charges, then allocates. The caller frees, and refunds if the account lives on. */
void *account_allocate(account *a, size_t bytes, unsigned status_if_never, refusal *why);

#endif
