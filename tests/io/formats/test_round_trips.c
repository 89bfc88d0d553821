#include "base/memory.h"
#include "base/random.h"
#include "digraphclust/files.h"
#include "graph/graph.h"
#include "support/edges.h"
#include "support/files.h"
#include "support/reading.h"
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    NAMES = 40
};

static int compare_texts(const void *a, const void *b) {
    return strcmp(a, b);
}

/* A cycle on names made of all that a reader or a spreadsheet could take amiss. */
static dgc_graph *awkward_graph(uint64_t seed) {
    static const char *const parts[] = {"a",  "0",  "1",  " ", "\t",     ",",      ";",
                                        "\"", "'",  "#",  "%", "=",      "-",      "@",
                                        "\n", "\r", "\\", "é", "\u00a0", "{",      "}",
                                        "<",  "&",  "|",  ".", "source", "target", "vertex"};
    char texts[NAMES][32] = {"x"};
    dgc_random stream = dgc_random_seeded(seed);
    for (size_t v = 1; v < NAMES; v++) {
        char *end = texts[v];
        for (size_t i = 0; i <= v % 4; i++) {
            end = stpcpy(end, parts[dgc_random_below(stream, 4 * v + i, COUNT_OF(parts))]);
        }
    }
    qsort(texts, NAMES, sizeof *texts, compare_texts);
    const char *names[NAMES];
    uint32_t ends[NAMES + 1] = {0};
    double weights[NAMES];
    uint32_t count = 0;
    for (size_t v = 0; v < NAMES; v++) {
        if (v == 0 || strcmp(texts[v], texts[v - 1]) != 0) {
            names[count] = texts[v];
            weights[count] = 1000 * dgc_random_unit(stream, 1000 + v);
            ends[count] = count;
            count++;
        }
    }
    dgc_graph *graph = NULL;
    assert_int_equal(dgc_graph_from_named_edges(count, names, count, ends, ends + 1,
                                                seed % 2 ? weights : NULL, NULL, &graph, NULL),
                     DGC_OK);
    return graph;
}

static void assert_survives(const dgc_graph *graph, const char *name) {
    const char *path = scratch_path(name);
    assert_int_equal(dgc_graph_write(graph, path, NULL, NULL), DGC_OK);
    dgc_graph *again = read_or_fail(path, &(dgc_graph_options){.threads = 3});
    assert_same_graph(graph, again);
    dgc_graph_free(again);
}

static void assert_labels_survive(const dgc_graph *graph, const char *name) {
    int32_t labels[NAMES];
    int32_t again[NAMES];
    for (int32_t v = 0; v < NAMES; v++) {
        labels[v] = v - 1;
    }
    assert_int_equal(dgc_labels_write(graph, labels, scratch_path(name), NULL), DGC_OK);
    assert_int_equal(dgc_labels_read(graph, scratch_path(name), NULL, again, NULL), DGC_OK);
    assert_memory_equal(labels, again, dgc_graph_vertices(graph) * sizeof *labels);
}

TEST(awkward_names_survive_every_format) {
    for (uint64_t seed = 0; seed < 60; seed++) {
        dgc_graph *graph = awkward_graph(seed);
        assert_survives(graph, "g.tsv");
        assert_survives(graph, "g.csv");
        assert_survives(graph, "g.graphml");
        assert_survives(graph, "g.dgc");
        assert_labels_survive(graph, "labels.tsv");
        assert_labels_survive(graph, "labels.csv");
        dgc_graph_free(graph);
    }
}

TEST(an_edge_that_reads_like_the_header_survives) {
    dgc_graph *graph = read_or_fail(write_scratch("g", "from,to\nsource,target\ntarget,x\n"), NULL);
    assert_survives(graph, "g.csv");
    dgc_graph_free(graph);
}

TEST(a_name_does_not_make_a_binary_file_a_tar_archive) {
    for (int padding = 190; padding < 240; padding++) {
        char text[256];
        (void)snprintf(text, sizeof text, "a%0*dustar b\n", padding, 0);
        dgc_graph *graph = read_or_fail(write_scratch("g", text), NULL);
        assert_survives(graph, "g.dgc");
        dgc_graph_free(graph);
    }
}

TEST(graphml_holds_clusters_and_confidence) {
    dgc_graph *graph = read_or_fail(write_scratch("g", "a b\nc c\n"), NULL);
    const char *path = scratch_path("clusters.graphml");
    assert_int_equal(
        dgc_graphml_write(graph, (int32_t[]){1, 0, -1}, (double[]){0.75, 1, NAN}, path, NULL),
        DGC_OK);
    char *text = slurp(path, NULL);
    assert_contains(text, "attr.name=\"confidence\" attr.type=\"double\"");
    assert_contains(text, "\"a\"><data key=\"cluster\">1</data><data key=\"confidence\">0.75<");
    assert_contains(text, "\"c\"><data key=\"cluster\">-1</data></node>");
    dgc_graph *again = read_or_fail(path, NULL);
    assert_same_graph(graph, again);
    dgc_graph_free(again);
    dgc_graph_free(graph);
    free(text);
}

TEST(large_graphs_survive_with_their_lone_vertices) {
    for (uint64_t seed = 0; seed < 2; seed++) {
        edge_arrays edges = draw_edges(seed, 20000, 60000, seed);
        dgc_graph *graph = graph_of_edges(edges, NULL);
        assert_survives(graph, "g.dgc");
        assert_survives(graph, "g.graphml");
        assert_int_equal(dgc_graph_write(graph, scratch_path("g.mtx"), NULL, NULL), DGC_OK);
        dgc_graph *numbered = read_or_fail(scratch_path("g.mtx"), NULL);
        numbered->names.first = 0;
        assert_same_graph(graph, numbered);
        dgc_graph_free(numbered);
        dgc_graph_free(graph);
        free_edges(edges);
    }
}

enum {
    ROWS = 100000
};

/* Edge e of a path, under names that sort as their numbers do. */
static const char *write_path(const char *name, int style, bool shuffled, const char *last_line) {
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "we");
    assert_non_null(file);
    (void)fputs("from,to,note\n", file);
    for (long i = 0; i < ROWS; i++) {
        long e = shuffled ? i * 7919 % ROWS : i;
        long step = style == 0 ? 3 : style == 1 ? 16001 : 4000000007;
        (void)(style < 3 ? fprintf(file, "%ld,%ld\r\n", e * step, (e + 1) * step)
                         : fprintf(file, "élément %07ld,élément %07ld,\"1,2\n3,4\"\n", e, e + 1));
    }
    (void)fputs(last_line, file);
    assert_int_equal(fclose(file), 0);
    return path;
}

TEST(pieces_threads_and_line_order_change_nothing) {
    for (int style = 0; style < 4; style++) {
        dgc_graph *plain =
            read_or_fail(write_path("a", style, false, ""), &(dgc_graph_options){.threads = 1});
        dgc_graph *mixed =
            read_or_fail(write_path("b", style, true, ""), &(dgc_graph_options){.threads = 3});
        assert_same_graph(plain, mixed);
        assert_int_equal(plain->vertices, ROWS + 1);
        for (size_t v = 0; v < ROWS; v++) {
            assert_int_equal(plain->csr.neighbours[dgc_out_begin(&plain->csr, v)], v + 1);
        }
        dgc_graph_free(plain);
        dgc_graph_free(mixed);
    }
    assert_contains(refusal_of(write_path("c", 0, false, "7\n"), NULL), "line 100002:");
    assert_contains(refusal_of(write_path("c", 3, false, "\xff,b\n"), NULL), "line 200002:");
}

TEST(archives_read_whole_or_not_at_all) {
    const char *const names[] = {"g.txt.gz",  "g.txt.bz2", "g.txt.xz",
                                 "g.txt.zst", "g.txt.zip", "g.dgc.gz"};
    edge_arrays edges = draw_edges(3, 4, 100, true);
    dgc_graph *graph = graph_of_edges(edges, NULL);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_survives(graph, names[i]);
        size_t size = 0;
        char *bytes = slurp(scratch_path(names[i]), &size);
        /* A zip ends in a directory, which a stream does not need. */
        bool is_zip = strstr(names[i], ".zip");
        for (size_t cut = 12; cut < (is_zip ? size / 3 : size); cut += 5) {
            assert_contains(refusal_of(write_scratch_bytes("cut", bytes, cut), NULL), "cut off");
        }
        bytes[is_zip ? size / 4 : size / 2] ^= 4;
        assert_contains(refusal_of(write_scratch_bytes("flipped", bytes, size), NULL), "damaged");
        free(bytes);
    }
    dgc_graph_free(graph);
    free_edges(edges);
}

TEST(utf16_reads_with_or_without_its_mark) {
    static const char little[] = "\xff\xfe\xe9\0\t\0b\0\r\0\n\0b\0\t\0\x3d\xd8\x1f\xdc";
    static const char big[] = "\0\xe9\0\t\0b\0\n\0b\0\t\xd8\x3d\xdc\x1f";
    const char *paths[] = {write_scratch_bytes("little", little, sizeof little - 1),
                           write_scratch_bytes("big", big, sizeof big - 1)};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        dgc_graph *graph = read_or_fail(paths[i], NULL);
        assert_string_equal(spell_graph(graph), "b>🐟 é>b");
        dgc_graph_free(graph);
    }
    assert_contains(refusal_of(write_scratch_bytes("cut", little, sizeof little - 2), NULL),
                    "line 2");
}

static dgc_status use_files(const char *input, const char *table, dgc_error *error) {
    dgc_graph *graph = NULL;
    const char **texts = NULL;
    int32_t labels[NAMES] = {0};

    const dgc_graph_options options = {
        .reciprocal = DGC_RECIPROCAL_NET, .use_titles = true, .threads = 1};
    const dgc_write_options budget = {.format = DGC_FORMAT_DGC, .memory_budget = 64 << 20};
    (void)(dgc_convert(input, &options, "/dev/null", &budget, error) ||
           dgc_graph_read(input, &options, &graph, error) ||
           dgc_graph_write(graph, "/dev/null", NULL, error) ||
           dgc_labels_write(graph, labels, "/dev/null", error) ||
           dgc_texts_read(graph, table, NULL, &texts, error));
    dgc_texts_free(texts);
    dgc_graph_free(graph);
    return error->status;
}

TEST(any_allocation_may_fail) {
    const char *inputs[] = {
        write_scratch("1", "1 5\n1 5\n7 7\n"),
        write_scratch("2", "from,to,w\n\"a \"\"long\"\" name\",2,3\n2,\xe9,1\n"),
        write_scratch("3", ",a,b\na,0,1\nb,2,0\n"),
        write_scratch("4", "*Vertices 2\n1 a\n*Arcs\n1 2\n"),
        write_scratch(
            "5", "graph [ node [ id 1 label \"a\" ] node [ id 2 ] edge [ source 1 target 2 ] ]"),
        write_scratch("6", "<graphml><key id='name'/><graph><node id='a'><data key='name'>x</data>"
                           "</node></graph></graphml>"),
        write_scratch("7", "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 3\n"),
        scratch_path("8.dgc.gz"),
        write_scratch("9", "strict digraph { 1 [label=a] 1 -> subgraph s { 2 3 } }"),
        write_scratch("10.sif", "1 pd 2\n"),
        write_scratch("11", ",a,b,All\n1,1,1,2\na,0,1,1\nAll,1,2,3\n"),
        scratch_path("12"),
    };
    write_scratch("12/part-0", "1 2\n");
    assert_int_equal(dgc_convert(inputs[1], NULL, inputs[7], NULL, NULL), DGC_OK);
    const char *table = write_scratch("table", "1,a long value\n2,b\na,c\nx,d\n");
    long before = dgc_live_allocations();
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        bool spared = false;
        for (long allowed = 0; !spared; allowed++) {
            dgc_error error;
            dgc_fail_allocation_after(allowed);
            dgc_status status = use_files(inputs[i], table, &error);
            spared = dgc_fail_allocation_after(-1);
            assert_int_equal(status, spared ? DGC_OK : DGC_ERROR_MEMORY);
            assert_int_equal(dgc_live_allocations(), before);
        }
    }
}

static bool always(void *data) {
    (void)data;
    return true;
}

TEST(reading_can_be_stopped) {
    dgc_graph *graph = NULL;
    dgc_graph_options options = {.monitor.should_stop = always};
    assert_int_equal(dgc_graph_read(write_scratch("g", "1 2\n"), &options, &graph, NULL),
                     DGC_STOPPED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(awkward_names_survive_every_format),
        cmocka_unit_test(an_edge_that_reads_like_the_header_survives),
        cmocka_unit_test(a_name_does_not_make_a_binary_file_a_tar_archive),
        cmocka_unit_test(graphml_holds_clusters_and_confidence),
        cmocka_unit_test(large_graphs_survive_with_their_lone_vertices),
        cmocka_unit_test(pieces_threads_and_line_order_change_nothing),
        cmocka_unit_test(archives_read_whole_or_not_at_all),
        cmocka_unit_test(utf16_reads_with_or_without_its_mark),
        cmocka_unit_test(any_allocation_may_fail),
        cmocka_unit_test(reading_can_be_stopped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
