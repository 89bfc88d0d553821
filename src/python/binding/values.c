/* Converts values between Python and C. */
#include "binding.h"

static const char GRAPH[] = "digraphclust.graph";
static const char RESULT[] = "digraphclust.result";

static void free_graph(PyObject *capsule) {
    dgc_graph_free(PyCapsule_GetPointer(capsule, GRAPH));
}

static void free_planted(PyObject *capsule) {
    dgc_planted_free(PyCapsule_GetContext(capsule));
}

static void free_result(PyObject *capsule) {
    dgc_result_free(PyCapsule_GetPointer(capsule, RESULT));
}

PyObject *py_wrap_graph(dgc_graph *graph) {
    PyObject *capsule = PyErr_Occurred() ? NULL : PyCapsule_New(graph, GRAPH, free_graph);
    if (!capsule) {
        dgc_graph_free(graph);
    }
    return capsule;
}

PyObject *py_wrap_planted(dgc_planted *planted) {
    PyObject *capsule =
        PyErr_Occurred() ? NULL
                         : PyCapsule_New((void *)dgc_planted_graph(planted), GRAPH, free_planted);
    if (capsule) {
        PyCapsule_SetContext(capsule, planted);
    } else {
        dgc_planted_free(planted);
    }
    return capsule;
}

PyObject *py_wrap_result(dgc_result *result) {
    PyObject *capsule = PyErr_Occurred() ? NULL : PyCapsule_New(result, RESULT, free_result);
    if (!capsule) {
        dgc_result_free(result);
    }
    return capsule;
}

int py_as_graph(PyObject *object, void *graph) {
    return (*(const dgc_graph **)graph = PyCapsule_GetPointer(object, GRAPH)) != NULL;
}

int py_as_result(PyObject *object, void *result) {
    return (*(const dgc_result **)result = PyCapsule_GetPointer(object, RESULT)) != NULL;
}

/* The format "K" would wrap around in silence. */
int py_as_uint64(PyObject *object, void *number) {
    *(uint64_t *)number = PyLong_AsUnsignedLongLong(object);
    return !PyErr_Occurred();
}

bool py_check_size(const Py_buffer *buffer, size_t count, size_t size) {
    if (buffer->buf && (size_t)buffer->len != count * size) {
        PyErr_Format(PyExc_ValueError, "an array has %zu entries where %zu are needed",
                     (size_t)buffer->len / size, count);
        return false;
    }
    return true;
}

bool py_borrow_texts(PyObject *tuple, size_t count, const char ***texts) {
    *texts = NULL;
    if (tuple == Py_None) {
        return true;
    }
    if (!PyTuple_Check(tuple) || (size_t)PyTuple_Size(tuple) != count) {
        PyErr_Format(PyExc_ValueError, "a tuple of %zu texts is needed", count);
        return false;
    }
    if (!(*texts = PyMem_Calloc(count, sizeof **texts))) {
        PyErr_NoMemory();
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (!PyArg_Parse(PyTuple_GetItem(tuple, (Py_ssize_t)i), "z", &(*texts)[i])) {
            return false;
        }
    }
    return true;
}

PyObject *py_array(const void *data, size_t count, size_t size) {
    return PyByteArray_FromStringAndSize(data, (Py_ssize_t)(count * size));
}

/* A message may quote a path, which need not be UTF-8. */
PyObject *py_text(const char *text) {
    return text ? PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "backslashreplace")
                : Py_NewRef(Py_None);
}

dgc_meta py_meta(int shape, const Py_buffer *edges) {
    return (dgc_meta){shape, edges->buf, (size_t)edges->len / sizeof(dgc_meta_edge)};
}
