/* Binds the arrays of trust.h. Its other numbers come with the summary. */
#include "binding.h"

#include <math.h>

static void *contents(PyObject *array) {
    return PyByteArray_AsString(array);
}

static void fill_memberships(const dgc_result *result, size_t vertices, double *confidence,
                             int32_t *runners_up, double *probabilities) {
    const double *known = dgc_result_confidence(result);
    for (size_t v = 0; v < vertices; v++) {
        confidence[v] = known ? known[v] : NAN;
        runners_up[v] = dgc_result_runner_up(result, v, &probabilities[v]);
    }
}

static PyObject *result_memberships(PY_PARAMETERS) {
    const dgc_graph *graph;
    const dgc_result *result;
    if (!PyArg_ParseTuple(args, "O&O&", py_as_graph, &graph, py_as_result, &result)) {
        return NULL;
    }
    size_t vertices = dgc_graph_vertices(graph);
    PyObject *confidence = py_array(NULL, vertices, sizeof(double));
    PyObject *runners_up = confidence ? py_array(NULL, vertices, sizeof(int32_t)) : NULL;
    PyObject *probabilities = runners_up ? py_array(NULL, vertices, sizeof(double)) : NULL;
    if (probabilities) {
        fill_memberships(result, vertices, contents(confidence), contents(runners_up),
                         contents(probabilities));
    }
    return Py_BuildValue("NNN", confidence, runners_up, probabilities);
}

static PyObject *result_probabilities(PY_PARAMETERS) {
    const dgc_graph *graph;
    const dgc_result *result;
    Py_ssize_t begin, end;
    if (!PyArg_ParseTuple(args, "O&O&nn", py_as_graph, &graph, py_as_result, &result, &begin,
                          &end)) {
        return NULL;
    }
    if (begin < 0 || end < begin || (size_t)end > dgc_graph_vertices(graph)) {
        return PyErr_Format(PyExc_IndexError, "there are no vertices %zd to %zd", begin, end);
    }
    size_t k = (size_t)dgc_result_k(result);
    size_t count = (size_t)(end - begin);
    PyObject *rows = py_array(NULL, count * k, sizeof(double));
    for (size_t row = 0; rows && row < count; row++) {
        dgc_result_probabilities(result, (size_t)begin + row, (double *)contents(rows) + row * k);
    }
    return rows;
}

PyMethodDef py_trust_functions[] = {
    PY_FUNCTION(result_memberships),
    PY_FUNCTION(result_probabilities),
    {0},
};
