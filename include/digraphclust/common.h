/* What every part of the API shares.
 *
 * - A call that can fail returns a dgc_status and, if `error` is not NULL, describes the failure
 *   there. The library never prints, exits or aborts.
 * - A message names an option as C would set it, between backticks: `max_k`, or
 *   `weights = DGC_WEIGHTS_IGNORE`. A front end can find these and spell them its own way.
 * - Calls from several threads are safe, also on one graph or result through a const pointer.
 * - Fill an options struct with its _init function, then set fields. Later versions take new
 *   fields from `reserved`, so that compiled programs keep working.
 * - A struct that the library hands out by pointer may grow at its end, except dgc_scores.
 * - Every _free function accepts NULL. */
#ifndef DIGRAPHCLUST_COMMON_H
#define DIGRAPHCLUST_COMMON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define DGC_API __attribute__((visibility("default")))
#else
#define DGC_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ARPACK indexes three vectors of this length with one 32-bit integer. */
#define DGC_MAX_VERTICES 715827882
/* Results hold k by k matrices, and planning merges costs k cubed. */
#define DGC_MAX_CLUSTERS 2048
/* The label of a vertex that has no edge, or that a labelling leaves out. */
#define DGC_NO_CLUSTER (-1)

typedef enum dgc_status {
    DGC_OK = 0,
    DGC_ERROR_ARGUMENT = 1, /* the call is wrong, whatever the data */
    DGC_ERROR_INPUT = 2,    /* the data is malformed, or does not suit the call */
    DGC_ERROR_IO = 3,       /* a file could not be opened, read or written */
    DGC_ERROR_MEMORY = 4,   /* the job does not fit in memory */
    DGC_ERROR_NUMERIC = 5,  /* a solver failed */
    DGC_STOPPED = 6         /* the caller or the time limit ended the work early */
} dgc_status;

typedef struct dgc_error {
    dgc_status status;
    char message[1020]; /* one line: where, the cause and, if there is one, the remedy */
} dgc_error;

typedef enum dgc_severity {
    DGC_NOTE = 0,   /* a choice that was made for the caller */
    DGC_WARNING = 1 /* the result may not be what the caller wants */
} dgc_severity;

/* How a long call talks to its caller. Each function may be NULL, runs on the calling thread,
 * and must not call dgc_cluster. */
typedef struct dgc_monitor {
    void (*message)(dgc_severity severity, const char *text, void *data);
    /* Asked between small steps of the work. Returning true ends the call with DGC_STOPPED. */
    bool (*should_stop)(void *data);
    void *data;
} dgc_monitor;

typedef struct dgc_meta_edge {
    int32_t from;
    int32_t to;
} dgc_meta_edge;

typedef enum dgc_meta_shape {
    DGC_META_ANY = 0,
    DGC_META_ACYCLIC = 1,
    DGC_META_PATH = 2,
    DGC_META_CYCLE = 3,
    DGC_META_GIVEN = 4,
    DGC_META_NONE = 5 /* communities: dense inside, and one rate between all clusters */
} dgc_meta_shape;

/* A family of meta-graphs on the clusters 0 to k-1. */
typedef struct dgc_meta {
    dgc_meta_shape shape;
    const dgc_meta_edge *edges; /* for DGC_META_GIVEN; borrowed for the call */
    size_t edge_count;
} dgc_meta;

/* The library's version, as "MAJOR.MINOR.PATCH". */
DGC_API const char *dgc_version(void);

/* What 0 threads stands for: as many as OpenMP's settings, the CPU affinity and the quota allow. */
DGC_API int32_t dgc_default_threads(void);

#ifdef __cplusplus
}
#endif

#endif
