#include "score/meta.h"
#include "support/dense.h"
#include "support/test.h"

#include <stdlib.h>

enum {
    MOST_K = 1000
};

/* A flow with a strong edge for each of the family's, hidden by a shuffle, over weak noise. */
typedef struct planted {
    dgc_context ctx;
    dgc_pool pool;
    dgc_flow flow;
    size_t at[MOST_K];
} planted;

static void plant(planted *p, size_t k, const dgc_meta_edge *edges, size_t count, double noise) {
    p->ctx = dgc_context_open(1, NULL);
    p->pool = dgc_pool_open(&p->ctx);
    p->flow = dgc_take_flow(&p->pool, k);
    dgc_random random = dgc_random_seeded(k);
    for (size_t a = 0; a < k; a++) {
        size_t b = dgc_random_below(random, a, (uint32_t)a + 1);
        p->at[a] = a;
        p->at[a] = p->at[b];
        p->at[b] = a;
    }
    for (size_t cell = 0; cell < k * k; cell++) {
        p->flow.between[cell] = noise * dgc_random_unit(random, k + cell);
    }
    for (size_t e = 0; e < count; e++) {
        p->flow.between[p->at[edges[e].from] * k + p->at[edges[e].to]] += 10;
    }
    dgc_flow_add_up(&p->flow);
}

static void assert_family_finds(dgc_meta_shape shape, size_t k, const dgc_meta_edge *edges,
                                size_t count) {
    planted p;
    plant(&p, k, edges, count, 1);
    dgc_meta family = {shape, edges, count};
    bool *fitted = zeros(k * k, sizeof *fitted);
    assert_true(dgc_fit_meta_graph(&p.ctx, &family, &p.flow, fitted));
    for (size_t e = 0; e < count; e++) {
        assert_true(fitted[p.at[edges[e].from] * k + p.at[edges[e].to]]);
    }
    size_t found = 0;
    for (size_t cell = 0; cell < k * k; cell++) {
        found += fitted[cell];
    }
    assert_true(shape == DGC_META_ACYCLIC || found == count);
    free(fitted);
    dgc_pool_close(&p.pool);
}

TEST(each_family_finds_its_planted_member) {
    const size_t sizes[] = {3, 5, 8, 9, 14, 30};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        int32_t k = (int32_t)sizes[i];
        dgc_meta_edge ring[MOST_K];
        dgc_meta_edge tree[MOST_K];
        for (int32_t a = 0; a < k; a++) {
            ring[a] = (dgc_meta_edge){a, (a + 1) % k};
            tree[a] = (dgc_meta_edge){a / 2, a + 1};
        }
        assert_family_finds(DGC_META_CYCLE, sizes[i], ring, sizes[i]);
        assert_family_finds(DGC_META_PATH, sizes[i], ring, sizes[i] - 1);
        assert_family_finds(DGC_META_ACYCLIC, sizes[i], tree, sizes[i] - 1);
        if (k < 20) {
            assert_family_finds(DGC_META_GIVEN, sizes[i], tree, sizes[i] - 1);
        }
    }
}

TEST(so_do_they_among_a_thousand_clusters) {
    static dgc_meta_edge ring[MOST_K];
    static dgc_meta_edge tree[MOST_K];
    for (int32_t a = 0; a < MOST_K; a++) {
        ring[a] = (dgc_meta_edge){a, (a + 1) % MOST_K};
        tree[a] = (dgc_meta_edge){a / 2, a + 1};
    }
    assert_family_finds(DGC_META_CYCLE, MOST_K, ring, MOST_K);
    assert_family_finds(DGC_META_PATH, MOST_K, ring, MOST_K - 1);
    planted p;
    plant(&p, MOST_K, tree, MOST_K - 1, 0);
    dgc_label number[MOST_K];
    assert_true(
        dgc_number_clusters(&p.ctx, &(dgc_meta){DGC_META_ACYCLIC, NULL, 0}, &p.flow, number));
    for (size_t e = 0; e + 1 < MOST_K; e++) {
        assert_true(number[p.at[tree[e].from]] < number[p.at[tree[e].to]]);
    }
    dgc_pool_close(&p.pool);
}

TEST(clusters_are_numbered_along_a_chain_of_cycles) {
    const size_t sizes[] = {6, 30, 198};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        size_t k = sizes[i];
        dgc_meta_edge edges[2 * MOST_K];
        size_t count = 0;
        for (int32_t a = 0; a < (int32_t)k; a++) {
            edges[count++] = (dgc_meta_edge){a, a / 3 * 3 + (a + 1) % 3};
            if (a % 3 == 2 && a + 1 < (int32_t)k) {
                edges[count++] = (dgc_meta_edge){a, a + 1};
            }
        }
        planted p;
        plant(&p, k, edges, count, 0);
        dgc_label number[MOST_K];
        assert_true(dgc_number_clusters(&p.ctx, &(dgc_meta){0}, &p.flow, number));
        for (size_t a = 0; a < k; a++) {
            assert_int_equal(number[p.at[a]] / 3, a / 3);
        }
        dgc_pool_close(&p.pool);
    }
}

TEST(a_plain_cycle_is_numbered_in_its_direction) {
    const dgc_meta_edge ring[] = {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 0}};
    planted p;
    plant(&p, 6, ring, 6, 0.5);
    dgc_label number[6];
    assert_true(dgc_number_clusters(&p.ctx, &(dgc_meta){0}, &p.flow, number));
    for (size_t a = 0; a < 6; a++) {
        assert_int_equal(number[p.at[(a + 1) % 6]], (number[p.at[a]] + 1) % 6);
    }
    dgc_pool_close(&p.pool);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_family_finds_its_planted_member),
        cmocka_unit_test(so_do_they_among_a_thousand_clusters),
        cmocka_unit_test(clusters_are_numbered_along_a_chain_of_cycles),
        cmocka_unit_test(a_plain_cycle_is_numbered_in_its_direction),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
