/* Binds the functions of graph.h. */
#include "binding.h"

static int as_graph_options(PyObject *tuple, void *place) {
    dgc_graph_options *options = place;
    dgc_graph_options_init(options);
    return PyArg_ParseTuple(tuple, "iiii", &options->weights, &options->reciprocal,
                            &options->negative, &options->threads);
}

static PyObject *graph_from_edges(PY_PARAMETERS) {
    py_call call = {0};
    dgc_graph_options options;
    Py_ssize_t vertices;
    PyObject *given_names;
    Py_buffer sources, targets, weights;
    if (!PyArg_ParseTuple(args, "nOy*y*z*O&O", &vertices, &given_names, &sources, &targets,
                          &weights, as_graph_options, &options, &call.relay)) {
        return NULL;
    }
    options.monitor = py_monitor(&call);
    size_t edges = (size_t)sources.len / sizeof(uint32_t);
    const char **names = NULL;
    dgc_graph *graph = NULL;
    if (py_check_size(&targets, edges, sizeof(uint32_t)) &&
        py_check_size(&weights, edges, sizeof(double)) &&
        py_borrow_texts(given_names, (size_t)vertices, &names)) {
        py_release_gil(&call);
        py_finish(&call, dgc_graph_from_named_edges((size_t)vertices, names, edges, sources.buf,
                                                    targets.buf, weights.buf, &options, &graph,
                                                    &call.error));
    }
    PyMem_Free((void *)names);
    PyBuffer_Release(&sources);
    PyBuffer_Release(&targets);
    PyBuffer_Release(&weights);
    return py_wrap_graph(graph);
}

static PyObject *graph_read(PY_KEYWORD_PARAMETERS) {
    py_call call = {0};
    dgc_graph_options options;
    dgc_text_options *text = &options.text;
    const char *path;
    int use_titles, skip;
    if (!PyArg_ParseTupleAndKeywords(
            args, keywords, "yO&Oizpzziiccz",
            PY_KEYWORDS("", "", "", "format", "columns", "use_titles", "encoding", "comments",
                        "header", "skip", "separator", "decimal", "network"),
            &path, as_graph_options, &options, &call.relay, &options.format, &options.columns,
            &use_titles, &text->encoding, &text->comments, &text->header, &skip, &text->separator,
            &text->decimal, &options.network)) {
        return NULL;
    }
    options.use_titles = use_titles;
    text->skip = (uint32_t)skip;
    options.monitor = py_monitor(&call);
    dgc_graph *graph = NULL;
    py_release_gil(&call);
    py_finish(&call, dgc_graph_read(path, &options, &graph, &call.error));
    return py_wrap_graph(graph);
}

/* The stream stays in its capsule, whose destructor finds it released. */
static PyObject *graph_from_arrow(PY_PARAMETERS) {
    py_call call = {0};
    dgc_graph_options options;
    PyObject *capsule;
    const char *columns;
    if (!PyArg_ParseTuple(args, "OzO&O", &capsule, &columns, as_graph_options, &options,
                          &call.relay)) {
        return NULL;
    }
    struct ArrowArrayStream *stream = PyCapsule_GetPointer(capsule, "arrow_array_stream");
    if (!stream) {
        return NULL;
    }
    options.columns = columns;
    options.monitor = py_monitor(&call);
    dgc_graph *graph = NULL;
    py_release_gil(&call);
    py_finish(&call, dgc_graph_from_arrow(stream, &options, &graph, &call.error));
    return py_wrap_graph(graph);
}

static PyObject *find_edge_columns(PY_PARAMETERS) {
    py_call call = {0};
    dgc_graph_options options;
    Py_ssize_t width;
    PyObject *given_headings, *given_cells;
    const char *columns;
    if (!PyArg_ParseTuple(args, "nOO!zO&O", &width, &given_headings, &PyTuple_Type, &given_cells,
                          &columns, as_graph_options, &options, &call.relay)) {
        return NULL;
    }
    options.columns = columns;
    options.monitor = py_monitor(&call);
    size_t count = (size_t)PyTuple_Size(given_cells);
    const char **headings = NULL;
    const char **cells = NULL;
    dgc_edge_columns found;
    bool ok = py_borrow_texts(given_headings, (size_t)width, &headings) &&
              py_borrow_texts(given_cells, count, &cells);
    if (ok) {
        size_t rows = width > 0 ? count / (size_t)width : 0;
        py_release_gil(&call);
        ok = py_finish(&call, dgc_find_edge_columns((size_t)width, headings, rows, cells, &options,
                                                    &found, &call.error));
    }
    PyMem_Free((void *)headings);
    PyMem_Free((void *)cells);
    return ok ? Py_BuildValue("nnnN", (Py_ssize_t)found.source, (Py_ssize_t)found.target,
                              (Py_ssize_t)found.weight, PyBool_FromLong(found.named))
              : NULL;
}

static PyObject *format_name(PY_PARAMETERS) {
    int format;
    return PyArg_ParseTuple(args, "i", &format) ? py_text(dgc_format_name(format)) : NULL;
}

static PyObject *order_names(PY_PARAMETERS) {
    PyObject *tuple;
    if (!PyArg_ParseTuple(args, "O!", &PyTuple_Type, &tuple)) {
        return NULL;
    }
    size_t count = (size_t)PyTuple_Size(tuple);
    const char **names = NULL;
    PyObject *order = NULL;
    if (py_borrow_texts(tuple, count, &names) &&
        (order = py_array(NULL, count, sizeof(uint32_t)))) {
        uint32_t *places = (void *)PyByteArray_AsString(order);
        py_call call = {0};
        py_release_gil(&call);
        if (!py_finish(&call, dgc_order_names(count, names, places, &call.error))) {
            Py_CLEAR(order);
        }
    }
    PyMem_Free((void *)names);
    return order;
}

static PyObject *graph_names(PY_PARAMETERS) {
    const dgc_graph *graph;
    if (!PyArg_ParseTuple(args, "O&", py_as_graph, &graph)) {
        return NULL;
    }
    size_t count = dgc_graph_vertices(graph);
    PyObject *names = PyTuple_New((Py_ssize_t)count);
    for (size_t v = 0; names && v < count; v++) {
        dgc_name_buffer buffer;
        PyObject *name = py_text(dgc_graph_vertex_name(graph, v, &buffer));
        if (!name || PyTuple_SetItem(names, (Py_ssize_t)v, name) != 0) {
            Py_CLEAR(names);
        }
    }
    return names;
}

static PyObject *graph_edges(PY_PARAMETERS) {
    const dgc_graph *graph;
    if (!PyArg_ParseTuple(args, "O&", py_as_graph, &graph)) {
        return NULL;
    }
    size_t count = dgc_graph_edges(graph);
    PyObject *sources = py_array(NULL, count, sizeof(uint32_t));
    PyObject *targets = sources ? py_array(NULL, count, sizeof(uint32_t)) : NULL;
    PyObject *weights = targets ? py_array(NULL, count, sizeof(double)) : NULL;
    if (weights) {
        dgc_graph_copy_edges(graph, (void *)PyByteArray_AsString(sources),
                             (void *)PyByteArray_AsString(targets),
                             (void *)PyByteArray_AsString(weights));
    }
    return Py_BuildValue("NNN", sources, targets, weights);
}

PyMethodDef py_graph_functions[] = {
    PY_FUNCTION(graph_from_edges),  PY_KEYWORD_FUNCTION(graph_read), PY_FUNCTION(graph_from_arrow),
    PY_FUNCTION(find_edge_columns), PY_FUNCTION(order_names),        PY_FUNCTION(graph_names),
    PY_FUNCTION(graph_edges),       PY_FUNCTION(format_name),        {0},
};
