/* Times the product's kernels on one thread, beside loops that only stream the same indices and
 * gather x. Prints the median milliseconds as JSON. */
#include "graph/graph.h"
#include "spectral/operator/hermitian.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROUNDS = 31
};

typedef struct setup {
    dgc_product product;
    dgc_row_sums rows;
} setup;

/* As an integer, so that a sum of these waits for nothing but the loads. */
static inline uint64_t bits_of(const float complex *x) {
    uint64_t bits;
    memcpy(&bits, x, sizeof bits);
    return bits;
}

/* The CSR's padding covers the last run of entries. */
static void gather_by_rows(const setup *s) {
    const uint32_t *neighbours = s->product.csr->neighbours;
    const float complex *x = s->product.single_input;
    uint64_t total = 0;
    for (uint64_t e = 0, end = dgc_entry_count(s->product.csr); e < end; e += 16) {
        __builtin_prefetch(neighbours + e + 256);
#pragma GCC unroll 16
        for (size_t i = 0; i < 16; i++) {
            total += bits_of(&x[neighbours[e + i]]);
        }
    }
    s->rows.y[0] = (double)total;
}

static void gather_by_sell(const setup *s) {
    const dgc_sell sell = s->product.sell;
    uint64_t total = 0;
    for (size_t stripe = 0, step = 0; stripe < sell.stripes; stripe++) {
        const float complex *x = s->product.single_input + stripe * DGC_STRIPE;
        for (size_t end = dgc_cell_of(&sell, stripe + 1, 0)->step; step < end; step++) {
            __builtin_prefetch(sell.columns + step + 64);
#pragma GCC unroll 8
            for (size_t lane = 0; lane < DGC_LANES; lane++) {
                total += bits_of(&x[sell.columns[step][lane]]);
            }
        }
    }
    s->rows.y[0] = (double)total;
}

static void sum_cells(const setup *s, dgc_cell_kernel *kernel) {
    const dgc_product *product = &s->product;
    dgc_blocks blocks = product->csr->blocks;
    for (size_t stripe = 0; stripe < product->sell.stripes; stripe++) {
        for (size_t block = 0; block < blocks.count; block++) {
            kernel(&(dgc_cell_sums){&product->sell, dgc_cell_of(&product->sell, stripe, block),
                                    product->step_phases, s->rows.factors,
                                    product->single_input + stripe * DGC_STRIPE,
                                    product->sums + blocks.starts[block],
                                    blocks.starts[block + 1] - blocks.starts[block]});
        }
    }
}

static void tuned(const setup *s) {
    sum_cells(s, dgc_best_kernels().sum_cell);
}

static void portable(const setup *s) {
    sum_cells(s, dgc_portable_kernels().sum_cell);
}

static void by_rows(const setup *s) {
    dgc_best_kernels().sum_rows_float(&s->rows, 0, s->product.csr->rows);
}

static int compare_times(const void *left, const void *right) {
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The kernels alternate. Each runs once untimed first, so that the caches are as they would be in a
 * solve. */
static void time_kernels(const setup *s) {
    struct {
        const char *name;
        void (*run)(const setup *s);
        double times[ROUNDS];
    } entries[] = {
        {"tuned", .run = tuned},
        {"gather", .run = gather_by_sell},
        {"gather in CSR order", .run = gather_by_rows},
        {"CSR kernel", .run = by_rows},
        {"portable", .run = portable},
    };
    size_t count = sizeof entries / sizeof *entries;
    for (size_t round = 0; round < count * ROUNDS; round++) {
        entries[round % count].run(s);
        double began = dgc_clock();
        entries[round % count].run(s);
        entries[round % count].times[round / count] = dgc_clock() - began;
    }
    for (size_t i = 0; i < count; i++) {
        qsort(entries[i].times, ROUNDS, sizeof(double), compare_times);
        printf("%s\"%s\": %.3f", i == 0 ? "{" : ", ", entries[i].name,
               1e3 * entries[i].times[ROUNDS / 2]);
    }
    puts("}");
}

/* The matrix is M^S for random labels, so its phases follow no pattern. */
static bool run(dgc_pool *pool, const dgc_csr *csr) {
    setup s;
    dgc_hermitian matrix;
    dgc_clustering clustering = dgc_take_clustering(pool, csr, 5);
    double complex *y = dgc_take_zero(pool, csr->rows, sizeof *y);
    if (!pool->ok || !dgc_product_open(pool, csr, false, &s.product) ||
        !dgc_hermitian_open(pool, &s.product, 0, &matrix) ||
        !dgc_cluster_at_random(pool->ctx, csr, dgc_random_seeded(0), &clustering) ||
        !dgc_hermitian_set_clustering(pool->ctx, &matrix, &clustering, &(dgc_meta){0}, false)) {
        return false;
    }
    if (!s.product.sell.csr) {
        return dgc_fail(pool->ctx, DGC_ERROR_INPUT,
                        "this graph's products do not use the SELL layout");
    }
    for (uint32_t u = 0; u < csr->rows; u++) {
        s.product.single_input[u] = (float)(u % 7) - 3;
        s.product.sums[u] = 0;
    }
    dgc_component whole = {.row_count = csr->rows};
    s.rows = (dgc_row_sums){csr,
                            &whole,
                            s.product.phases,
                            matrix.scaling.factors,
                            matrix.scaling.left,
                            s.product.single_input,
                            y};
    time_kernels(&s);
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
