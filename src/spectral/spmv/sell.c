/* One pass counts the runs of each length in each cell, and a second puts the entries in place. */
#include "spectral/spmv/sell.h"

#include <string.h>

/* The runs of one length in a cell, which stand together. */
typedef struct run_class {
    size_t count;
    size_t next; /* the next free lane, counted over all slices */
    size_t step; /* where that lane's slice begins */
} run_class;

/* A thread's state for one stripe. */
typedef struct stripe {
    run_class classes[DGC_LONGEST_RUN + 1];
    uint32_t left;     /* the row's entries that are in no run yet */
    uint32_t run_left; /* the entries that the current run still lacks */
    size_t at;         /* its next entry, counted over all steps and lanes */
} stripe;

/* What the first pass hands to the second. */
typedef struct building {
    const dgc_sell *sell;
    uint32_t (*counts)[DGC_LONGEST_RUN + 1]; /* of the runs of each length, block by block */
} building;

bool dgc_sell_is_faster(const dgc_csr *csr) {
    for (size_t b = 0; b < csr->blocks.count; b++) {
        if (csr->blocks.starts[b + 1] - csr->blocks.starts[b] > UINT16_MAX) {
            return false;
        }
    }
    /* Each stripe costs a pass over the sums. Beyond 2.5 stripes for each entry of a mean row, that
     * measured slower than the CSR's scattered reads. */
    return (double)dgc_stripe_count(csr->columns) * csr->rows < 2.5 * (double)dgc_entry_count(csr);
}

static void count_row(const dgc_csr *csr, size_t u, stripe *stripes) {
    for (uint64_t e = dgc_out_begin(csr, u), end = dgc_row_end(csr, u); e < end; e++) {
        stripes[csr->neighbours[e] / DGC_STRIPE].left++;
    }
}

static void count_runs(const dgc_sell *sell, const dgc_block *block, stripe *stripes) {
    memset(stripes, 0, sell->stripes * sizeof *stripes);
    for (size_t u = block->begin; u < block->end; u++) {
        count_row(sell->csr, u, stripes);
        for (stripe *s = stripes; s < stripes + sell->stripes; s++) {
            s->classes[DGC_LONGEST_RUN].count += s->left / DGC_LONGEST_RUN;
            s->classes[s->left % DGC_LONGEST_RUN].count++;
            s->left = 0;
        }
    }
}

/* Gives each class its place in a cell, the longest first, and returns where the cell ends.
 * `lengths` may be NULL. */
static dgc_cell lay_out(stripe *s, dgc_cell start, uint8_t *lengths) {
    dgc_cell end = start;
    size_t lane = start.slice * DGC_LANES;
    size_t last_length = 0;
    for (size_t length = DGC_LONGEST_RUN; length > 0; length--) {
        run_class *runs = &s->classes[length];
        runs->next = lane;
        runs->step = lane % DGC_LANES ? end.step - last_length : end.step;
        for (lane += runs->count; end.slice * DGC_LANES < lane; end.slice++) {
            if (lengths) {
                lengths[end.slice] = (uint8_t)length;
            }
            end.step += last_length = length;
        }
    }
    return end;
}

/* Leaves each cell's size in the place of the next one's start. */
static void measure_cells(const void *job, const dgc_block *block) {
    const building *b = job;
    const dgc_sell *sell = b->sell;
    stripe *stripes = block->scratch;
    count_runs(sell, block, stripes);
    for (size_t s = 0; s < sell->stripes; s++) {
        for (size_t length = 1; length <= DGC_LONGEST_RUN; length++) {
            b->counts[block->index * sell->stripes + s][length] =
                (uint32_t)stripes[s].classes[length].count;
        }
        sell->cells[s * sell->csr->blocks.count + block->index + 1] =
            lay_out(&stripes[s], (dgc_cell){0}, NULL);
    }
}

static void begin_run(const dgc_sell *sell, stripe *s, size_t row) {
    s->run_left = s->left < DGC_LONGEST_RUN ? s->left : DGC_LONGEST_RUN;
    s->left -= s->run_left;
    run_class *runs = &s->classes[s->run_left];
    size_t slice = runs->next / DGC_LANES;
    size_t lane = runs->next++ % DGC_LANES;
    sell->rows[slice][lane] = (uint16_t)row;
    s->at = runs->step * DGC_LANES + lane;
    runs->step += lane == DGC_LANES - 1 ? sell->lengths[slice] : 0;
}

static void fill_cells(const void *job, const dgc_block *block) {
    const building *b = job;
    const dgc_sell sell = *b->sell;
    const dgc_csr csr = *sell.csr;
    stripe *stripes = block->scratch;
    memset(stripes, 0, sell.stripes * sizeof *stripes);
    for (size_t s = 0; s < sell.stripes; s++) {
        for (size_t length = 1; length <= DGC_LONGEST_RUN; length++) {
            stripes[s].classes[length].count = b->counts[block->index * sell.stripes + s][length];
        }
        lay_out(&stripes[s], *dgc_cell_of(&sell, s, block->index), sell.lengths);
    }
    for (size_t u = block->begin; u < block->end; u++) {
        count_row(&csr, u, stripes);
        uint64_t in_begin = dgc_in_begin(&csr, u);
        for (uint64_t e = dgc_out_begin(&csr, u), end = dgc_row_end(&csr, u); e < end; e++) {
            stripe *s = &stripes[csr.neighbours[e] / DGC_STRIPE];
            if (s->run_left == 0) {
                begin_run(&sell, s, u - block->begin);
            }
            size_t step = s->at / DGC_LANES;
            size_t lane = s->at % DGC_LANES;
            unsigned side = e < in_begin ? DGC_ENTRY_OUT : DGC_ENTRY_IN;
            sell.columns[step][lane] = (uint16_t)(csr.neighbours[e] % DGC_STRIPE);
            sell.sides[step] |= (uint16_t)(side << 2 * lane);
            if (sell.weights) {
                sell.weights[step][lane] = (float)csr.weights[e];
            }
            s->at += DGC_LANES;
            s->run_left--;
        }
    }
}

static bool build(dgc_pool *pool, dgc_sell *sell, const building *job) {
    const dgc_csr *csr = sell->csr;
    size_t count = sell->stripes * csr->blocks.count;
    size_t scratch = sell->stripes * sizeof(stripe);
    dgc_cell *cells = sell->cells = dgc_take_zero(pool, count + 1, sizeof *cells);
    if (!cells ||
        !dgc_for_blocks_with_scratch(pool->ctx, csr->blocks, measure_cells, job, scratch)) {
        return false;
    }
    for (size_t c = 1; c <= count; c++) {
        cells[c].slice += cells[c - 1].slice;
        cells[c].step += cells[c - 1].step;
    }
    dgc_cell end = cells[count];
    sell->lengths = dgc_take(pool, end.slice, sizeof *sell->lengths);
    sell->rows = dgc_take_zero(pool, end.slice, sizeof *sell->rows);
    sell->columns = dgc_take_zero(pool, end.step, sizeof *sell->columns);
    sell->weights = csr->weights ? dgc_take_zero(pool, end.step, sizeof *sell->weights) : NULL;
    sell->sides = dgc_take_zero(pool, end.step, sizeof *sell->sides);
    return pool->ok &&
           dgc_for_blocks_with_scratch(pool->ctx, csr->blocks, fill_cells, job, scratch);
}

bool dgc_build_sell(dgc_pool *pool, const dgc_csr *csr, dgc_sell *sell) {
    *sell = (dgc_sell){.csr = csr, .stripes = dgc_stripe_count(csr->columns)};
    building job = {sell, NULL};
    job.counts = dgc_alloc(pool->ctx, sell->stripes * csr->blocks.count, sizeof *job.counts);
    bool ok = job.counts && build(pool, sell, &job);
    dgc_free(job.counts);
    return ok;
}
