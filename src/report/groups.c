#include "report/groups.h"

#include "report/svg.h"

#include <stdlib.h>
#include <string.h>

enum {
    OTHERS = DGC_NAMED_WEDGES,
    UNGROUPED
};

static const char *group_of(const dgc_view *view, size_t vertex) {
    const char *group = view->options.groups[vertex];
    return group && *group ? group : NULL;
}

static int alphabetically(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* Keeps the largest of the runs in `sorted`, and puts them in alphabetical order. */
static void keep_largest(const char **sorted, size_t count, const char **names) {
    size_t sizes[DGC_NAMED_WEDGES] = {0};
    size_t kept = 0;
    for (size_t begin = 0, end = 0; begin < count; begin = end) {
        while (end < count && strcmp(sorted[end], sorted[begin]) == 0) {
            end++;
        }
        size_t least = 0;
        for (size_t wedge = 1; wedge < DGC_NAMED_WEDGES; wedge++) {
            least = sizes[wedge] < sizes[least] ? wedge : least;
        }
        if (end - begin > sizes[least]) {
            kept += sizes[least] == 0;
            sizes[least] = end - begin;
            names[least] = sorted[begin];
        }
    }
    qsort(names, kept, sizeof *names, alphabetically);
}

static size_t wedge_of(const dgc_groups *groups, const char *group) {
    if (!group) {
        return UNGROUPED;
    }
    size_t wedge = 0;
    while (wedge < OTHERS && !(groups->names[wedge] && strcmp(groups->names[wedge], group) == 0)) {
        wedge++;
    }
    return wedge;
}

bool dgc_find_groups(const dgc_view *view, dgc_groups *groups) {
    const dgc_result *result = view->result;
    *groups = (dgc_groups){0};
    if (!view->options.groups) {
        return true;
    }
    const char **sorted = dgc_take(view->pool, result->vertices, sizeof *sorted);
    groups->counts = dgc_take_zero(view->pool, (size_t)result->k, sizeof *groups->counts);
    if (!view->pool->ok) {
        return false;
    }
    size_t count = 0;
    for (size_t u = 0; u < result->vertices; u++) {
        if (result->labels[u] >= 0 && group_of(view, u)) {
            sorted[count++] = group_of(view, u);
        }
    }
    qsort(sorted, count, sizeof *sorted, alphabetically);
    keep_largest(sorted, count, groups->names);
    for (size_t u = 0; u < result->vertices; u++) {
        if (result->labels[u] >= 0) {
            size_t wedge = wedge_of(groups, group_of(view, u));
            groups->counts[result->labels[u]][wedge]++;
            if (wedge >= OTHERS) {
                groups->names[wedge] = wedge == OTHERS ? "other groups" : "no group";
            }
        }
    }
    return true;
}

const char *dgc_wedge_colour(size_t wedge) {
    if (wedge < DGC_NAMED_WEDGES) {
        return dgc_distinct_colour(wedge);
    }
    return wedge == OTHERS ? "#bbbbbb" : "#eeeeee";
}
