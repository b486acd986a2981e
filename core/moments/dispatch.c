/* The choice of an engine, from the processor's instructions. */
#include "engine.h"

#include "base/locks.h"

#include <stdlib.h>
#include <string.h>

/* Above this degree the work arrays of eight lanes leave the cache, and lanes stop paying. */
enum { WIDE_DEGREE_LIMIT = 16384 };

typedef struct {
    const char *name;
    const engine *single, *wide, *composite;
} instruction_set;

static instruction_set chosen = {"portable", &filon_engine_scalar, &filon_engine_pair,
                                 &filon_composite_pair};

static void choose_instructions(void)
{
#ifdef FILON_X86_ENGINES
    const char *limit = getenv("FILON_ISA");
    if (limit && strcmp(limit, "portable") == 0)
        return;
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return;
    chosen =
        (instruction_set){"avx2", &filon_engine_fma, &filon_engine_avx2, &filon_composite_avx2};
    if (limit && strcmp(limit, "avx2") == 0)
        return;
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        chosen = (instruction_set){"avx512", &filon_engine_fma, &filon_engine_avx512,
                                   &filon_composite_avx512};
#endif
}

static inline void choose_once(void)
{
    static atomic_bool done;
    run_once(&done, choose_instructions);
}

const engine *filon_engine_for(size_t count, size_t N)
{
    choose_once();
    return count > 1 && N <= WIDE_DEGREE_LIMIT ? chosen.wide : chosen.single;
}

const engine *filon_engine_of(const filon_problem *problem, size_t count, size_t N)
{
    const engine *exact = filon_engine_for(count, N);
    return has_recurrence(problem) ? exact : chosen.composite;
}

size_t filon_engine_bytes(size_t N)
{
    size_t wide = N < WIDE_DEGREE_LIMIT ? N : WIDE_DEGREE_LIMIT;
    size_t several = filon_engine_for(MAX_LANES, wide)->work_bytes(wide);
    size_t one = filon_engine_for(1, N)->work_bytes(N);
    size_t composite = chosen.composite->work_bytes(
               N < FILON_MAX_COMPOSITE_DEGREE ? N : FILON_MAX_COMPOSITE_DEGREE),
           most = several > one ? several : one;
    return most > composite ? most : composite;
}

const char *filon_isa(void)
{
    choose_once();
    return chosen.name;
}
