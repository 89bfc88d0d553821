#include "spectral/spmv/product.h"

#include "base/sorted.h"

#include <string.h>

/* With degrees above this, scaled vectors and their sums stay well inside a float's range. */
#define MIN_SINGLE_DEGREE 0x1p-40

static bool open_sell(dgc_pool *pool, dgc_product *product) {
    if (!dgc_build_sell(pool, product->csr, &product->sell)) {
        return false;
    }
    product->step_phases =
        dgc_take_zero(pool, dgc_step_count(&product->sell) + 1, sizeof *product->step_phases);
    product->sums = dgc_take(pool, product->csr->rows, sizeof *product->sums);
    return pool->ok;
}

bool dgc_product_open(dgc_pool *pool, const dgc_csr *csr, bool precise, dgc_product *product) {
    double tiny_rows = 0;
    if (csr->weights) {
#pragma omp parallel for num_threads(dgc_threads_for(pool->ctx, csr->rows)) reduction(+ : tiny_rows)
        for (uint32_t u = 0; u < csr->rows; u++) {
            tiny_rows += csr->degrees[u] < MIN_SINGLE_DEGREE;
        }
    }
    *product = (dgc_product){.csr = csr, .kernels = dgc_best_kernels()};
    product->phases = dgc_take_zero(pool, dgc_entry_count(csr) + DGC_CSR_PADDING, 1);
    product->single_input = dgc_take_zero(pool, csr->columns + (size_t)1, sizeof(float complex));
    product->double_input = dgc_take_zero(pool, csr->columns + (size_t)1, sizeof(double complex));
    if (!pool->ok || !dgc_team_sum(pool->ctx, &tiny_rows, 1)) {
        return false;
    }
    product->needs_double = tiny_rows > 0;
    return precise || product->needs_double || !dgc_sell_is_faster(csr) || open_sell(pool, product);
}

typedef struct multiplication {
    const dgc_product *product;
    const dgc_scaling *scaling;
    dgc_apply call;
    size_t threads;
    size_t stripe;
} multiplication;

static void scale_input(const void *job, const dgc_block *block) {
    const multiplication *m = job;
    const dgc_component component = *m->call.component;
    const double *right = m->scaling->right;
    const double complex *x = m->call.x;
    float complex *singles = m->product->single_input;
    double complex *doubles = m->call.precise ? m->product->double_input : NULL;
    for (size_t i = block->begin; i < block->end; i++) {
        size_t u = dgc_component_row(&component, i);
        if (doubles) {
            doubles[u] = right[u] * x[i];
        } else {
            singles[u] = (float complex)(right[u] * x[i]);
        }
    }
}

/* How many of the component's rows come before `row`. */
static size_t rows_before(const dgc_component *component, size_t row) {
    return component->rows ? dgc_count_below(component->rows, component->row_count, row) : row;
}

static void sum_rows(const void *job, const dgc_block *block) {
    const multiplication *m = job;
    const dgc_product *product = m->product;
    const dgc_component *component = m->call.component;
    dgc_row_sums sums = {
        product->csr,          component, product->phases, m->scaling->factors, m->scaling->left,
        product->single_input, m->call.y};
    dgc_row_kernel *kernel = product->kernels.sum_rows_float;
    if (m->call.precise) {
        sums.x = product->double_input;
        kernel = product->kernels.sum_rows_double;
    }
    kernel(&sums, rows_before(component, block->begin), rows_before(component, block->end));
}

static void scale_output(const multiplication *m, const dgc_block *block) {
    const dgc_component component = *m->call.component;
    const double *left = m->scaling->left;
    const float complex *sums = m->product->sums;
    double complex *y = m->call.y;
    size_t end = rows_before(&component, block->end);
    for (size_t i = rows_before(&component, block->begin); i < end; i++) {
        size_t u = dgc_component_row(&component, i);
        y[i] = left[u] * sums[u];
    }
}

/* Reads the stripe's part of x in order, which brings it into this core's cache far sooner than
 * scattered reads do. The thread's first cell tells whether it is likely to need most lines. */
static void prefetch_stripe(const multiplication *m, const dgc_cell *cell) {
    const dgc_csr *csr = m->product->csr;
    const size_t per_line = 64 / sizeof(float complex);
    size_t begin = m->stripe * DGC_STRIPE;
    size_t end = begin + DGC_STRIPE < csr->columns ? begin + DGC_STRIPE : csr->columns;
    size_t reads = (cell[1].step - cell[0].step) * DGC_LANES * csr->blocks.count / m->threads;
    for (size_t u = begin; reads * per_line > 2 * (end - begin) && u < end; u += per_line) {
        (void)*(const volatile char *)&m->product->single_input[u];
    }
}

static void sum_cell(const void *job, const dgc_block *block) {
    const multiplication *m = job;
    const dgc_product *product = m->product;
    float complex *sums = product->sums + block->begin;
    const dgc_cell *cell = dgc_cell_of(&product->sell, m->stripe, block->index);
    if (block->is_first) {
        prefetch_stripe(m, cell);
    }
    if (m->stripe == 0) {
        memset(sums, 0, (block->end - block->begin) * sizeof *sums);
    }
    product->kernels.sum_cell(&(dgc_cell_sums){
        &product->sell, cell, product->step_phases, m->scaling->factors,
        product->single_input + m->stripe * DGC_STRIPE, sums, block->end - block->begin});
    if (m->stripe + 1 == product->sell.stripes) {
        scale_output(m, block);
    }
}

/* This sums every row, so it is for a component that has most of them. */
static void sum_sell(const dgc_context *ctx, multiplication m) {
    m.threads = (size_t)ctx->threads;
    for (; m.stripe < m.product->sell.stripes; m.stripe++) {
        dgc_for_blocks(ctx, m.product->csr->blocks, sum_cell, &m);
    }
}

bool dgc_multiply(dgc_context *ctx, const dgc_product *product, const dgc_scaling *scaling,
                  const dgc_apply *call) {
    const dgc_csr *csr = product->csr;
    const dgc_component *component = call->component;
    bool precise = call->precise || product->needs_double;
    multiplication m = {product, scaling, .call = {component, precise, call->x, call->y}};
    dgc_for_blocks(ctx, dgc_even_blocks(component->row_count, 2), scale_input, &m);
    if (!(precise
              ? dgc_team_exchange(ctx, csr->halo, product->double_input, sizeof(double complex))
              : dgc_team_exchange(ctx, csr->halo, product->single_input, sizeof(float complex)))) {
        return false;
    }
    if (!precise && product->sell.csr && component->entries > csr->total_edges) {
        sum_sell(ctx, m);
    } else if (dgc_block_count(component->entries) > 1) {
        dgc_for_blocks(ctx, csr->blocks, sum_rows, &m);
    } else {
        sum_rows(&m, &(dgc_block){.end = csr->rows});
    }
    return true;
}
