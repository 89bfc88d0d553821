#include "spectral/kmeans/kmeans.h"
#include "support/dense.h"
#include "support/test.h"

#include <stdlib.h>

enum {
    DIMENSIONS = 3
};

typedef struct cloud {
    size_t count;
    size_t blobs; /* point p is near (p mod blobs, 0, 0) */
    double spread;
} cloud;

static float coordinate(cloud shape, size_t point, size_t d) {
    double offset = dgc_random_unit(dgc_random_seeded(d), point) * shape.spread;
    return (float)(d == 0 ? (double)(point % shape.blobs) + offset : offset);
}

static dgc_label *cluster(cloud shape, dgc_kmeans_request request, int threads) {
    dgc_context ctx = dgc_context_open(threads, NULL);
    dgc_pool pool = dgc_pool_open(&ctx);
    dgc_points points = dgc_take_points(&pool, shape.count, 0, DIMENSIONS);
    for (size_t i = 0; i < shape.count * DIMENSIONS; i++) {
        *dgc_coordinate(&points, i / DIMENSIONS, i % DIMENSIONS) =
            coordinate(shape, i / DIMENSIONS, i % DIMENSIONS);
    }
    dgc_label *labels = zeros(shape.count, sizeof *labels);
    assert_true(dgc_kmeans(&ctx, &points, &request, labels));
    dgc_pool_close(&pool);
    return labels;
}

static void assert_none_empty(const dgc_label *labels, size_t count, size_t k) {
    for (size_t c = 0; c < k; c++) {
        size_t p = 0;
        while (p < count && labels[p] != c) {
            p++;
        }
        assert_true(p < count);
    }
}

TEST(separate_blobs_are_found_also_from_a_sample) {
    for (uint64_t seed = 0; seed < 10; seed++) {
        cloud shape = {5003, 3 + seed, 0.1};
        dgc_kmeans_request request = {shape.blobs, 3, 1 + 4 * (seed % 2), dgc_random_seeded(seed),
                                      .most_passes = 0};
        dgc_label *labels = cluster(shape, request, 2);
        assert_none_empty(labels, shape.count, shape.blobs);
        for (size_t p = 0; p < shape.count; p++) {
            assert_int_equal(labels[p], labels[p % shape.blobs]);
        }
        free(labels);
    }
}

TEST(each_point_ends_nearest_to_its_clusters_mean) {
    enum {
        K = 4
    };
    cloud shape = {200, 1, 1};
    dgc_label *labels =
        cluster(shape, (dgc_kmeans_request){K, 2, 1, dgc_random_seeded(0), .most_passes = 0}, 1);
    double sums[K][DIMENSIONS] = {0};
    double sizes[K] = {0};
    for (size_t p = 0; p < shape.count; p++) {
        sizes[labels[p]]++;
        for (size_t d = 0; d < DIMENSIONS; d++) {
            sums[labels[p]][d] += coordinate(shape, p, d);
        }
    }
    for (size_t p = 0; p < shape.count; p++) {
        double squares[K] = {0};
        for (size_t i = 0; i < (size_t)K * DIMENSIONS; i++) {
            size_t c = i / DIMENSIONS;
            size_t d = i % DIMENSIONS;
            squares[c] += pow(coordinate(shape, p, d) - sums[c][d] / sizes[c], 2);
        }
        for (size_t c = 0; c < K; c++) {
            assert_true(squares[labels[p]] <= squares[c] + 1e-6);
        }
    }
    free(labels);
}

TEST(coinciding_points_still_fill_every_cluster) {
    const cloud shapes[] = {{7, 1, 0}, {100, 1, 0}, {100, 3, 0}, {7, 7, 0}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        dgc_label *labels = cluster(shapes[i], (dgc_kmeans_request){7, 2, 1, .most_passes = 0}, 2);
        assert_none_empty(labels, shapes[i].count, 7);
        free(labels);
    }
}

TEST(the_thread_count_changes_no_label) {
    cloud shape = {50000, 1, 1};
    dgc_kmeans_request request = {6, 1, 1, dgc_random_seeded(3), .most_passes = 0};
    dgc_label *alone = cluster(shape, request, 1);
    dgc_label *together = cluster(shape, request, 3);
    assert_int_equal(memcmp(alone, together, shape.count * sizeof *alone), 0);
    free(alone);
    free(together);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(separate_blobs_are_found_also_from_a_sample),
        cmocka_unit_test(each_point_ends_nearest_to_its_clusters_mean),
        cmocka_unit_test(coinciding_points_still_fill_every_cluster),
        cmocka_unit_test(the_thread_count_changes_no_label),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
