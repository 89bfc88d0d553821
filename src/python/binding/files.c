/* Binds the functions of files.h. */
#include "binding.h"

static PyObject *none_if(bool ok) {
    return ok ? Py_NewRef(Py_None) : NULL;
}

static PyObject *write_file(PY_PARAMETERS) {
    const char *path, *text;
    Py_ssize_t size;
    if (!PyArg_ParseTuple(args, "ys#", &path, &text, &size)) {
        return NULL;
    }
    py_call call = {0};
    py_release_gil(&call);
    return none_if(py_finish(&call, dgc_write_file(path, text, (size_t)size, &call.error)));
}

static PyObject *graph_write(PY_PARAMETERS) {
    py_call call = {0};
    dgc_write_options options;
    dgc_write_options_init(&options);
    const dgc_graph *graph;
    const char *path;
    if (!PyArg_ParseTuple(args, "O&yiO", py_as_graph, &graph, &path, &options.format,
                          &call.relay)) {
        return NULL;
    }
    options.monitor = py_monitor(&call);
    py_release_gil(&call);
    return none_if(py_finish(&call, dgc_graph_write(graph, path, &options, &call.error)));
}

static PyObject *labels_write(PY_PARAMETERS) {
    const dgc_graph *graph;
    Py_buffer labels;
    const char *path;
    if (!PyArg_ParseTuple(args, "O&y*y", py_as_graph, &graph, &labels, &path)) {
        return NULL;
    }
    bool ok = py_check_size(&labels, dgc_graph_vertices(graph), sizeof(int32_t));
    if (ok) {
        py_call call = {0};
        py_release_gil(&call);
        ok = py_finish(&call, dgc_labels_write(graph, labels.buf, path, &call.error));
    }
    PyBuffer_Release(&labels);
    return none_if(ok);
}

static PyObject *graphml_write(PY_PARAMETERS) {
    const dgc_graph *graph;
    Py_buffer labels, confidence;
    const char *path;
    if (!PyArg_ParseTuple(args, "O&y*z*y", py_as_graph, &graph, &labels, &confidence, &path)) {
        return NULL;
    }
    bool ok = py_check_size(&labels, dgc_graph_vertices(graph), sizeof(int32_t)) &&
              py_check_size(&confidence, dgc_graph_vertices(graph), sizeof(double));
    if (ok) {
        py_call call = {0};
        py_release_gil(&call);
        ok = py_finish(&call,
                       dgc_graphml_write(graph, labels.buf, confidence.buf, path, &call.error));
    }
    PyBuffer_Release(&labels);
    PyBuffer_Release(&confidence);
    return none_if(ok);
}

static PyObject *memberships_write(PY_PARAMETERS) {
    const dgc_graph *graph;
    const dgc_result *result;
    const char *path;
    if (!PyArg_ParseTuple(args, "O&O&y", py_as_graph, &graph, py_as_result, &result, &path)) {
        return NULL;
    }
    py_call call = {0};
    py_release_gil(&call);
    return none_if(py_finish(&call, dgc_memberships_write(graph, result, path, &call.error)));
}

typedef struct table {
    const dgc_graph *graph;
    const char *path;
    dgc_table_options options;
    py_call call;
} table;

static bool parse_table(PyObject *args, table *to) {
    *to = (table){0};
    dgc_table_options_init(&to->options);
    to->options.monitor = py_monitor(&to->call);
    return PyArg_ParseTuple(args, "O&yOs|zi", py_as_graph, &to->graph, &to->path, &to->call.relay,
                            &to->options.preferred, &to->options.column, &to->options.unknown);
}

static PyObject *labels_read(PY_PARAMETERS) {
    table t;
    PyObject *labels =
        parse_table(args, &t) ? py_array(NULL, dgc_graph_vertices(t.graph), sizeof(int32_t)) : NULL;
    if (!labels) {
        return NULL;
    }
    int32_t *values = (void *)PyByteArray_AsString(labels);
    py_release_gil(&t.call);
    if (!py_finish(&t.call, dgc_labels_read(t.graph, t.path, &t.options, values, &t.call.error))) {
        Py_CLEAR(labels);
    }
    return labels;
}

static PyObject *texts_read(PY_PARAMETERS) {
    table t;
    if (!parse_table(args, &t)) {
        return NULL;
    }
    const char **texts = NULL;
    size_t count = dgc_graph_vertices(t.graph);
    py_release_gil(&t.call);
    bool ok =
        py_finish(&t.call, dgc_texts_read(t.graph, t.path, &t.options, &texts, &t.call.error));
    PyObject *tuple = ok ? PyTuple_New((Py_ssize_t)count) : NULL;
    for (size_t v = 0; tuple && v < count; v++) {
        PyObject *text = py_text(texts[v]);
        if (!text || PyTuple_SetItem(tuple, (Py_ssize_t)v, text) != 0) {
            Py_CLEAR(tuple);
        }
    }
    dgc_texts_free(texts);
    return tuple;
}

static PyObject *meta_read(PY_PARAMETERS) {
    const char *path;
    if (!PyArg_ParseTuple(args, "y", &path)) {
        return NULL;
    }
    py_call call = {0};
    dgc_meta meta = {0};
    py_release_gil(&call);
    bool ok = py_finish(&call, dgc_meta_read(path, &meta, &call.error));
    PyObject *edges = ok ? py_array(meta.edges, meta.edge_count, sizeof *meta.edges) : NULL;
    dgc_meta_free(&meta);
    return edges;
}

PyMethodDef py_file_functions[] = {
    PY_FUNCTION(write_file),   PY_FUNCTION(graph_write),       PY_FUNCTION(graphml_write),
    PY_FUNCTION(labels_write), PY_FUNCTION(memberships_write), PY_FUNCTION(labels_read),
    PY_FUNCTION(texts_read),   PY_FUNCTION(meta_read),         {0},
};
