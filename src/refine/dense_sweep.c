/* Allows fused multiply-adds, which Clang uses unasked. */
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("fp-contract=fast")
#endif

#include "refine/dense_sweep.h"

#include "refine/dense_hearing.h"

typedef struct sums {
    float to_sure[DGC_SLOTS * DGC_SLOTS]; /* F, by the row's cluster and then the neighbour's */
    float to_doubtful[DGC_FACTOR_KINDS][DGC_SLOTS * DGC_SLOTS]; /* see dgc_tally_replies */
    float sent[DGC_SLOTS];
    float received[DGC_SLOTS];
    float change[DGC_SLOTS];
} sums;

/* A thread's sums and working space. */
typedef struct workspace {
    sums sums;
    dgc_lanes columns[DGC_SLOTS]; /* eight rows' scores, transposed */
    float doubts[DGC_TILE_ROWS];  /* below which each row is sure */
    int32_t verdicts[DGC_TILE_ROWS];
    size_t places[DGC_TILE_ROWS]; /* among the stage's new beliefs */
    dgc_message_room room;
    dgc_row_tile tile;
} workspace;

size_t dgc_dense_sweep_bytes(void) {
    return sizeof(workspace);
}

DGC_INLINE void add_row(const dgc_network *network, workspace *work, size_t u, size_t place) {
    size_t width = network->beliefs.width;
    size_t r = dgc_add_to_tile(network, &work->tile, u);
    const float doubts[] = {network->tables.doubt, network->tables.doubt_with_few};
    work->doubts[r] = doubts[dgc_has_few_neighbours(network, u)];
    work->places[r] = place;
    /* What the clusters send and receive includes the row where it is now. Without this a hub would
     * join a small cluster, pay for its own degree there, and leave again. */
    float loop = dgc_expected_loop(network, network->factors.strengths[u]);
    for (size_t i = 0; loop > 0 && i < width; i += DGC_LANE_COUNT) {
        DGC_LANES_AT(work->tile.scores + r * width + i) +=
            loop * (dgc_rates_with(network, i, work->tile.beliefs + r * width) -
                    DGC_LANES_AT(network->tables.inside + i));
    }
}

/* Turns the scores of eight rows from `first` into their new beliefs, with a row in each lane. */
DGC_INLINE void decide(const dgc_network *network, workspace *work, size_t first) {
    size_t k = network->beliefs.k;
    size_t width = network->beliefs.width;
    float *scores = work->tile.scores + first * width;
    dgc_lanes *columns = work->columns;
    for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
        dgc_lanes_transpose(scores + i, width, (float *)(columns + i), DGC_LANE_COUNT);
    }
    dgc_lanes top = columns[0];
    dgc_int_lanes best = {0};
    for (size_t i = 1; i < k; i++) {
        dgc_int_lanes is_lower = (dgc_int_lanes)(columns[i] - top) >> 31;
        top = dgc_lanes_where(is_lower, top, columns[i]);
        best = (best & is_lower) | ((int32_t)i & ~is_lower);
    }
    dgc_lanes rest = {0};
    for (size_t i = 0; i < k; i++) {
        dgc_lanes odds = dgc_lanes_exp(dgc_lanes_max(columns[i] - top, dgc_lanes_of(-40)));
        columns[i] = dgc_lanes_where(dgc_lanes_are(best, i), dgc_lanes_of(0), odds);
        rest += columns[i];
    }
    dgc_int_lanes is_sure = (dgc_int_lanes)(rest - DGC_LANES_AT(work->doubts + first)) >> 31;
    dgc_lanes highest = dgc_lanes_where(is_sure, dgc_lanes_of(1), 1 / (1 + rest));
    dgc_lanes scale = dgc_lanes_where(is_sure, dgc_lanes_of(0), highest);
    for (size_t i = 0; i < k; i++) {
        columns[i] = dgc_lanes_where(dgc_lanes_are(best, i), highest, scale * columns[i]);
    }
    for (size_t i = k; i < width; i++) {
        columns[i] = dgc_lanes_of(0);
    }
    for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
        dgc_lanes_transpose((float *)(columns + i), DGC_LANE_COUNT, scores + i, width);
    }
    best += ~is_sure & DGC_IN_DOUBT;
    memcpy(work->verdicts + first, &best, sizeof best);
}

DGC_INLINE void write_beliefs(const dgc_network *network, const dgc_sweep *sweep, workspace *work,
                              size_t rows) {
    size_t width = network->beliefs.width;
    for (size_t r = 0; sweep->pins && r < rows; r++) {
        dgc_label pin = sweep->pins[work->tile.rows[r].u];
        if (pin != DGC_IN_DOUBT) {
            work->verdicts[r] = pin;
            memcpy(work->tile.scores + r * width, work->tile.units + pin * width,
                   width * sizeof(float));
        }
    }
    for (size_t r = 0; r < rows; r++) {
        sweep->updated.verdicts[work->places[r]] = (dgc_label)work->verdicts[r];
        dgc_note_move(sweep, work->tile.rows[r].u, work->places[r]);
    }
    for (size_t i = 0; i < width; i += DGC_LANE_COUNT) {
        dgc_lanes sent = {0};
        dgc_lanes received = {0};
        dgc_lanes gained = {0};
        for (size_t r = 0; r < rows; r++) {
            uint16_t *codes = sweep->updated.records + work->places[r] * width + i;
            dgc_strength strength = network->factors.strengths[work->tile.rows[r].u];
            dgc_encode_beliefs(DGC_LANES_AT(work->tile.scores + r * width + i), codes);
            dgc_lanes change =
                dgc_decode_beliefs(codes) - DGC_LANES_AT(work->tile.beliefs + r * width + i);
            sent += strength.out * change;
            received += strength.in * change;
            gained += dgc_lanes_max(change, dgc_lanes_of(0));
        }
        DGC_LANES_AT(work->sums.sent + i) += sent;
        DGC_LANES_AT(work->sums.received + i) += received;
        DGC_LANES_AT(work->sums.change + i) += gained;
    }
}

/* Fills the tile's last vector of rows with some that count for nothing. */
DGC_INLINE void pad_tile(workspace *work, size_t width, size_t rows) {
    for (size_t r = rows; r % DGC_LANE_COUNT != 0; r++) {
        memset(work->tile.beliefs + r * width, 0, width * sizeof(float));
        memset(work->tile.scores + r * width, 0, width * sizeof(float));
        memset(work->tile.to_sure + r * width, 0, width * sizeof(float));
        work->doubts[r] = 0;
    }
}

DGC_INLINE void update_tile(const dgc_network *network, const dgc_sweep *sweep, workspace *work) {
    /* The CPU cannot foresee the reads of a stage that takes single rows. */
    size_t fetch_distance = sweep->stage.run_bits == 0 ? DGC_ROW_PARTS * DGC_TILE_ROWS : 0;
    while (dgc_list_doubtful(network, &work->tile, (const float[]){1, 1, 1}, fetch_distance)) {
#pragma GCC unroll 1
        for (dgc_factor_kind kind = 0; kind < DGC_FACTOR_KINDS; kind++) {
            dgc_hear_listed(network, &work->tile, kind, &work->room,
                            kind == DGC_IN ? NULL : work->sums.to_doubtful[kind]);
        }
    }
    size_t rows = work->tile.count;
    size_t width = network->beliefs.width;
    pad_tile(work, width, rows);
    for (size_t r = 0; r < rows; r += DGC_BATCH) {
        dgc_add_outer_products(network, work->tile.beliefs + r * width,
                               work->tile.to_sure + r * width, work->sums.to_sure);
    }
    for (size_t r = 0; r < rows; r += DGC_LANE_COUNT) {
        decide(network, work, r);
    }
    write_beliefs(network, sweep, work, rows);
}

/* What dgc_tally_replies leaves out. */
DGC_INLINE float common_factor(const dgc_network *network, dgc_factor_kind kind, size_t i,
                               size_t j) {
    return network->weighted ? 1
                             : dgc_unit_weight(&network->factors, kind).out *
                                   network->tables.factors[dgc_table_row(network, kind, j) + i];
}

DGC_INLINE void hand_over(const dgc_network *network, const sums *from, double *array) {
    size_t k = network->beliefs.k;
    dgc_stage_sums to = dgc_stage_sums_in(array, k);
    for (size_t i = 0; i < k; i++) {
        for (size_t j = 0; j < k; j++) {
            size_t cell = i * network->beliefs.width + j;
            to.flow[i * k + j] =
                from->to_sure[cell] +
                from->to_doubtful[DGC_OUT][cell] * common_factor(network, DGC_OUT, i, j) +
                from->to_doubtful[DGC_TWO_WAY][cell] * common_factor(network, DGC_TWO_WAY, i, j);
        }
        to.sent[i] = from->sent[i];
        to.received[i] = from->received[i];
        *to.change += from->change[i];
    }
}

DGC_INLINE void update_rounds(const dgc_network *network, const void *job, const dgc_block *block) {
    const dgc_sweep sweep = *(const dgc_sweep *)job;
    const dgc_csr csr = *network->factors.csr;
    workspace *work = block->scratch;
    work->sums = (sums){0};
    dgc_open_tile(&work->tile, network->beliefs.width);
    dgc_run_of_rows run = {0};
    for (size_t round = block->begin; round < block->end || run.begin < run.end;) {
        dgc_empty_tile(&work->tile);
        while (work->tile.count < DGC_TILE_ROWS && (round < block->end || run.begin < run.end)) {
            if (run.begin < run.end) {
                add_row(network, work, run.begin++, run.place++);
            } else {
                run = dgc_rows_of_round(&csr, sweep.stage, round++);
            }
        }
        update_tile(network, &sweep, work);
    }
    hand_over(network, &work->sums, block->sums);
}

DGC_INLINE void update_block(const void *job, const dgc_block *block) {
    dgc_call_specialised(update_rounds, ((const dgc_sweep *)job)->network, job, block);
}

DGC_TASK_FOR_EACH_CPU(update_task, update_block)

dgc_task *dgc_dense_sweep_task(void) {
    return update_task();
}
