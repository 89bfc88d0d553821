/* How much memory a run takes on this rank, worked out from the sizes of its arrays. */
#ifndef DGC_METHOD_FOOTPRINT_H
#define DGC_METHOD_FOOTPRINT_H

#include "method/plan.h"

/* In bytes. */
typedef struct dgc_footprint {
    double graph;
    double run;       /* what dgc_run_open takes, at most */
    double work;      /* the most that any later step takes on top */
    double untouched; /* what a solve maps beyond that, and never has in use all at once */
} dgc_footprint;

/* For a run that goes up to `k` clusters. */
dgc_footprint dgc_find_footprint(const dgc_graph *graph, const dgc_plan *plan, size_t k,
                                 const dgc_settings *settings);

#endif
