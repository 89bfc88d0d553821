#include "digraphclust/files.h"
#include "support/files.h"
#include "support/reading.h"
#include "support/test.h"

TEST(public_graphs_have_their_published_counts) {
    static const struct {
        const char *name;
        uint64_t vertices;
        uint64_t listed;
    } graphs[] = {
        {"florida-bay.txt", 128, 2106},
        {"florida-bay-125.txt", 125, 1876},
        {"celegans-frontal.txt", 131, 764},
        {"celegans-130.txt", 130, 610},
        {"hearthstone-paladin-wins.txt", 67, 3712},
        {"telegram.txt", 245, 8912},
        {"blog.txt", 1222, 19024},
        {"polblogs.gml", 1490, 19089},
        {"us-migration.txt.gz", 3075, 721432},
        {"drosophila-right-matrix.csv", 213, 7536},
        {"wiki-vote.txt", 7115, 103689},
        {"slashdot.txt.gz", 82168, 948464},
        {"cnr-2000.txt.gz", 325557, 3216152},
    };
    for (size_t i = 0; i < COUNT_OF(graphs); i++) {
        dgc_graph *graph = read_or_fail(real_data(graphs[i].name), NULL);
        const dgc_graph_info *info = dgc_graph_describe(graph);
        assert_int_equal(info->vertices, graphs[i].vertices);
        assert_int_equal(info->listed, graphs[i].listed);
        assert_int_equal(info->edges + info->loops + info->repeats, graphs[i].listed);
        dgc_graph_free(graph);
    }
}

TEST(margins_leave_the_hearthstone_graph) {
    dgc_graph *graph = read_or_fail(real_data("hearthstone-paladin-wins.txt"),
                                    &(dgc_graph_options){.reciprocal = DGC_RECIPROCAL_MARGIN});
    assert_int_equal(dgc_graph_edges(graph), 1746);
    dgc_graph_free(graph);
}

TEST(public_labels_cover_their_graphs) {
    static const char *const pairs[][2] = {
        {"telegram.txt", "telegram-labels.txt"},
        {"polblogs.gml", "polblogs-labels.txt"},
        {"drosophila-right-matrix.csv", "drosophila-right-labels.txt"},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        dgc_graph *graph = read_or_fail(real_data(pairs[i][0]), NULL);
        int32_t labels[1490];
        assert_int_equal(dgc_labels_read(graph, real_data(pairs[i][1]), NULL, labels, NULL),
                         DGC_OK);
        for (size_t v = 0; v < dgc_graph_vertices(graph); v++) {
            assert_in_range(labels[v], 0, 3);
        }
        dgc_graph_free(graph);
    }
}

TEST(public_tables_give_names_and_groups) {
    static const struct {
        const char *graph;
        const char *table;
        const char *column;
        size_t vertex;
        const char *text;
    } cases[] = {
        {"florida-bay.txt", "florida-bay-species.csv", NULL, 3, "Small Diatoms (<20um)"},
        {"florida-bay.txt", "florida-bay-species.csv", "group", 125, "Detritus"},
        {"celegans-frontal.txt", "celegans-names.tsv", NULL, 0, "ADFL"},
        {"hearthstone-paladin-wins.txt", "hearthstone-decks.tsv", "3", 0, "Paladin"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        dgc_graph *graph = read_or_fail(real_data(cases[i].graph), NULL);
        const char **texts = NULL;
        dgc_table_options options = {.column = cases[i].column};
        assert_int_equal(dgc_texts_read(graph, real_data(cases[i].table), &options, &texts, NULL),
                         DGC_OK);
        assert_string_equal(texts[cases[i].vertex], cases[i].text);
        dgc_texts_free(texts);
        dgc_graph_free(graph);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(public_graphs_have_their_published_counts),
        cmocka_unit_test(margins_leave_the_hearthstone_graph),
        cmocka_unit_test(public_labels_cover_their_graphs),
        cmocka_unit_test(public_tables_give_names_and_groups),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
