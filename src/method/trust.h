/* How far a result's labels can be trusted: all of digraphclust/trust.h but the stability. */
#ifndef DGC_METHOD_TRUST_H
#define DGC_METHOD_TRUST_H

#include "method/result.h"
#include "refine/posterior.h"

/* What is known of the labels besides themselves. All zero for labels that are only scored. */
typedef struct dgc_provenance {
    const dgc_observed *observed; /* the graph with its weights tempered, if that is at hand */
    dgc_model_form form;          /* of the model that gave them */
    const dgc_label *pins;        /* for each row */
    const int32_t *pinned_labels; /* the same for each vertex */
    size_t supported;             /* if the choice of k has shown that already */
} dgc_provenance;

/* The evidence is always that of the plain model with fitted degrees, so that it is a function of
 * the labels alone. After a failure the result has none of this. */
bool dgc_measure_trust(dgc_context *ctx, const dgc_graph *graph, const dgc_clustering *clustering,
                       dgc_provenance provenance, dgc_result *result);

#endif
