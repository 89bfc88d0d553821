/* The meta-graph of a flow matrix, and the order of its clusters. */
#ifndef DGC_SCORE_META_H
#define DGC_SCORE_META_H

#include "graph/flow.h"

/* Sets edges[i * k + j] where the meta-graph has i -> j. Under DGC_META_ANY that is where more
 * weight goes from i to j than back. Otherwise it is the member of the family that leaves δ the
 * least to charge. */
bool dgc_fit_meta_graph(dgc_context *ctx, const dgc_meta *family, const dgc_flow *flow,
                        bool *edges);

/* Sets number[c] to cluster c's place along that meta-graph. Under DGC_META_ANY the order runs from
 * sources to sinks, and inside a strong component it leaves little net flow going backwards. */
bool dgc_number_clusters(dgc_context *ctx, const dgc_meta *family, const dgc_flow *flow,
                         dgc_label *number);

/* The meta-graph of clusters that are numbered so already. */
void dgc_numbered_meta_graph(const dgc_meta *family, const dgc_flow *flow, bool *edges);

#endif
