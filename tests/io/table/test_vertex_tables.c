#include "digraphclust/files.h"
#include "support/files.h"
#include "support/reading.h"
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>

/* The labels of a graph's three vertices, or else the error. */
static const char *labels_in(const char *edges, const char *table) {
    static dgc_error result;
    dgc_graph *graph = read_or_fail(write_scratch("graph", edges), NULL);
    int32_t labels[3];
    dgc_table_options options = {.monitor = listening_monitor()};
    if (dgc_labels_read(graph, write_scratch("labels", table), &options, labels, &result) ==
        DGC_OK) {
        (void)snprintf(result.message, sizeof result.message, "%d %d %d", labels[0], labels[1],
                       labels[2]);
    }
    dgc_graph_free(graph);
    return result.message;
}

#define NUMBERS "1 2\n2 7\n"
#define WORDS "Team 1\tvertex\nvertex\t#x\n"

TEST(labels_read_in_every_usual_form) {
    const char *const tables[] = {
        "vertex\tcluster\n1\t2\n2\t0\n7\t-1\n",
        "2 0\n1   2\n",
        "# truth\n7,\n1,2.0\n2,0\n",
        "Labels\n\nwho;where\n1;2\n2;0\n7;NA\n",
        "cluster,vertex\n2,1\n0,2\n",
        ",node,label\n0,1,2\n1,2,0\n",
        "\"id\" \"x\"\n\"1\" 1 2\n\"2\" 2 0\n",
        "1 2\n2 0\n1 2\n",
        "id,name,community\n1,a,2\n2,b,0\n",
        "Id,Label,modularity_class\n1,a,2\n2,b,0\n",
        "cluster_id,size,root_id\n2,7,1\n0,1,2\n",
        "1,2\n2,0\n7,\\N\n",
        "1,2\n2,0\n7,#N/A\n",
        "1,2\n2,0\n7,None\n",
    };
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        assert_string_equal(labels_in(NUMBERS, tables[i]), "2 0 -1");
        assert_string_equal(messages_heard(), "");
    }
    assert_string_equal(labels_in(WORDS, "vertex\tcluster\n#x\t0\nTeam 1\t1\nvertex\t2\n"),
                        "0 1 2");
    assert_string_equal(labels_in(WORDS, "vertex,2\nTeam 1,1\n"), "-1 1 2");
}

TEST(other_labels_are_numbered_in_order) {
    assert_string_equal(labels_in(NUMBERS, "1 plant\n2 big fish\n7 big bird\n"), "2 1 0");
    assert_string_equal(labels_in(NUMBERS, "1 90210\n2 10001\n7 5\n"), "2 1 0");
}

TEST(a_guess_at_the_labels_is_told) {
    assert_contains(labels_in(NUMBERS, "id,name,site\n1,a,2\n"), "do not say which column");
    assert_string_equal(labels_in(NUMBERS, "id,class,community\n1,0,2\n"), "0 -1 -1");
    assert_contains(messages_heard(), "and not from \"community\"");
    assert_string_equal(labels_in(NUMBERS, "1,None\n2,NULL\n7,EU\n"), "1 -1 0");
    assert_contains(messages_heard(), "1 label(s) such as NA are read as missing");
    assert_string_equal(labels_in("a b\nb c\n", "id,name,group\n1,b,0\n2,a,1\n"), "1 0 -1");
}

TEST(tables_that_do_not_fit_say_so) {
    assert_string_equal(labels_in(NUMBERS, "5 1\n1 0\n9 1\n"), "0 -1 -1");
    assert_contains(messages_heard(), "line 1: \"5\" is not a vertex of the graph; 2 such");
    assert_contains(labels_in(NUMBERS, "5 1\n"), "no line names a vertex");
    assert_contains(labels_in(NUMBERS, ""), "no line names a vertex");
    assert_contains(labels_in(NUMBERS, "1 0\n2\n"), "line 2: \"2\" has no column 2");
    assert_contains(labels_in(NUMBERS, "1 0\n1 1\n"), "line 2: the vertex \"1\" has another value");
}

TEST(texts_come_from_the_column_asked_for) {
    dgc_graph *graph = read_or_fail(write_scratch("graph", NUMBERS), NULL);
    const char *path =
        write_scratch("texts", "id,name,Group,n\n1,\"Crab, blue\",animal,12\n2,Grass,,3\n");
    const dgc_table_options options[] = {
        {.preferred = "none"}, {.preferred = "group"}, {.column = "4"}};
    const char *const expected[] = {"Crab, blue", "animal", "12"};
    const char **texts = NULL;
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        assert_int_equal(dgc_texts_read(graph, path, &options[i], &texts, NULL), DGC_OK);
        assert_string_equal(texts[0], expected[i]);
        assert_null(texts[2]);
        dgc_texts_free(texts);
    }
    assert_int_equal(dgc_texts_read(graph, path, &(dgc_table_options){.column = "z"}, &texts, NULL),
                     DGC_ERROR_INPUT);
    dgc_graph_free(graph);
}

static void assert_written(const char *path, const char *expected) {
    char *text = slurp(path, NULL);
    assert_string_equal(text, expected);
    free(text);
}

TEST(csv_guards_formulas_and_tsv_keeps_names) {
    dgc_graph *graph =
        read_or_fail(write_scratch("graph", "-1\t=1+1\n\"@a,b\"\t\"q\"\"\"\n"), NULL);
    const int32_t labels[] = {0, 1, -1, 0};
    assert_int_equal(dgc_labels_write(graph, labels, scratch_path("x.csv"), NULL), DGC_OK);
    assert_written(scratch_path("x.csv"),
                   "vertex,cluster\n-1,0\n'=1+1,1\n\"'@a,b\",-1\n\"q\"\"\",0\n");
    const float embedding[] = {0.1F, -2, 0, 1e-8F};
    assert_int_equal(dgc_embedding_write(graph, embedding, 1, scratch_path("x.tsv"), NULL), DGC_OK);
    assert_written(scratch_path("x.tsv"),
                   "vertex\tx1\n-1\t0.1\n=1+1\t-2\n@a,b\t0\n\"q\"\"\"\t1e-08\n");
    dgc_graph_free(graph);
}

/* Names of 18 digits go through the table, and small ones through a bitmap with gaps. */
TEST(numbered_vertices_are_written_as_printf_would) {
    enum {
        VERTICES = 40001,
        LINE = 48
    };
    static char edges[VERTICES * LINE];
    static char expected[VERTICES * LINE];
    static int32_t labels[VERTICES];
    const long long firsts[] = {-999999999999999999, -7, 0, 5};
    for (size_t i = 0; i < COUNT_OF(firsts); i++) {
        char *edge = edges;
        char *line = expected + sprintf(expected, "vertex,cluster\n");
        for (long long v = 0; v < VERTICES; v++) {
            labels[v] = (int32_t)(v * v % 1001 - 1);
            edge += sprintf(edge, "%lld %lld\n", firsts[i] + 3 * v,
                            firsts[i] + 3 * ((v + 17) % VERTICES));
            line += sprintf(line, "%lld,%d\n", firsts[i] + 3 * v, labels[v]);
        }
        dgc_graph_options options = {.threads = 1 + (int)i % 2};
        dgc_graph *graph = read_or_fail(write_scratch("graph", edges), &options);
        assert_int_equal(dgc_labels_write(graph, labels, scratch_path("x.csv"), NULL), DGC_OK);
        assert_written(scratch_path("x.csv"), expected);
        dgc_graph_free(graph);
    }
}

TEST(a_meta_graph_is_an_edge_list_on_clusters) {
    dgc_meta meta;
    assert_int_equal(dgc_meta_read(write_scratch("meta", "from,to\n3,0\n0,1\n"), &meta, NULL),
                     DGC_OK);
    assert_int_equal(meta.edge_count, 2);
    assert_memory_equal(meta.edges, ((dgc_meta_edge[]){{0, 1}, {3, 0}}), 2 * sizeof *meta.edges);
    dgc_meta_free(&meta);
    dgc_error error;
    dgc_meta_read(write_scratch("meta", "0 x\n"), &meta, &error);
    assert_contains(error.message, "\"x\" is not a cluster");
    dgc_meta_read(write_scratch("meta", "0 1\n1 1\n"), &meta, &error);
    assert_contains(error.message, "to itself");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(labels_read_in_every_usual_form),
        cmocka_unit_test(other_labels_are_numbered_in_order),
        cmocka_unit_test(a_guess_at_the_labels_is_told),
        cmocka_unit_test(tables_that_do_not_fit_say_so),
        cmocka_unit_test(texts_come_from_the_column_asked_for),
        cmocka_unit_test(csv_guards_formulas_and_tsv_keeps_names),
        cmocka_unit_test(numbered_vertices_are_written_as_printf_would),
        cmocka_unit_test(a_meta_graph_is_an_edge_list_on_clusters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
