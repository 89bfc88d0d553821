/* The level of the hierarchy on which a report opens, if the clusters are too many to read. */
#ifndef DGC_REPORT_COARSE_H
#define DGC_REPORT_COARSE_H

#include "report/view.h"

enum {
    DGC_MOST_READABLE_CLUSTERS = 48
};

struct dgc_coarse {
    dgc_result groups;   /* has the counts, labels, sizes, volumes, flow and meta-graph alone */
    dgc_label *group_of; /* for each cluster */
    int32_t *clusters;   /* by group, and then by number */
    size_t *starts;      /* where each group's clusters start there, and then k */
};

/* Sets the view's `coarse` in its pool, or leaves it NULL if the clusters are few. */
bool dgc_find_coarse_level(dgc_view *view);

/* The view that a report opens on: that of the groups, if there are any. */
dgc_view dgc_opening_view(const dgc_view *view);

static inline size_t dgc_clusters_in_group(const dgc_coarse *coarse, int32_t group) {
    return coarse->starts[group + 1] - coarse->starts[group];
}

#endif
