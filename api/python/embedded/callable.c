/* A Python function, integrated to a tolerance. This is one more route, which only this process can
 * reach: the decoder reads and checks every field but f, and the handler here calls libfilon. */
#include "call.h"

#include "service/handlers.h"

typedef struct {
    call call;
    PyObject *f, *phase; /* bytes of x to an array of values; the phase may be None */
    filon_status status;
    filon_fault fault;
    filon_result *results;
    size_t count;
} sweep;

static bool copy_values(const Py_buffer *view, size_t count, filon_complex *values)
{
    if ((size_t)view->len != count * (size_t)view->itemsize)
        return false;
    if (strcmp(view->format, "Zd") == 0)
        return memcpy(values, view->buf, count * sizeof *values);
    if (strcmp(view->format, "d") != 0)
        return false;
    for (size_t j = 0; j < count; j++)
        values[j].re = ((const double *)view->buf)[j];
    return true;
}

static bool evaluate(PyObject *function, size_t count, const double *x, filon_complex *values)
{
    PyObject *array = PyObject_CallFunction(function, "y#", x, (Py_ssize_t)(count * sizeof *x));
    Py_buffer view;
    bool copied = array && PyObject_GetBuffer(array, &view, PyBUF_ND | PyBUF_FORMAT) == 0;
    if (copied) {
        copied = copy_values(&view, count, values);
        PyBuffer_Release(&view);
    }
    Py_XDECREF(array);
    if (!copied && !PyErr_Occurred())
        PyErr_SetString(PyExc_TypeError, "expected one float64 or complex128 for each x");
    return copied;
}

static int call_back(sweep *s, PyObject *function, size_t count, const double *x,
                     filon_complex *values)
{
    call_enter_python(&s->call);
    bool done = !PyErr_Occurred() && evaluate(function, count, x, values);
    call_leave_python(&s->call);
    return !done;
}

static int sample_f(void *context, size_t count, const double *x, filon_complex *values)
{
    return call_back(context, ((sweep *)context)->f, count, x, values);
}

static int sample_phase(void *context, size_t count, const double *x, filon_complex *values)
{
    return call_back(context, ((sweep *)context)->phase, count, x, values);
}

static int interrupt(void *context)
{
    return task_must_stop(context);
}

static void handle_callable(exchange *x)
{
    sweep *s = (sweep *)x;
    const request *r = &x->task.request;
    filon_options options = r->options;
    options.interrupt = interrupt;
    options.phase = s->phase == Py_None ? NULL : sample_phase;
    options.a_rest = options.b_rest = NULL; /* f sees doubles only */
    x->task.admitted = 0;                   /* and may take as long as it likes */

    s->count = r->batch.count;
    s->results = malloc(s->count * sizeof *s->results);
    s->status = s->results ? filon_sweep(&r->problem, &r->batch, sample_f, s, &options, s->results,
                                         &s->fault)
                           : FILON_NO_MEMORY;
    if (s->status && s->status != FILON_NOT_FINITE)
        conclude(&x->task, s->status, &s->fault, NULL);
}

static const route CALLABLE = {.handle = handle_callable,
                               .operation = &OPERATIONS[OP_BATCH_CALLBACK]};

static PyObject *list_of_results(const sweep *s)
{
    static const char *const STATUSES[] = {"converged", "roundoff_limited", "not_converged"};
    PyObject *list = PyList_New((Py_ssize_t)s->count);
    for (size_t i = 0; list && i < s->count; i++) {
        const filon_result *r = &s->results[i];
        PyObject *item =
            Py_BuildValue("Ndsn", PyComplex_FromDoubles(r->value.re, r->value.im),
                          r->error_estimate, STATUSES[r->convergence], (Py_ssize_t)r->evaluations);
        if (item)
            PyList_SET_ITEM(list, (Py_ssize_t)i, item);
        else
            Py_CLEAR(list);
    }
    return list;
}

static PyObject *outcome_of(const sweep *s)
{
    if (s->call.exchange.task.refusal.status)
        return call_refusal(&s->call);
    return s->status ? Py_BuildValue("id", 0, s->fault.x)
                     : Py_BuildValue("iN", 200, list_of_results(s));
}

PyObject *sweep_callable(PyObject *module, PyObject *arguments)
{
    (void)module;
    request_head head = {.method = "POST", .path = "/v1/batch/integrate"};
    sweep s = {.results = NULL};
    const char *body;
    Py_ssize_t length;
    if (!PyArg_ParseTuple(arguments, "OOsy#s", &s.f, &s.phase, &head.query, &body, &length,
                          &head.content_type))
        return NULL;
    head.content_length = (size_t)length;
    PyObject *outcome = call_run(&s.call, &head, &CALLABLE, body) ? outcome_of(&s) : NULL;
    exchange_close(&s.call.exchange);
    free(s.results);
    return outcome;
}
