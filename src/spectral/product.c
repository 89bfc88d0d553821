#include "spectral/product.h"

#include <string.h>

/* With degrees above this, scaled vectors and their sums stay well inside a float's range. */
#define LEAST_SINGLE_DEGREE 0x1p-40

bool dgc_product_open(dgc_pool *pool, const dgc_csr *csr, dgc_product *product) {
    double tiny_rows = 0;
    if (csr->weights) {
#pragma omp parallel for num_threads(dgc_threads_for(pool->ctx, csr->rows)) reduction(+ : tiny_rows)
        for (uint32_t u = 0; u < csr->rows; u++) {
            tiny_rows += csr->degrees[u] < LEAST_SINGLE_DEGREE;
        }
    }
    *product = (dgc_product){.csr = csr, .kernels = dgc_best_kernels()};
    product->phases = dgc_take_zero(pool, dgc_entry_count(csr) + DGC_CSR_PADDING, 1);
    product->gathered = dgc_take_zero(pool, csr->columns + (size_t)1, sizeof(double complex));
    bool ok = pool->ok && dgc_team_sum(pool->ctx, &tiny_rows, 1);
    product->needs_double = tiny_rows > 0;
    return ok;
}

static void turn_rows(const void *job, const dgc_block *block) {
    const dgc_product *product = job;
    for (size_t u = block->begin; u < block->end; u++) {
        uint64_t out = dgc_out_begin(product->csr, u);
        uint64_t in = dgc_in_begin(product->csr, u);
        memset(product->phases + out, DGC_ENTRY_OUT, in - out);
        memset(product->phases + in, DGC_ENTRY_IN, dgc_row_end(product->csr, u) - in);
    }
}

void dgc_turn_all(const dgc_context *ctx, const dgc_product *product) {
    dgc_for_blocks(ctx, product->csr->blocks, turn_rows, product);
}

typedef struct turning {
    const dgc_product *product;
    const dgc_label *labels;
    const bool *plain;
    size_t k;
} turning;

static void turn_rows_by_cluster(const void *job, const dgc_block *block) {
    const turning turn = *(const turning *)job;
    const dgc_csr csr = *turn.product->csr;
    uint8_t *phases = turn.product->phases;
    for (size_t u = block->begin; u < block->end; u++) {
        dgc_prefetch_rows(&csr, u);
        const bool *plain_to = turn.plain + turn.labels[u] * turn.k;
        const bool *plain_from = turn.plain + turn.labels[u];
        uint64_t e = dgc_out_begin(&csr, u);
        for (uint64_t end = dgc_in_begin(&csr, u); e < end; e++) {
            phases[e] = DGC_ENTRY_OUT * !plain_to[turn.labels[csr.neighbours[e]]];
        }
        for (uint64_t end = dgc_row_end(&csr, u); e < end; e++) {
            phases[e] = DGC_ENTRY_IN * !plain_from[turn.labels[csr.neighbours[e]] * turn.k];
        }
    }
}

void dgc_turn_except(const dgc_context *ctx, const dgc_product *product, const dgc_label *labels,
                     const bool *plain, size_t k) {
    dgc_for_blocks(ctx, product->csr->blocks, turn_rows_by_cluster,
                   &(turning){product, labels, plain, k});
}

typedef struct multiplication {
    dgc_row_sums sums;
    dgc_row_kernel *kernel;
    const dgc_apply *call;
    const double *right;
    void *gathered;
    bool precise;
} multiplication;

static void scale_input(const void *job, const dgc_block *block) {
    const multiplication m = *(const multiplication *)job;
    const dgc_apply call = *m.call;
    for (size_t i = block->begin; i < block->end; i++) {
        size_t u = dgc_component_row(call.component, i);
        if (m.precise) {
            ((double complex *)m.gathered)[u] = m.right[u] * call.x[i];
        } else {
            ((float complex *)m.gathered)[u] = (float complex)(m.right[u] * call.x[i]);
        }
    }
}

/* How many of the component's rows come before `row`. */
static size_t rows_before(const dgc_component *component, size_t row) {
    if (!component->rows) {
        return row;
    }
    size_t low = 0;
    for (size_t high = component->row_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (component->rows[middle] < row) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void sum_rows(const void *job, const dgc_block *block) {
    const multiplication *m = job;
    const dgc_component *component = m->call->component;
    m->kernel(&m->sums, rows_before(component, block->begin), rows_before(component, block->end));
}

bool dgc_multiply(dgc_context *ctx, const dgc_product *product, const dgc_scaling *scaling,
                  const dgc_apply *call) {
    const dgc_csr *csr = product->csr;
    const dgc_component *component = call->component;
    bool precise = call->precise || product->needs_double;
    multiplication m = {
        .sums = {csr, component, product->phases, scaling->factors, scaling->left,
                 product->gathered, call->y},
        .kernel = precise ? product->kernels.sum_rows_double : product->kernels.sum_rows_float,
        .call = call,
        .right = scaling->right,
        .gathered = product->gathered,
        .precise = precise,
    };
    dgc_for_blocks(ctx, dgc_even_blocks(component->row_count, 2), scale_input, &m);
    if (!dgc_team_exchange(ctx, csr->halo, product->gathered,
                           precise ? sizeof(double complex) : sizeof(float complex))) {
        return false;
    }
    if (dgc_block_count(component->entries) > 1) {
        dgc_for_blocks(ctx, csr->blocks, sum_rows, &m);
    } else {
        m.kernel(&m.sums, 0, component->row_count);
    }
    return true;
}
