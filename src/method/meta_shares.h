/* Intervals for the share of the weight that follows each meta-edge.
 *
 * The labels were chosen to make that share large, so they overstate it. Edges that are held out of
 * their ends' beliefs understate it, since some ends are then misplaced. The model's own estimate
 * lies between. An interval spans the Wilson (1927) intervals of all three. */
#ifndef DGC_METHOD_META_SHARES_H
#define DGC_METHOD_META_SHARES_H

#include "method/result.h"
#include "refine/posterior.h"

/* Sets the result's meta_shares, from the posterior of its labels. */
bool dgc_measure_meta_shares(const dgc_posterior *posterior, dgc_result *result);

/* Between two clusters that the evidence does not tell apart, no direction is sure. */
void dgc_doubt_shares_within(const dgc_label *groups, dgc_result *result);

#endif
