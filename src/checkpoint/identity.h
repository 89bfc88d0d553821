/* What a checkpoint belongs to: the graph, and the settings that bear on the result. */
#ifndef DGC_CHECKPOINT_IDENTITY_H
#define DGC_CHECKPOINT_IDENTITY_H

#include "digraphclust/cluster.h"
#include "graph/graph.h"

enum {
    DGC_IDENTITY_WORDS = 21,
    DGC_IDENTITY_WORDS_IN_VERSION_1 = 18 /* whose runs had 0 for the others */
};

/* As it stands in the file. It does not depend on the ranks, nor on the graph's format. */
typedef struct dgc_identity {
    uint64_t words[DGC_IDENTITY_WORDS];
} dgc_identity;

/* One pass over the edges. */
bool dgc_identify(dgc_context *ctx, const dgc_graph *graph, const dgc_settings *settings,
                  dgc_identity *identity);

/* Fails, naming the file and the first difference, unless they are the same. */
bool dgc_check_identity(dgc_context *ctx, const char *path, const dgc_identity *saved,
                        const dgc_identity *wanted);

#endif
