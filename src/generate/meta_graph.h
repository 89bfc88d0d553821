/* The meta-graph of a planted graph. */
#ifndef DGC_GENERATE_META_GRAPH_H
#define DGC_GENERATE_META_GRAPH_H

#include "generate/blueprint.h"

/* Fills the plan's `links`. */
bool dgc_link_clusters(dgc_context *ctx, const dgc_model *model, dgc_blueprint *plan);

#endif
