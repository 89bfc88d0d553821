#include "model/sparse_flow.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Sets the columns and the totals from the rows. */
static void complete(dgc_sparse_flow *flow) {
    const dgc_flow_lists *rows = &flow->sides[DGC_SENT];
    const dgc_flow_lists *columns = &flow->sides[DGC_RECEIVED];
    size_t k = flow->k;
    memset(columns->starts, 0, (k + 2) * sizeof *columns->starts);
    memset(columns->totals, 0, k * sizeof *columns->totals);
    for (size_t e = 0; e < rows->starts[k]; e++) {
        columns->starts[rows->entries[e].other + 2]++;
    }
    for (size_t c = 0; c < k; c++) {
        columns->starts[c + 2] += columns->starts[c + 1];
    }
    for (size_t from = 0; from < k; from++) {
        double sent = 0;
        for (size_t e = rows->starts[from]; e < rows->starts[from + 1]; e++) {
            dgc_flow_entry entry = rows->entries[e];
            columns->entries[columns->starts[entry.other + 1]++] =
                (dgc_flow_entry){entry.weight, (dgc_label)from};
            columns->totals[entry.other] += entry.weight;
            sent += entry.weight;
        }
        rows->totals[from] = sent;
    }
}

bool dgc_sparse_flow_open(dgc_pool *pool, const double *between, size_t k, double least,
                          double unit, dgc_sparse_flow *flow) {
    size_t count = k; /* with room for the diagonal */
    for (size_t cell = 0; cell < k * k; cell++) {
        count += between[cell] > least;
    }
    *flow = (dgc_sparse_flow){k, .sums = dgc_take_zero(pool, k, sizeof *flow->sums)};
    flow->chain = dgc_take(pool, 2 * k, sizeof *flow->chain);
    for (int side = 0; side < DGC_FLOW_SIDES; side++) {
        flow->sides[side].starts = dgc_take_zero(pool, k + 2, sizeof(size_t));
        flow->sides[side].entries = dgc_take(pool, count, sizeof(dgc_flow_entry));
        flow->sides[side].totals = dgc_take(pool, k, sizeof(double));
    }
    if (!pool->ok) {
        return false;
    }
    const dgc_flow_lists *rows = &flow->sides[DGC_SENT];
    count = 0;
    for (size_t from = 0; from < k; from++) {
        for (size_t to = 0; to < k; to++) {
            double weight = between[from * k + to];
            if (weight > least) {
                /* A sum of huge weights may be infinite, and a tiny one must not vanish. */
                weight = (weight < DBL_MAX ? weight : DBL_MAX) / unit;
                rows->entries[count++] =
                    (dgc_flow_entry){weight > 1e-30 ? weight : 1e-30, (dgc_label)to};
            }
        }
        rows->starts[from + 1] = count;
    }
    complete(flow);
    return true;
}

/* New rows are written over the columns, which `adopt_rows` then makes anew. */
static void add_to_row(dgc_sparse_flow *flow, size_t row, size_t other, double weight) {
    const dgc_flow_lists *made = &flow->sides[DGC_RECEIVED];
    if (flow->sums[other] == 0) {
        made->entries[made->starts[row + 1]++].other = (dgc_label)other;
    }
    flow->sums[other] += weight;
}

static void add_old_row(dgc_sparse_flow *flow, size_t row, size_t old, const dgc_label *new_label) {
    const dgc_flow_lists *rows = &flow->sides[DGC_SENT];
    for (size_t e = rows->starts[old]; e < rows->starts[old + 1]; e++) {
        dgc_flow_entry entry = rows->entries[e];
        add_to_row(flow, row, new_label ? new_label[entry.other] : entry.other, entry.weight);
    }
}

static void begin_row(dgc_sparse_flow *flow, size_t row) {
    size_t *starts = flow->sides[DGC_RECEIVED].starts;
    starts[row + 1] = starts[row];
}

static void end_row(dgc_sparse_flow *flow, size_t row) {
    const dgc_flow_lists *made = &flow->sides[DGC_RECEIVED];
    for (size_t e = made->starts[row]; e < made->starts[row + 1]; e++) {
        dgc_flow_entry *entry = &made->entries[e];
        entry->weight = flow->sums[entry->other];
        flow->sums[entry->other] = 0;
    }
}

static void adopt_rows(dgc_sparse_flow *flow, size_t k) {
    dgc_flow_lists made = flow->sides[DGC_RECEIVED];
    flow->sides[DGC_RECEIVED] = flow->sides[DGC_SENT];
    flow->sides[DGC_SENT] = made;
    flow->k = k;
    complete(flow);
}

void dgc_sparse_flow_add_inside(dgc_sparse_flow *flow, double share) {
    for (size_t c = 0; c < flow->k; c++) {
        double added = share * dgc_sparse_volume(flow, c);
        begin_row(flow, c);
        add_old_row(flow, c, c, NULL);
        if (added >= FLT_MIN) {
            add_to_row(flow, c, c, added);
        }
        end_row(flow, c);
    }
    adopt_rows(flow, flow->k);
}

void dgc_sparse_flow_merge(dgc_sparse_flow *flow, const dgc_label *new_label, size_t k) {
    uint32_t *first = memset(flow->chain, 0xff, k * sizeof *first);
    uint32_t *next = first + k;
    for (uint32_t c = (uint32_t)flow->k; c-- > 0;) {
        next[c] = first[new_label[c]];
        first[new_label[c]] = c;
    }
    for (size_t row = 0; row < k; row++) {
        begin_row(flow, row);
        for (uint32_t c = first[row]; c != UINT32_MAX; c = next[c]) {
            add_old_row(flow, row, c, new_label);
        }
        end_row(flow, row);
    }
    adopt_rows(flow, k);
}
