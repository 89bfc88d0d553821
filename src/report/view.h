/* The inputs of a report, and the functions that write it as JSON, text, HTML, SVG or DOT. */
#ifndef DGC_REPORT_VIEW_H
#define DGC_REPORT_VIEW_H

#include "base/memory.h"
#include "digraphclust/report.h"
#include "method/result.h"
#include "report/text.h"

typedef struct dgc_view {
    dgc_pool *pool;         /* lasts until the text is made */
    const dgc_graph *graph; /* may be NULL, except for the page */
    const dgc_result *result;
    dgc_report_options options;
    uint64_t memory_bytes; /* an estimate to show with the graph's counts, or 0 */
} dgc_view;

/* A failure is left in the context. */
typedef void dgc_form(dgc_text *out, const dgc_view *view);

void dgc_add_summary(dgc_text *out, const dgc_view *view);
void dgc_add_graph_info(dgc_text *out, const dgc_view *view); /* needs no result */
void dgc_add_readable(dgc_text *out, const dgc_view *view);
void dgc_add_page(dgc_text *out, const dgc_view *view);
void dgc_add_meta_svg(dgc_text *out, const dgc_view *view);
void dgc_add_dot(dgc_text *out, const dgc_view *view);

#endif
