/* The public functions of report.h: each checks its arguments and calls one writer of report/. */
#include "digraphclust/report.h"

#include "api/options.h"
#include "graph/graph.h"
#include "report/coarse.h"

enum {
    NEEDS_GRAPH = 1,
    NEEDS_RESULT = 2,
    OPENS_COARSE = 4
};

void dgc_report_options_init(dgc_report_options *options) {
    *options = (dgc_report_options){0};
}

static bool belongs_to(const dgc_result *result, const dgc_graph *graph) {
    if (result->vertices != graph->vertices || result->edges != dgc_graph_edges(graph) ||
        (graph->csr.halo && !result->figure_data)) {
        return false;
    }
    for (size_t row = 0; row < graph->csr.total_rows; row++) {
        if (result->labels[dgc_vertex_of_row(graph, row)] < 0) {
            return false;
        }
    }
    return true;
}

static const char *argument_error(const dgc_view *view, unsigned needs) {
    double threshold = view->options.threshold;
    if ((needs & NEEDS_GRAPH) && !view->graph) {
        return "the graph is NULL";
    }
    if ((needs & NEEDS_RESULT) && !view->result) {
        return "the result is NULL";
    }
    if (threshold != 0 && !(threshold >= 0.5 && threshold < 1)) {
        return "the threshold must be from 0.5 to below 1";
    }
    if (view->graph && view->result && !belongs_to(view->result, view->graph)) {
        return "the result is of another graph";
    }
    return NULL;
}

static dgc_status render(dgc_form *form, unsigned needs, dgc_view view,
                         const dgc_report_options *options, char **text, dgc_error *error) {
    dgc_context ctx = dgc_context_open(options ? options->threads : 0, NULL);
    if (!dgc_require(&ctx, text, "text")) {
        return dgc_context_close(&ctx, error);
    }
    dgc_pool pool = dgc_pool_open(&ctx);
    view.pool = &pool;
    if (options) {
        view.options = *options;
    }
    dgc_text out = dgc_text_open(&ctx);
    const char *fault = argument_error(&view, needs);
    if (fault) {
        dgc_fail(&ctx, DGC_ERROR_ARGUMENT, "%s", fault);
    } else if (!(needs & OPENS_COARSE) || dgc_find_coarse_level(&view)) {
        form(&out, &view);
    }
    *text = dgc_text_close(&out);
    dgc_pool_close(&pool);
    return dgc_context_close(&ctx, error);
}

static dgc_view view_of(const dgc_graph *graph, const dgc_result *result) {
    return (dgc_view){.graph = graph, .result = result};
}

dgc_status dgc_report_json(const dgc_graph *graph, const dgc_result *result,
                           const dgc_report_options *options, char **text, dgc_error *error) {
    return render(dgc_add_summary, NEEDS_RESULT, view_of(graph, result), options, text, error);
}

dgc_status dgc_report_text(const dgc_graph *graph, const dgc_result *result,
                           const dgc_report_options *options, char **text, dgc_error *error) {
    return render(dgc_add_readable, NEEDS_RESULT | OPENS_COARSE, view_of(graph, result), options,
                  text, error);
}

dgc_status dgc_report_html(const dgc_graph *graph, const dgc_result *result,
                           const dgc_report_options *options, char **text, dgc_error *error) {
    return render(dgc_add_page, NEEDS_GRAPH | NEEDS_RESULT | OPENS_COARSE, view_of(graph, result),
                  options, text, error);
}

dgc_status dgc_report_svg(const dgc_graph *graph, const dgc_result *result,
                          const dgc_report_options *options, char **text, dgc_error *error) {
    return render(dgc_add_meta_svg, NEEDS_RESULT | OPENS_COARSE, view_of(graph, result), options,
                  text, error);
}

dgc_status dgc_report_dot(const dgc_graph *graph, const dgc_result *result,
                          const dgc_report_options *options, char **text, dgc_error *error) {
    return render(dgc_add_dot, NEEDS_RESULT, view_of(graph, result), options, text, error);
}

dgc_status dgc_report_graph(const dgc_graph *graph, char **text, dgc_error *error) {
    return render(dgc_add_graph_info, NEEDS_GRAPH, view_of(graph, NULL), NULL, text, error);
}

dgc_status dgc_report_estimate(const dgc_graph *graph, const dgc_settings *settings, char **text,
                               dgc_error *error) {
    if (text) {
        *text = NULL;
    }
    dgc_view view = view_of(graph, NULL);
    dgc_status status = dgc_estimate_memory(graph, settings, &view.memory_bytes, error);
    return status == DGC_OK ? render(dgc_add_graph_info, NEEDS_GRAPH, view, NULL, text, error)
                            : status;
}

void dgc_text_free(char *text) {
    dgc_free(text);
}
