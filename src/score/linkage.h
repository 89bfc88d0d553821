/* The hierarchy of the clusters: the order in which they would merge, as a function of F. */
#ifndef DGC_SCORE_LINKAGE_H
#define DGC_SCORE_LINKAGE_H

#include "digraphclust/hierarchy.h"
#include "graph/flow.h"

/* Sets the k - 1 rows, from F. Each of some 8 log k rounds takes a few passes over its nonzeros,
 * and a short step for each pair of clusters. */
bool dgc_find_linkage(dgc_context *ctx, const double *between, size_t k, dgc_linkage_row *rows);

/* Makes the merges that leave `coarse->k` groups. Sets each cluster's group, numbered from sources
 * to sinks, and the groups' flows and volumes. A cut at k keeps the clusters' numbers. */
bool dgc_cut_linkage(dgc_context *ctx, const double *between, size_t k, const dgc_linkage_row *rows,
                     dgc_label *group_of, dgc_flow *coarse);

#endif
