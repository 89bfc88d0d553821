/* Loads a run of a .dgc file's rows, and checks all that the algorithms rely on. */
#include "base/memory.h"
#include "base/random.h"
#include "graph/rows.h"
#include "io/dgc/binary.h"

#include <math.h>
#include <string.h>

/* A run of whole blocks on its way into `rows`. */
typedef struct load {
    const dgc_binary *file;
    const dgc_binary_block *first;
    const dgc_binary_block *end;
    dgc_csr *rows;
} load;

/* Turns the lists' 32-bit lengths into 64-bit end offsets, in place. The lengths lie in the back
 * half of the array, so each is read before it is overwritten. */
static bool lengths_to_offsets(uint64_t *ends, size_t lists, uint64_t at, uint64_t last) {
    const char *lengths = (const char *)ends + lists * sizeof(uint32_t);
    for (size_t list = 0; list < lists; list++) {
        uint32_t length = 0;
        memcpy(&length, lengths + list * sizeof length, sizeof length);
        at += length;
        memcpy(&ends[list], &at, sizeof at);
    }
    return at == last;
}

static bool read_part(const dgc_binary *file, void *bytes, size_t size, uint64_t *offset,
                      uint32_t *sum) {
    if (!dgc_binary_read(file, bytes, size, *offset)) {
        return false;
    }
    *offset += size;
    *sum = dgc_checksum(*sum, bytes, size);
    return true;
}

static bool load_block(const load *job, const dgc_binary_block *block) {
    const dgc_binary *file = job->file;
    dgc_csr *rows = job->rows;
    size_t lists = 2 * (size_t)(block[1].first_vertex - block->first_vertex);
    uint64_t *ends = rows->offsets + 2 * (size_t)(block->first_vertex - rows->first_row) + 1;
    uint64_t at = block->first_entry - job->first->first_entry;
    size_t entries = block[1].first_entry - block->first_entry;
    uint64_t offset = block->offset;
    uint32_t sum = 0;
    if (!read_part(file, (char *)ends + lists * sizeof(uint32_t), lists * sizeof(uint32_t), &offset,
                   &sum) ||
        !read_part(file, rows->neighbours + at, entries * sizeof(uint32_t), &offset, &sum) ||
        (block->weight == 0 && entries > 0 &&
         !read_part(file, rows->weights + at, entries * sizeof(double), &offset, &sum))) {
        return false;
    }
    for (size_t e = 0; rows->weights && block->weight > 0 && e < entries; e++) {
        rows->weights[at + e] = block->weight;
    }
    if (!dgc_checksums_agree(sum, block->checksum)) {
        return dgc_binary_fail(file, "a block of rows fails its checksum");
    }
    return lengths_to_offsets(ends, lists, at, at + entries) ||
           dgc_binary_fail(file, "a block's rows do not add up to its size");
}

/* The weight that all entries share, or 0 if they differ. */
static double common_weight(const load *job) {
    double weight = -1;
    for (const dgc_binary_block *block = job->first; block < job->end; block++) {
        if (block[1].first_entry > block->first_entry) {
            weight = weight < 0 || weight == block->weight ? block->weight : 0;
        }
    }
    return weight < 0 ? 1 : weight;
}

static bool load_blocks(const load *job) {
    dgc_context *ctx = job->file->ctx;
    dgc_csr *rows = job->rows;
    uint64_t entries = job->end->first_entry - job->first->first_entry;
    double weight = common_weight(job);
    *rows = (dgc_csr){.first_row = job->first->first_vertex,
                      .rows = job->end->first_vertex - job->first->first_vertex,
                      .unit = weight > 0 ? weight : 1};
    rows->offsets = dgc_alloc(ctx, 2 * (size_t)rows->rows + 1, sizeof *rows->offsets);
    if (!rows->offsets || !dgc_rows_allocate(ctx, rows, entries, weight == 0)) {
        return false;
    }
    rows->offsets[0] = 0;
    bool ok = true;
#pragma omp parallel for reduction(&& : ok) num_threads(dgc_threads_for(ctx, entries))
    for (const dgc_binary_block *block = job->first; block < job->end; block++) {
        ok = ok && load_block(job, block);
    }
    return ok;
}

static void keep_rows(dgc_csr *rows, uint32_t first, uint32_t end) {
    uint64_t skipped = dgc_out_begin(rows, first);
    uint64_t entries = dgc_out_begin(rows, end) - skipped;
    rows->first_row += first;
    rows->rows = end - first;
    if (first > 0) {
        for (size_t list = 0; list <= 2 * (size_t)rows->rows; list++) {
            rows->offsets[list] = rows->offsets[list + 2 * (size_t)first] - skipped;
        }
        memmove(rows->neighbours, rows->neighbours + skipped, entries * sizeof *rows->neighbours);
    }
    memset(rows->neighbours + entries, 0, DGC_CSR_PADDING * sizeof *rows->neighbours);
    if (rows->weights && first > 0) {
        memmove(rows->weights, rows->weights + skipped, entries * sizeof *rows->weights);
    }
    if (rows->weights) {
        memset(rows->weights + entries, 0, DGC_CSR_PADDING * sizeof *rows->weights);
    }
}

/* Checks one list of neighbours. It also adds each out-edge's hash to `balance` and subtracts each
 * in-edge's, so that the total is 0 if the two sides agree. */
static bool check_list(const dgc_binary *file, const dgc_csr *rows, size_t list,
                       uint64_t *balance) {
    uint64_t vertex = rows->first_row + list / 2;
    bool sound = true;
    uint64_t sum = 0;
    for (uint64_t e = rows->offsets[list]; e < rows->offsets[list + 1]; e++) {
        uint64_t other = rows->neighbours[e];
        double weight = rows->weights ? rows->weights[e] : rows->unit;
        sound = sound && other < file->vertices && other != vertex && weight > 0 &&
                isfinite(weight) && (e == rows->offsets[list] || rows->neighbours[e - 1] < other);
        uint64_t bits = 0;
        memcpy(&bits, &weight, sizeof bits);
        uint64_t ends = list % 2 ? other << 32 | vertex : vertex << 32 | other;
        sum += dgc_mix(dgc_mix(ends ^ file->key) + bits);
    }
    *balance += list % 2 ? -sum : sum;
    return sound;
}

static bool check_rows(dgc_binary *file, const dgc_csr *rows) {
    bool sound = true;
    uint64_t balance = 0;
#pragma omp parallel for schedule(dynamic, 1024) reduction(&& : sound) reduction(+ : balance)      \
    num_threads(dgc_threads_for(file->ctx, 4 * dgc_entry_count(rows)))
    for (size_t list = 0; list < 2 * (size_t)rows->rows; list++) {
        sound = sound && check_list(file, rows, list, &balance);
    }
    file->balance += balance;
    return sound ||
           dgc_binary_fail(file, "a row has a neighbour out of range or out of order, or a "
                                 "weight that is not positive");
}

/* A row belongs to the part in whose share of the entries it starts. */
bool dgc_binary_load_rows(dgc_binary *file, size_t part, size_t parts, dgc_csr *rows) {
    uint64_t low = dgc_share_start(file->entries, part, parts);
    uint64_t high = dgc_share_start(file->entries, part + 1, parts);
    const dgc_binary_block *last = file->index + file->trailer.blocks;
    load job = {.file = file, .first = file->index, .rows = rows};
    while (job.first < last && job.first[1].first_entry < low) {
        job.first++;
    }
    for (job.end = job.first; job.end < last && job.end->first_entry < high;) {
        job.end++;
    }
    if (!load_blocks(&job)) {
        return false;
    }
    uint64_t base = job.first->first_entry;
    keep_rows(rows, dgc_rows_before(rows, low - base), dgc_rows_before(rows, high - base));
    return check_rows(file, rows);
}

bool dgc_binary_check_balance(const dgc_binary *file) {
    /* In halves, whose sums are exact as doubles. */
    double halves[2] = {(double)(file->balance >> 32), (double)(uint32_t)file->balance};
    return dgc_team_sum(file->ctx, halves, 2) &&
           (((uint64_t)halves[0] << 32) + (uint64_t)halves[1] == 0 ||
            dgc_binary_fail(file, "its lists of targets and of sources disagree"));
}
