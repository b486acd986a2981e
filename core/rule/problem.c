/* The range in which every digit is promised. Each comparison is written so that NaN fails it. */
#include "problem.h"

#include "kernels/kernel.h"

static filon_status check_shape(const filon_problem *problem)
{
    if (!problem || problem->size != sizeof *problem)
        return FILON_BAD_ARGUMENT;
    if ((unsigned)problem->kernel >= KERNEL_COUNT)
        return FILON_BAD_ARGUMENT;
    return FILON_OK;
}

static inline filon_status check_numbers(const filon_problem *problem)
{
    double a = fabs(problem->a), b = fabs(problem->b);
    /* Differences of coordinates, and weights, then stay clear of overflow and underflow. */
    if (!(a <= FILON_MAX_COORDINATE))
        return FILON_BAD_A;
    if (!(b <= FILON_MAX_COORDINATE))
        return FILON_BAD_B;
    if (problem->a != problem->b && fabs(problem->b - problem->a) < FILON_MIN_WIDTH)
        return FILON_BAD_WIDTH;
    if (kernel_of(problem)->has_point && !(fabs(problem->alpha) <= FILON_MAX_COORDINATE))
        return FILON_BAD_ALPHA;
    if (!(fabs(problem->k) * (a > b ? a : b) <= FILON_MAX_PHASE))
        return FILON_BAD_K;
    return FILON_OK;
}

filon_status filon_problem_check(const filon_problem *problem)
{
    filon_status status = check_shape(problem);
    return status ? status : check_numbers(problem);
}

filon_status filon_check_rule(const filon_problem *problem, size_t N)
{
    filon_status status = filon_problem_check(problem);
    return status ? status : check_degree(N);
}

filon_status filon_batch_check(const filon_problem *problem, const filon_batch *batch,
                               filon_fault *fault)
{
    fault = fault_or(fault, &(filon_fault){0});
    if (check_shape(problem) || !batch || batch->size != sizeof *batch)
        return FILON_BAD_ARGUMENT;
    for (size_t i = 0; i < batch->count; i++) {
        filon_problem item = batch_item(problem, batch, i);
        filon_status status = check_numbers(&item);
        if (status) {
            fault->item = i;
            return status;
        }
    }
    return FILON_OK;
}
