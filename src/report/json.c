/* Jansson encodes the values. The objects are laid out here, with a key or a row on each line,
 * since its own indentation would give every number of a matrix a line. */
#include "digraphclust/trust.h"
#include "report/view.h"

#include <inttypes.h>
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    LARGE_K = 256
};

typedef struct document {
    dgc_text *out;
    size_t keys;
} document;

static int receive(const char *bytes, size_t size, void *out) {
    dgc_add_bytes(out, bytes, size);
    return 0;
}

/* Takes the reference, as do the functions below. NULL stands for a failed allocation. */
static void add_value(dgc_text *out, json_t *value) {
    if (!value || json_dump_callback(value, receive, out, JSON_ENCODE_ANY) != 0) {
        dgc_fail(out->ctx, DGC_ERROR_MEMORY, "out of memory while making JSON");
    }
    json_decref(value);
}

static void put_key(document *doc, const char *key) {
    dgc_add(doc->out, "%s\n  \"%s\": ", doc->keys++ ? "," : "{", key);
}

static void put(document *doc, const char *key, json_t *value) {
    put_key(doc, key);
    add_value(doc->out, value);
}

/* Jansson's integers are signed, and a seed may not fit one. */
static void put_count(document *doc, const char *key, uint64_t value) {
    put_key(doc, key);
    dgc_add(doc->out, "%" PRIu64, value);
}

static void begin_row(document *doc, size_t index) {
    dgc_add(doc->out, "%s\n    ", index ? "," : "[");
}

static void end_rows(document *doc, size_t count) {
    dgc_add(doc->out, "%s", count ? "\n  ]" : "[]");
}

typedef json_t *item_maker(const dgc_result *result, size_t index);

static void put_rows(document *doc, const char *key, const dgc_result *result, size_t count,
                     item_maker *make) {
    put_key(doc, key);
    for (size_t i = 0; i < count; i++) {
        begin_row(doc, i);
        add_value(doc->out, make(result, i));
    }
    end_rows(doc, count);
}

static json_t *append(json_t *array, json_t *item) {
    if (json_array_append_new(array, item) != 0) {
        json_decref(array);
        return NULL;
    }
    return array;
}

static json_t *list(const dgc_result *result, size_t count, item_maker *make) {
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++) {
        array = append(array, make(result, i));
    }
    return array;
}

static json_t *number(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

static json_t *numbers(const double *values, size_t count) {
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++) {
        array = append(array, number(values[i]));
    }
    return array;
}

static json_t *size_at(const dgc_result *result, size_t i) {
    return json_integer((json_int_t)result->sizes[i]);
}

static json_t *flow_row(const dgc_result *result, size_t i) {
    return numbers(result->flow + i * (size_t)result->k, (size_t)result->k);
}

static json_t *iteration_at(const dgc_result *result, size_t i) {
    const dgc_iteration *record = &result->history.records[i + 1];
    return json_pack("{so so so so sI}", "delta", number(record->scores.delta), "delta_p",
                     number(record->scores.delta_p), "fit", number(record->scores.fit),
                     "eigenvalues", numbers(record->eigenvalues, record->eigenvalue_count),
                     "products", (json_int_t)record->products);
}

static json_t *trial_at(const dgc_result *result, size_t i) {
    return json_pack("{si so so}", "k", result->k_trials[i].k, "description_length",
                     number(result->k_trials[i].description_length), "evidence",
                     number(result->k_trials[i].evidence));
}

static json_t *seconds_of(const dgc_result *result) {
    const double *phase = result->phase_seconds;
    return json_pack("{sf sf sf sf sf sf sf}", "read", result->read_seconds, "eigensolve",
                     phase[DGC_PHASE_EIGENSOLVE], "kmeans", phase[DGC_PHASE_KMEANS], "refine",
                     phase[DGC_PHASE_REFINE], "moves", phase[DGC_PHASE_MOVES], "score",
                     phase[DGC_PHASE_SCORE], "total", result->read_seconds + result->run_seconds);
}

static void put_settings(document *doc, const dgc_result *result) {
    put(doc, "method", json_string(dgc_method_name(result->method)));
    put(doc, "objective", json_string(dgc_objective_name(result->objective)));
    if (result->degrees != DGC_DEGREES_AUTO) {
        put(doc, "degrees", json_string(dgc_degrees_name(result->degrees)));
    }
    put_count(doc, "seed", result->seed);
    put_count(doc, "threads", (uint64_t)result->threads);
    put(doc, "stopped", json_boolean(result->stopped));
    put(doc, "objective_value", number(result->objective_value));
}

static void put_scores(document *doc, const dgc_scores *scores, const dgc_agreement *agreement) {
    put(doc, "delta", number(scores->delta));
    put(doc, "delta_p", number(scores->delta_p));
    put(doc, "fit", number(scores->fit));
    put(doc, "imbalance", number(scores->imbalance));
    if (agreement) {
        put(doc, "error", number(agreement->error));
        put(doc, "ari", number(agreement->ari));
        put(doc, "nmi", number(agreement->nmi));
    }
}

static void put_trust(document *doc, const dgc_result *result) {
    int32_t supported_k = dgc_result_supported_k(result);
    put(doc, "evidence", number(dgc_result_evidence(result)));
    put(doc, "expected_error", number(dgc_result_expected_error(result)));
    put(doc, "supported_k", supported_k > 0 ? json_integer(supported_k) : json_null());
    if (result->clustered) {
        put(doc, "stability", number(dgc_result_stability(result)));
    }
    const double *recurrence = dgc_result_recurrence(result);
    if (recurrence) {
        put(doc, "recurrence", numbers(recurrence, (size_t)result->k));
    }
}

typedef struct real_text {
    char text[32];
} real_text;

/* For the lists that grow as k squared, on which Jansson's allocations would take seconds. */
static real_text text_of(double value) {
    real_text real = {"null"};
    if (value >= 0 && value < 1e15 && value == floor(value)) {
        (void)snprintf(real.text, sizeof real.text, "%" PRIu64 ".0", (uint64_t)value);
    } else if (isfinite(value)) {
        (void)snprintf(real.text, sizeof real.text, fabs(value) < 1e15 ? "%.17g" : "%.16e", value);
    }
    return real;
}

static void put_meta_edges(document *doc, const dgc_result *result) {
    if (!dgc_result_confidence(result)) {
        put(doc, "meta_edges", json_null());
        return;
    }
    size_t count = 0;
    const dgc_meta_edge_share *edges = dgc_result_meta_edges(result, &count);
    put_key(doc, "meta_edges");
    for (size_t e = 0; e < count; e++) {
        real_text low = text_of(edges[e].low);
        real_text high = text_of(edges[e].high);
        begin_row(doc, e);
        dgc_add(doc->out,
                "{\"from\": %d, \"to\": %d, \"weight\": %s, \"share\": %s, \"low\": %s, "
                "\"high\": %s, \"interval\": [%s, %s]}",
                edges[e].from, edges[e].to, text_of(edges[e].weight).text,
                text_of(edges[e].share).text, low.text, high.text, low.text, high.text);
    }
    end_rows(doc, count);
}

/* F may have millions of entries, most of them 0, so a large one is written without spaces, and its
 * single digits without a point. */
static void put_large_flow(document *doc, const dgc_result *result) {
    size_t k = (size_t)result->k;
    put_key(doc, "flow");
    for (size_t i = 0; i < k; i++) {
        begin_row(doc, i);
        for (size_t j = 0; j < k; j++) {
            double weight = result->flow[i * k + j];
            char text[] = {j ? ',' : '[', '0'};
            if (weight < 10 && weight == (int)weight) {
                text[1] = (char)('0' + (int)weight);
                dgc_add_bytes(doc->out, text, sizeof text);
            } else {
                dgc_add(doc->out, "%c%s", text[0], text_of(weight).text);
            }
        }
        dgc_add(doc->out, "]");
    }
    end_rows(doc, k);
}

/* Writes a cluster's number so that it ends at `end`, and returns where it begins. */
static char *write_back(char *end, int32_t cluster) {
    do {
        *--end = (char)('0' + cluster % 10);
    } while ((cluster /= 10) > 0);
    return end;
}

/* It may have millions of edges, for which printf is too slow. */
static void put_meta_graph(document *doc, const dgc_result *result) {
    put_key(doc, "meta_graph");
    dgc_add(doc->out, "[");
    for (size_t e = 0; e < result->meta_edge_count; e++) {
        char text[32];
        char *end = text + sizeof text;
        end[-1] = ']';
        char *at = write_back(end - 1, result->meta_graph[e].to) - 2;
        at[0] = ',';
        at[1] = ' ';
        at = write_back(at, result->meta_graph[e].from);
        *--at = '[';
        dgc_add_bytes(doc->out, ", ", e > 0 ? 2 : 0);
        dgc_add_bytes(doc->out, at, (size_t)(end - at));
    }
    dgc_add(doc->out, "]");
}

static void put_linkage(document *doc, const dgc_view *view) {
    size_t k = (size_t)view->result->k;
    dgc_linkage_row *rows = dgc_take(view->pool, k, sizeof *rows);
    if (!rows || !dgc_linkage_of(view->pool->ctx, view->result, rows)) {
        return;
    }
    put_key(doc, "linkage");
    for (size_t i = 0; i + 1 < k; i++) {
        double row[] = {rows[i].left, rows[i].right, rows[i].height, rows[i].count};
        begin_row(doc, i);
        add_value(doc->out, numbers(row, sizeof row / sizeof *row));
    }
    end_rows(doc, k - 1);
}

static void put_history(document *doc, const dgc_result *result) {
    if (result->k_trial_count > 0) {
        put(doc, "structure_found", json_boolean(result->structure_found));
        put_rows(doc, "k_trials", result, result->k_trial_count, trial_at);
    }
    const dgc_history *history = &result->history;
    put_count(doc, "best_iteration", (uint64_t)history->best);
    put(doc, "seconds", seconds_of(result));
    put_rows(doc, "iterations", result, history->count > 0 ? (size_t)history->count - 1 : 0,
             iteration_at);
}

void dgc_add_summary(dgc_text *out, const dgc_view *view) {
    const dgc_result *result = view->result;
    size_t k = (size_t)result->k;
    document doc = {.out = out};
    put(&doc, "version", json_string(dgc_version()));
    put_count(&doc, "vertices", result->vertices);
    put_count(&doc, "edges", result->edges);
    put_count(&doc, "k", k);
    if (result->clustered) {
        put_settings(&doc, result);
    }
    put_scores(&doc, &result->scores, view->options.agreement);
    put_trust(&doc, result);
    put(&doc, "sizes", list(result, k, size_at));
    put(&doc, "volumes", numbers(result->volumes, k));
    if (k > LARGE_K) {
        put_large_flow(&doc, result);
    } else {
        put_rows(&doc, "flow", result, k, flow_row);
    }
    put_meta_graph(&doc, result);
    put_meta_edges(&doc, result);
    put_linkage(&doc, view);
    if (result->clustered) {
        put_history(&doc, result);
    }
    dgc_add(out, "\n}\n");
}

/* A layout quotes the file, and may have been cut in the middle of a character. */
static json_t *valid_string(const char *text) {
    json_t *whole = json_string(text);
    for (size_t length = strlen(text); !whole && length > 0;) {
        whole = json_stringn(text, --length);
    }
    return whole;
}

void dgc_add_graph_info(dgc_text *out, const dgc_view *view) {
    const dgc_graph_info *info = dgc_graph_describe(view->graph);
    document doc = {.out = out};
    put(&doc, "version", json_string(dgc_version()));
    put_count(&doc, "vertices", info->vertices);
    put_count(&doc, "edges", info->edges);
    put(&doc, "weight", number(info->weight));
    put(&doc, "weighted", json_boolean(info->weighted));
    put_count(&doc, "isolated", info->isolated);
    put(&doc, "reciprocated", number(info->reciprocated));
    put_count(&doc, "listed", info->listed);
    put_count(&doc, "loops", info->loops);
    put_count(&doc, "zero_weights", info->zero_weights);
    put_count(&doc, "negative_weights", info->negative_weights);
    put_count(&doc, "repeats", info->repeats);
    put_count(&doc, "reciprocal_pairs", info->reciprocal_pairs);
    if (view->memory_bytes > 0) {
        put_count(&doc, "memory_bytes", view->memory_bytes);
    }
    if (info->format != DGC_FORMAT_AUTO) {
        put(&doc, "format", json_string(dgc_format_name(info->format)));
        put(&doc, "compression", valid_string(info->compression));
        put(&doc, "encoding", valid_string(info->encoding));
        put(&doc, "layout", valid_string(info->layout));
    }
    dgc_add(out, "\n}\n");
}
