/* Binds the functions of generate.h. */
#include "binding.h"

static PyObject *unpack(dgc_planted *planted) {
    PyObject *graph = py_wrap_planted(planted);
    if (!graph) {
        return NULL;
    }
    size_t vertices = dgc_graph_vertices(dgc_planted_graph(planted));
    size_t count = 0;
    const dgc_meta_edge *edges = dgc_planted_meta_graph(planted, &count);
    return Py_BuildValue("NNNd", graph,
                         py_array(dgc_planted_labels(planted), vertices, sizeof(int32_t)),
                         py_array(edges, count, sizeof *edges), dgc_planted_p(planted));
}

static PyObject *generate(PY_KEYWORD_PARAMETERS) {
    py_call call = {0};
    dgc_model m;
    dgc_model_init(&m);
    int shape, background;
    Py_buffer meta_edges;
    if (!PyArg_ParseTupleAndKeywords(
            args, keywords, "OiO&dO&iz*ddddddiipO&i",
            PY_KEYWORDS("", "k", "size", "p", "edges", "meta_shape", "meta_edges", "gamma", "eta",
                        "size_ratio", "degree_tail", "lopsided", "inside", "successors", "groups",
                        "background", "seed", "threads"),
            &call.relay, &m.k, py_as_uint64, &m.size, &m.p, py_as_uint64, &m.edges, &shape,
            &meta_edges, &m.gamma, &m.eta, &m.size_ratio, &m.degree_tail, &m.lopsided, &m.inside,
            &m.successors, &m.groups, &background, py_as_uint64, &m.seed, &m.threads)) {
        return NULL;
    }
    m.meta = py_meta(shape, &meta_edges);
    m.background = background;
    m.monitor = py_monitor(&call);
    dgc_planted *planted = NULL;
    py_release_gil(&call);
    py_finish(&call, dgc_generate(&m, &planted, &call.error));
    PyBuffer_Release(&meta_edges);
    return unpack(planted);
}

PyMethodDef py_generate_functions[] = {PY_KEYWORD_FUNCTION(generate), {0}};
