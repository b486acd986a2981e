#include "cache.h"

#include <pthread.h>
#include <stdint.h>
#include <string.h>
#include <sys/random.h>

enum {
    KEY_WORDS = 10,
    BLOCK_OVERHEAD = 32,     /* of malloc, at most */
    BYTES_PER_BUCKET = 2048, /* of capacity: the smallest tables make chains of five */
    MAX_BUCKETS = 1 << 20
};

typedef struct {
    uint64_t words[KEY_WORDS];
} key;

struct table {
    key key;
    atomic_size_t references;           /* being in a bucket counts as one */
    filon_rule *rule;                   /* fixed once it is no longer BUILDING, */
    filon_status status;                /* and so is this */
    _Atomic(blob *) views[TABLE_VIEWS]; /* each set once, under the lock */

    /* Guarded by the cache's lock: */
    enum { BUILDING, KEPT, DROPPED } state;
    size_t bytes;
    table *chain;
    table *newer, *older;
};

struct cache {
    size_t capacity, bucket_count;
    uint64_t seed; /* so that a client cannot choose keys that share a bucket */
    atomic_size_t hits, misses;
    pthread_mutex_t lock;
    pthread_cond_t finished; /* a build */

    /* Guarded by the lock: */
    size_t evictions, built, entries, bytes;
    table *newest, *oldest;
    table *buckets[];
};

static key key_of(const filon_problem *problem, size_t N)
{
    const filon_problem *p = problem;
    double alpha = filon_kernel_fields(p->kernel) & FILON_FIELD_ALPHA ? p->alpha : 0;
    double numbers[KEY_WORDS - 1] = {alpha,       p->k,          p->a,       p->b,      p->offset,
                                     p->exponent, p->wavenumber, p->ends[0], p->ends[1]};
    for (int i = 0; i < KEY_WORDS - 1; i++)
        numbers[i] += 0.0; /* which makes -0 and 0 one key */
    key k = {.words[KEY_WORDS - 1] = (uint64_t)p->kernel << 32 | N};
    memcpy(k.words, numbers, sizeof numbers);
    return k;
}

/* The link that holds the key's table, or the NULL at the end of its chain. */
static table **link_of(cache *c, const key *k)
{
    uint64_t hash = c->seed;
    for (int i = 0; i < KEY_WORDS; i++) {
        hash ^= k->words[i];
        hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15U;
        hash = (hash ^ hash >> 29) * 0xBF58476D1CE4E5B9U;
    }
    table **link = &c->buckets[(hash >> 32) * c->bucket_count >> 32];
    while (*link && memcmp(&(*link)->key, k, sizeof *k) != 0)
        link = &(*link)->chain;
    return link;
}

static void leave_order(cache *c, table *t)
{
    *(t->newer ? &t->newer->older : &c->newest) = t->older;
    *(t->older ? &t->older->newer : &c->oldest) = t->newer;
}

static void become_newest(cache *c, table *t)
{
    t->newer = NULL;
    t->older = c->newest;
    *(c->newest ? &c->newest->newer : &c->oldest) = t;
    c->newest = t;
}

static void touch(cache *c, table *t)
{
    leave_order(c, t);
    become_newest(c, t);
}

/* Takes a table out of its bucket, and adds the bucket's reference to a list to release. */
static void drop(cache *c, table *t, table **dropped)
{
    *link_of(c, &t->key) = t->chain;
    t->state = DROPPED;
    t->chain = *dropped;
    *dropped = t;
}

/* Evicts down to `limit`, unlocks, and only then frees. */
static void trim_and_unlock(cache *c, size_t limit, table *dropped)
{
    while (c->bytes > limit) {
        table *t = c->oldest;
        leave_order(c, t);
        drop(c, t, &dropped);
        c->bytes -= t->bytes;
        c->entries--;
        c->evictions++;
    }
    pthread_mutex_unlock(&c->lock);
    while (dropped) {
        table *next = dropped->chain;
        table_release(dropped);
        dropped = next;
    }
}

cache *cache_create(size_t capacity)
{
    size_t buckets = capacity / BYTES_PER_BUCKET + 64;
    buckets = buckets < MAX_BUCKETS ? buckets : MAX_BUCKETS;
    cache *c = calloc(1, sizeof *c + buckets * sizeof(table *));
    if (!c)
        return NULL;
    c->capacity = capacity;
    c->bucket_count = buckets;
    if (getentropy(&c->seed, sizeof c->seed) != 0)
        c->seed = (uintptr_t)c;
    pthread_mutex_init(&c->lock, NULL);
    pthread_cond_init(&c->finished, NULL);
    return c;
}

void cache_destroy(cache *c)
{
    if (!c)
        return;
    pthread_mutex_lock(&c->lock);
    trim_and_unlock(c, 0, NULL);
    pthread_cond_destroy(&c->finished);
    pthread_mutex_destroy(&c->lock);
    free(c);
}

table *cache_find(cache *c, const filon_problem *problem, size_t N)
{
    key k = key_of(problem, N);
    pthread_mutex_lock(&c->lock);
    table *t = *link_of(c, &k);
    if (t && t->state == KEPT) {
        t->references++;
        touch(c, t);
    } else {
        t = NULL;
    }
    pthread_mutex_unlock(&c->lock);
    return t;
}

static void build(cache *c, table *t, const filon_problem *problem, size_t N)
{
    t->status = filon_rule_create(problem, N, &t->rule);
    table *dropped = NULL;
    pthread_mutex_lock(&c->lock);
    c->built += t->status == FILON_OK;
    t->bytes = sizeof *t + BLOCK_OVERHEAD + filon_rule_bytes(N) + BLOCK_OVERHEAD;
    if (t->status == FILON_OK && t->bytes <= c->capacity) {
        t->state = KEPT;
        become_newest(c, t);
        c->bytes += t->bytes;
        c->entries++;
    } else {
        drop(c, t, &dropped);
    }
    pthread_cond_broadcast(&c->finished);
    trim_and_unlock(c, c->capacity, dropped);
}

/* Returns the key's table, finished, or else enters `fresh` for the caller to build. */
static table *join_or_enter(cache *c, table *fresh, bool *hit)
{
    pthread_mutex_lock(&c->lock);
    table **link = link_of(c, &fresh->key);
    table *t = *link ? *link : (*link = fresh);
    t->references++;
    while (t != fresh && t->state == BUILDING)
        pthread_cond_wait(&c->finished, &c->lock);
    *hit = t->state == KEPT;
    if (*hit)
        touch(c, t);
    pthread_mutex_unlock(&c->lock);
    return t;
}

filon_status cache_obtain(cache *c, const filon_problem *problem, size_t N, table **t, bool *hit)
{
    *hit = true;
    if (!*t) {
        table *fresh = malloc(sizeof *fresh);
        if (!fresh)
            return FILON_NO_MEMORY;
        *fresh = (table){.key = key_of(problem, N), .references = 1, .state = BUILDING};
        *t = join_or_enter(c, fresh, hit);
        if (*t == fresh)
            build(c, fresh, problem, N);
        else
            free(fresh);
    }
    ++*(*hit ? &c->hits : &c->misses);
    return (*t)->status;
}

void table_release(table *t)
{
    if (!t || --t->references > 0)
        return;
    for (int view = 0; view < TABLE_VIEWS; view++)
        blob_release(t->views[view]);
    filon_rule_free(t->rule);
    free(t);
}

const filon_rule *table_rule(const table *t)
{
    return t->rule;
}

blob *table_view(table *t, unsigned view)
{
    return blob_retain(t->views[view]);
}

void cache_keep_view(cache *c, table *t, unsigned view, blob *reply)
{
    size_t bytes = sizeof *reply + reply->size + BLOCK_OVERHEAD;
    pthread_mutex_lock(&c->lock);
    if (t->state == KEPT && !t->views[view] && t->bytes + bytes <= c->capacity) {
        t->views[view] = blob_retain(reply);
        t->bytes += bytes;
        c->bytes += bytes;
        touch(c, t);
    }
    trim_and_unlock(c, c->capacity, NULL);
}

cache_statistics cache_measure(cache *c)
{
    pthread_mutex_lock(&c->lock);
    cache_statistics s = {c->hits, c->misses, c->evictions, c->built, c->entries, c->bytes};
    pthread_mutex_unlock(&c->lock);
    return s;
}
