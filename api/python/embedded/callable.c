#include "call.h"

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

static int call_back(call *c, PyObject *function, size_t count, const double *x,
                     filon_complex *values)
{
    call_enter_python(c);
    bool done = !PyErr_Occurred() && evaluate(function, count, x, values);
    call_leave_python(c);
    return !done;
}

int sample_f(void *context, size_t count, const double *x, filon_complex *values)
{
    return call_back(context, ((call *)context)->f, count, x, values);
}

int sample_phase(void *context, size_t count, const double *x, filon_complex *values)
{
    return call_back(context, ((call *)context)->phase, count, x, values);
}
