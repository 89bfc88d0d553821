/* The matrices are made by SuiteSparse itself, and the graphs are read back as dense arrays. */
#include "config.h"
#include "digraphclust/suitesparse.h"
#include "support/test.h"

typedef struct dense {
    double at[3][3];
} dense;

static const dense WEIGHTS = {{{0, 2, 3}, {0, 0, 0}, {5, 0.5, 0}}};
static const dense PATTERN = {{{0, 1, 1}, {0, 0, 0}, {1, 1, 0}}};

static void check_and_free(dgc_graph *graph, const dense *expected) {
    uint32_t sources[9], targets[9];
    double weights[9];
    assert_non_null(graph);
    assert_int_equal(dgc_graph_vertices(graph), 3);
    dgc_graph_copy_edges(graph, sources, targets, weights);
    dense found = {0};
    for (size_t e = 0; e < dgc_graph_edges(graph); e++) {
        found.at[sources[e]][targets[e]] = weights[e];
    }
    assert_memory_equal(&found, expected, sizeof found);
    dgc_graph_free(graph);
}

static cs_dl *cs_triplets(bool values) {
    cs_dl *matrix = cs_dl_spalloc(3, 3, 1, values, true);
    for (int at = 8; at >= 0; at--) {
        if (WEIGHTS.at[at / 3][at % 3] > 0) {
            cs_dl_entry(matrix, at / 3, at % 3, WEIGHTS.at[at / 3][at % 3]);
        }
    }
    return matrix;
}

TEST(cs_dl_as_triplets_and_columns) {
    for (int values = 0; values < 2; values++) {
        cs_dl *forms[2] = {cs_triplets(values)};
        forms[1] = cs_dl_compress(forms[0]);
        for (size_t i = 0; i < 2; i++) {
            dgc_graph *graph = NULL;
            assert_int_equal(dgc_graph_from_cs_dl(forms[i], NULL, &graph, NULL), DGC_OK);
            check_and_free(graph, values ? &WEIGHTS : &PATTERN);
            cs_dl_spfree(forms[i]);
        }
    }
}

static void check_refusal(const cs_dl *matrix, dgc_status status, const char *cause) {
    dgc_error error;
    dgc_graph *graph = (dgc_graph *)&error;
    assert_int_equal(dgc_graph_from_cs_dl(matrix, NULL, &graph, &error), status);
    assert_int_equal(error.status, status);
    assert_contains(error.message, cause);
    assert_null(graph);
}

TEST(bad_matrices_are_refused) {
    cs_dl *matrix = cs_triplets(true);
    matrix->x[0] = -1;
    check_refusal(matrix, DGC_ERROR_INPUT, "negative");
    matrix->i[0] = ((int64_t)1 << 32) + 1;
    check_refusal(matrix, DGC_ERROR_INPUT, "outside");
    matrix->m = 4;
    check_refusal(matrix, DGC_ERROR_INPUT, "square");
    check_refusal(NULL, DGC_ERROR_ARGUMENT, "NULL");
    cs_dl_spfree(matrix);
}

#if DGC_HAVE_CHOLMOD

static void check_cholmod(cholmod_sparse matrix, const dense *expected) {
    dgc_graph *graph = NULL;
    assert_int_equal(dgc_graph_from_cholmod(&matrix, NULL, &graph, NULL), DGC_OK);
    check_and_free(graph, expected);
}

static void check_cholmod_forms(const cholmod_sparse *matrix, void *column_lengths) {
    check_cholmod(*matrix, &WEIGHTS);

    cholmod_sparse other = *matrix;
    other.xtype = CHOLMOD_PATTERN;
    check_cholmod(other, &PATTERN);
    other.xtype = CHOLMOD_COMPLEX;
    dgc_graph *graph = NULL;
    assert_int_equal(dgc_graph_from_cholmod(&other, NULL, &graph, NULL), DGC_ERROR_INPUT);

    other = *matrix;
    other.stype = 1;
    check_cholmod(other, &(dense){{{0, 2, 3}, {2, 0, 0}, {3, 0, 0}}});
    other.stype = -1;
    check_cholmod(other, &(dense){{{0, 0, 5}, {0, 0, 0.5}, {5, 0.5, 0}}});

    other = *matrix;
    other.dtype = CHOLMOD_SINGLE;
    other.x = (float[]){5, 2, 0.5f, 3};
    check_cholmod(other, &WEIGHTS);

    other = *matrix;
    other.packed = false;
    other.nz = column_lengths;
    check_cholmod(other, &(dense){{{0, 2, 3}, {0, 0, 0}, {5, 0, 0}}});
}

TEST(cholmod_in_every_form) {
    double by_column[9];
    for (size_t at = 0; at < 9; at++) {
        by_column[at] = WEIGHTS.at[at % 3][at / 3];
    }
    cholmod_dense full = {
        .nrow = 3, .ncol = 3, .nzmax = 9, .d = 3, .x = by_column, .xtype = CHOLMOD_REAL};
    cholmod_common common;

    cholmod_start(&common);
    cholmod_sparse *matrix = cholmod_dense_to_sparse(&full, true, &common);
    check_cholmod_forms(matrix, (int32_t[]){1, 1, 1});
    cholmod_free_sparse(&matrix, &common);
    cholmod_finish(&common);

    cholmod_l_start(&common);
    matrix = cholmod_l_dense_to_sparse(&full, true, &common);
    check_cholmod_forms(matrix, (int64_t[]){1, 1, 1});
    cholmod_l_free_sparse(&matrix, &common);
    cholmod_l_finish(&common);
}

#endif

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cs_dl_as_triplets_and_columns),
        cmocka_unit_test(bad_matrices_are_refused),
#if DGC_HAVE_CHOLMOD
        cmocka_unit_test(cholmod_in_every_form),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
