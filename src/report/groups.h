/* How the caller's groups lie among the clusters. */
#ifndef DGC_REPORT_GROUPS_H
#define DGC_REPORT_GROUPS_H

#include "report/view.h"

enum {
    DGC_NAMED_SLICES = 9, /* as many as there are colours that all readers can tell apart */
    DGC_SLICES = DGC_NAMED_SLICES + 2
};

/* The largest groups get a slice each, then the other groups share one, then come the vertices that
 * have no group. */
typedef struct dgc_groups {
    const char *names[DGC_SLICES];  /* NULL for a slice that is empty everywhere */
    uint32_t (*counts)[DGC_SLICES]; /* for each cluster; NULL if the view has no groups */
} dgc_groups;

bool dgc_find_groups(const dgc_view *view, dgc_groups *groups);

const char *dgc_slice_colour(size_t slice);

#endif
