#include "model/pairings.h"
#include "score/linkage.h"
#include "support/dense.h"
#include "support/test.h"

#include <stdlib.h>

static double *draw_flow(size_t k, double density) {
    double *between = zeros(k * k, sizeof *between);
    dgc_random random = dgc_random_seeded(k);
    for (size_t cell = 0; cell < k * k; cell++) {
        bool is_set = dgc_random_unit(random, 2 * cell) < density;
        between[cell] = is_set ? 1 + dgc_random_below(random, 2 * cell + 1, 64) : 0;
    }
    between[1] = 64;
    return between;
}

/* The sum of F log(F / (volume * volume)), with cluster b counted as part of a. */
static double fit_with_merge(const double *between, size_t k, size_t a, size_t b) {
    double *merged = zeros(k * k, sizeof *merged);
    double *volumes = zeros(k, sizeof *volumes);
    for (size_t cell = 0; cell < k * k; cell++) {
        size_t from = cell / k == b ? a : cell / k;
        size_t to = cell % k == b ? a : cell % k;
        merged[from * k + to] += between[cell];
        volumes[from] += between[cell];
        volumes[to] += between[cell];
    }
    double fit = 0;
    for (size_t cell = 0; cell < k * k; cell++) {
        double weight = merged[cell];
        fit += weight > 0 ? weight * log(weight / volumes[cell / k] / volumes[cell % k]) : 0;
    }
    free(merged);
    free(volumes);
    return fit;
}

TEST(a_pairs_loss_is_that_of_the_merged_matrix) {
    const size_t sizes[] = {2, 9, 80};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        size_t k = sizes[i];
        double *between = draw_flow(k, 0.3);
        dgc_context ctx = dgc_context_open(1, NULL);
        dgc_pool pool = dgc_pool_open(&ctx);
        dgc_sparse_flow flow;
        assert_true(dgc_sparse_flow_open(&pool, between, k, 0, 1, &flow));
        size_t count = 0;
        const dgc_pairing *pairs = dgc_list_pairings(&pool, &flow, &count);
        assert_true(count >= k - 1);
        double whole = fit_with_merge(between, k, 0, 0);
        for (size_t p = 0; p < count; p++) {
            double loss = whole - fit_with_merge(between, k, pairs[p].first, pairs[p].second);
            double margins = dgc_pooling_gain(dgc_sparse_volume(&flow, pairs[p].first),
                                              dgc_sparse_volume(&flow, pairs[p].second));
            assert_near(margins - pairs[p].saved, loss, 1e-6);
        }
        dgc_pool_close(&pool);
        free(between);
    }
}

/* Its losses are in single precision. */
TEST(so_it_is_in_a_crowded_flow_matrix) {
    const size_t k = 600;
    double *between = draw_flow(k, 0.8);
    dgc_context ctx = dgc_context_open(1, NULL);
    dgc_pool pool = dgc_pool_open(&ctx);
    dgc_sparse_flow flow;
    assert_true(dgc_sparse_flow_open(&pool, between, k, 0, 1, &flow));
    assert_true(dgc_is_crowded(&flow));
    size_t count = 0;
    const dgc_pairing *pairs = dgc_list_pairings(&pool, &flow, &count);
    assert_true(count >= k - 1);
    double whole = fit_with_merge(between, k, 0, 0);
    for (size_t p = 0; p < count; p += count / 10) {
        double loss = whole - fit_with_merge(between, k, pairs[p].first, pairs[p].second);
        double margins = dgc_pooling_gain(dgc_sparse_volume(&flow, pairs[p].first),
                                          dgc_sparse_volume(&flow, pairs[p].second));
        assert_near(margins - pairs[p].saved, loss, 1e-6 * margins);
    }
    dgc_pool_close(&pool);
    free(between);
}

static dgc_linkage_row *link_up(const double *between, size_t k, int threads) {
    dgc_linkage_row *rows = zeros(k, sizeof *rows);
    dgc_context ctx = dgc_context_open(threads, NULL);
    assert_true(dgc_find_linkage(&ctx, between, k, rows));
    assert_int_equal(dgc_context_close(&ctx, NULL), DGC_OK);
    return rows;
}

static void assert_is_tree(const dgc_linkage_row *rows, size_t k) {
    double *leaves = zeros(2 * k, sizeof *leaves);
    for (size_t c = 0; c < k; c++) {
        leaves[c] = 1;
    }
    for (size_t i = 0; i + 1 < k; i++) {
        size_t left = (size_t)rows[i].left;
        size_t right = (size_t)rows[i].right;
        assert_true(left < right && right < k + i && leaves[left] > 0 && leaves[right] > 0);
        leaves[k + i] = leaves[left] + leaves[right];
        leaves[left] = leaves[right] = 0;
        assert_near(rows[i].count, leaves[k + i], 0);
        assert_between(rows[i].height, i > 0 ? rows[i - 1].height : 0, 1);
    }
    free(leaves);
}

TEST(any_flow_gives_one_tree_at_any_thread_count) {
    const size_t sizes[] = {2, 3, 33, 65, 400};
    const double densities[] = {0, 0.002, 0.1, 1};
    for (size_t i = 0; i < COUNT_OF(sizes) * COUNT_OF(densities); i++) {
        size_t k = sizes[i / COUNT_OF(densities)];
        double *between = draw_flow(k, densities[i % COUNT_OF(densities)]);
        between[k] = i % 3 == 0 ? INFINITY : between[k];
        dgc_linkage_row *alone = link_up(between, k, 1);
        dgc_linkage_row *together = link_up(between, k, 3);
        assert_is_tree(alone, k);
        assert_memory_equal(alone, together, (k - 1) * sizeof *alone);
        free(alone);
        free(together);
        free(between);
    }
}

static void assert_twins_merge_first(double density) {
    const size_t kinds = 500;
    const size_t k = 2 * kinds;
    double *pattern = draw_flow(kinds, density);
    double *between = zeros(k * k, sizeof *between);
    for (size_t cell = 0; cell < k * k; cell++) {
        between[cell] = pattern[cell / k % kinds * kinds + cell % k % kinds];
    }
    dgc_linkage_row *rows = link_up(between, k, 2);
    for (size_t i = 0; i < kinds; i++) {
        assert_near(rows[i].right - rows[i].left, (double)kinds, 0);
    }
    free(rows);
    free(between);
    free(pattern);
}

TEST(twins_merge_first_among_a_thousand_clusters) {
    assert_twins_merge_first(0.03);
    assert_twins_merge_first(0.3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pairs_loss_is_that_of_the_merged_matrix),
        cmocka_unit_test(so_it_is_in_a_crowded_flow_matrix),
        cmocka_unit_test(any_flow_gives_one_tree_at_any_thread_count),
        cmocka_unit_test(twins_merge_first_among_a_thousand_clusters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
