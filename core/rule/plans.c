/* The cache of grids. Planning costs as much as a thousand small transforms, so small grids stay
 * for good and are found without a lock. Larger ones share FILON_PLAN_BYTES. */
#include "base/environment.h"
#include "base/locks.h"
#include "grid.h"
#include "problem.h"

static _Atomic(grid *) resident[FILON_RESIDENT_DEGREE + 1];

/* Under PLANS_LOCK, which is never held while FFTW plans. Being listed counts as one user. */
static grid *listed; /* by falling degree */
static size_t listed_bytes;

static grid *acquire_resident(size_t N)
{
    grid *g = atomic_load_explicit(&resident[N], memory_order_acquire);
    if (g)
        return g;
    grid *made = filon_grid_create(N);
    if (!made || atomic_compare_exchange_strong(&resident[N], &g, made))
        return made;
    filon_grid_free(made);
    return g;
}

/* The link at which degree N is, or belongs. Needs the lock. */
static grid **position(size_t N)
{
    grid **link = &listed;
    while (*link && (*link)->N > N)
        link = &(*link)->next;
    return link;
}

/* Unlists grids until `limit` bytes remain, and frees those that nobody is using. The largest go
 * first, so that one huge request does not cost many modest ones their plans. Unlocks. */
static void trim_and_unlock(size_t limit, const grid *keep)
{
    grid *unused = NULL;
    for (grid **link = &listed; *link && listed_bytes > limit;) {
        grid *g = *link;
        if (g == keep) {
            link = &g->next;
            continue;
        }
        *link = g->next;
        listed_bytes -= grid_bytes(g->N);
        if (--g->users == 0) {
            g->next = unused;
            unused = g;
        }
    }
    filon_unlock(PLANS_LOCK);
    while (unused) {
        grid *next = unused->next;
        filon_grid_free(unused);
        unused = next;
    }
}

static grid *acquire_listed(size_t N)
{
    filon_lock(PLANS_LOCK);
    grid *g = *position(N);
    bool found = g && g->N == N;
    if (found)
        g->users++;
    filon_unlock(PLANS_LOCK);
    if (found)
        return g;

    g = filon_grid_create(N);
    if (!g)
        return NULL;
    filon_lock(PLANS_LOCK);
    grid **link = position(N);
    if (!*link || (*link)->N != N) { /* else another thread was first, and this one stays private */
        g->next = *link;
        g->users++;
        *link = g;
        listed_bytes += grid_bytes(N);
    }
    trim_and_unlock(FILON_PLAN_BYTES, g);
    return g;
}

grid *filon_grid_acquire(size_t N)
{
    return N <= FILON_RESIDENT_DEGREE ? acquire_resident(N) : acquire_listed(N);
}

void filon_grid_release(grid *g)
{
    if (!g || g->N <= FILON_RESIDENT_DEGREE)
        return;
    filon_lock(PLANS_LOCK);
    bool last = --g->users == 0;
    filon_unlock(PLANS_LOCK);
    if (last)
        filon_grid_free(g);
}

filon_status filon_nodes(double a, double b, size_t N, double *nodes)
{
    OWN_ENVIRONMENT;
    filon_problem interval = {.size = sizeof interval, .a = a, .b = b, .kernel = FILON_KERNEL_NONE};
    filon_status status = nodes ? filon_check_rule(&interval, N) : FILON_BAD_ARGUMENT;
    if (status)
        return status;
    grid *g = filon_grid_acquire(N);
    if (!g)
        return FILON_NO_MEMORY;
    filon_grid_nodes(g, a, b, nodes);
    filon_grid_release(g);
    return FILON_OK;
}

filon_status filon_prepare(size_t N)
{
    OWN_ENVIRONMENT;
    if (check_degree(N))
        return FILON_BAD_DEGREE;
    grid *g = filon_grid_acquire(N);
    filon_status status = g ? FILON_OK : FILON_NO_MEMORY;
    filon_grid_release(g);
    return status;
}

void filon_cleanup(void)
{
    for (size_t N = 1; N <= FILON_RESIDENT_DEGREE; N++)
        filon_grid_free(atomic_exchange(&resident[N], NULL));
    filon_lock(PLANS_LOCK);
    trim_and_unlock(0, NULL);
}
