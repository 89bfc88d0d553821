/* Clustering: the settings and the call. */
#ifndef DIGRAPHCLUST_CLUSTER_H
#define DIGRAPHCLUST_CLUSTER_H

#include "common.h"
#include "graph.h"
#include "result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* As k: choose the number of clusters by the evidence. */
#define DGC_K_AUTO (-1)
/* As a numeric setting: leave it to the method, which may look at the graph's size. */
#define DGC_DEFAULT (-1)

typedef enum dgc_method {
    DGC_METHOD_REFINED = 0,      /* the paper's loop with block-model refinement */
    DGC_METHOD_PAPER = 1,        /* Martin, Rogers and Zanetti's Algorithm 1 */
    DGC_METHOD_CLSZ = 2,         /* Cucuringu, Li, Sun and Zanetti */
    DGC_METHOD_SIMPLEHERM = 3,   /* Laenen and Sun */
    DGC_METHOD_DISIM = 4,        /* Rohe, Qin and Yu */
    DGC_METHOD_BIBLIOMETRIC = 5, /* Satuluri and Parthasarathy */
    DGC_METHOD_TROPHIC = 6       /* MacKay, Johnson and Sansom */
} dgc_method;

typedef enum dgc_objective {
    DGC_OBJECTIVE_DEFAULT = 0, /* fit under the refined method, else delta */
    DGC_OBJECTIVE_FIT = 1,
    DGC_OBJECTIVE_DELTA = 2,
    DGC_OBJECTIVE_DELTA_P = 3,
    DGC_OBJECTIVE_IMBALANCE = 4,
    DGC_OBJECTIVE_CUSTOM = 5 /* the settings' custom_objective */
} dgc_objective;

/* How the refined method's block model takes a vertex's in-degree and out-degree. */
typedef enum dgc_degrees {
    DGC_DEGREES_AUTO = 0,   /* fitted, unless that explains a strong flow away */
    DGC_DEGREES_FITTED = 1, /* vertices of one cluster may differ in the share that they send */
    DGC_DEGREES_TIED = 2    /* they all send the same share, up to chance */
} dgc_degrees;

/* A caller's own clustering value; lower is better. `flow` is k by k, row by row, in the graph's
 * weights. The value must not depend on how the clusters are numbered. It is called about k times
 * a vertex in each round of moves, always on the thread that called dgc_cluster. */
typedef double dgc_objective_function(int32_t k, const double *flow, const double *volumes,
                                      void *data);

/* What the progress callback sees. Its pointers hold only during the callback. */
typedef struct dgc_progress {
    int32_t iteration;       /* from 1; 0 is the start */
    int32_t iteration_limit; /* the refined method may end sooner */
    int32_t best_iteration;
    int32_t k;
    const dgc_iteration *record;
    const int32_t *labels; /* this iteration's, one a vertex, in no particular numbering */
    const uint64_t *sizes; /* of those clusters */
    double seconds;        /* since the call began */
} dgc_progress;

/* Called on the calling thread after the start and after each iteration. Return true to go on,
 * or false to end the run with DGC_STOPPED. */
typedef bool dgc_progress_function(const dgc_progress *progress, void *data);

typedef struct dgc_settings {
    int32_t k; /* from 2, or DGC_K_AUTO (the default) */
    dgc_method method;
    dgc_objective objective;
    uint64_t seed;

    /* These default to DGC_DEFAULT. */
    int32_t iterations;    /* exactly so many under the paper's method, at most under refined */
    int32_t restarts;      /* how many starts the refined method tries */
    int32_t kmeans_starts; /* k-means++ starts for each embedding */
    int32_t pairs;         /* how many net flows the imbalance averages */
    int32_t root;          /* simpleherm's root of unity */
    int32_t max_k;         /* the most clusters that DGC_K_AUTO tries */
    double tolerance;      /* an eigenpair's residual, relative to its eigenvalue */
    double min_share;      /* each cluster's least volume, as a share of (total volume / k) */

    dgc_meta meta;                 /* the family to fit the meta-graph from */
    const int32_t *initial_labels; /* a label a vertex to start from, or NULL */
    dgc_objective_function *custom_objective;
    void *custom_objective_data;

    int32_t threads;                 /* 0: as many as the environment allows */
    bool deterministic;              /* the same bytes at any thread count, at some cost in speed */
    bool keep_embedding;             /* for dgc_result_embedding */
    double time_limit;               /* in seconds; 0 is none */
    dgc_progress_function *progress; /* receives monitor.data */
    dgc_monitor monitor;

    /* A file that is saved after each iteration, or NULL. If it exists, the run goes on from it, or
     * fails with DGC_ERROR_INPUT if it is damaged or of another graph or other settings. A custom
     * objective cannot be told from another one. */
    const char *checkpoint;

    dgc_degrees degrees;
    int32_t stability; /* how many other seeds to run as well, for dgc_result_stability */

    /* A label a vertex, or NULL. A vertex with DGC_NO_CLUSTER is free, and any other stays in its
     * cluster. The clusters that have pins keep their numbers. */
    const int32_t *pinned_labels;

    /* The labels of an earlier state of the graph, with DGC_NO_CLUSTER for each new vertex, or
     * NULL. The run settles them, keeps the clusters' numbers, and does not search. */
    const int32_t *earlier_labels;

    uint64_t reserved[13];
} dgc_settings;

DGC_API void dgc_settings_init(dgc_settings *settings);

/* Finds what is wrong with the settings whatever the graph, so that a front end can refuse them
 * before it reads one. dgc_cluster checks them too. */
DGC_API dgc_status dgc_settings_check(const dgc_settings *settings, dgc_error *error);

/* The names that the command uses. NULL for a value that has none, so they can be counted through:
 * methods and degrees from 0, objectives from 1. */
DGC_API const char *dgc_method_name(dgc_method method);
DGC_API const char *dgc_objective_name(dgc_objective objective);
DGC_API const char *dgc_degrees_name(dgc_degrees degrees);

/* The degree model behind a result's labels: fitted or tied. It is DGC_DEGREES_AUTO unless they
 * come from the refined method. */
DGC_API dgc_degrees dgc_result_degrees(const dgc_result *result);

/* About the most memory that a process holds while it clusters this graph, the graph included.
 * Under DGC_K_AUTO it is that of the most clusters allowed. It takes no pass over the edges. */
DGC_API dgc_status dgc_estimate_memory(const dgc_graph *graph, const dgc_settings *settings,
                                       uint64_t *bytes, dgc_error *error);

/* Clusters the graph. k must not exceed the number of vertices that have an edge. A run that would
 * exceed the machine's memory, the cgroup's limit or the process's fails at the start.
 *
 * On DGC_OK, and on DGC_STOPPED with the best labels so far, `*result` is the caller's to free
 * with dgc_result_free; otherwise it is NULL. The same seed, thread count and machine give the
 * same result. Eigensolves of concurrent calls take turns, since ARPACK keeps global state. */
DGC_API dgc_status dgc_cluster(const dgc_graph *graph, const dgc_settings *settings,
                               dgc_result **result, dgc_error *error);

#ifdef __cplusplus
}
#endif

#endif
