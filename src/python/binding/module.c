#include "binding.h"

#include <omp.h>

/* GCC's OpenMP hangs in a forked child, waiting for threads that only the parent has. */
static PyObject *end_idle_threads(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args)) {
    (void)omp_pause_resource_all(omp_pause_soft);
    Py_RETURN_NONE;
}

static PyObject *default_threads(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args)) {
    return PyLong_FromLong(dgc_default_threads());
}

static PyMethodDef functions[] = {PY_FUNCTION(default_threads), PY_FUNCTION(end_idle_threads), {0}};

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "digraphclust._binding",
    .m_size = -1,
    .m_methods = functions,
};

PyMODINIT_FUNC PyInit__binding(void);

PyMODINIT_FUNC PyInit__binding(void) {
    /* LLVM's OpenMP reads its variables at first use, and _idle_threads.py sets them only now. */
    volatile int first_use = omp_get_max_threads();
    (void)first_use;
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddStringConstant(module, "VERSION", dgc_version()) != 0 ||
                   PyModule_AddIntMacro(module, DGC_MAX_CLUSTERS) != 0 ||
                   PyModule_AddIntMacro(module, DGC_MAX_VERTICES) != 0 ||
                   PyModule_AddFunctions(module, py_cluster_functions) != 0 ||
                   PyModule_AddFunctions(module, py_file_functions) != 0 ||
                   PyModule_AddFunctions(module, py_generate_functions) != 0 ||
                   PyModule_AddFunctions(module, py_graph_functions) != 0 ||
                   PyModule_AddFunctions(module, py_result_functions) != 0 ||
                   PyModule_AddFunctions(module, py_trust_functions) != 0)) {
        Py_CLEAR(module);
    }
    return module;
}
