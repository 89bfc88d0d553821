#include "refine/quota.h"

#include "base/memory.h"

enum {
    DIGIT_BITS = 6,
    DIGITS = 1 << DIGIT_BITS,
    KEY_BITS = 54
};

typedef struct group {
    uint64_t prefix; /* the leading digits of the keys among which the cutoff still lies */
    double taken;    /* the volume with higher keys */
    bool settled;
} group;

typedef struct selection {
    const dgc_csr *csr;
    const dgc_quotas *quotas;
    group *groups;
    int shift; /* of the digit being decided */
} selection;

static void count_digits(const void *job, const dgc_block *block) {
    const selection s = *(const selection *)job;
    const dgc_quotas quotas = *s.quotas;
    for (size_t u = block->begin; u < block->end; u++) {
        size_t g = quotas.groups && quotas.keys[u] != 0 ? quotas.groups[u] : 0;
        uint64_t leading = quotas.keys[u] >> s.shift;
        if (quotas.keys[u] != 0 && leading >> DIGIT_BITS == s.groups[g].prefix) {
            block->sums[g * DIGITS + leading % DIGITS] += s.csr->degrees[u];
        }
    }
}

/* Admits the keys digit by digit, from the highest, while their volume fits the quota. Returns the
 * lowest key admitted. A quota that is filled to within a sixteenth needs no further digit. */
static uint64_t narrow(group *g, const double *volumes, double quota, int shift) {
    size_t digit = DIGITS;
    while (digit > 0 && g->taken + volumes[digit - 1] <= quota) {
        g->taken += volumes[--digit];
    }
    uint64_t above = g->prefix * DIGITS + digit;
    g->settled = digit == 0 || quota - g->taken <= quota / 16;
    g->prefix = above - 1;
    return above << shift;
}

bool dgc_find_cutoffs(dgc_context *ctx, const dgc_csr *csr, const dgc_quotas *quotas,
                      uint64_t *cutoffs) {
    dgc_pool pool = dgc_pool_open(ctx);
    selection s = {csr, quotas, dgc_take_zero(&pool, quotas->count, sizeof(group)), KEY_BITS};
    dgc_sum sum = {dgc_take(&pool, quotas->count * DIGITS, sizeof(double)), quotas->count * DIGITS,
                   0};
    dgc_blocks blocks = dgc_even_blocks(csr->rows, 2);
    size_t most = 4 * (size_t)csr->rows / sum.width + 1; /* since each block clears all the sums */
    blocks.count = blocks.count < most ? blocks.count : most;
    bool ok = pool.ok;
    for (bool open = true; ok && open && s.shift > 0;) {
        s.shift -= DIGIT_BITS;
        ok = dgc_sum_blocks(ctx, blocks, count_digits, &s, sum);
        open = false;
        for (size_t g = 0; ok && g < quotas->count; g++) {
            if (!s.groups[g].settled) {
                cutoffs[g] =
                    narrow(&s.groups[g], sum.totals + g * DIGITS, quotas->volumes[g], s.shift);
                open |= !s.groups[g].settled;
            }
        }
    }
    dgc_pool_close(&pool);
    return ok;
}
