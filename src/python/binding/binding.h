/* digraphclust._binding: the public C API, call for call. digraphclust/_binding.pyi has the
 * signatures. Graphs and results are capsules, and arrays are buffers of the C type. */
#ifndef DGC_PYTHON_BINDING_H
#define DGC_PYTHON_BINDING_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <digraphclust/digraphclust.h>

/* One call into the library, made without the GIL. If a callback raises, the exception stays in the
 * thread's state, no further callback runs, and the library is told to stop. */
typedef struct py_call {
    PyObject *relay; /* takes a severity and a message */
    PyThreadState *thread;
    double next_poll;
    bool raised;
    dgc_error error;
} py_call;

dgc_monitor py_monitor(py_call *call);
void py_release_gil(py_call *call);
/* Takes the GIL back. Returns false with an exception set, unless the status is DGC_OK. */
bool py_finish(py_call *call, dgc_status status);

/* A callback runs its Python code between these two, which take and release the GIL. If py_enter
 * returns false, skip both the code and py_leave. */
bool py_enter(py_call *call);
void py_leave(py_call *call);

/* A capsule that owns the handle. If an exception is set, these free it and return NULL. */
PyObject *py_wrap_graph(dgc_graph *graph);
PyObject *py_wrap_planted(dgc_planted *planted); /* serves as a graph */
PyObject *py_wrap_result(dgc_result *result);

/* Converters for "O&". What they store is borrowed from the argument. */
int py_as_graph(PyObject *object, void *graph);
int py_as_result(PyObject *object, void *result);
int py_as_uint64(PyObject *object, void *number);

/* These return false with an exception set. An absent buffer, from None, passes. */
bool py_check_size(const Py_buffer *buffer, size_t count, size_t size);
/* From a tuple of `count` strings or Nones, or NULL from None. Free the array with PyMem_Free. */
bool py_borrow_texts(PyObject *tuple, size_t count, const char ***texts);

/* A bytearray for NumPy to view. It is left uninitialised if `data` is NULL. */
PyObject *py_array(const void *data, size_t count, size_t size);
PyObject *py_text(const char *text);
dgc_meta py_meta(int shape, const Py_buffer *edges);

#define PY_PARAMETERS PyObject *Py_UNUSED(module), PyObject *args
#define PY_FUNCTION(name)                                                                          \
    { #name, (name), METH_VARARGS, NULL }

#define PY_KEYWORD_PARAMETERS PY_PARAMETERS, PyObject *keywords
#define PY_KEYWORDS(...) ((char *[]){__VA_ARGS__, NULL})
#define PY_KEYWORD_FUNCTION(name)                                                                  \
    { #name, (PyCFunction)(void (*)(void))(name), METH_VARARGS | METH_KEYWORDS, NULL }

extern PyMethodDef py_cluster_functions[];
extern PyMethodDef py_file_functions[];
extern PyMethodDef py_generate_functions[];
extern PyMethodDef py_graph_functions[];
extern PyMethodDef py_result_functions[];
extern PyMethodDef py_trust_functions[];

#endif
