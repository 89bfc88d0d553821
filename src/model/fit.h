/* The score `fit`: the likelihood of hard labels under the block model with tied degrees, as a
 * function of F. An edge u -> v is expected to weigh d(u) d(v) B[c(u)][c(v)]. */
#ifndef DGC_MODEL_FIT_H
#define DGC_MODEL_FIT_H

#include "graph/flow.h"

#include <math.h>

/* Added to each entry of F, in mean edge weights, so that no rate is zero. It is part of the
 * published definition of `fit`. */
#define DGC_RATE_PRIOR 0.1

/* The factor that brings the mean edge weight to 1. It is the `scale` of the functions below. */
static inline double dgc_weight_scale(const dgc_csr *csr) {
    return (double)csr->total_edges / csr->total_weight;
}

/* B for a weight between two volumes, all at mean weight 1. */
static inline double dgc_tied_rate(double weight, double from_volume, double to_volume) {
    const double least = 1e-100; /* keeps an empty cluster's rate finite */
    return (weight + DGC_RATE_PRIOR) / ((from_volume + least) * (to_volume + least));
}

/* What one entry of F adds to the log-likelihood. */
static inline double dgc_cell_likelihood(double scale, double weight, double from, double to) {
    return weight > 0
               ? scale * weight * log(dgc_tied_rate(scale * weight, scale * from, scale * to))
               : 0;
}

/* The log-likelihood with a free rate for each entry of F: the score `fit`. */
double dgc_fit(const dgc_flow *flow, double scale);

/* How B follows from F. Under DGC_META_ANY each entry has its own rate and `orientations` (see
 * dgc_orient_pairs) is not read. Otherwise a pair whose net flow does not follow a meta-edge has
 * one rate both ways, so the model gains nothing from that flow; and unless the family is
 * DGC_META_ACYCLIC, all pairs with no meta-edge share a single rate. */
typedef struct dgc_rate_rule {
    const dgc_flow *flow;
    double scale;
    dgc_meta_shape shape;
    const int8_t *orientations;
    double background; /* that single rate; 0 if there is none */
} dgc_rate_rule;

dgc_rate_rule dgc_make_rate_rule(const dgc_flow *flow, double scale, dgc_meta_shape shape,
                                 const int8_t *orientations);

double dgc_allowed_rate(const dgc_rate_rule *rule, size_t from, size_t to);

/* The log-likelihood at those rates. */
double dgc_fit_by_rule(const dgc_rate_rule *rule);

#endif
