/* The GIL, signals, messages and errors around a call into the library. */
#include "binding.h"

#include <time.h>

/* Taking the GIL from a busy thread costs up to 5 ms (CPython's switch interval), so signals are
 * polled only this often. */
static const double POLL_SECONDS = 0.1;

void py_release_gil(py_call *call) {
    call->thread = PyEval_SaveThread();
}

bool py_enter(py_call *call) {
    if (!call->raised) {
        PyEval_RestoreThread(call->thread);
    }
    return !call->raised;
}

void py_leave(py_call *call) {
    call->raised = PyErr_Occurred() != NULL;
    py_release_gil(call);
}

static void relay(dgc_severity severity, const char *text, void *data) {
    py_call *call = data;
    if (py_enter(call)) {
        Py_XDECREF(PyObject_CallFunction(call->relay, "iN", (int)severity, py_text(text)));
        py_leave(call);
    }
}

static bool should_stop(void *data) {
    py_call *call = data;
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (now >= call->next_poll && py_enter(call)) {
        call->next_poll = now + POLL_SECONDS;
        PyErr_CheckSignals();
        py_leave(call);
    }
    return call->raised;
}

dgc_monitor py_monitor(py_call *call) {
    return (dgc_monitor){.message = relay, .should_stop = should_stop, .data = call};
}

static PyObject *exception_for(dgc_status status) {
    switch (status) {
    case DGC_ERROR_ARGUMENT:
    case DGC_ERROR_INPUT:
        return PyExc_ValueError;
    case DGC_ERROR_IO:
        return PyExc_OSError;
    case DGC_ERROR_MEMORY:
        return PyExc_MemoryError;
    default:
        return PyExc_RuntimeError;
    }
}

static PyObject *message_of(const dgc_error *error) {
    PyObject *module = PyImport_ImportModule("digraphclust._messages");
    PyObject *message =
        module ? PyObject_CallMethod(module, "with_keywords", "N", py_text(error->message)) : NULL;
    Py_XDECREF(module);
    return message;
}

bool py_finish(py_call *call, dgc_status status) {
    PyEval_RestoreThread(call->thread);
    if (call->raised || status == DGC_OK) {
        return !call->raised;
    }
    PyObject *message = message_of(&call->error);
    if (message) {
        PyErr_SetObject(exception_for(status), message);
        Py_DECREF(message);
    }
    return false;
}
