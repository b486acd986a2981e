#include "call.h"

#include "service/clock.h"
#include "service/cpus.h"

#include <sys/syscall.h>

/* Between looks for Ctrl-C. A look may wait 5 ms for the GIL, so they are not much more often. */
static const double SIGNAL_SECONDS = 0.05;

static unsigned threads;
static locale_t c_locale;

bool calls_prepare(void)
{
    if (c_locale)
        return true;
    const char *wish = getenv("FILON_THREADS");
    long count = wish ? strtol(wish, NULL, 10) : 0;
    threads = count >= 1 && count <= 256 ? (unsigned)count : (unsigned)available_cpus();
    c_locale = newlocale(LC_ALL_MASK, "C", NULL);
    return c_locale != NULL;
}

void call_release_gil(call *c)
{
    c->thread = PyEval_SaveThread();
}

/* Once Python is exiting, this never returns to a daemon thread. */
static void take_gil(call *c)
{
    if (c->thread)
        PyEval_RestoreThread(c->thread);
    c->thread = NULL;
}

void call_enter_python(call *c)
{
    uselocale(c->host_locale);
    take_gil(c);
}

void call_leave_python(call *c)
{
    call_release_gil(c);
    c->host_locale = uselocale(c_locale);
}

/* The work is over, so the GIL is kept. */
static void deliver(task *t, const answer *a)
{
    call *c = (call *)t;
    call_enter_python(c);
    c->answer = dict_of_answer(a);
}

/* Python handles signals on its main thread alone. Any other has no reason to take the GIL while
 * its helpers are at work, and might be ended if it did. */
static bool must_stop(task *t, double time)
{
    call *c = (call *)t;
    if (!c->next_look)
        c->next_look = time + SIGNAL_SECONDS;
    if (time < c->next_look)
        return false;
    if (syscall(SYS_gettid) != getpid()) {
        c->next_look = INFINITY;
        return false;
    }
    call_enter_python(c);
    bool raised = PyErr_Occurred() || PyErr_CheckSignals() < 0;
    call_leave_python(c);
    c->next_look = 0;
    return raised && !REFUSE(&t->refusal, 503, NULL, "a signal has ended the work");
}

static allowance whole_machine(const task *t)
{
    (void)t;
    return (allowance){threads, INFINITY, SIZE_MAX};
}

void call_open(call *c, const operation *op)
{
    static const door PYTHON = {deliver, must_stop, whole_machine, NULL, NULL};
    task_open(&c->task, &PYTHON, op);
    c->task.f = c->f == Py_None ? NULL : sample_f;
    c->task.phase = c->phase == Py_None ? NULL : sample_phase;
    c->host_locale = uselocale(c_locale);
}

void call_close(call *c)
{
    task_close(&c->task);
    call_enter_python(c);
}
