#include "refine/sweep.h"

#include "refine/dense_sweep.h"
#include "refine/shortlist_sweep.h"

static void publish_block(const void *job, const dgc_block *block) {
    const dgc_sweep *sweep = job;
    const dgc_beliefs *beliefs = &sweep->network->beliefs;
    for (size_t round = block->begin; round < block->end; round++) {
        dgc_run_of_rows rows = dgc_rows_of_round(sweep->network->factors.csr, sweep->stage, round);
        if (rows.begin < rows.end) {
            size_t count = rows.end - rows.begin;
            memcpy(dgc_record(beliefs, rows.begin), dgc_record(&sweep->updated, rows.place),
                   count * beliefs->stride * sizeof *beliefs->records);
            memcpy(beliefs->verdicts + rows.begin, sweep->updated.verdicts + rows.place,
                   count * sizeof *beliefs->verdicts);
        }
    }
}

/* Each block clears and adds up its sums, which must be little beside its edges. */
static dgc_blocks blocks_of_stage(const dgc_network *network, dgc_row_part stage) {
    const dgc_csr *csr = network->factors.csr;
    size_t width = network->beliefs.width;
    size_t least_entries = 16 * width + network->beliefs.k * dgc_has_shortlists(network->beliefs.k);
    size_t count = dgc_block_count(dgc_entry_count(csr) * (width > DGC_LANE_COUNT ? 2 : 1));
    size_t most = dgc_entry_count(csr) / (DGC_ROW_PARTS * least_entries) + 1;
    return (dgc_blocks){.count = count < most ? count : most, .items = dgc_round_count(csr, stage)};
}

static bool sweep_stage(dgc_context *ctx, const dgc_sweep *sweep, double *sums) {
    const dgc_beliefs *beliefs = &sweep->network->beliefs;
    const dgc_csr *csr = sweep->network->factors.csr;
    bool is_dense = !dgc_has_shortlists(beliefs->k);
    dgc_blocks blocks = blocks_of_stage(sweep->network, sweep->stage);
    dgc_sum sum = {sums, dgc_stage_sums_width(beliefs->k),
                   is_dense ? dgc_dense_sweep_bytes() : dgc_shortlist_sweep_bytes(beliefs->k)};
    if (!dgc_sum_blocks(ctx, blocks, is_dense ? dgc_dense_sweep_task() : dgc_shortlist_sweep_task(),
                        sweep, sum)) {
        return false;
    }
    dgc_for_blocks(ctx, dgc_even_blocks(blocks.items, beliefs->stride / 8 << sweep->stage.run_bits),
                   publish_block, sweep);
    return dgc_team_exchange_part(ctx, csr->halo, sweep->stage, beliefs->records,
                                  beliefs->stride * sizeof *beliefs->records) &&
           dgc_team_exchange_part(ctx, csr->halo, sweep->stage, beliefs->verdicts,
                                  sizeof *beliefs->verdicts);
}

/* What the clusters send and receive is refreshed after each stage. Otherwise all vertices would
 * leave a crowded cluster at once, and come back in the next sweep. That costs k^2, so among very
 * many clusters, none of which draws a crowd, it waits for as many edges. */
static bool refreshes(const dgc_block_model *model, unsigned stage) {
    const size_t free_cells = 1 << 16;
    size_t cells = model->flow.k * model->flow.k;
    return stage % (1 + cells / (free_cells + model->factors->csr->total_edges / 4)) == 0;
}

static bool sweep_stages(dgc_context *ctx, dgc_sweep job, dgc_block_model *model, double *flow,
                         double *moved) {
    size_t k = model->flow.k;
    double *array = dgc_alloc(ctx, dgc_stage_sums_width(k), sizeof *array);
    if (!array) {
        return false;
    }
    dgc_stage_sums sums = dgc_stage_sums_in(array, k);
    bool ok = true;
    for (*moved = 0; ok && job.stage.index < DGC_ROW_PARTS; job.stage.index++) {
        if (refreshes(model, job.stage.index)) {
            dgc_tabulate_degrees(model, model->sums, &job.network->tables);
        }
        ok = dgc_keep_going(ctx) && sweep_stage(ctx, &job, array);
        for (size_t cell = 0; ok && flow && cell < k * k; cell++) {
            flow[cell] = (job.stage.index > 0 ? flow[cell] : 0) + sums.flow[cell];
        }
        for (size_t c = 0; ok && c < k; c++) {
            model->sums[c].sent += sums.sent[c];
            model->sums[c].received += sums.received[c];
        }
        *moved += ok ? *sums.change / model->factors->csr->total_rows : 0;
    }
    dgc_free(array);
    return ok;
}

bool dgc_sweep_rows(dgc_context *ctx, dgc_sweep job, dgc_block_model *model, bool learns,
                    double *moved) {
    size_t k = model->flow.k;
    if (!learns || !dgc_has_shortlists(k)) {
        return sweep_stages(ctx, job, model, learns ? model->flow.between : NULL, moved);
    }
    dgc_tally flow;
    job.flow = &flow;
    bool ok = dgc_tally_open(ctx, model->flow.between, k * k, &flow) &&
              sweep_stages(ctx, job, model, NULL, moved);
    return dgc_tally_close(ctx, &flow, ok);
}
