/* Ranks read their own rows of a .dgc file. Here they are threads. */
#include "digraphclust/files.h"
#include "io/read.h"
#include "support/edges.h"
#include "support/files.h"
#include "support/reading.h"
#include "support/test.h"

#include <pthread.h>

enum {
    MOST_RANKS = 7,
    MOST_VALUES = 8
};

typedef struct rank {
    dgc_team team;
    const char *path;
    const dgc_graph_options *options;
    dgc_graph *graph;
    bool ok;
    const void *offer;
    size_t offer_size;
} rank;

static rank ranks[MOST_RANKS];
static pthread_barrier_t barrier;

static bool gather(dgc_context *ctx, const void *mine, size_t bytes, void *all) {
    ranks[ctx->team->rank].offer = mine;
    ranks[ctx->team->rank].offer_size = bytes;
    pthread_barrier_wait(&barrier);
    for (int r = 0; r < ctx->team->size; r++) {
        all = (char *)memcpy(all, ranks[r].offer, ranks[r].offer_size) + ranks[r].offer_size;
    }
    pthread_barrier_wait(&barrier);
    return true;
}

static bool reduce(dgc_context *ctx, double *values, size_t count, dgc_reduction reduction) {
    double all[MOST_RANKS * MOST_VALUES] = {0};
    gather(ctx, values, count * sizeof *values, all);
    for (size_t i = 0; i < count; i++) {
        values[i] = all[i];
        for (size_t r = 1; r < (size_t)ctx->team->size; r++) {
            double theirs = all[r * count + i];
            values[i] = reduction == DGC_REDUCE_SUM ? values[i] + theirs : fmax(values[i], theirs);
        }
    }
    return true;
}

static void *run_rank(void *data) {
    rank *self = data;
    dgc_context ctx = dgc_context_open(1, NULL);
    ctx.team = &self->team;
    self->graph = dgc_graph_new(&ctx);
    self->ok = dgc_read_graph(&ctx, self->path, self->options, self->graph);
    return NULL;
}

static void assert_is_part_of(const dgc_graph *part, const dgc_graph *whole) {
    const dgc_csr *mine = &part->csr;
    const dgc_csr *all = &whole->csr;
    uint64_t start = dgc_out_begin(all, mine->first_row);
    assert_true(mine->unit == all->unit && !mine->weights == !all->weights);
    for (size_t list = 0; list <= 2 * (size_t)mine->rows; list++) {
        assert_int_equal(start + mine->offsets[list],
                         all->offsets[2 * (size_t)mine->first_row + list]);
    }
    for (uint64_t e = 0; e < dgc_entry_count(mine); e++) {
        assert_int_equal(mine->neighbours[e], all->neighbours[start + e]);
        assert_true(dgc_weight_at(mine, e) == dgc_weight_at(all, start + e));
    }
    for (size_t row = 0; row < all->rows; row++) {
        assert_int_equal(dgc_vertex_of_row(part, row), dgc_vertex_of_row(whole, row));
    }
    assert_int_equal(mine->neighbours[dgc_entry_count(mine)], 0);
    assert_int_equal(part->info.edges, whole->info.edges);
    assert_int_equal(part->info.reciprocal_pairs, whole->info.reciprocal_pairs);
    assert_near(part->info.weight, whole->info.weight, 1e-6);
}

static void check_ranks(const char *path, const dgc_graph_options *options, int size) {
    pthread_t threads[MOST_RANKS];
    pthread_barrier_init(&barrier, NULL, (unsigned)size);
    for (int r = 0; r < size; r++) {
        ranks[r] = (rank){.team = {.rank = r, .size = size, .reduce = reduce, .gather = gather},
                          .path = path,
                          .options = options};
        assert_int_equal(pthread_create(&threads[r], NULL, run_rank, &ranks[r]), 0);
    }
    for (int r = 0; r < size; r++) {
        pthread_join(threads[r], NULL);
    }
    pthread_barrier_destroy(&barrier);
    dgc_graph *whole = read_or_fail(path, options);
    uint32_t rows = 0;
    for (int r = 0; r < size; r++) {
        const dgc_csr *part = &ranks[r].graph->csr;
        assert_true(ranks[r].ok);
        assert_int_equal(part->first_row, rows);
        assert_is_part_of(ranks[r].graph, whole);
        if (whole->info.edges > 10000) {
            assert_near((double)dgc_entry_count(part) * size / (2.0 * (double)whole->info.edges), 1,
                        0.3);
        }
        rows += part->rows;
        dgc_graph_free(ranks[r].graph);
    }
    assert_int_equal(rows, whole->csr.rows);
    dgc_graph_free(whole);
}

TEST(the_ranks_parts_make_up_the_whole) {
    const size_t sizes[][2] = {{2, 9}, {30, 60}, {30000, 80000}};
    const char *path = scratch_path("g.dgc");
    for (uint64_t seed = 0; seed < 24; seed++) {
        edge_arrays edges = draw_edges(seed, sizes[seed % 3][0], sizes[seed % 3][1], seed / 12);
        dgc_graph *graph = graph_of_edges(edges, NULL);
        assert_int_equal(dgc_graph_write(graph, path, NULL, NULL), DGC_OK);
        dgc_graph_options options = {.reciprocal = seed % 4, .weights = seed / 4 % 3};
        check_ranks(path, &options, 2 + (int)(seed % 5 * 5 / 4));
        dgc_graph_free(graph);
        free_edges(edges);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ranks_parts_make_up_the_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
