/* digraphclust_command._program: the command, with PyArrow beside the library's own readers. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "cli/program.h"

static PyObject *open_table;
/* The command runs without the GIL, which PyArrow's threads may need. */
static PyThreadState *thread;

static dgc_status fail(dgc_error *error, dgc_status status, const char *path, const char *reason) {
    error->status = status;
    (void)snprintf(error->message, sizeof error->message, "%s: %s", path, reason);
    return status;
}

static void take_exception(const char *path, dgc_error *error) {
    dgc_status status =
        PyErr_ExceptionMatches(PyExc_MemoryError) ? DGC_ERROR_MEMORY : DGC_ERROR_INPUT;
    PyObject *type, *value, *traceback;
    PyErr_Fetch(&type, &value, &traceback);
    PyObject *text = value ? PyObject_Str(value) : NULL;
    const char *reason = text ? PyUnicode_AsUTF8(text) : NULL;
    fail(error, status, path, reason && *reason ? reason : "PyArrow cannot read it");
    error->message[strcspn(error->message, "\n")] = '\0';
    PyErr_Clear();
    Py_XDECREF(text);
    Py_XDECREF(type);
    Py_XDECREF(value);
    Py_XDECREF(traceback);
}

/* Leaves `stream` NULL if the file is the library's to read. Its capsule lives until the process
 * ends. */
static bool open_stream(const char *path, struct ArrowArrayStream **stream, dgc_error *error) {
    PyEval_RestoreThread(thread);
    PyObject *capsule = PyObject_CallFunction(open_table, "y", path);
    *stream =
        capsule && capsule != Py_None ? PyCapsule_GetPointer(capsule, "arrow_array_stream") : NULL;
    bool ok = !PyErr_Occurred();
    if (!ok) {
        take_exception(path, error);
    }
    thread = PyEval_SaveThread();
    return ok;
}

static dgc_status read_stream(struct ArrowArrayStream *stream, const char *path,
                              const dgc_graph_options *options, dgc_graph **graph,
                              dgc_error *error) {
    const dgc_text_options *text = &options->text;
    if (text->separator || text->comments || text->skip || text->encoding || options->use_titles ||
        options->network || options->format > DGC_FORMAT_EDGES) {
        return fail(error, DGC_ERROR_ARGUMENT, path,
                    "an Arrow table is a list of edges, and takes none of --separator, --comments, "
                    "--skip, --encoding, --use-titles and --network");
    }
    return dgc_graph_from_arrow(stream, options, graph, error);
}

static dgc_status read_graph(const char *path, const dgc_graph_options *options, dgc_graph **graph,
                             dgc_error *error) {
    struct ArrowArrayStream *stream = NULL;
    if (!open_stream(path, &stream, error)) {
        return error->status;
    }
    return stream ? read_stream(stream, path, options, graph, error)
                  : dgc_graph_read(path, options, graph, error);
}

static dgc_status convert(const char *input, const dgc_graph_options *reading, const char *output,
                          const dgc_write_options *writing, dgc_error *error) {
    struct ArrowArrayStream *stream = NULL;
    if (!open_stream(input, &stream, error)) {
        return error->status;
    }
    if (!stream) {
        return dgc_convert(input, reading, output, writing, error);
    }
    if (writing->memory_budget) {
        return fail(
            error, DGC_ERROR_ARGUMENT, input,
            "an Arrow table is converted in memory; leave out --memory, or export it as CSV");
    }
    dgc_graph *graph = NULL;
    if (dgc_write_options_check(output, writing, error) == DGC_OK &&
        read_stream(stream, input, reading, &graph, error) == DGC_OK) {
        dgc_graph_write(graph, output, writing, error);
    }
    dgc_graph_free(graph);
    return error->status;
}

/* run(arguments: tuple[bytes, ...], open_table) -> int */
static PyObject *run(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *given;
    if (!PyArg_ParseTuple(args, "O!O", &PyTuple_Type, &given, &open_table)) {
        return NULL;
    }
    Py_ssize_t count = PyTuple_Size(given);
    char **arguments = PyMem_Calloc((size_t)count + 1, sizeof *arguments);
    if (!arguments) {
        return PyErr_NoMemory();
    }
    for (Py_ssize_t i = 0; i < count; i++) {
        if (!(arguments[i] = PyBytes_AsString(PyTuple_GetItem(given, i)))) {
            PyMem_Free((void *)arguments);
            return NULL;
        }
    }
    cli_engine engine = cli_single_process;
    engine.read = read_graph;
    engine.convert = convert;
    thread = PyEval_SaveThread();
    cli_exit status = cli_run(&engine, arguments);
    PyEval_RestoreThread(thread);
    PyMem_Free((void *)arguments);
    return PyLong_FromLong(status);
}

static PyMethodDef functions[] = {{"run", run, METH_VARARGS, NULL}, {0}};

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "digraphclust_command._program",
    .m_size = -1,
    .m_methods = functions,
};

PyMODINIT_FUNC PyInit__program(void);

PyMODINIT_FUNC PyInit__program(void) {
    return PyModule_Create(&definition);
}
