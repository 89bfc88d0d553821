#include "checkpoint/identity.h"

#include "base/random.h"
#include "checkpoint/envelope.h"
#include "io/lexical/number.h"

#include <inttypes.h>
#include <stdio.h>

/* The words that identify a run, in the order in which the file stores them. Settings are stored as
 * they were given, so that a checkpoint outlives a change of defaults. */
enum {
    VERTICES,
    EDGES,
    EDGE_HASH,
    K,
    METHOD,
    OBJECTIVE,
    SEED,
    ITERATIONS,
    RESTARTS,
    KMEANS_STARTS,
    PAIRS,
    ROOT,
    MAX_K,
    TOLERANCE,
    MIN_SHARE,
    META_HASH,
    START_HASH,
    DETERMINISTIC,
    DEGREES,
    PIN_HASH,
    EARLIER_HASH,
    WORDS
};

_Static_assert((int)WORDS == DGC_IDENTITY_WORDS, "identity.h counts the words");

static uint64_t hash_of(uint64_t high, uint32_t low, uint64_t value) {
    return dgc_mix(dgc_mix(high << 32 | low) + value + 1);
}

static uint64_t hash_rows(const dgc_context *ctx, const dgc_csr *csr, const uint32_t *vertices) {
    uint64_t sum = 0;
#pragma omp parallel for reduction(+ : sum) num_threads(dgc_threads_for(ctx, dgc_entry_count(csr)))
    for (uint32_t u = 0; u < csr->rows; u++) {
        for (uint64_t e = dgc_out_begin(csr, u); e < dgc_in_begin(csr, u); e++) {
            sum += hash_of(vertices[u], vertices[csr->neighbours[e]],
                           dgc_bits_of(csr->unit * dgc_weight_at(csr, e)));
        }
    }
    return sum;
}

static bool hash_edges(dgc_context *ctx, const dgc_graph *graph, uint64_t *hash) {
    const dgc_csr *csr = &graph->csr;
    uint32_t *vertices = dgc_alloc(ctx, csr->columns, sizeof *vertices);
    for (uint32_t u = 0; vertices && u < csr->rows; u++) {
        vertices[u] = dgc_vertex_of_row(graph, csr->first_row + u);
    }
    bool ok = vertices && dgc_team_exchange(ctx, csr->halo, vertices, sizeof *vertices);
    uint64_t mine = ok ? hash_rows(ctx, csr, vertices) : 0;
    dgc_free(vertices);
    double halves[2] = {(double)(mine >> 32), (double)(uint32_t)mine}; /* whose sums are exact */
    ok = ok && dgc_team_sum(ctx, halves, 2);
    *hash = ((uint64_t)halves[0] << 32) + (uint64_t)halves[1];
    return ok;
}

static uint64_t hash_meta(const dgc_meta *meta) {
    uint64_t sum = meta->shape;
    for (size_t e = 0; meta->shape == DGC_META_GIVEN && e < meta->edge_count; e++) {
        sum += hash_of((uint32_t)meta->edges[e].from, (uint32_t)meta->edges[e].to, 0);
    }
    return sum;
}

static uint64_t hash_start(const dgc_graph *graph, const int32_t *labels) {
    uint64_t sum = 0;
    for (uint32_t row = 0; labels && row < graph->csr.total_rows; row++) {
        uint32_t vertex = dgc_vertex_of_row(graph, row);
        sum += hash_of(vertex, (uint32_t)labels[vertex], 0);
    }
    return sum;
}

bool dgc_identify(dgc_context *ctx, const dgc_graph *graph, const dgc_settings *settings,
                  dgc_identity *identity) {
    *identity = (dgc_identity){{
        [VERTICES] = graph->vertices,
        [EDGES] = graph->csr.total_edges,
        [K] = (uint64_t)settings->k,
        [METHOD] = settings->method,
        [OBJECTIVE] = settings->objective,
        [SEED] = settings->seed,
        [ITERATIONS] = (uint64_t)settings->iterations,
        [RESTARTS] = (uint64_t)settings->restarts,
        [KMEANS_STARTS] = (uint64_t)settings->kmeans_starts,
        [PAIRS] = (uint64_t)settings->pairs,
        [ROOT] = (uint64_t)settings->root,
        [MAX_K] = (uint64_t)settings->max_k,
        [TOLERANCE] = dgc_bits_of(settings->tolerance),
        [MIN_SHARE] = dgc_bits_of(settings->min_share),
        [META_HASH] = hash_meta(&settings->meta),
        [START_HASH] = hash_start(graph, settings->initial_labels),
        [DETERMINISTIC] = settings->deterministic,
        [DEGREES] = settings->degrees,
        [PIN_HASH] = hash_start(graph, settings->pinned_labels),
        [EARLIER_HASH] = hash_start(graph, settings->earlier_labels),
    }};
    return hash_edges(ctx, graph, &identity->words[EDGE_HASH]);
}

static const char *const options[WORDS] = {
    [K] = "`k`",
    [METHOD] = "`method`",
    [OBJECTIVE] = "`objective`",
    [SEED] = "`seed`",
    [ITERATIONS] = "`iterations`",
    [RESTARTS] = "`restarts`",
    [KMEANS_STARTS] = "`kmeans_starts`",
    [PAIRS] = "`pairs`",
    [ROOT] = "`root`",
    [MAX_K] = "`max_k`",
    [TOLERANCE] = "`tolerance`",
    [MIN_SHARE] = "`min_share`",
    [META_HASH] = "`meta`",
    [START_HASH] = "`initial_labels`",
    [DETERMINISTIC] = "`deterministic`",
    [DEGREES] = "`degrees`",
    [PIN_HASH] = "`pinned_labels`",
    [EARLIER_HASH] = "`earlier_labels`",
};

typedef struct phrase {
    char text[64];
} phrase;

static phrase quote(const char *text) {
    phrase quoted;
    (void)snprintf(quoted.text, sizeof quoted.text, "%s", text ? text : "not given");
    return quoted;
}

static phrase value_of(int word, uint64_t value) {
    double real = 0;
    memcpy(&real, &value, sizeof real);
    phrase number;
    (void)snprintf(number.text, sizeof number.text, "%" PRIu64, value);
    switch (word) {
    case METHOD:
        return quote(dgc_method_name((dgc_method)value));
    case OBJECTIVE:
        return quote(dgc_objective_name((dgc_objective)value));
    case DEGREES:
        return quote(dgc_degrees_name((dgc_degrees)value));
    case SEED:
        return number;
    case TOLERANCE:
    case MIN_SHARE:
        return real == DGC_DEFAULT ? quote(NULL) : quote(dgc_format_double(real).text);
    case META_HASH:
    case START_HASH:
    case PIN_HASH:
    case EARLIER_HASH:
    case DETERMINISTIC:
        return quote(value ? "given" : NULL);
    default:
        return value != (uint64_t)DGC_DEFAULT ? number : quote(word == K ? "auto" : NULL);
    }
}

#define REMEDY "; remove it to start afresh, or give `checkpoint` another name"

static bool refuse(dgc_context *ctx, const char *path, int word, const uint64_t *saved,
                   const uint64_t *wanted) {
    if (word == EDGE_HASH) {
        return dgc_fail(ctx, DGC_ERROR_INPUT,
                        "the checkpoint %s is of another graph, as large as this one but with "
                        "other edges or weights" REMEDY,
                        path);
    }
    if (!options[word]) {
        return dgc_fail(ctx, DGC_ERROR_INPUT,
                        "the checkpoint %s is of another graph, with %" PRIu64
                        " vertices and %" PRIu64 " edges" REMEDY,
                        path, saved[VERTICES], saved[EDGES]);
    }
    phrase then = value_of(word, saved[word]);
    phrase now = value_of(word, wanted[word]);
    return dgc_fail(ctx, DGC_ERROR_INPUT,
                    "the checkpoint %s is of other settings: %s was %s, and is now %s" REMEDY, path,
                    options[word], then.text, strcmp(then.text, now.text) ? now.text : "different");
}

bool dgc_check_identity(dgc_context *ctx, const char *path, const dgc_identity *saved,
                        const dgc_identity *wanted) {
    for (int word = 0; word < WORDS; word++) {
        if (saved->words[word] != wanted->words[word]) {
            return refuse(ctx, path, word, saved->words, wanted->words);
        }
    }
    return true;
}
