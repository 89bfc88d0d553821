#include "graph/rows.h"

#include "base/memory.h"

#include <float.h>
#include <math.h>
#include <string.h>

bool dgc_rows_allocate(dgc_context *ctx, dgc_csr *rows, uint64_t entries, bool weighted) {
    rows->neighbours = dgc_alloc(ctx, entries + DGC_CSR_PADDING, sizeof *rows->neighbours);
    if (!rows->neighbours) {
        return false;
    }
    memset(rows->neighbours + entries, 0, DGC_CSR_PADDING * sizeof *rows->neighbours);
    if (weighted) {
        rows->weights = dgc_alloc(ctx, entries + DGC_CSR_PADDING, sizeof *rows->weights);
        if (!rows->weights) {
            return false;
        }
        memset(rows->weights + entries, 0, DGC_CSR_PADDING * sizeof *rows->weights);
    }
    return true;
}

static dgc_blocks blocks_of(const dgc_csr *rows) {
    return dgc_even_blocks(rows->rows, 4 + dgc_entry_count(rows) / (rows->rows + 1));
}

/* The output of a rule that rewrites a list. If its arrays are NULL, it only counts the entries. */
typedef struct sink {
    uint32_t *neighbours;
    double *weights;
    uint64_t at;
} sink;

static void put(sink *to, uint32_t neighbour, double weight) {
    if (to->neighbours) {
        to->neighbours[to->at] = neighbour;
    }
    if (to->weights) {
        to->weights[to->at] = weight;
    }
    to->at++;
}

typedef struct rewrite rewrite;
typedef sink list_rule(const rewrite *job, size_t list, sink to);

struct rewrite {
    const dgc_csr *from;
    list_rule *rule;
    dgc_reciprocal reciprocal;
    dgc_csr *to;
    uint64_t *block_starts;
};

static void count_block(const void *data, const dgc_block *block) {
    const rewrite *job = data;
    sink counter = {0};
    for (size_t list = 2 * block->begin; list < 2 * block->end; list++) {
        counter = job->rule(job, list, counter);
    }
    job->block_starts[block->index + 1] = counter.at;
}

static void fill_block(const void *data, const dgc_block *block) {
    const rewrite *job = data;
    sink to = {job->to->neighbours, job->to->weights, job->block_starts[block->index]};
    for (size_t list = 2 * block->begin; list < 2 * block->end; list++) {
        job->to->offsets[list] = to.at;
        to = job->rule(job, list, to);
    }
}

/* Replaces the rows by what the job's rule makes of each list. */
static bool rewrite_rows(dgc_context *ctx, dgc_csr *rows, rewrite job, bool weighted) {
    dgc_blocks blocks = blocks_of(rows);
    size_t lists = 2 * (size_t)rows->rows;
    dgc_csr result = {.rows = rows->rows, .first_row = rows->first_row, .unit = rows->unit};
    job.from = rows;
    job.to = &result;
    job.block_starts = dgc_alloc_zero(ctx, blocks.count + 1, sizeof *job.block_starts);
    result.offsets = dgc_alloc(ctx, lists + 1, sizeof *result.offsets);
    bool ok = job.block_starts && result.offsets;
    if (ok) {
        dgc_for_blocks(ctx, blocks, count_block, &job);
        for (size_t block = 0; block < blocks.count; block++) {
            job.block_starts[block + 1] += job.block_starts[block];
        }
        result.offsets[lists] = job.block_starts[blocks.count];
        ok = dgc_rows_allocate(ctx, &result, result.offsets[lists], weighted);
    }
    if (ok) {
        dgc_for_blocks(ctx, blocks, fill_block, &job);
    }
    dgc_free(job.block_starts);
    dgc_csr_release(rows);
    *rows = result;
    return ok;
}

static sink merge_list(const rewrite *job, size_t list, sink to) {
    const dgc_csr *from = job->from;
    uint64_t end = from->offsets[list + 1];
    if (!to.neighbours) { /* counting needs no branch */
        to.at += from->offsets[list] < end;
        for (uint64_t e = from->offsets[list] + 1; e < end; e++) {
            to.at += from->neighbours[e] != from->neighbours[e - 1];
        }
        return to;
    }
    for (uint64_t e = from->offsets[list]; e < end;) {
        uint32_t neighbour = from->neighbours[e];
        double sum = dgc_weight_at(from, e);
        for (e++; e < end && from->neighbours[e] == neighbour; e++) {
            sum += dgc_weight_at(from, e);
        }
        put(&to, neighbour, sum);
    }
    return to;
}

typedef struct extremes {
    double least;
    double most;
} extremes;

static extremes weight_extremes(const dgc_context *ctx, const dgc_csr *rows) {
    uint64_t entries = dgc_entry_count(rows);
    if (!rows->weights && entries > 0) {
        return (extremes){rows->unit, rows->unit};
    }
    double least = DBL_MAX;
    double most = 0;
#pragma omp parallel num_threads(dgc_threads_for(ctx, entries))
#pragma omp for reduction(min : least) reduction(max : most)
    for (uint64_t e = 0; e < entries; e++) {
        least = rows->weights[e] < least ? rows->weights[e] : least;
        most = rows->weights[e] > most ? rows->weights[e] : most;
    }
    return (extremes){least, most};
}

bool dgc_rows_merge_repeats(dgc_context *ctx, dgc_csr *rows, bool sum_weights) {
    bool may_overflow = rows->weights != NULL;
    return rewrite_rows(ctx, rows, (rewrite){.rule = merge_list}, sum_weights) &&
           (!may_overflow || isfinite(weight_extremes(ctx, rows).most) ||
            dgc_fail(ctx, DGC_ERROR_INPUT,
                     "the weights of a repeated edge add up to more than %g; scale them down",
                     DBL_MAX));
}

/* What is left of an edge of weight `ahead` that has one of weight `back` against it. */
static double surviving_weight(dgc_reciprocal mode, double ahead, double back) {
    if (back >= ahead || (mode == DGC_RECIPROCAL_DROP && back > 0)) {
        return 0;
    }
    if (mode != DGC_RECIPROCAL_MARGIN) {
        return ahead - back;
    }
    double scale = ahead > DBL_MAX / 2 ? 0.5 : 1;
    return (scale * ahead - scale * back) / (scale * ahead + scale * back);
}

static sink resolve_list(const rewrite *job, size_t list, sink to) {
    const dgc_csr *from = job->from;
    uint64_t other = from->offsets[list ^ 1];
    uint64_t other_end = from->offsets[(list ^ 1) + 1];
    for (uint64_t e = from->offsets[list]; e < from->offsets[list + 1]; e++) {
        uint32_t neighbour = from->neighbours[e];
        while (other < other_end && from->neighbours[other] < neighbour) {
            other++;
        }
        bool paired = other < other_end && from->neighbours[other] == neighbour;
        double weight = surviving_weight(job->reciprocal, dgc_weight_at(from, e),
                                         paired ? dgc_weight_at(from, other) : 0);
        if (weight > 0) {
            put(&to, neighbour, weight);
        }
    }
    return to;
}

static void make_uniform(dgc_csr *rows, double weight) {
    dgc_free(rows->weights);
    rows->weights = NULL;
    rows->unit = weight;
}

static void take_logarithms(const dgc_context *ctx, dgc_csr *rows) {
    if (!rows->weights) {
        rows->unit = log1p(rows->unit);
        return;
    }
    uint64_t entries = dgc_entry_count(rows);
#pragma omp parallel for num_threads(dgc_threads_for(ctx, 8 * entries))
    for (uint64_t e = 0; e < entries; e++) {
        rows->weights[e] = log1p(rows->weights[e]);
    }
}

bool dgc_rows_apply(dgc_context *ctx, dgc_csr *rows, const dgc_graph_options *options) {
    if (options->weights == DGC_WEIGHTS_IGNORE) {
        make_uniform(rows, 1);
    } else if (options->weights == DGC_WEIGHTS_LOG) {
        take_logarithms(ctx, rows);
    }
    if (options->reciprocal == DGC_RECIPROCAL_MARGIN) {
        rows->unit = 1;
    }
    rewrite job = {.rule = resolve_list, .reciprocal = options->reciprocal};
    return options->reciprocal == DGC_RECIPROCAL_KEEP ||
           rewrite_rows(ctx, rows, job, rows->weights != NULL);
}

/* For a rank whose own edges all weigh the same while another's differ. */
static bool expand_uniform_weights(dgc_context *ctx, dgc_csr *rows) {
    uint64_t entries = dgc_entry_count(rows);
    rows->weights = dgc_alloc_zero(ctx, entries + DGC_CSR_PADDING, sizeof *rows->weights);
    if (!rows->weights) {
        return false;
    }
#pragma omp parallel for num_threads(dgc_threads_for(ctx, entries))
    for (uint64_t e = 0; e < entries; e++) {
        rows->weights[e] = rows->unit;
    }
    return true;
}

static void divide_weights(const dgc_context *ctx, dgc_csr *rows, int exponent) {
    /* Two factors, since 2^1074 is not a double. */
    double first = ldexp(1, -exponent / 2);
    double second = ldexp(1, -exponent + exponent / 2);
    uint64_t entries = dgc_entry_count(rows);
#pragma omp parallel for num_threads(dgc_threads_for(ctx, entries))
    for (uint64_t e = 0; e < entries; e++) {
        double scaled = rows->weights[e] * first * second;
        rows->weights[e] = scaled > DBL_MIN ? scaled : DBL_MIN;
    }
    rows->unit = ldexp(1, exponent);
}

bool dgc_rows_to_units(dgc_context *ctx, dgc_csr *rows) {
    extremes mine = weight_extremes(ctx, rows);
    double bounds[2] = {-mine.least, mine.most};
    if (!dgc_team_max(ctx, bounds, 2)) {
        return false;
    }
    extremes all = {-bounds[0], bounds[1]};
    if (all.least >= all.most) {
        make_uniform(rows, all.most > 0 ? all.most : 1);
        return true;
    }
    if (!rows->weights && !expand_uniform_weights(ctx, rows)) {
        return false;
    }
    divide_weights(ctx, rows, ilogb(all.most));
    if (all.least / rows->unit < DBL_MIN) {
        dgc_tell(ctx, DGC_WARNING, "the weights run from %g to %g; those below %g are raised to it",
                 all.least, all.most, rows->unit * DBL_MIN);
    }
    return true;
}

enum {
    PAIRS,
    MATCHED,
    PAIR_SUMS
};

static void add_pairs(const void *job, const dgc_block *block) {
    const dgc_csr *rows = job;
    for (size_t u = block->begin; u < block->end; u++) {
        uint64_t out = dgc_out_begin(rows, u);
        uint64_t middle = dgc_in_begin(rows, u);
        uint64_t end = dgc_row_end(rows, u);
        for (uint64_t in = middle; out < middle && in < end;) {
            uint32_t target = rows->neighbours[out];
            uint32_t source = rows->neighbours[in];
            if (target == source) {
                block->sums[PAIRS] += 1;
                block->sums[MATCHED] += fmin(dgc_weight_at(rows, out), dgc_weight_at(rows, in));
            }
            out += target <= source;
            in += source <= target;
        }
    }
}

bool dgc_rows_reciprocity(dgc_context *ctx, const dgc_csr *rows, dgc_reciprocity *pairs) {
    double sums[PAIR_SUMS];
    if (!dgc_sum_blocks(ctx, blocks_of(rows), add_pairs, rows, (dgc_sum){sums, PAIR_SUMS, 0})) {
        return false;
    }
    *pairs = (dgc_reciprocity){(uint64_t)sums[PAIRS] / 2, sums[MATCHED]};
    return true;
}

uint32_t dgc_rows_before(const dgc_csr *rows, uint64_t entry) {
    uint32_t low = 0;
    for (uint32_t high = rows->rows; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (dgc_out_begin(rows, middle) < entry) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

uint64_t dgc_share_start(uint64_t entries, size_t part, size_t parts) {
    return part == parts ? entries + 1 : entries / parts * part + entries % parts * part / parts;
}
