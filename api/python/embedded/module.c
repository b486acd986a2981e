/* filon._engine. Its interface is in filon/_engine.pyi. */
#include "call.h"

/* A file takes long to read, so it is only set aside, with a reference of its own. */
static bool read_fields(task *t, PyObject *fields, PyObject **file)
{
    PyObject *name, *object;
    for (Py_ssize_t at = 0; PyDict_Next(fields, &at, &name, &object);) {
        if (PyBytes_Check(object) && PyUnicode_Check(name) &&
            PyUnicode_CompareWithASCIIString(name, "samples") == 0) {
            Py_INCREF(object);
            *file = object;
        } else if (!read_field(t, name, object)) {
            return false;
        }
    }
    return true;
}

static void work(call *c, PyObject *file)
{
    value contents = file ? text_value(PyBytes_AS_STRING(file), (size_t)PyBytes_GET_SIZE(file))
                          : text_value("", 0);
    call_release_gil(c);
    if (contents.length == 0 || task_take_bytes(&c->task, contents, NULL))
        task_run(&c->task);
}

/* A message may quote a file, in whatever encoding that has. */
static PyObject *text_of(const char *bytes)
{
    return PyUnicode_DecodeUTF8(bytes, (Py_ssize_t)strlen(bytes), "replace");
}

static PyObject *run(PyObject *module, PyObject *arguments)
{
    (void)module;
    const char *name;
    PyObject *fields, *file = NULL;
    call c = {.f = Py_None, .phase = Py_None};
    if (!PyArg_ParseTuple(arguments, "sO!|OO", &name, &PyDict_Type, &fields, &c.f, &c.phase))
        return NULL;
    const operation *op = operation_named(name);
    if (!op)
        return PyErr_Format(PyExc_ValueError, "there is no operation '%s'", name);
    call_open(&c, op);
    if (read_fields(&c.task, fields, &file))
        work(&c, file);
    call_close(&c);
    Py_XDECREF(file);
    if (c.answer || PyErr_Occurred())
        return c.answer;
    const refusal *why = &c.task.refusal;
    return Py_BuildValue("NINd", text_of(why->detail), why->status, text_of(why->field),
                         c.task.undefined_at);
}

static PyMethodDef methods[] = {{"run", run, METH_VARARGS, NULL}, {NULL, NULL, 0, NULL}};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "filon._engine", .m_size = -1,
                                 .m_methods = methods};

PyMODINIT_FUNC PyInit__engine(void)
{
    return calls_prepare() ? PyModule_Create(&definition) : PyErr_NoMemory();
}
