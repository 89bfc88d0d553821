#include "mpi/halo.h"

#include "base/memory.h"
#include "mpi/ranks.h"

#include <string.h>

/* The other ranks' rows that are neighbours here, as a bit for each row of all ranks. */
typedef struct ghost_set {
    size_t words;
    uint64_t *bits;
    uint32_t *before; /* the ghosts in earlier words */
} ghost_set;

static uint32_t ghosts_before(const ghost_set *set, uint32_t row) {
    uint64_t lower = set->bits[row / 64] & ((UINT64_C(1) << row % 64) - 1);
    return set->before[row / 64] + (uint32_t)__builtin_popcountll(lower);
}

static bool find_ghosts(dgc_pool *pool, const dgc_csr *csr, ghost_set *set) {
    set->words = csr->total_rows / 64 + 1;
    uint64_t *bits = set->bits = dgc_take_zero(pool, set->words, sizeof *bits);
    set->before = dgc_take_zero(pool, set->words + 1, sizeof *set->before);
    if (!pool->ok) {
        return false;
    }
    uint64_t entries = dgc_entry_count(csr);
#pragma omp parallel for num_threads(dgc_threads_for(pool->ctx, entries))
    for (uint64_t e = 0; e < entries; e++) {
        uint32_t row = csr->neighbours[e];
        uint64_t bit = (uint64_t)(row - csr->first_row >= csr->rows) << row % 64;
        if (bit & ~__atomic_load_n(&bits[row / 64], __ATOMIC_RELAXED)) {
            __atomic_fetch_or(&bits[row / 64], bit, __ATOMIC_RELAXED);
        }
    }
    for (size_t word = 0; word < set->words; word++) {
        set->before[word + 1] = set->before[word] + (uint32_t)__builtin_popcountll(bits[word]);
    }
    return true;
}

static void renumber(const dgc_context *ctx, const ghost_set *set, dgc_csr *csr) {
    uint64_t entries = dgc_entry_count(csr);
    uint32_t *neighbours = csr->neighbours;
    const uint32_t first = csr->first_row;
    const uint32_t rows = csr->rows;
#pragma omp parallel for num_threads(dgc_threads_for(ctx, entries))
    for (uint64_t e = 0; e < entries; e++) {
        uint32_t own = neighbours[e] - first;
        uint32_t ghost = rows + ghosts_before(set, neighbours[e]);
        neighbours[e] = own < rows ? own : ghost;
    }
    csr->earlier_ghosts = ghosts_before(set, first);
    csr->columns = rows + set->before[set->words];
}

/* Sends each peer its run of `out`, and takes its run of `in`. A request goes against the flow of
 * the values that it asks for. */
static bool trade(dgc_context *ctx, const dgc_halo *halo, bool requests, const char *out, char *in,
                  size_t row_bytes) {
    const dgc_ranks *ranks = dgc_ranks_of(ctx);
    MPI_Datatype row = MPI_DATATYPE_NULL;
    bool ok = dgc_agree_on_failure(ctx) &&
              dgc_mpi_ok(ctx, MPI_Type_contiguous((int)row_bytes, MPI_BYTE, &row)) &&
              dgc_mpi_ok(ctx, MPI_Type_commit(&row));
    int posted = 0;
    for (int turn = 1; ok && turn < halo->size; turn++) {
        int rank = (halo->rank + turn) % halo->size; /* so that not all begin with rank 0 */
        const dgc_peer *peer = &halo->peers[rank];
        size_t firsts[] = {peer->first_sent, peer->first_ghost};
        int counts[] = {(int)peer->sent, (int)peer->ghosts};
        if (counts[!requests] > 0) {
            ok = dgc_mpi_ok(ctx, MPI_Irecv(in + firsts[!requests] * row_bytes, counts[!requests],
                                           row, rank, 0, ranks->comm, &ranks->requests[posted++]));
        }
        if (ok && counts[requests] > 0) {
            ok = dgc_mpi_ok(ctx, MPI_Isend(out + firsts[requests] * row_bytes, counts[requests],
                                           row, rank, 0, ranks->comm, &ranks->requests[posted++]));
        }
    }
    ok = ok && dgc_mpi_ok(ctx, MPI_Waitall(posted, ranks->requests, MPI_STATUSES_IGNORE));
    if (row != MPI_DATATYPE_NULL) {
        MPI_Type_free(&row);
    }
    return ok;
}

/* Counts the ghosts by their owner, and tells each owner. */
static bool count_by_rank(dgc_context *ctx, const dgc_csr *csr, const ghost_set *set,
                          uint32_t *wanted, uint32_t *owed) {
    const dgc_ranks *ranks = dgc_ranks_of(ctx);
    if (!dgc_team_gather(ctx, &csr->rows, sizeof csr->rows, wanted)) {
        return false;
    }
    uint32_t first = 0;
    for (int rank = 0; rank < ranks->team.size; rank++) {
        uint32_t end = first + wanted[rank];
        wanted[rank] = ghosts_before(set, end) - ghosts_before(set, first);
        first = end;
    }
    return dgc_mpi_ok(ctx,
                      MPI_Alltoall(wanted, 1, MPI_UINT32_T, owed, 1, MPI_UINT32_T, ranks->comm));
}

static dgc_halo *lay_out(dgc_context *ctx, const uint32_t *wanted, const uint32_t *owed) {
    size_t size = (size_t)dgc_team_size(ctx);
    size_t sent = 0;
    size_t ghosts = 0;
    for (size_t rank = 0; rank < size; rank++) {
        sent += owed[rank];
        ghosts += wanted[rank];
    }
    dgc_halo *halo = dgc_alloc(
        ctx, sizeof *halo + size * sizeof(dgc_peer) + (sent + ghosts) * sizeof(uint32_t), 1);
    if (!halo) {
        return NULL;
    }
    uint32_t *lists = (uint32_t *)(halo->peers + size);
    *halo =
        (dgc_halo){dgc_team_rank(ctx), (int)size, sent, lists, ghosts, .ghost_rows = lists + sent};
    dgc_peer last = {0};
    for (size_t rank = 0; rank < size; rank++) {
        halo->peers[rank] = last = (dgc_peer){last.first_sent + last.sent, owed[rank],
                                              last.first_ghost + last.ghosts, wanted[rank]};
    }
    return halo;
}

static bool request_rows(dgc_context *ctx, const dgc_csr *csr, const ghost_set *set,
                         dgc_halo *halo) {
    uint32_t *ghosts = halo->ghost_rows;
    halo->first_row = csr->first_row;
    halo->rows = csr->rows;
    for (size_t word = 0, count = 0; word < set->words; word++) {
        for (uint64_t bits = set->bits[word]; bits; bits &= bits - 1) {
            ghosts[count++] = (uint32_t)(64 * word + (size_t)__builtin_ctzll(bits));
        }
    }
    if (!trade(ctx, halo, true, (char *)ghosts, (char *)halo->sent_rows, sizeof *ghosts)) {
        return false;
    }
    for (size_t i = 0; i < halo->sent; i++) {
        halo->sent_rows[i] -= csr->first_row;
    }
    for (int rank = 0; rank < halo->size; rank++) {
        halo->peers[rank].first_ghost += csr->rows;
    }
    return true;
}

bool dgc_make_halo(dgc_context *ctx, dgc_csr *csr) {
    dgc_pool pool = dgc_pool_open(ctx);
    uint32_t *wanted = dgc_take(&pool, (size_t)dgc_team_size(ctx), sizeof *wanted);
    uint32_t *owed = dgc_take(&pool, (size_t)dgc_team_size(ctx), sizeof *owed);
    ghost_set set;
    bool ok = find_ghosts(&pool, csr, &set) && count_by_rank(ctx, csr, &set, wanted, owed);
    dgc_halo *halo = ok ? lay_out(ctx, wanted, owed) : NULL;
    csr->halo = halo;
    ok = halo && request_rows(ctx, csr, &set, halo);
    if (ok) {
        renumber(ctx, &set, csr);
    }
    dgc_pool_close(&pool);
    return ok;
}

typedef struct packing {
    const uint32_t *rows;
    const char *values;
    char *outbox;
    size_t row_bytes;
} packing;

static inline void copy_rows(packing job, const dgc_block *block, size_t row_bytes) {
    for (size_t i = block->begin, end = block->end; i < end; i++) {
        memcpy(job.outbox + i * row_bytes, job.values + job.rows[i] * row_bytes, row_bytes);
    }
}

/* With a constant size, each copy is one move. */
static void pack(const void *data, const dgc_block *block) {
    const packing job = *(const packing *)data;
    if (job.row_bytes == 2) {
        copy_rows(job, block, 2);
    } else if (job.row_bytes == 8) {
        copy_rows(job, block, 8);
    } else if (job.row_bytes == 16) {
        copy_rows(job, block, 16);
    } else {
        copy_rows(job, block, job.row_bytes);
    }
}

bool dgc_halo_exchange(dgc_context *ctx, const dgc_halo *halo, void *values, size_t row_bytes) {
    dgc_ranks *ranks = dgc_ranks_of(ctx);
    size_t bytes = halo->sent * row_bytes;
    if (bytes > ranks->outbox_bytes) {
        dgc_free(ranks->outbox);
        ranks->outbox = dgc_alloc(ctx, bytes, 1);
        ranks->outbox_bytes = ranks->outbox ? bytes : 0;
        if (!ranks->outbox) {
            return false;
        }
    }
    dgc_for_blocks(ctx, dgc_even_blocks(halo->sent, 1 + row_bytes / 32), pack,
                   &(packing){halo->sent_rows, values, ranks->outbox, row_bytes});
    return trade(ctx, halo, false, ranks->outbox, values, row_bytes);
}

static bool is_in(dgc_row_part part, uint32_t row) {
    return (row >> part.run_bits) % DGC_ROW_PARTS == part.index;
}

/* Makes `some` the halo of one part. Its ghosts arrive side by side, and `ghost_rows` gives the
 * column of each. */
static void select_part(const dgc_halo *halo, dgc_row_part part, dgc_halo *some) {
    for (int rank = 0; rank < halo->size; rank++) {
        const dgc_peer *peer = &halo->peers[rank];
        dgc_peer *chosen = &some->peers[rank];
        *chosen = (dgc_peer){.first_sent = some->sent, .first_ghost = (uint32_t)some->ghosts};
        for (size_t i = peer->first_sent; i < peer->first_sent + peer->sent; i++) {
            some->sent_rows[some->sent] = halo->sent_rows[i];
            some->sent += is_in(part, halo->first_row + halo->sent_rows[i]);
        }
        for (uint32_t column = peer->first_ghost; column < peer->first_ghost + peer->ghosts;
             column++) {
            some->ghost_rows[some->ghosts] = column;
            some->ghosts += is_in(part, halo->ghost_rows[column - halo->rows]);
        }
        chosen->sent = (uint32_t)(some->sent - chosen->first_sent);
        chosen->ghosts = (uint32_t)(some->ghosts - chosen->first_ghost);
    }
}

bool dgc_halo_exchange_part(dgc_context *ctx, const dgc_halo *halo, dgc_row_part part, void *values,
                            size_t row_bytes) {
    dgc_pool pool = dgc_pool_open(ctx);
    dgc_halo *some = dgc_take(&pool, sizeof *some + (size_t)halo->size * sizeof(dgc_peer), 1);
    uint32_t *lists = dgc_take(&pool, halo->sent + halo->ghosts, sizeof *lists);
    if (pool.ok) {
        *some = (dgc_halo){halo->rank, halo->size, .sent_rows = lists,
                           .ghost_rows = lists + halo->sent};
        select_part(halo, part, some);
    }
    char *outbox = pool.ok ? dgc_take(&pool, some->sent + some->ghosts, row_bytes) : NULL;
    bool ok = outbox != NULL;
    if (ok) {
        char *inbox = outbox + some->sent * row_bytes;
        dgc_for_blocks(ctx, dgc_even_blocks(some->sent, 1 + row_bytes / 32), pack,
                       &(packing){some->sent_rows, values, outbox, row_bytes});
        ok = trade(ctx, some, false, outbox, inbox, row_bytes);
        for (size_t i = 0; ok && i < some->ghosts; i++) {
            memcpy((char *)values + some->ghost_rows[i] * row_bytes, inbox + i * row_bytes,
                   row_bytes);
        }
    }
    dgc_pool_close(&pool);
    return ok;
}
