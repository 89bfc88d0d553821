/* How the caller's groups lie among the clusters. */
#ifndef DGC_REPORT_GROUPS_H
#define DGC_REPORT_GROUPS_H

#include "report/view.h"

enum {
    DGC_NAMED_WEDGES = 9, /* as many as there are colours that all readers can tell apart */
    DGC_WEDGES = DGC_NAMED_WEDGES + 2
};

/* The largest groups get a wedge each, then the other groups share one, then come the vertices that
 * have no group. */
typedef struct dgc_groups {
    const char *names[DGC_WEDGES];  /* NULL for a wedge that is empty everywhere */
    uint32_t (*counts)[DGC_WEDGES]; /* for each cluster; NULL if the view has no groups */
} dgc_groups;

bool dgc_find_groups(const dgc_view *view, dgc_groups *groups);

const char *dgc_wedge_colour(size_t wedge);

#endif
