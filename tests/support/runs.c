#include "support/runs.h"

#include "support/dense.h"
#include "support/files.h"
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>

static _Thread_local char told[4096];

static void keep_message(dgc_severity severity, const char *text, void *data) {
    (void)severity;
    (void)data;
    size_t used = strlen(told);
    (void)snprintf(told + used, sizeof told - used, "%s\n", text);
}

const char *messages_told(void) {
    return told;
}

dgc_settings settings_for(dgc_method method, int32_t k) {
    dgc_settings settings;
    dgc_settings_init(&settings);
    settings.method = method;
    settings.k = k;
    settings.monitor.message = keep_message;
    return settings;
}

/* A meta-edge may go to a lower number only if it lies on a cycle. */
static void assert_sources_first(const dgc_result *result) {
    size_t k = (size_t)dgc_result_k(result);
    size_t count = 0;
    const dgc_meta_edge *edges = dgc_result_meta_graph(result, &count);
    bool *reaches = zeros(k * k, sizeof *reaches);
    for (size_t e = 0; e < count; e++) {
        reaches[edges[e].from * k + edges[e].to] = true;
    }
    for (size_t via = 0; via < k; via++) {
        for (size_t cell = 0; cell < k * k; cell++) {
            reaches[cell] |= reaches[cell / k * k + via] && reaches[via * k + cell % k];
        }
    }
    for (size_t e = 0; e < count; e++) {
        assert_true(edges[e].from < edges[e].to || reaches[edges[e].to * k + edges[e].from]);
    }
    free(reaches);
}

dgc_result *run_well(const dgc_graph *graph, const dgc_settings *settings) {
    dgc_result *result = NULL;
    dgc_result *scored = NULL;
    dgc_error error;
    told[0] = '\0';
    dgc_cluster(graph, settings, &result, &error);
    assert_string_equal(error.message, "");
    assert_int_equal(dgc_score(graph, dgc_result_labels(result), settings->pairs, &scored, NULL),
                     DGC_OK);
    int32_t k = dgc_result_k(result);
    assert_true(settings->k == DGC_K_AUTO || settings->k == k);
    assert_int_equal(dgc_result_k(scored), k);
    for (int32_t c = 0; c < k; c++) {
        assert_true(dgc_result_sizes(scored)[c] > 0);
        assert_int_equal(dgc_result_sizes(scored)[c], dgc_result_sizes(result)[c]);
    }
    const dgc_scores *scores = dgc_result_scores(result);
    assert_near(scores->delta_p, dgc_result_scores(scored)->delta_p, 1e-9);
    assert_near(scores->fit, dgc_result_scores(scored)->fit, 1e-9 * fabs(scores->fit));
    const dgc_iteration *best = dgc_result_iteration(result, dgc_result_best_iteration(result));
    assert_near(scores->delta, best->scores.delta, 1e-9);
    if (settings->meta.shape != DGC_META_GIVEN) {
        assert_sources_first(result);
    }
    dgc_result_free(scored);
    return result;
}

void assert_same_labels(const dgc_graph *graph, const dgc_result *a, const dgc_result *b) {
    size_t bytes = dgc_graph_vertices(graph) * sizeof(int32_t);
    assert_int_equal(memcmp(dgc_result_labels(a), dgc_result_labels(b), bytes), 0);
}

void assert_repeatable(const dgc_graph *graph, const dgc_settings *settings) {
    dgc_result *first = run_well(graph, settings);
    dgc_result *second = run_well(graph, settings);
    assert_same_labels(graph, first, second);
    dgc_result_free(first);
    dgc_result_free(second);
}

double error_against(const dgc_graph *graph, const dgc_result *result, const int32_t *truth) {
    dgc_agreement agreement;
    assert_int_equal(dgc_compare_labels(dgc_graph_vertices(graph), dgc_result_labels(result), truth,
                                        &agreement, NULL),
                     DGC_OK);
    return agreement.error;
}

dgc_model model_of(int32_t k, uint64_t size, uint64_t degree, uint64_t seed) {
    dgc_model model;
    dgc_model_init(&model);
    model.k = k;
    model.size = size;
    model.edges = (uint64_t)k * size * degree / 2;
    model.seed = seed;
    return model;
}

dgc_planted *plant(const dgc_model *model) {
    dgc_planted *planted = NULL;
    dgc_error error;
    dgc_generate(model, &planted, &error);
    assert_string_equal(error.message, "");
    return planted;
}

double planted_error(const dgc_model *model, const dgc_settings *settings) {
    dgc_planted *planted = plant(model);
    dgc_result *result = run_well(dgc_planted_graph(planted), settings);
    double error = error_against(dgc_planted_graph(planted), result, dgc_planted_labels(planted));
    dgc_result_free(result);
    dgc_planted_free(planted);
    return error;
}

dgc_graph *real_graph(const char *name, dgc_reciprocal reciprocal) {
    dgc_graph_options options;
    dgc_graph_options_init(&options);
    options.reciprocal = reciprocal;
    dgc_graph *graph = NULL;
    assert_int_equal(dgc_graph_read(real_data(name), &options, &graph, NULL), DGC_OK);
    return graph;
}
