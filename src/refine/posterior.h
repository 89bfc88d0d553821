/* A block model together with the beliefs that belief propagation holds under it. Sweeps and refits
 * take turns, which is the expectation-maximisation of Decelle et al. (2011). */
#ifndef DGC_REFINE_POSTERIOR_H
#define DGC_REFINE_POSTERIOR_H

#include "model/evidence.h"
#include "refine/merge.h"
#include "refine/messages.h"

/* On such a graph a sweep is dear, and its rates are sure after a few, so the search saves on them.
 */
static inline bool dgc_is_large(const dgc_csr *csr) {
    return csr->total_edges > 300000;
}

/* What a posterior is of. It must outlive the posterior. */
typedef struct dgc_observed {
    dgc_factors factors;
    dgc_null_model null;
    dgc_degree_census census;
    dgc_schedule schedule;
} dgc_observed;

/* It lives in `pool`. See dgc_make_factors. */
bool dgc_observe(dgc_pool *pool, const dgc_csr *csr, double dispersion, dgc_observed *observed);

typedef struct dgc_posterior {
    dgc_context *ctx;
    const dgc_observed *observed;
    dgc_block_model model;
    dgc_network network;
    /* NULL, or for each row the cluster that it stays in, or DGC_IN_DOUBT. Merges must not renumber
     * those clusters. */
    const dgc_label *pins;
    bool has_swept;     /* since it was opened or merged */
    bool has_converged; /* in the last sweep, which refitted the model as it is now */
    dgc_beliefs updated;
    dgc_pool pool;
    dgc_pool field_pool;
} dgc_posterior;

/* Every vertex starts out sure of its label, and the model is fitted to that. Sets the ghosts'
 * labels. Close it whether or not this succeeds; closing one that is all zero does nothing. */
bool dgc_posterior_open(dgc_context *ctx, const dgc_observed *observed, dgc_model_form form,
                        dgc_label *labels, size_t k, dgc_posterior *posterior);
void dgc_posterior_close(dgc_posterior *posterior);

static inline size_t dgc_posterior_k(const dgc_posterior *posterior) {
    return posterior->model.flow.k;
}

typedef enum dgc_sweep_kind {
    DGC_LEARN, /* the model is refitted after each sweep */
    DGC_HOLD,  /* it stays as it is */
    DGC_GREEDY /* refitted, and each vertex takes its likeliest cluster for certain */
} dgc_sweep_kind;

/* One sweep, in O(m + k^2), and quickest where vertices are sure. Sets `moved` to the mean
 * probability that changed cluster. */
bool dgc_propagate(dgc_posterior *posterior, dgc_sweep_kind kind, double *moved);

typedef struct dgc_settling {
    int most_sweeps;
    double converged; /* ends once a sweep moves less than this */
    dgc_sweep_kind kind;
} dgc_settling;

bool dgc_settle(dgc_posterior *posterior, dgc_settling how);

/* Further reasons to end dgc_settle_fully. All zero gives none. */
typedef struct dgc_patience {
    double least_rise; /* of the evidence over a few sweeps, as a share of it */
    double to_beat;    /* if positive, an evidence that the first few sweeps must reach */
    /* Unless NULL, it is asked now and then, and may leave *go_on false. */
    bool (*carry_on)(dgc_posterior *posterior, void *data, bool *go_on);
    void *data;
} dgc_patience;

/* Sweeps until the beliefs have converged, or their evidence has stopped rising. Near the threshold
 * of detection, and on real graphs, some beliefs keep moving for ever. `evidence` is that at the
 * end. */
bool dgc_settle_fully(dgc_posterior *posterior, dgc_patience patience, double *evidence);

/* Restricts the rates to a member of a family from now on. The orientations are borrowed. */
bool dgc_restrict_posterior(dgc_posterior *posterior, dgc_meta_shape shape,
                            const int8_t *orientations);

/* Fits the model to its F and degree sums as they are, as after a change to its form. */
bool dgc_refit_rates(dgc_posterior *posterior);

/* Adds up the beliefs of merged clusters, and refits. */
bool dgc_merge_posterior(dgc_posterior *posterior, const dgc_merge *merges, size_t count);

/* It costs about one sweep. */
bool dgc_measure_evidence(dgc_posterior *posterior, double *evidence);

/* Sets each column's likeliest cluster. */
void dgc_likeliest_labels(const dgc_posterior *posterior, dgc_label *labels);

#endif
