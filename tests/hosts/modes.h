/* Sets the floating-point modes and flags that $MODES names for the time of a call, and ends the
 * program if the call changes them. */
#ifndef MODES_H
#define MODES_H

#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int rounding, traps, flags;
    unsigned sse, control, status;
} state;

typedef struct {
    fenv_t outer;
    state set;
} modes;

static inline state present_state(void)
{
    state s = {fegetround(), fegetexcept(), fetestexcept(FE_ALL_EXCEPT), 0, 0, 0};
#ifdef __x86_64__
    fenv_t e;
    fegetenv(&e);
    s.sse = e.__mxcsr, s.control = e.__control_word, s.status = e.__status_word & 0x3FU;
#endif
    return s;
}

static inline int is_asked(const char *mode)
{
    const char *asked = getenv("MODES");
    return asked && strstr(asked, mode);
}

static inline modes before(void)
{
    modes m;
    fegetenv(&m.outer);
    fesetenv(FE_DFL_ENV);
    int raised = is_asked("some-flags") ? FE_OVERFLOW : is_asked("flags") ? FE_ALL_EXCEPT : 0;
    feraiseexcept(raised);
    fesetround(is_asked("upward")        ? FE_UPWARD
               : is_asked("downward")    ? FE_DOWNWARD
               : is_asked("toward-zero") ? FE_TOWARDZERO
                                         : FE_TONEAREST);
    if (is_asked("traps"))
        feenableexcept(FE_ALL_EXCEPT & ~raised);
#ifdef __x86_64__
    fenv_t e;
    fegetenv(&e);
    e.__mxcsr |= is_asked("flush") ? 0x8040 : 0;         /* subnormal results and operands are 0 */
    e.__control_word &= is_asked("short") ? ~0x100 : ~0; /* a long double has 53 bits */
    fesetenv(&e);
#endif
    m.set = present_state();
    return m;
}

static inline void after(modes m, const char *call)
{
    state s = present_state();
    fesetenv(&m.outer);
    if (memcmp(&s, &m.set, sizeof s) != 0) {
        printf("%s has changed the modes or the flags\n", call);
        exit(1);
    }
}

#endif
