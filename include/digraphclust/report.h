/* A result for people and programs to read: JSON, plain text, HTML, SVG and Graphviz.
 *
 * Each call sets `*text` to UTF-8 that is the caller's to free with dgc_text_free, or to NULL on
 * failure. `options` may be NULL. `graph` is the one that the result came from. Beyond 48
 * clusters the text, the page and its figure open on a coarse level of hierarchy.h, and say so. */
#ifndef DIGRAPHCLUST_REPORT_H
#define DIGRAPHCLUST_REPORT_H

#include "cluster.h"
#include "common.h"
#include "graph.h"
#include "result.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dgc_report_options {
    const dgc_agreement *agreement; /* with a truth, or NULL */
    const char *title;              /* of the HTML page, or NULL */

    /* NULL, or a text for each vertex, which is NULL or empty where it has none. */
    const char *const *names;  /* shown in place of the vertices' own */
    const char *const *groups; /* each cluster is drawn as a pie of these */

    /* An arrow shows if more than this share of the weight between its clusters follows it: from
     * 0.5 to below 1. The default, 0, is 0.8, or 0.5 where 0.8 would hide most of the net flow. */
    double threshold;

    int32_t threads; /* 0: as many as the environment allows */
    uint64_t reserved[16];
} dgc_report_options;

DGC_API void dgc_report_options_init(dgc_report_options *options);

/* The summary. A number that is not finite becomes null. `graph` may be NULL. */
DGC_API dgc_status dgc_report_json(const dgc_graph *graph, const dgc_result *result,
                                   const dgc_report_options *options, char **text,
                                   dgc_error *error);

/* A verdict, the sizes, the meta-edges and the scores, in a screenful. `graph` may be NULL; with
 * it, the text also says when most of the weight is reciprocated. */
DGC_API dgc_status dgc_report_text(const dgc_graph *graph, const dgc_result *result,
                                   const dgc_report_options *options, char **text,
                                   dgc_error *error);

/* One page with all the figures, which loads nothing and stays under 5 MB. It takes one pass over
 * the edges. */
DGC_API dgc_status dgc_report_html(const dgc_graph *graph, const dgc_result *result,
                                   const dgc_report_options *options, char **text,
                                   dgc_error *error);

/* The page's meta-graph figure alone. `graph` may be NULL; with it, named members are listed. */
DGC_API dgc_status dgc_report_svg(const dgc_graph *graph, const dgc_result *result,
                                  const dgc_report_options *options, char **text, dgc_error *error);

/* The whole meta-graph for Graphviz, with the arrows under the threshold dashed, and hollow heads
 * on those in doubt. `graph` may be NULL; with it, named members are listed. */
DGC_API dgc_status dgc_report_dot(const dgc_graph *graph, const dgc_result *result,
                                  const dgc_report_options *options, char **text, dgc_error *error);

/* The graph's counts and how its file was understood, as JSON. */
DGC_API dgc_status dgc_report_graph(const dgc_graph *graph, char **text, dgc_error *error);

/* The same, with dgc_estimate_memory's figure as "memory_bytes". */
DGC_API dgc_status dgc_report_estimate(const dgc_graph *graph, const dgc_settings *settings,
                                       char **text, dgc_error *error);

DGC_API void dgc_text_free(char *text);

#ifdef __cplusplus
}
#endif

#endif
