/* The state of one public call: its error, monitor, threads, ranks and timers.
 *
 * A function that can fail takes the context and returns false (or NULL) after dgc_fail has put
 * the reason there. Callers only pass the false on, so steps chain with &&. */
#ifndef DGC_BASE_CONTEXT_H
#define DGC_BASE_CONTEXT_H

#include "digraphclust/common.h"

#define DGC_PRINTF(format_at) __attribute__((format(printf, (format_at), (format_at) + 1)))

typedef struct dgc_team dgc_team;

typedef enum dgc_phase {
    DGC_PHASE_EIGENSOLVE,
    DGC_PHASE_KMEANS,
    DGC_PHASE_REFINE,
    DGC_PHASE_MOVES,
    DGC_PHASE_SCORE,
    DGC_PHASE_COUNT
} dgc_phase;

typedef struct dgc_context {
    dgc_error error;
    dgc_monitor monitor;
    const dgc_team *team; /* NULL in a single process */
    int threads;
    bool deterministic;
    double started;  /* on dgc_clock */
    double deadline; /* on dgc_clock; 0 is none */
    double seconds[DGC_PHASE_COUNT];
    unsigned solver_fallbacks; /* the eigensolves that were repeated in double precision */
} dgc_context;

/* `threads` 0 asks the environment; `monitor` may be NULL. */
dgc_context dgc_context_open(int threads, const dgc_monitor *monitor);

/* Ends a public call: hands any failure to the caller's `error`, which may be NULL. */
dgc_status dgc_context_close(const dgc_context *ctx, dgc_error *error);

/* Records a failure, unless there is one already, and returns false. Any thread may call it. */
bool dgc_fail(dgc_context *ctx, dgc_status status, const char *format, ...) DGC_PRINTF(3);

/* Clears a failure that the caller has handled. */
void dgc_recover(dgc_context *ctx);

/* Sends a note or warning to the monitor. Call it only outside parallel regions. */
void dgc_tell(const dgc_context *ctx, dgc_severity severity, const char *format, ...) DGC_PRINTF(3);

/* Seconds on a monotonic clock. */
double dgc_clock(void);

/* Times a phase. Phases may nest: the inner one's time is not charged to the outer one too. */
double dgc_phase_begin(const dgc_context *ctx);
void dgc_phase_end(dgc_context *ctx, dgc_phase phase, double began);

#endif
