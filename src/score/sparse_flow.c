#include "score/sparse_flow.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Sets the columns and the volumes from the rows. */
static void complete(dgc_sparse_flow *flow) {
    const dgc_flow_lists *rows = &flow->sides[DGC_SENT];
    dgc_flow_lists *columns = &flow->sides[DGC_RECEIVED];
    size_t k = flow->k;
    memset(columns->starts, 0, (k + 2) * sizeof *columns->starts);
    memset(flow->volumes, 0, k * sizeof *flow->volumes);
    for (size_t e = 0; e < rows->starts[k]; e++) {
        columns->starts[rows->entries[e].other + 2]++;
    }
    for (size_t c = 0; c < k; c++) {
        columns->starts[c + 2] += columns->starts[c + 1];
    }
    for (uint32_t from = 0; from < k; from++) {
        for (size_t e = rows->starts[from]; e < rows->starts[from + 1]; e++) {
            dgc_flow_entry entry = rows->entries[e];
            columns->entries[columns->starts[entry.other + 1]++] =
                (dgc_flow_entry){from, entry.weight};
            flow->volumes[from] += entry.weight;
            flow->volumes[entry.other] += entry.weight;
        }
    }
}

/* A sum of huge weights may be infinite, and a tiny one must not vanish beside it. */
static float scaled(double weight, double largest) {
    return (float)fmax(fmin(weight, DBL_MAX) / largest, 1e-30);
}

bool dgc_sparse_flow_open(dgc_pool *pool, const double *between, size_t k, dgc_sparse_flow *flow) {
    size_t count = k; /* with room for the diagonal */
    double largest = 0;
    for (size_t cell = 0; cell < k * k; cell++) {
        count += between[cell] > 0;
        largest = between[cell] > largest ? between[cell] : largest;
    }
    *flow = (dgc_sparse_flow){.k = k};
    flow->volumes = dgc_take(pool, k, sizeof *flow->volumes);
    flow->sums = dgc_take_zero(pool, k, sizeof *flow->sums);
    for (int side = 0; side < DGC_FLOW_SIDES; side++) {
        flow->sides[side].starts = dgc_take_zero(pool, k + 2, sizeof(size_t));
        flow->sides[side].entries = dgc_take(pool, count, sizeof(dgc_flow_entry));
    }
    if (!pool->ok) {
        return false;
    }
    dgc_flow_lists *rows = &flow->sides[DGC_SENT];
    count = 0;
    for (size_t from = 0; from < k; from++) {
        for (uint32_t to = 0; to < k; to++) {
            if (between[from * k + to] > 0) {
                float weight = scaled(between[from * k + to], fmin(largest, DBL_MAX));
                rows->entries[count++] = (dgc_flow_entry){to, weight};
            }
        }
        rows->starts[from + 1] = count;
    }
    complete(flow);
    return true;
}

/* New rows are written over the columns, which `adopt_rows` then makes anew. */
static void add_to_row(dgc_sparse_flow *flow, size_t row, uint32_t other, double weight) {
    dgc_flow_lists *made = &flow->sides[DGC_RECEIVED];
    if (flow->sums[other] == 0) {
        made->entries[made->starts[row + 1]++].other = other;
    }
    flow->sums[other] += weight;
}

static void add_old_row(dgc_sparse_flow *flow, size_t row, size_t old, const uint32_t *new_number) {
    const dgc_flow_lists *rows = &flow->sides[DGC_SENT];
    for (size_t e = rows->starts[old]; e < rows->starts[old + 1]; e++) {
        dgc_flow_entry entry = rows->entries[e];
        add_to_row(flow, row, new_number ? new_number[entry.other] : entry.other, entry.weight);
    }
}

static void begin_row(dgc_sparse_flow *flow, size_t row) {
    size_t *starts = flow->sides[DGC_RECEIVED].starts;
    starts[row + 1] = starts[row];
}

static void end_row(dgc_sparse_flow *flow, size_t row) {
    dgc_flow_lists *made = &flow->sides[DGC_RECEIVED];
    for (size_t e = made->starts[row]; e < made->starts[row + 1]; e++) {
        dgc_flow_entry *entry = &made->entries[e];
        entry->weight = (float)flow->sums[entry->other];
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
    for (uint32_t c = 0; c < flow->k; c++) {
        begin_row(flow, c);
        add_old_row(flow, c, c, NULL);
        if (share * flow->volumes[c] >= FLT_MIN) {
            add_to_row(flow, c, c, share * flow->volumes[c]);
        }
        end_row(flow, c);
    }
    adopt_rows(flow, flow->k);
}

void dgc_sparse_flow_merge(dgc_sparse_flow *flow, const uint32_t *partners,
                           const uint32_t *new_number) {
    size_t row = 0;
    for (size_t c = 0; c < flow->k; c++) {
        if (partners[c] >= c) {
            begin_row(flow, row);
            add_old_row(flow, row, c, new_number);
            if (partners[c] != c) {
                add_old_row(flow, row, partners[c], new_number);
            }
            end_row(flow, row++);
        }
    }
    adopt_rows(flow, row);
}
