/* Reading runs no Python code, so the objects cannot change meanwhile. */
#include "call.h"

static value value_of(PyObject *object);

static value entry_of(void *list, size_t i)
{
    return value_of(PyList_GET_ITEM((PyObject *)list, i));
}

static bool has_no_members(void *object, cursor *c)
{
    (void)object;
    (void)c;
    return false;
}

/* Any other type is just an object, which its field refuses. An exception may be set, as for an int
 * that no double holds. */
static value value_of(PyObject *object)
{
    static const value_reader READER = {entry_of, has_no_members};
    if (PyFloat_Check(object))
        return number_value(PyFloat_AS_DOUBLE(object));
    if (PyUnicode_Check(object)) {
        Py_ssize_t length;
        const char *text = PyUnicode_AsUTF8AndSize(object, &length);
        return (value){text ? VALUE_STRING : VALUE_NULL, .length = text ? (size_t)length : 0,
                       .text = text};
    }
    if (PyBool_Check(object))
        return (value){.kind = object == Py_True ? VALUE_TRUE : VALUE_FALSE};
    if (PyLong_Check(object))
        return number_value(PyLong_AsDouble(object));
    if (PyList_Check(object))
        return (value){VALUE_LIST, .length = (size_t)PyList_GET_SIZE(object), .node = object,
                       &READER};
    if (object == Py_None)
        return (value){.kind = VALUE_NULL};
    return (value){VALUE_OBJECT, .length = 1, .node = object, &READER};
}

static bool holds(const Py_buffer *view, int dimensions, const char *format)
{
    return view->ndim == dimensions && PyBuffer_IsContiguous(view, 'C') &&
           strcmp(view->format + strspn(view->format, "@=<"), format) == 0;
}

static bool read_array(task *t, value name, const Py_buffer *view)
{
    if (holds(view, 1, "d"))
        return task_read_field(t, name, doubles_value(view->buf, (size_t)view->shape[0]));
    if (is_word(name, "samples") && (holds(view, 2, "d") || holds(view, 2, "Zd")))
        return task_take_samples(t, view->buf, (size_t)view->shape[0], (size_t)view->shape[1],
                                 holds(view, 2, "d") ? FILON_REAL : FILON_COMPLEX);
    return task_read_field(t, name, value_of(view->obj));
}

bool read_field(task *t, PyObject *name, PyObject *object)
{
    value key = value_of(name);
    if (key.kind != VALUE_STRING) {
        PyErr_SetString(PyExc_TypeError, "the name of a field must be text");
        return false;
    }
    /* NumPy's scalars and strings have buffers too. */
    if (PyFloat_Check(object) || PyUnicode_Check(object) || !PyObject_CheckBuffer(object))
        return task_read_field(t, key, value_of(object)) && !PyErr_Occurred();
    Py_buffer view;
    if (PyObject_GetBuffer(object, &view, PyBUF_RECORDS_RO) < 0)
        return false;
    bool taken = read_array(t, key, &view);
    PyBuffer_Release(&view);
    return taken;
}

static PyObject *object_of_entry(const member *m, size_t i)
{
    const double *numbers = m->data;
    switch (m->type) {
    case REALS:
        return PyFloat_FromDouble(numbers[i]);
    case COMPLEXES:
        return PyComplex_FromDoubles(numbers[2 * i], numbers[2 * i + 1]);
    case FLAGS:
        return PyBool_FromLong(((const unsigned char *)m->data)[i]);
    case COUNTS:
        return PyLong_FromSize_t(((const size_t *)m->data)[i]);
    default:
        return PyUnicode_FromString(((const char *const *)m->data)[i]);
    }
}

static PyObject *list_of_member(const member *m)
{
    PyObject *list = PyList_New((Py_ssize_t)m->length);
    for (size_t i = 0; list && i < m->length; i++) {
        const char *const *words = m->data;
        bool repeats = m->type == WORDS && i > 0 && words[i] == words[i - 1];
        PyObject *entry =
            repeats ? PyList_GET_ITEM(list, (Py_ssize_t)i - 1) : object_of_entry(m, i);
        if (repeats)
            Py_INCREF(entry);
        if (entry)
            PyList_SET_ITEM(list, (Py_ssize_t)i, entry);
        else
            Py_CLEAR(list);
    }
    return list;
}

static PyObject *object_of_member(const member *m)
{
    if (m->length == 0)
        return object_of_entry(m, 0);
    if (m->type != REALS && m->type != COMPLEXES)
        return list_of_member(m);
    PyObject *bytes = PyByteArray_FromStringAndSize(NULL, (Py_ssize_t)member_bytes(m));
    if (bytes)
        copy_member(PyByteArray_AS_STRING(bytes), m);
    return bytes;
}

PyObject *dict_of_answer(const answer *a)
{
    PyObject *dict = PyDict_New();
    for (const member *m = a->members; dict && m->name; m++) {
        PyObject *name = PyUnicode_FromString(m->name), *object = name ? object_of_member(m) : NULL;
        if (!object || PyDict_SetItem(dict, name, object) < 0)
            Py_CLEAR(dict);
        Py_XDECREF(name);
        Py_XDECREF(object);
    }
    return dict;
}
