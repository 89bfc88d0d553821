#include "base/context.h"

#include "base/resources.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>

dgc_context dgc_context_open(int threads, const dgc_monitor *monitor) {
    dgc_context ctx = {.started = dgc_clock()};
    ctx.threads = dgc_start_threads(dgc_thread_count(threads));
    if (monitor) {
        ctx.monitor = *monitor;
    }
    return ctx;
}

dgc_status dgc_context_close(const dgc_context *ctx, dgc_error *error) {
    if (error) {
        *error = ctx->error;
    }
    return ctx->error.status;
}

bool dgc_fail(dgc_context *ctx, dgc_status status, const char *format, ...) {
    dgc_error error = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error.message, sizeof error.message, format, arguments);
    va_end(arguments);
#pragma omp critical(dgc_fail)
    if (ctx->error.status == DGC_OK) {
        ctx->error = error;
    }
    return false;
}

void dgc_recover(dgc_context *ctx) {
    ctx->error = (dgc_error){.status = DGC_OK};
}

void dgc_tell(const dgc_context *ctx, dgc_severity severity, const char *format, ...) {
    if (!ctx->monitor.message) {
        return;
    }
    char text[sizeof ctx->error.message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    ctx->monitor.message(severity, text, ctx->monitor.data);
}

double dgc_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Returns the time that no phase has been charged with yet. An inner phase does not advance it, so
 * the outer phase is not charged for the inner one. */
double dgc_phase_begin(const dgc_context *ctx) {
    double uncharged = dgc_clock() - ctx->started;
    for (int phase = 0; phase < DGC_PHASE_COUNT; phase++) {
        uncharged -= ctx->seconds[phase];
    }
    return uncharged;
}

void dgc_phase_end(dgc_context *ctx, dgc_phase phase, double began) {
    ctx->seconds[phase] += dgc_phase_begin(ctx) - began;
}
