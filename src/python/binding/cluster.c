/* Binds the functions of cluster.h. */
#include "binding.h"

typedef struct run {
    py_call call; /* first, so that the monitor's data also points to the run */
    size_t vertices;
    PyObject *progress;
    PyObject *objective;
} run;

static bool report_progress(const dgc_progress *at, void *data) {
    run *self = data;
    if (!py_enter(&self->call)) {
        return false;
    }
    const dgc_scores *scores = &at->record->scores;
    PyObject *answer = PyObject_CallFunction(
        self->progress, "Niiddddd", py_array(at->labels, self->vertices, sizeof *at->labels),
        at->iteration, at->k, scores->delta, scores->delta_p, scores->fit, scores->imbalance,
        at->seconds);
    bool go_on = answer && PyObject_Not(answer) == 1;
    Py_XDECREF(answer);
    py_leave(&self->call);
    return go_on;
}

static double evaluate(int32_t k, const double *flow, const double *volumes, void *data) {
    run *self = data;
    if (!py_enter(&self->call)) {
        return 0;
    }
    size_t count = (size_t)k;
    PyObject *answer =
        PyObject_CallFunction(self->objective, "NN", py_array(flow, count * count, sizeof *flow),
                              py_array(volumes, count, sizeof *volumes));
    double value = answer ? PyFloat_AsDouble(answer) : 0;
    Py_XDECREF(answer);
    py_leave(&self->call);
    return value;
}

/* A callback or a signal handler may run while its thread holds the eigensolver's lock. */
static _Thread_local bool is_clustering;

static dgc_result *cluster_without_gil(run *self, const dgc_graph *graph, dgc_settings *settings) {
    if (is_clustering) {
        PyErr_SetString(PyExc_RuntimeError, "a callback of one run cannot start another");
        return NULL;
    }
    settings->monitor = py_monitor(&self->call);
    settings->progress = self->progress == Py_None ? NULL : report_progress;
    settings->custom_objective = self->objective == Py_None ? NULL : evaluate;
    settings->custom_objective_data = self;
    dgc_result *result = NULL;
    is_clustering = true;
    py_release_gil(&self->call);
    dgc_status status = dgc_cluster(graph, settings, &result, &self->call.error);
    py_finish(&self->call, result ? DGC_OK : status);
    is_clustering = false;
    return result;
}

static int as_optional_path(PyObject *object, void *path) {
    return object == Py_None || PyArg_Parse(object, "y", path);
}

static PyObject *cluster(PY_KEYWORD_PARAMETERS) {
    run self = {0};
    dgc_settings s;
    dgc_settings_init(&s);
    const dgc_graph *graph;
    int shape, deterministic, keep_embedding;
    Py_buffer meta_edges, init, pins, earlier;
    if (!PyArg_ParseTupleAndKeywords(
            args, keywords, "O&OiiiO&iiiiiiddiz*z*ippdOOO&iiz*z*",
            PY_KEYWORDS("", "", "k", "method", "objective", "seed", "iterations", "restarts",
                        "kmeans_starts", "pairs", "root", "max_k", "tolerance", "min_share",
                        "meta_shape", "meta_edges", "initial_labels", "threads", "deterministic",
                        "keep_embedding", "time_limit", "progress", "custom_objective",
                        "checkpoint", "degrees", "stability", "pinned_labels", "earlier_labels"),
            py_as_graph, &graph, &self.call.relay, &s.k, &s.method, &s.objective, py_as_uint64,
            &s.seed, &s.iterations, &s.restarts, &s.kmeans_starts, &s.pairs, &s.root, &s.max_k,
            &s.tolerance, &s.min_share, &shape, &meta_edges, &init, &s.threads, &deterministic,
            &keep_embedding, &s.time_limit, &self.progress, &self.objective, as_optional_path,
            &s.checkpoint, &s.degrees, &s.stability, &pins, &earlier)) {
        return NULL;
    }
    s.meta = py_meta(shape, &meta_edges);
    s.initial_labels = init.buf;
    s.pinned_labels = pins.buf;
    s.earlier_labels = earlier.buf;
    s.deterministic = deterministic;
    s.keep_embedding = keep_embedding;
    self.vertices = dgc_graph_vertices(graph);
    bool ok = py_check_size(&init, self.vertices, sizeof(int32_t)) &&
              py_check_size(&pins, self.vertices, sizeof(int32_t)) &&
              py_check_size(&earlier, self.vertices, sizeof(int32_t));
    dgc_result *result = ok ? cluster_without_gil(&self, graph, &s) : NULL;
    PyBuffer_Release(&meta_edges);
    PyBuffer_Release(&init);
    PyBuffer_Release(&pins);
    PyBuffer_Release(&earlier);
    return py_wrap_result(result);
}

PyMethodDef py_cluster_functions[] = {PY_KEYWORD_FUNCTION(cluster), {0}};
