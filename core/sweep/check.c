/* The checks of an adaptive call, whose ends may be infinite. */
#include "check.h"

#include "base/environment.h"

#include <float.h>

/* The options of releases 1.0.0 and 1.1.0 ended here. */
static const size_t FIRST_OPTIONS_SIZE = offsetof(filon_options, phase);
static const size_t SECOND_OPTIONS_SIZE = offsetof(filon_options, rigorous);

filon_status filon_take_options(const filon_options *given, filon_options *whole,
                                filon_fault *fault)
{
    *whole = (filon_options)FILON_OPTIONS;
    if (!given)
        return FILON_OK;
    if (given->size != sizeof *given && given->size != FIRST_OPTIONS_SIZE &&
        given->size != SECOND_OPTIONS_SIZE)
        return FILON_BAD_ARGUMENT;
    memcpy(whole, given, given->size);
    if (whole->point_count && !whole->points)
        return FILON_BAD_ARGUMENT;
    if (!(whole->rtol >= 0 && whole->rtol <= DBL_MAX && whole->atol >= 0 && whole->atol <= DBL_MAX))
        return FILON_BAD_TOLERANCE;
    for (size_t i = 0; i < whole->point_count; i++)
        if (!isfinite(whole->points[i])) {
            fault->index = i;
            return FILON_BAD_POINT;
        }
    return whole->max_evaluations >= FILON_MIN_EVALUATIONS ? FILON_OK : FILON_BAD_BUDGET;
}

/* Finite ends stand in for infinite ones: at `reach` or beyond the other end. */
static filon_status check_within(filon_problem item, double reach, const char **field)
{
    double finite = isinf(item.a) ? item.b : item.a;
    reach = fmin(fmax(reach, isinf(finite) ? 0 : fabs(finite) * (1 + 1e-9)), FILON_MAX_COORDINATE);
    item.a = isinf(item.a) ? copysign(reach, item.a) : item.a;
    item.b = isinf(item.b) ? copysign(reach, item.b) : item.b;
    filon_status status = filon_problem_check(&item);
    *field = status ? filon_field_at_fault(&item, NULL, 0) : NULL;
    return status;
}

static filon_status check_item(filon_problem item, const char **field)
{
    filon_status status = check_within(item, 1, field);
    if (status || !(isinf(item.a) || isinf(item.b)))
        return status;
    if ((isinf(item.a) && item.ends[0] != 0) || (isinf(item.b) && item.ends[1] != 0)) {
        *field = "ends";
        return FILON_POWER_AT_INFINITY;
    }
    item.k = 0; /* which has passed */
    return filon_kernel_has_point(&item) ? check_within(item, 1 + 2 * fabs(item.alpha), field)
                                         : FILON_OK;
}

filon_status filon_sweep_check(const filon_problem *problem, const filon_batch *batch,
                               filon_fault *fault, const char **field)
{
    OWN_ENVIRONMENT;
    const char *spare;
    field = field ? field : &spare;
    *field = NULL;
    filon_fault own;
    fault = fault ? fault : &own;
    filon_status status = filon_batch_check(problem, batch, fault);
    if (status == FILON_OK || status == FILON_BAD_ARGUMENT)
        return status;
    filon_batch none = whole_batch(batch); /* for lists that the kernel does not take */
    none.count = 0;
    if (filon_batch_check(problem, &none, NULL)) {
        *field = filon_field_at_fault(problem, batch, 0);
        return status;
    }
    for (; fault->item < batch->count; fault->item++)
        if ((status = check_item(batch_item(problem, batch, fault->item), field)))
            return status;
    fault->item = 0;
    return FILON_OK;
}
