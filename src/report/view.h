/* The inputs of a report, and the functions that write it as JSON, text, HTML, SVG or DOT. */
#ifndef DGC_REPORT_VIEW_H
#define DGC_REPORT_VIEW_H

#include "base/memory.h"
#include "digraphclust/report.h"
#include "method/result.h"
#include "report/text.h"

/* See report/coarse.h. */
typedef struct dgc_coarse dgc_coarse;

typedef struct dgc_view {
    dgc_pool *pool;         /* lasts until the text is made */
    const dgc_graph *graph; /* may be NULL, except for the page */
    const dgc_result *result;
    dgc_report_options options;
    uint64_t memory_bytes;        /* an estimate to show with the graph's counts, or 0 */
    const dgc_coarse *coarse;     /* the groups, if the clusters are too many to read */
    const struct dgc_view *finer; /* in a view whose clusters are those groups, the first view */
} dgc_view;

/* What the view's clusters are called. */
static inline const char *dgc_noun(const dgc_view *view) {
    return view->finer ? "group" : "cluster";
}

/* A failure is left in the context. */
typedef void dgc_form(dgc_text *out, const dgc_view *view);

void dgc_add_summary(dgc_text *out, const dgc_view *view);
void dgc_add_graph_info(dgc_text *out, const dgc_view *view); /* needs no result */
void dgc_add_readable(dgc_text *out, const dgc_view *view);
void dgc_add_page(dgc_text *out, const dgc_view *view);
void dgc_add_meta_svg(dgc_text *out, const dgc_view *view);
void dgc_add_dot(dgc_text *out, const dgc_view *view);

#endif
