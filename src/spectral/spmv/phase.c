#include "spectral/spmv/phase.h"

#include <string.h>

static void set_block(const void *job, const dgc_block *block) {
    const dgc_product *product = job;
    for (size_t u = block->begin; u < block->end; u++) {
        uint64_t out = dgc_out_begin(product->csr, u);
        uint64_t in = dgc_in_begin(product->csr, u);
        memset(product->phases + out, DGC_ENTRY_OUT, in - out);
        memset(product->phases + in, DGC_ENTRY_IN, dgc_row_end(product->csr, u) - in);
    }
    for (size_t stripe = 0; stripe < product->sell.stripes; stripe++) {
        const dgc_cell *cell = dgc_cell_of(&product->sell, stripe, block->index);
        memcpy(product->step_phases + cell->step, product->sell.sides + cell->step,
               (cell[1].step - cell->step) * sizeof *product->step_phases);
    }
}

void dgc_set_all_phases(const dgc_context *ctx, const dgc_product *product) {
    dgc_for_blocks(ctx, product->csr->blocks, set_block, product);
}

typedef struct phase_job {
    const dgc_product *product;
    const dgc_label *labels;
    /* For a row in cluster i and a column in j, at i * k + j: the sides on which it is plain. */
    const uint8_t *plain_sides;
    size_t k;
    size_t stripe;
} phase_job;

static void set_rows(const void *job, const dgc_block *block) {
    const phase_job pass = *(const phase_job *)job;
    const dgc_csr csr = *pass.product->csr;
    uint8_t *phases = pass.product->phases;
    for (size_t u = block->begin; u < block->end; u++) {
        dgc_prefetch_rows(&csr, u);
        const uint8_t *plain_sides = pass.plain_sides + pass.labels[u] * pass.k;
        uint64_t in_begin = dgc_in_begin(&csr, u);
        for (uint64_t e = dgc_out_begin(&csr, u), end = dgc_row_end(&csr, u); e < end; e++) {
            uint8_t side = e < in_begin ? DGC_ENTRY_OUT : DGC_ENTRY_IN;
            bool plain = plain_sides[pass.labels[csr.neighbours[e]]] & side;
            phases[e] = (uint8_t)(side | DGC_ENTRY_PLAIN * plain);
        }
    }
}

static void set_cell(const void *job, const dgc_block *block) {
    const phase_job pass = *(const phase_job *)job;
    const dgc_sell sell = pass.product->sell;
    const dgc_cell *cell = dgc_cell_of(&sell, pass.stripe, block->index);
    const dgc_label *column_labels = pass.labels + pass.stripe * DGC_STRIPE;
    size_t step = cell->step;
    for (size_t slice = cell->slice; slice < cell[1].slice; slice++) {
        const uint8_t *by_lane[DGC_LANES];
        for (size_t lane = 0; lane < DGC_LANES; lane++) {
            by_lane[lane] =
                pass.plain_sides + pass.labels[block->begin + sell.rows[slice][lane]] * pass.k;
        }
        for (size_t end = step + sell.lengths[slice]; step < end; step++) {
            unsigned plain = 0;
            for (size_t lane = DGC_LANES; lane-- > 0;) {
                plain = 4 * plain + by_lane[lane][column_labels[sell.columns[step][lane]]];
            }
            plain &= sell.sides[step];
            plain = (plain | plain >> 1) & 0x5555; /* each lane's low bit */
            pass.product->step_phases[step] =
                (uint16_t)(sell.sides[step] | DGC_ENTRY_PLAIN * plain);
        }
    }
}

bool dgc_set_phases_by_cluster(dgc_context *ctx, const dgc_product *product,
                               const dgc_label *labels, const bool *plain, size_t k) {
    uint8_t *plain_sides = dgc_alloc(ctx, k * k, sizeof *plain_sides);
    if (!plain_sides) {
        return false;
    }
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            plain_sides[i * k + j] =
                (uint8_t)(DGC_ENTRY_OUT * plain[i * k + j] | DGC_ENTRY_IN * plain[j * k + i]);
        }
    }
    phase_job pass = {product, labels, plain_sides, k, 0};
    dgc_for_blocks(ctx, product->csr->blocks, set_rows, &pass);
    for (; pass.stripe < product->sell.stripes; pass.stripe++) {
        dgc_for_blocks(ctx, product->csr->blocks, set_cell, &pass);
    }
    dgc_free(plain_sides);
    return true;
}
