#include "refine/fields.h"

#include <math.h>
#include <stdatomic.h>

enum {
    LEAST_RUNS = 1024, /* a stage takes rows in runs that stream well, if there are still so many */
    MOST_RUN_BITS = 7,
    BYTES_AN_ENTRY = 20, /* which holds all fields and echoes up to k = 16, in most graphs */
    LEAST_BYTES = 32 << 20
};

/* A quarter more than the share of the neighbours that chance puts in a row's own stage. */
#define MOST_ECHOES (1.25 / DGC_ROW_PARTS)

typedef struct echo_pass {
    const dgc_factors *factors;
    const dgc_schedule *schedule;
    const uint8_t *stages; /* for each column */
} echo_pass;

static void number_echoes(const void *job, const dgc_block *block) {
    const echo_pass pass = *(const echo_pass *)job;
    const uint32_t *neighbours = pass.factors->neighbours;
    uint8_t *echoes = pass.schedule->echoes;
    for (size_t u = block->begin; u < block->end; u++) {
        unsigned count = 0;
        unsigned stage = pass.stages[u];
        uint64_t end = *dgc_factor_offsets(pass.factors, u + 1);
        for (uint64_t e = *dgc_factor_offsets(pass.factors, u); e < end; e++) {
            unsigned is_echo = pass.stages[neighbours[e]] == stage;
            count += is_echo & (count < DGC_NO_ECHO);
            echoes[e] = (uint8_t)(is_echo * count);
        }
        pass.schedule->echo_counts[u] = (uint8_t)(count - (count == DGC_NO_ECHO));
        block->sums[0] += count;
        block->sums[1] += (double)(end - *dgc_factor_offsets(pass.factors, u));
    }
}

/* Sets the echoes for the schedule's runs, and their share of the entries. */
static bool find_echoes(dgc_context *ctx, const dgc_factors *factors, const dgc_schedule *schedule,
                        double *share) {
    const dgc_csr *csr = factors->csr;
    uint8_t *stages = dgc_alloc(ctx, csr->columns, 1);
    for (uint32_t u = 0; stages && u < csr->rows; u++) {
        stages[u] = ((csr->first_row + u) >> schedule->first_stage.run_bits) % DGC_ROW_PARTS;
    }
    double counts[2] = {0};
    bool ok = stages && dgc_team_exchange(ctx, csr->halo, stages, 1) &&
              dgc_sum_blocks(ctx, csr->blocks, number_echoes,
                             &(echo_pass){factors, schedule, stages}, (dgc_sum){counts, 2, 0});
    *share = ok ? counts[0] / counts[1] : 0;
    dgc_free(stages);
    return ok;
}

static uint64_t length_of(const dgc_factors *factors, const dgc_schedule *schedule, size_t row) {
    return *dgc_factor_offsets(factors, row + 1) - *dgc_factor_offsets(factors, row) +
           schedule->echo_counts[row];
}

static size_t class_of(uint64_t length) {
    return length < DGC_LENGTHS ? length : DGC_LENGTHS - 1;
}

static bool count_fields(dgc_context *ctx, const dgc_factors *factors, dgc_schedule *schedule) {
    uint64_t counts[DGC_LENGTHS] = {0};
    for (size_t u = 0; u < factors->csr->rows; u++) {
        uint64_t length = length_of(factors, schedule, u);
        counts[class_of(length)] += length;
    }
    for (size_t i = 0; i < DGC_LENGTHS; i++) {
        schedule->all_fields[i] = schedule->own_fields[i] = (double)counts[i];
    }
    return dgc_team_sum(ctx, schedule->all_fields, DGC_LENGTHS);
}

/* Neighbours in one stage can chase each other's labels for ever. So where the rows' order keeps
 * neighbours together, as in a crawl of the web, each row is a run of its own. */
bool dgc_make_schedule(dgc_pool *pool, const dgc_factors *factors, dgc_schedule *schedule) {
    const dgc_csr *csr = factors->csr;
    unsigned run_bits = 0;
    while (run_bits < MOST_RUN_BITS && csr->total_rows >> (run_bits + 1) >= LEAST_RUNS) {
        run_bits++;
    }
    *schedule = (dgc_schedule){.first_stage = {run_bits, 0}};
    schedule->echoes = dgc_take(pool, *dgc_factor_offsets(factors, csr->rows), 1);
    schedule->echo_counts = dgc_take(pool, csr->rows, 1);
    double share = 0;
    bool ok = pool->ok && find_echoes(pool->ctx, factors, schedule, &share);
    if (ok && run_bits > 0 && share > MOST_ECHOES) {
        schedule->first_stage.run_bits = 0;
        ok = find_echoes(pool->ctx, factors, schedule, &share);
    }
    return ok && count_fields(pool->ctx, factors, schedule);
}

static double budget(double entries) {
    return fmax(BYTES_AN_ENTRY * entries, LEAST_BYTES);
}

double dgc_fields_bytes(double entries, size_t width) {
    return fmin(budget(entries), entries * (1 + 1.0 / DGC_ROW_PARTS) * (double)width);
}

bool dgc_take_fields(dgc_pool *pool, const dgc_factors *factors, const dgc_schedule *schedule,
                     size_t width, dgc_fields *fields) {
    const dgc_csr *csr = factors->csr;
    *fields = (dgc_fields){schedule->echoes, .used = 1};
    double affordable = budget(2 * (double)csr->total_edges) / (double)width;
    double room = (double)fields->used;
    while (fields->classes < DGC_LENGTHS && schedule->all_fields[fields->classes] <= affordable) {
        affordable -= schedule->all_fields[fields->classes];
        room += schedule->own_fields[fields->classes++];
    }
    fields->starts = dgc_take_zero(pool, csr->rows, sizeof *fields->starts);
    fields->has_moved = dgc_take_zero(pool, csr->rows, sizeof *fields->has_moved);
    fields->codes = dgc_take_zero(pool, (size_t)room, width);
    return pool->ok;
}

typedef struct room_pass {
    const dgc_factors *factors;
    const dgc_schedule *schedule;
    const dgc_label *verdicts;
    const dgc_fields *fields;
    _Atomic uint64_t *used;
} room_pass;

static uint64_t room_wanted(const room_pass *pass, size_t row) {
    if ((pass->verdicts[row] < DGC_IN_DOUBT) | (pass->fields->starts[row] != 0)) {
        return 0;
    }
    uint64_t length = length_of(pass->factors, pass->schedule, row);
    return class_of(length) < pass->fields->classes ? length : 0;
}

static void give_to_block(const void *job, const dgc_block *block) {
    const room_pass pass = *(const room_pass *)job;
    uint64_t wanted = 0;
    for (size_t u = block->begin; u < block->end; u++) {
        wanted += room_wanted(&pass, u);
    }
    uint64_t start = atomic_fetch_add(pass.used, wanted);
    for (size_t u = block->begin; wanted > 0 && u < block->end; u++) {
        uint64_t length = room_wanted(&pass, u);
        if (length > 0) {
            pass.fields->starts[u] = start;
            start += length;
        }
    }
}

void dgc_give_room(const dgc_context *ctx, const dgc_factors *factors, const dgc_schedule *schedule,
                   const dgc_label *verdicts, dgc_fields *fields) {
    _Atomic uint64_t used = fields->used;
    dgc_for_blocks(ctx, dgc_even_blocks(factors->csr->rows, 2), give_to_block,
                   &(room_pass){factors, schedule, verdicts, fields, &used});
    fields->used = used;
}
