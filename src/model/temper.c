#include "model/temper.h"

#include <math.h>

/* Ten roots bring any two doubles within a factor of 2 or so. */
enum {
    MOST_ROOTS = 10
};

typedef struct rooting {
    const dgc_csr *from;
    dgc_csr *to; /* NULL to measure alone */
} rooting;

/* Sums the weights and their squares, after the root if there is one to take. */
static void take_roots(const void *job, const dgc_block *block) {
    const dgc_csr *from = ((const rooting *)job)->from;
    dgc_csr *to = ((const rooting *)job)->to;
    for (size_t u = block->begin; u < block->end; u++) {
        double degree = 0;
        double squares = 0;
        for (uint64_t e = dgc_out_begin(from, u); e < dgc_row_end(from, u); e++) {
            double weight = to ? to->weights[e] = sqrt(from->weights[e]) : from->weights[e];
            degree += weight;
            squares += weight * weight;
        }
        if (to) {
            to->degrees[u] = degree;
        }
        block->sums[0] += degree / 2;
        block->sums[1] += squares / 2;
    }
}

static bool measure(dgc_context *ctx, rooting job, dgc_tempered *tempered) {
    double sums[2] = {1, 1};
    bool ok = dgc_sum_blocks(ctx, job.from->blocks, take_roots, &job, (dgc_sum){sums, 2, 0});
    tempered->csr.total_weight = sums[0];
    tempered->dispersion = sums[1] * (double)job.from->total_edges / (sums[0] * sums[0]);
    return ok;
}

/* Exponential weights have a dispersion of 2, and are left alone. Heavier tails are rooted until
 * they are about as mild as the roots of exponential weights, whose dispersion is 4 / pi. */
static bool needs_root(const dgc_tempered *tempered) {
    return tempered->dispersion > (tempered->roots == 0 ? 2.1 : 1.4);
}

bool dgc_temper_weights(dgc_pool *pool, const dgc_csr *csr, dgc_tempered *tempered) {
    *tempered = (dgc_tempered){.csr = *csr, .dispersion = 1};
    bool ok = !csr->weights || measure(pool->ctx, (rooting){csr, NULL}, tempered);
    dgc_csr *own = &tempered->csr;
    for (; ok && needs_root(tempered) && tempered->roots < MOST_ROOTS; tempered->roots++) {
        if (tempered->roots == 0) {
            own->weights =
                dgc_take_zero(pool, dgc_entry_count(csr) + DGC_CSR_PADDING, sizeof(double));
            own->degrees = dgc_take(pool, csr->rows, sizeof(double));
        }
        ok = pool->ok && measure(pool->ctx, (rooting){tempered->roots ? own : csr, own}, tempered);
    }
    return ok;
}
