/* One call from Python into the daemon's own decoder and handlers, which run here without a socket.
 * So a request has the same checks, messages and reply in process as over HTTP. */
#ifndef FILON_PYTHON_CALL_H
#define FILON_PYTHON_CALL_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "routes/routes.h"

#include <locale.h>

typedef struct {
    exchange exchange;     /* first, so that a handler can find its call */
    PyThreadState *thread; /* saved while the GIL is released */
    locale_t host_locale;
} call;

/* Sets up what all calls share. False if memory has run out. */
bool calls_prepare(void);

/* Take and give back the GIL, and with it the host's locale: the decoder needs C's. */
void call_enter_python(call *c);
void call_leave_python(call *c);

/* Runs a request on its route, or on `own` if that is not NULL. The GIL is released meanwhile. The
 * exchange must then be closed. If this returns false, a Python exception is set. */
bool call_run(call *c, const request_head *head, const route *own, const char *body);

/* (status, problem+json) */
PyObject *call_refusal(const call *c);

/* callable.c */
PyObject *sweep_callable(PyObject *module, PyObject *arguments);

#endif
