/* Times the product's row kernels on one thread, beside a loop that only streams the same indices
 * and gathers x. Prints the milliseconds as JSON. */
#include "graph/graph.h"
#include "spectral/hermitian.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    REPEATS = 30
};

/* It adds bits as integers, so that it waits for nothing but the loads. The CSR's padding covers
 * the last run of entries. */
static void only_gather(const dgc_row_sums *sums, size_t begin, size_t end) {
    const uint32_t *neighbours = sums->csr->neighbours;
    const float complex *x = sums->x;
    uint64_t total = 0;
    for (uint64_t e = dgc_out_begin(sums->csr, begin), last = dgc_out_begin(sums->csr, end);
         e < last; e += 16) {
        __builtin_prefetch(neighbours + e + 256);
#pragma GCC unroll 16
        for (size_t i = 0; i < 16; i++) {
            uint64_t bits;
            memcpy(&bits, &x[neighbours[e + i]], sizeof bits);
            total += bits;
        }
    }
    sums->y[0] = (double)total;
}

static void time_kernels(const dgc_row_sums *sums) {
    struct {
        const char *name;
        dgc_row_kernel *kernel;
        double best;
    } entries[] = {
        {"gather", only_gather, INFINITY},
        {"portable", dgc_portable_kernels().sum_rows_float, INFINITY},
        {"tuned", dgc_best_kernels().sum_rows_float, INFINITY},
    };
    for (int turn = 0; turn < 3 * REPEATS; turn++) {
        double began = dgc_clock();
        entries[turn % 3].kernel(sums, 0, sums->csr->rows);
        entries[turn % 3].best = fmin(entries[turn % 3].best, dgc_clock() - began);
    }
    for (int i = 0; i < 3; i++) {
        printf("%s\"%s\": %.3f", i == 0 ? "{" : ", ", entries[i].name, 1e3 * entries[i].best);
    }
    puts("}");
}

static bool run(dgc_pool *pool, const dgc_csr *csr) {
    dgc_clustering clustering = dgc_take_clustering(pool, csr, 5);
    float complex *x = dgc_take(pool, csr->rows, sizeof *x);
    double complex *y = dgc_take_zero(pool, csr->rows, sizeof *y);
    dgc_hermitian matrix;
    if (!pool->ok || !dgc_hermitian_open(pool, csr, 0, &matrix) ||
        !dgc_cluster_at_random(pool->ctx, csr, dgc_random_seeded(0), &clustering) ||
        !dgc_hermitian_set_clustering(pool->ctx, &matrix, &clustering, &(dgc_meta){0}, false)) {
        return false;
    }
    for (uint32_t u = 0; u < csr->rows; u++) {
        x[u] = (float)(u % 7) - 3;
    }
    dgc_component whole = {.row_count = csr->rows};
    time_kernels(&(dgc_row_sums){csr, &whole, matrix.product.phases, matrix.scaling.factors,
                                 matrix.scaling.left, x, y});
    return true;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: bench-kernel GRAPH\n", stderr);
        return 2;
    }
    dgc_context ctx = dgc_context_open(1, NULL);
    dgc_pool pool = dgc_pool_open(&ctx);
    dgc_graph *graph = NULL;
    bool ok =
        dgc_graph_read(argv[1], NULL, &graph, &ctx.error) == DGC_OK && run(&pool, &graph->csr);
    if (!ok) {
        fprintf(stderr, "bench-kernel: %s\n", ctx.error.message);
    }
    dgc_pool_close(&pool);
    dgc_graph_free(graph);
    return !ok;
}
