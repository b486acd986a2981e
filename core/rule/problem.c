/* The range in which every digit is promised. Each comparison is written so that NaN fails it. */
#include "problem.h"

#include "base/environment.h"

#include <stdint.h>

/* A status, and the name of the field that causes it. */
typedef struct {
    filon_status status;
    const char *field;
} verdict;

static const verdict VALID = {FILON_OK, NULL};

static bool is_known(const filon_problem *problem)
{
    return problem && (problem->size == sizeof *problem || problem->size == FIRST_PROBLEM_SIZE) &&
           (unsigned)problem->kernel < KERNEL_COUNT;
}

static bool is_known_batch(const filon_batch *batch)
{
    return batch && (batch->size == sizeof *batch || batch->size == FIRST_BATCH_SIZE);
}

static inline verdict check_line(const filon_problem *problem, unsigned fields)
{
    double a = fabs(problem->a), b = fabs(problem->b);
    /* Differences of coordinates, and weights, then stay clear of overflow and underflow. */
    if (!(a <= FILON_MAX_COORDINATE))
        return (verdict){FILON_BAD_A, "a"};
    if (!(b <= FILON_MAX_COORDINATE))
        return (verdict){FILON_BAD_B, "b"};
    if (problem->a != problem->b && fabs(problem->b - problem->a) < FILON_MIN_WIDTH)
        return (verdict){FILON_BAD_WIDTH, "b"};
    if (!(fabs(problem->alpha) <= FILON_MAX_COORDINATE) && (fields & FILON_FIELD_ALPHA))
        return (verdict){FILON_BAD_ALPHA, "alpha"};
    if (!(fabs(problem->k) * (a > b ? a : b) <= FILON_MAX_PHASE))
        return (verdict){FILON_BAD_K, "k"};
    return VALID;
}

static verdict check_kernel(const filon_problem *problem, unsigned fields)
{
    double offset = fabs(problem->offset), wavenumber = problem->wavenumber;
    if (offset != 0 && !(fields & FILON_FIELD_OFFSET))
        return (verdict){FILON_UNUSED_FIELD, "offset"};
    if (problem->exponent != 0 && !(fields & FILON_FIELD_EXPONENT))
        return (verdict){FILON_UNUSED_FIELD, "exponent"};
    if (wavenumber != 0 && !(fields & FILON_FIELD_WAVENUMBER))
        return (verdict){FILON_UNUSED_FIELD, "wavenumber"};
    if (offset != 0 && !(offset >= FILON_MIN_WIDTH && offset <= FILON_MAX_COORDINATE))
        return (verdict){FILON_BAD_OFFSET, "offset"};
    if (!(fabs(problem->exponent) <= FILON_MAX_EXPONENT))
        return (verdict){FILON_BAD_EXPONENT, "exponent"};
    if ((fields & FILON_FIELD_WAVENUMBER) &&
        !(wavenumber > 0 && wavenumber * filon_greatest_radius(problem) <= FILON_MAX_PHASE))
        return (verdict){FILON_BAD_WAVENUMBER, "wavenumber"};
    if (!(fabs(problem->ends[0]) <= FILON_MAX_EXPONENT &&
          fabs(problem->ends[1]) <= FILON_MAX_EXPONENT))
        return (verdict){FILON_BAD_ENDS, "ends"};
    return VALID;
}

/* The integrand has the power `own` at an end, and the kernel's too if r is 0 there. A pole by
 * itself has a finite part. */
static bool converges_at(const filon_problem *problem, double end, double own)
{
    bool shared = problem->offset == 0 && problem->alpha == end;
    return own == 0 || integrable_order(own, shared ? kernel_power(problem) : 0) > 0;
}

static verdict check_singularities(const filon_problem *problem)
{
    double a = problem->a, b = problem->b, alpha = problem->alpha;
    if (a == b)
        return VALID;
    if (kernel_power(problem) <= -1 && filon_least_radius(problem) == 0 &&
        !filon_kernel_has_pole(problem))
        return (verdict){FILON_DIVERGES_AT_ALPHA, problem->exponent != 0 ? "exponent" : "offset"};
    if (!converges_at(problem, a, problem->ends[0]) || !converges_at(problem, b, problem->ends[1]))
        return (verdict){FILON_DIVERGES_AT_END, "ends"};
    double gap = fmin(fabs(alpha - a), fabs(alpha - b));
    if (gap > 0 && gap < FILON_MIN_GAP && problem->offset == 0 && filon_kernel_has_point(problem) &&
        !has_recurrence(problem))
        return (verdict){FILON_BAD_GAP, "alpha"};
    return VALID;
}

/* Whether the line is all that needs a check: the kernel has a recurrence, and every bit is 0 from
 * the offset on. */
static inline bool is_plain(const filon_problem *problem)
{
    uint64_t words[(sizeof *problem - FIRST_PROBLEM_SIZE) / sizeof(uint64_t)], bits = 0;
    memcpy(words, (const char *)problem + FIRST_PROBLEM_SIZE, sizeof words);
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        bits |= words[i];
    return bits == 0 && kernel_of(problem)->recurrence != NO_RECURRENCE;
}

static inline verdict check_numbers(const filon_problem *problem, unsigned fields, bool plain)
{
    verdict v = check_line(problem, fields);
    if (v.status || plain)
        return v;
    v = check_kernel(problem, fields);
    return v.status ? v : check_singularities(problem);
}

filon_status filon_check_rule(const filon_problem *problem, size_t N)
{
    if (!is_known(problem))
        return FILON_BAD_ARGUMENT;
    filon_problem spare;
    problem = as_whole(problem, &spare);
    filon_status status =
        check_numbers(problem, kernel_of(problem)->fields, is_plain(problem)).status;
    return status ? status : check_degree_for(problem, N);
}

filon_status filon_problem_check(const filon_problem *problem)
{
    OWN_ENVIRONMENT;
    return filon_check_rule(problem, 1);
}

size_t filon_max_degree(const filon_problem *problem)
{
    OWN_ENVIRONMENT;
    if (!is_known(problem))
        return 0;
    filon_problem whole = whole_problem(problem);
    return has_recurrence(&whole) ? FILON_MAX_DEGREE : FILON_MAX_COMPOSITE_DEGREE;
}

/* The index of the first number from i on whose size times `scale` is past the limit, or `end`. */
static size_t first_past(const double *list, size_t i, size_t end, double scale, double limit)
{
    while (list && i < end && fabs(list[i]) * scale <= limit)
        i++;
    return list ? i : end;
}

/* Stops at the first bad one of the items from *item up to `end`, and leaves *item there. */
static verdict check_items(const filon_problem *problem, const filon_batch *batch, size_t *item,
                           size_t end)
{
    filon_problem each = whole_problem(problem);
    filon_batch lists = whole_batch(batch);
    unsigned fields = kernel_of(&each)->fields;
    if (lists.offset && !(fields & FILON_FIELD_OFFSET))
        return (verdict){FILON_UNUSED_FIELD, "offset"};
    if (lists.wavenumber && !(fields & FILON_FIELD_WAVENUMBER))
        return (verdict){FILON_UNUSED_FIELD, "wavenumber"};
    bool plain = is_plain(&each) && !lists.offset;
    for (size_t i = *item; i < end; i++) {
        take_item(&each, &lists, i);
        verdict v = check_numbers(&each, fields, plain);
        if (v.status) {
            *item = i;
            return v;
        }
        if (i == *item && plain && !lists.a && !lists.b) { /* the rest differ in two numbers only */
            size_t next = first_past(lists.alpha, i + 1, end, 1, FILON_MAX_COORDINATE);
            i = first_past(lists.k, i + 1, next, fmax(fabs(each.a), fabs(each.b)),
                           FILON_MAX_PHASE) -
                1;
        }
    }
    return VALID;
}

filon_status filon_batch_check(const filon_problem *problem, const filon_batch *batch,
                               filon_fault *fault)
{
    OWN_ENVIRONMENT;
    fault = fault_or(fault, &(filon_fault){0});
    if (!is_known(problem) || !is_known_batch(batch))
        return FILON_BAD_ARGUMENT;
    return check_items(problem, batch, &fault->item, batch->count).status;
}

const char *filon_field_at_fault(const filon_problem *problem, const filon_batch *batch,
                                 size_t item)
{
    OWN_ENVIRONMENT;
    batch = batch ? batch : &ONE_ITEM;
    if (!is_known(problem) || !is_known_batch(batch))
        return NULL;
    return check_items(problem, batch, &item, item < batch->count ? item + 1 : 0).field;
}
