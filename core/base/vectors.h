/* Builds a function of plain loops once more with AVX2, for the compiler to vectorise, and picks
 * the one that the engines' own choice allows. Nothing is fused, so both give the same bits. */
#ifndef FILON_VECTORS_H
#define FILON_VECTORS_H

#include "moments/engine.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Defines void name(parameters) as name##_loops(arguments), which is ALWAYS_INLINE. */
#if defined(__x86_64__)
#define VECTORISED(name, parameters, arguments)                        \
    __attribute__((target("avx2"))) static void name##_avx2 parameters \
    {                                                                  \
        name##_loops arguments;                                        \
    }                                                                  \
    static void name parameters                                        \
    {                                                                  \
        if (filon_engine_for(MAX_LANES, 1)->width >= 4)                \
            name##_avx2 arguments;                                     \
        else                                                           \
            name##_loops arguments;                                    \
    }
#else
#define VECTORISED(name, parameters, arguments) \
    static void name parameters                 \
    {                                           \
        name##_loops arguments;                 \
    }
#endif

#endif
