/* The floating-point environment. The library's exact sums and its bounds need rounding to nearest,
 * subnormal numbers and a full long double, and it computes with NaN and infinity on purpose.
 *
 * So each public function that touches a double begins with OWN_ENVIRONMENT, and
 * reclaim_environment follows each call of the caller's code. A thread inherits the modes of the
 * one that starts it. */
#ifndef FILON_ENVIRONMENT_H
#define FILON_ENVIRONMENT_H

/* Sets the default modes until the block is left, and then puts back the caller's modes and flags.
 */
#define OWN_ENVIRONMENT                                                             \
    __attribute__((cleanup(leave_environment), unused)) const environment callers = \
        enter_environment()

#if defined(__x86_64__) && !defined(FILON_USE_FENV)

/* <fenv.h> would take longer than a small rule, so the registers are used directly. Doubles have
 * SSE's register, and long doubles the two of the x87. */

#include <stdint.h>

typedef struct {
    uint32_t sse;
    uint16_t control, status;
} environment;

enum { FLAG_BITS = 0x3F, DEFAULT_SSE = 0x1F80, DEFAULT_CONTROL = 0x37F };

static inline environment present_x87(void)
{
    uint16_t control, status;
    __asm__ volatile("fnstcw %0; fnstsw %1" : "=m"(control), "=a"(status) : : "memory");
    return (environment){0, control, status};
}

static inline uint32_t present_sse(void)
{
    uint32_t sse;
    __asm__ volatile("stmxcsr %0" : "=m"(sse) : : "memory");
    return sse;
}

static inline void set_sse(uint32_t sse)
{
    __asm__ volatile("ldmxcsr %0" : : "m"(sse) : "memory");
}

/* The flags are cleared first, since one that is not masked would trap here. */
static inline void set_x87(uint16_t control)
{
    __asm__ volatile("fnclex; fldcw %0" : : "m"(control) : "memory");
}

/* The x87's flags can be raised only along with all of its state. */
static inline void set_x87_with_flags(uint16_t control, uint16_t status)
{
    struct {
        uint32_t control, status, rest[5];
    } state;
    __asm__ volatile("fnstenv %0" : "=m"(state) : : "memory");
    state.control = control;
    state.status = (state.status & 0xFF00) | (status & 0xFF);
    __asm__ volatile("fldenv %0" : : "m"(state) : "memory");
}

static inline environment enter_environment(void)
{
    environment e = present_x87();
    e.sse = present_sse();
    if ((e.sse & ~(uint32_t)FLAG_BITS) != DEFAULT_SSE)
        set_sse(DEFAULT_SSE | (e.sse & FLAG_BITS));
    if (e.control != DEFAULT_CONTROL)
        set_x87(DEFAULT_CONTROL);
    return e;
}

static inline void leave_environment(const environment *callers)
{
    environment e = present_x87();
    set_sse(callers->sse); /* to write what it holds already is faster than to read it */
    if (e.control == callers->control && !((e.status ^ callers->status) & FLAG_BITS))
        return;
    if (callers->status & FLAG_BITS)
        set_x87_with_flags(callers->control, callers->status);
    else
        set_x87(callers->control);
}

#else

#include <fenv.h>

typedef struct {
    fenv_t saved;
} environment;

static inline environment enter_environment(void)
{
    environment e;
    (void)fegetenv(&e.saved);
    (void)fesetenv(FE_DFL_ENV);
    return e;
}

static inline void leave_environment(const environment *callers)
{
    (void)fesetenv(&callers->saved);
}

#endif

/* Undoes any change that a callback has made to the modes, and passes on what it returned. */
static inline int reclaim_environment(int answer)
{
    (void)enter_environment();
    return answer;
}

#endif
