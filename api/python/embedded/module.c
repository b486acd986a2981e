/* filon._engine. Its interface is in filon/_engine.pyi. */
#include "call.h"

static PyObject *post(PyObject *module, PyObject *arguments)
{
    (void)module;
    request_head head = {.method = "POST"};
    const char *body, *accept;
    Py_ssize_t length;
    if (!PyArg_ParseTuple(arguments, "ssy#ss", &head.path, &head.query, &body, &length,
                          &head.content_type, &accept))
        return NULL;
    head.content_length = (size_t)length;
    read_accept(&head.accept, accept);

    call c;
    const exchange *x = &c.exchange;
    PyObject *reply = NULL;
    if (call_run(&c, &head, NULL, body))
        reply = x->task.refusal.status
                    ? call_refusal(&c)
                    : Py_BuildValue("iy#", 200, x->body, (Py_ssize_t)x->body_size);
    exchange_close(&c.exchange);
    return reply;
}

static PyMethodDef methods[] = {{"post", post, METH_VARARGS, NULL},
                                {"sweep", sweep_callable, METH_VARARGS, NULL},
                                {NULL, NULL, 0, NULL}};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "filon._engine", .m_size = -1,
                                 .m_methods = methods};

PyMODINIT_FUNC PyInit__engine(void)
{
    return calls_prepare() ? PyModule_Create(&definition) : PyErr_NoMemory();
}
