#include "graph/csr.h"

#include "base/memory.h"

/* A rough cost of visiting a row, in edges, for cutting the rows into blocks of equal work. */
enum {
    ROW_COST = 4
};

static uint64_t work_before(const dgc_csr *csr, uint32_t row) {
    return dgc_out_begin(csr, row) + (uint64_t)ROW_COST * row;
}

static uint32_t first_row_reaching(const dgc_csr *csr, uint64_t work) {
    uint32_t low = 0;
    uint32_t high = csr->rows;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (work_before(csr, middle) < work) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static bool partition_rows(dgc_context *ctx, dgc_csr *csr) {
    uint64_t work = work_before(csr, csr->rows);
    size_t count = dgc_block_count(work);
    uint32_t *starts = dgc_alloc(ctx, count + 1, sizeof *starts);
    if (!starts) {
        return false;
    }
    for (size_t block = 0; block <= count; block++) {
        starts[block] = first_row_reaching(csr, work * block / count);
    }
    csr->blocks = (dgc_blocks){.count = count, .items = csr->rows, .starts = starts};
    return true;
}

enum {
    ROWS,
    ENTRIES,
    VOLUME,
    TOTALS
};

static void add_degrees(const void *job, const dgc_block *block) {
    const dgc_csr *csr = job;
    for (size_t u = block->begin; u < block->end; u++) {
        double entries = (double)(dgc_row_end(csr, u) - dgc_out_begin(csr, u));
        double degree = entries;
        if (csr->weights) {
            degree = 0;
            for (uint64_t e = dgc_out_begin(csr, u); e < dgc_row_end(csr, u); e++) {
                degree += csr->weights[e];
            }
        }
        csr->degrees[u] = degree;
        block->sums[ROWS] += 1;
        block->sums[ENTRIES] += entries;
        block->sums[VOLUME] += degree;
    }
}

bool dgc_csr_finish(dgc_context *ctx, dgc_csr *csr) {
    double totals[TOTALS];
    csr->degrees = dgc_alloc(ctx, csr->rows, sizeof *csr->degrees);
    if (!csr->degrees || !partition_rows(ctx, csr) ||
        !dgc_sum_blocks(ctx, csr->blocks, add_degrees, csr, (dgc_sum){totals, TOTALS, 0})) {
        return false;
    }
    csr->total_rows = (uint32_t)totals[ROWS];
    csr->total_edges = (uint64_t)totals[ENTRIES] / 2;
    csr->total_weight = totals[VOLUME] / 2;
    return true;
}

void dgc_csr_release(dgc_csr *csr) {
    dgc_free((void *)csr->halo);
    dgc_free(csr->offsets);
    dgc_free(csr->neighbours);
    dgc_free(csr->weights);
    dgc_free(csr->degrees);
    dgc_free((void *)csr->blocks.starts);
    *csr = (dgc_csr){0};
}
