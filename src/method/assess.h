/* What the block model makes of given labels. It depends on the graph and the labels alone, so
 * scoring a run's labels gives the run's own evidence. */
#ifndef DGC_METHOD_ASSESS_H
#define DGC_METHOD_ASSESS_H

#include "refine/posterior.h"

/* If five sweeps add less than this share of the evidence, the beliefs of a large graph are all but
 * final, though its rates may creep on for long. */
#define DGC_RISE_WHERE_LARGE 0.005

typedef struct dgc_assessment {
    double evidence;
    bool has_learnt; /* else the model was held at the labels' own rates */
    double strays;   /* the share of the vertices that the likeliest labels would mend */
} dgc_assessment;

/* Settles a posterior from the labels. The model learns for as long as the labels could have been
 * drawn from its beliefs. If it moves away from them, it describes other clusters than theirs, so
 * it is held at their own rates instead.
 *
 * `pins` may be NULL. Close the posterior whether or not this succeeds. */
bool dgc_assess_labels(dgc_context *ctx, const dgc_observed *observed, dgc_model_form form,
                       const dgc_label *pins, const dgc_clustering *clustering,
                       dgc_posterior *posterior, dgc_assessment *assessment);

#endif
