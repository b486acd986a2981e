/* One call from Python: a door to the service, which lends it only this thread and some helpers.
 * Nothing outlives the call, so there is nothing to lock, and nothing that a fork could catch half
 * done.
 *
 *     module.c    the entry, and the order of the steps
 *     objects.c   Python's objects as the service's values, and its answer as Python's objects
 *     call.c      the GIL, the locale and Ctrl-C
 *     callable.c  a Python function as libfilon's callback */
#ifndef FILON_PYTHON_CALL_H
#define FILON_PYTHON_CALL_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "service/service.h"

#include <locale.h>

typedef struct {
    task task;             /* first, so that the door's functions can find the call */
    PyObject *f, *phase;   /* bytes of x to an array of values, or None */
    PyObject *answer;      /* NULL until it is delivered */
    PyThreadState *thread; /* saved while the GIL is released, and otherwise NULL */
    locale_t host_locale;
    double next_look; /* for Ctrl-C */
} call;

/* Reads the settings, which no call changes. False if memory has run out. */
bool calls_prepare(void);

/* From open to close, this thread alone has the C locale, except while Python code runs. Open is
 * called with the GIL, and close returns with it. */
void call_open(call *c, const operation *op);
void call_close(call *c);

void call_release_gil(call *c);
/* Around Python code in the middle of the work. */
void call_enter_python(call *c);
void call_leave_python(call *c);

/* If false, the task is refused or a Python exception is set. */
bool read_field(task *t, PyObject *name, PyObject *object);
PyObject *dict_of_answer(const answer *a);

filon_function sample_f, sample_phase;

#endif
