/* The values of a tape's fixed steps, for some items of a chunk. */
#ifndef FILON_FIXED_H
#define FILON_FIXED_H

#include "base/arena.h"
#include "enclose/scaled.h"
#include "lanes/columns.h"

/* An item's place in its chunk. */
typedef uint16_t item_id;

/* A row is one item. A step that depends on the item has a value for each row, and a vector's worth
 * of spare ones behind them. Any other has one vector of equal values. */
typedef struct {
    tape *tape;
    arena *memory;
    const lane_engine *engine;
    const item_id *items; /* of each row */
    size_t rows;
    column *columns; /* for each step up to `done` */
    size_t done, room;
    double *zeros;
} fixed_values;

typedef struct {
    size_t first, count;
} row_range;

/* Works out the steps that have been added since the last call. False if memory has run out. */
bool filon_fixed_update(fixed_values *v);

/* A new step with a value for each row, which the caller fills in. NULL if memory has run out. */
double *filon_fixed_own_step(fixed_values *v, bool varies, step_id *id);

/* A plain box around the true values in these rows. It is refused if one of them is unknown. */
enclosure filon_fixed_hull(const fixed_values *v, step_id id, row_range rows);

static inline double value_in(const fixed_values *v, step_id id, size_t row)
{
    return v->columns[id].re[row & v->columns[id].mask];
}

static inline double error_in(const fixed_values *v, step_id id, size_t row)
{
    return v->columns[id].error[row & v->columns[id].mask];
}

static inline bool varies(const fixed_values *v, step_id id)
{
    return v->columns[id].mask != 0;
}

#endif
