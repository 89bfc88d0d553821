/* What a vertex's degree says of its cluster. Where degrees are even, the little that they differ
 * is mostly between the clusters, and on a sparse graph that is much of what there is to know.
 * Where they are uneven it is set aside, or clusters would be spent on the hubs. */
#ifndef DGC_MODEL_DEGREE_PRIOR_H
#define DGC_MODEL_DEGREE_PRIOR_H

#include "model/degree_law.h"

enum {
    DGC_CENSUS_KNOTS = 112 /* up to a degree of about a thousand */
};

/* The degrees of the whole graph. */
typedef struct dgc_degree_census {
    bool is_even;
    double mean;
    double variance;
    double counts[DGC_CENSUS_KNOTS]; /* of the rows, shared out between the knots */
} dgc_degree_census;

bool dgc_take_degree_census(dgc_context *ctx, const dgc_factors *factors,
                            dgc_degree_census *census);

/* Given its degree d, a vertex is in a cluster in proportion to share exp(intercept + slope d). */
typedef struct dgc_degree_tilt {
    double intercept;
    double slope;
} dgc_degree_tilt;

/* By a negative binomial law for each cluster, with one dispersion for all. */
void dgc_fit_degree_tilts(const dgc_degree_census *census, size_t k, const dgc_degree_sums *sums,
                          dgc_degree_tilt *tilts);

/* The sum over the rows of the log of what those proportions add up to. Taking it off makes the
 * likelihood one given the degrees, so that clusters gain nothing by explaining them. */
double dgc_log_tilt_totals(const dgc_degree_census *census, size_t k, const double *shares,
                           const dgc_degree_tilt *tilts);

#endif
