/* What one thread needs to apply rules of one degree: a grid, an engine and their scratch space. */
#ifndef FILON_WORKSPACE_H
#define FILON_WORKSPACE_H

#include "base/scratch.h"
#include "series.h"

typedef struct {
    grid *grid;
    const engine *engine;
    /* A transform and the engine never run at once, so they share one part. */
    void *work;
    filon_complex *coefficients; /* N + 1 */
    void *extra;
    scratch space;
} workspace;

static inline size_t work_part(size_t N, const engine *e)
{
    size_t for_engine = e ? e->work_bytes(N) : 0, for_transform = transform_bytes(N);
    return scratch_part(for_engine > for_transform ? for_engine : for_transform);
}

static inline size_t workspace_bytes(size_t N, const engine *e, size_t extra)
{
    return work_part(N, e) + scratch_part((N + 1) * sizeof(filon_complex)) + extra;
}

/* `e` may be NULL. The workspace must be closed, whether or not this succeeds. */
static inline filon_status workspace_open(workspace *w, size_t N, const engine *e, size_t extra)
{
    w->engine = e;
    w->grid = filon_grid_acquire(N);
    if (!scratch_open(&w->space, workspace_bytes(N, e, extra)) || !w->grid)
        return FILON_NO_MEMORY;
    w->work = scratch_take(&w->space, work_part(N, e));
    w->coefficients = scratch_take(&w->space, (N + 1) * sizeof(filon_complex));
    w->extra = scratch_take(&w->space, extra);
    return FILON_OK;
}

static inline void workspace_close(workspace *w)
{
    scratch_close(&w->space);
    filon_grid_release(w->grid);
}

#endif
