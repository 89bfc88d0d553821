/* Binds the functions of result.h, hierarchy.h and report.h. */
#include "binding.h"

static PyObject *score(PY_PARAMETERS) {
    const dgc_graph *graph;
    Py_buffer labels;
    int pairs;
    if (!PyArg_ParseTuple(args, "O&y*i", py_as_graph, &graph, &labels, &pairs)) {
        return NULL;
    }
    dgc_result *result = NULL;
    if (py_check_size(&labels, dgc_graph_vertices(graph), sizeof(int32_t))) {
        py_call call = {0};
        py_release_gil(&call);
        py_finish(&call, dgc_score(graph, labels.buf, pairs, &result, &call.error));
    }
    PyBuffer_Release(&labels);
    return py_wrap_result(result);
}

static PyObject *compare_labels(PY_PARAMETERS) {
    Py_buffer labels, truth;
    if (!PyArg_ParseTuple(args, "y*y*", &labels, &truth)) {
        return NULL;
    }
    size_t count = (size_t)labels.len / sizeof(int32_t);
    dgc_agreement found = {0};
    bool ok = py_check_size(&truth, count, sizeof(int32_t));
    if (ok) {
        py_call call = {0};
        py_release_gil(&call);
        ok =
            py_finish(&call, dgc_compare_labels(count, labels.buf, truth.buf, &found, &call.error));
    }
    PyBuffer_Release(&labels);
    PyBuffer_Release(&truth);
    return ok ? Py_BuildValue("dddK", found.error, found.ari, found.nmi,
                              (unsigned long long)found.compared)
              : NULL;
}

static PyObject *result_arrays(PY_PARAMETERS) {
    const dgc_graph *graph;
    const dgc_result *result;
    if (!PyArg_ParseTuple(args, "O&O&", py_as_graph, &graph, py_as_result, &result)) {
        return NULL;
    }
    size_t vertices = dgc_graph_vertices(graph);
    size_t columns = 0;
    const float *embedding = dgc_result_embedding(result, &columns);
    return Py_BuildValue("NN", py_array(dgc_result_labels(result), vertices, sizeof(int32_t)),
                         embedding ? py_array(embedding, vertices * columns, sizeof *embedding)
                                   : Py_NewRef(Py_None));
}

static PyObject *result_coarsen(PY_PARAMETERS) {
    const dgc_graph *graph;
    const dgc_result *result;
    int k;
    if (!PyArg_ParseTuple(args, "O&O&i", py_as_graph, &graph, py_as_result, &result, &k)) {
        return NULL;
    }
    PyObject *groups = py_array(NULL, dgc_graph_vertices(graph), sizeof(int32_t));
    if (groups) {
        void *contents = PyByteArray_AsString(groups);
        py_call call = {0};
        py_release_gil(&call);
        if (!py_finish(&call, dgc_result_coarsen(result, k, contents, &call.error))) {
            Py_CLEAR(groups);
        }
    }
    return groups;
}

static PyObject *finish_text(py_call *call, dgc_status status, char **text) {
    PyObject *string = py_finish(call, status) ? py_text(*text) : NULL;
    dgc_text_free(*text);
    return string;
}

static PyObject *report_graph(PY_PARAMETERS) {
    const dgc_graph *graph;
    if (!PyArg_ParseTuple(args, "O&", py_as_graph, &graph)) {
        return NULL;
    }
    py_call call = {0};
    char *text = NULL;
    py_release_gil(&call);
    return finish_text(&call, dgc_report_graph(graph, &text, &call.error), &text);
}

typedef dgc_status renderer(const dgc_graph *graph, const dgc_result *result,
                            const dgc_report_options *options, char **text, dgc_error *error);

static int as_renderer(PyObject *name, void *place) {
    static const struct {
        const char *name;
        renderer *render;
    } forms[] = {
        {"html", dgc_report_html}, {"svg", dgc_report_svg},   {"dot", dgc_report_dot},
        {"json", dgc_report_json}, {"text", dgc_report_text},
    };
    for (size_t i = 0; PyUnicode_Check(name) && i < sizeof forms / sizeof *forms; i++) {
        if (PyUnicode_CompareWithASCIIString(name, forms[i].name) == 0) {
            *(renderer **)place = forms[i].render;
            return 1;
        }
    }
    PyErr_Format(PyExc_ValueError, "form is %R, but must be html, svg, dot, json or text", name);
    return 0;
}

static PyObject *report(PY_PARAMETERS) {
    renderer *render;
    const dgc_graph *graph;
    const dgc_result *result;
    PyObject *truth, *given_names, *given_groups;
    dgc_report_options options;
    dgc_report_options_init(&options);
    dgc_agreement agreement = {0};
    if (!PyArg_ParseTuple(args, "O&O&O&OOOzd", as_renderer, &render, py_as_graph, &graph,
                          py_as_result, &result, &truth, &given_names, &given_groups,
                          &options.title, &options.threshold) ||
        (truth != Py_None &&
         !PyArg_ParseTuple(truth, "dddO&", &agreement.error, &agreement.ari, &agreement.nmi,
                           py_as_uint64, &agreement.compared))) {
        return NULL;
    }
    options.agreement = truth == Py_None ? NULL : &agreement;
    const char **names = NULL, **groups = NULL;
    PyObject *string = NULL;
    if (py_borrow_texts(given_names, dgc_graph_vertices(graph), &names) &&
        py_borrow_texts(given_groups, dgc_graph_vertices(graph), &groups)) {
        options.names = names;
        options.groups = groups;
        py_call call = {0};
        char *text = NULL;
        py_release_gil(&call);
        string = finish_text(&call, render(graph, result, &options, &text, &call.error), &text);
    }
    PyMem_Free((void *)names);
    PyMem_Free((void *)groups);
    return string;
}

PyMethodDef py_result_functions[] = {
    PY_FUNCTION(score),
    PY_FUNCTION(compare_labels),
    PY_FUNCTION(result_arrays),
    PY_FUNCTION(report_graph),
    PY_FUNCTION(report),
    PY_FUNCTION(result_coarsen),
    {0},
};
