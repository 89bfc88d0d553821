#include "digraphclust/files.h"
#include "io/dgc/binary.h"
#include "support/edges.h"
#include "support/files.h"
#include "support/reading.h"
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>

#define FIXTURES DGC_TESTS_FOLDER "/io/fixtures/"

TEST(files_of_version_1_still_open) {
    dgc_graph *graph = read_or_fail(FIXTURES "version-1-texts.dgc", NULL);
    assert_string_equal(spell_graph(graph), "crab>é grass>crab:2.5 é>crab:0.25 lone");
    assert_string_equal(dgc_graph_vertex_title(graph, 1), "Sea grass");
    dgc_graph_free(graph);
    graph = read_or_fail(FIXTURES "version-1-numbers.dgc", NULL);
    assert_string_equal(spell_graph(graph), "-3>7 10>-3");
    dgc_graph_free(graph);
    graph = read_or_fail(FIXTURES "version-1-counted.dgc", NULL);
    assert_string_equal(spell_graph(graph), "1>2:3 2>3:3");
    dgc_graph_free(graph);
}

TEST(every_changed_byte_and_every_cut_is_noticed) {
    size_t size = 0;
    char *bytes = slurp(FIXTURES "version-1-texts.dgc", &size);
    for (size_t at = 0; at < size; at++) {
        assert_contains(refusal_of(write_scratch_bytes("cut.dgc", bytes, at), NULL), "cut.dgc");
        bytes[at] ^= 1;
        assert_contains(refusal_of(write_scratch_bytes("bad.dgc", bytes, size), NULL), "bad.dgc");
        bytes[at] ^= 1;
    }
    free(bytes);
}

/* Writes 0 -> 1, 0 -> 2 with one entry changed, under valid checksums. */
static const char *refusal_with(size_t entry, uint32_t neighbour, double weight) {
    edge_arrays edges = {3, 2, (uint32_t[]){0, 0}, (uint32_t[]){1, 2}, (double[]){1, 1.5}};
    dgc_graph *graph = graph_of_edges(edges, NULL);
    graph->csr.neighbours[entry] = neighbour;
    graph->csr.weights[entry] = weight;
    assert_int_equal(dgc_graph_write(graph, scratch_path("forged.dgc"), NULL, NULL), DGC_OK);
    dgc_graph_free(graph);
    return refusal_of(scratch_path("forged.dgc"), NULL);
}

TEST(unsound_rows_are_refused_despite_their_checksums) {
    assert_contains(refusal_with(1, 3, 1.5), "out of range");
    assert_contains(refusal_with(1, 1, 1.5), "out of order");
    assert_contains(refusal_with(0, 0, 1), "out of range");
    assert_contains(refusal_with(0, 1, NAN), "not positive");
    assert_contains(refusal_with(0, 1, 1.25), "disagree");
    assert_contains(refusal_with(2, 2, 1), "disagree");
}

static const char *write_list(edge_arrays edges, const char *prefix) {
    const char *path = scratch_path("edges.txt");
    FILE *file = fopen(path, "we");
    assert_non_null(file);
    for (size_t e = 0; e < edges.count; e++) {
        /* The weights begin late, when some edges are on disk already. */
        (void)fprintf(file, "%s%u %u %d\n", prefix, edges.sources[e], edges.targets[e],
                      edges.weights && e > edges.count * 9 / 10 ? (int)edges.weights[e] : 1);
    }
    assert_int_equal(fclose(file), 0);
    return path;
}

static void assert_same_bytes(const char *a, const char *b) {
    size_t sizes[2];
    char *first = slurp(a, &sizes[0]);
    char *second = slurp(b, &sizes[1]);
    assert_true(sizes[0] == sizes[1] && memcmp(first, second, sizes[0]) == 0);
    free(first);
    free(second);
}

TEST(a_budget_changes_no_byte) {
    const char *whole = scratch_path("whole.dgc");
    const char *other = scratch_path("other.dgc");
    const dgc_write_options budget = {.memory_budget = 42 << 20};
    for (uint64_t seed = 0; seed < 2; seed++) {
        edge_arrays edges = draw_edges(seed, 9000, 320000, seed);
        const char *text = write_list(edges, seed ? "v" : "");
        dgc_graph_options options = {.reciprocal = seed ? DGC_RECIPROCAL_NET : DGC_RECIPROCAL_KEEP};
        assert_int_equal(dgc_convert(text, &options, whole, NULL, NULL), DGC_OK);
        dgc_error error;
        dgc_convert(text, &options, other, &budget, &error);
        assert_string_equal(error.message, "");
        assert_same_bytes(whole, other);
        assert_int_equal(dgc_convert(whole, NULL, other, &budget, NULL), DGC_OK);
        assert_same_bytes(whole, other);
        dgc_graph *graph = read_or_fail(text, &options);
        assert_int_equal(dgc_graph_write(graph, other, NULL, NULL), DGC_OK);
        assert_same_bytes(whole, other);

        dgc_convert(text, NULL, other, &(dgc_write_options){.memory_budget = 32 << 20}, &error);
        assert_contains(error.message, "give `memory_budget` at least");
        assert_same_bytes(whole, other);
        dgc_graph_free(graph);
        free_edges(edges);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_of_version_1_still_open),
        cmocka_unit_test(every_changed_byte_and_every_cut_is_noticed),
        cmocka_unit_test(unsound_rows_are_refused_despite_their_checksums),
        cmocka_unit_test(a_budget_changes_no_byte),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
