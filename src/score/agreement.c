#include "score/agreement.h"

#include "base/memory.h"
#include "base/sorted.h"
#include "score/matching.h"

#include <math.h>
#include <string.h>

/* The table of counts is dense, so each side's classes are limited: 512 MiB at the very most. */
enum {
    MOST_CLASSES = 4 * DGC_MAX_CLUSTERS
};

/* One labelling's distinct values, rising. */
typedef struct classes {
    const int32_t *labels;
    int32_t *values;
    double *sizes;
    size_t count;
} classes;

static size_t place_of(const classes *side, int32_t value) {
    return dgc_count_below((const uint32_t *)side->values, side->count, (uint32_t)value);
}

static bool list_classes(dgc_pool *pool, size_t count, const int32_t *other, classes *side) {
    side->values = dgc_take(pool, MOST_CLASSES, sizeof *side->values);
    side->sizes = dgc_take_zero(pool, MOST_CLASSES, sizeof *side->sizes);
    for (size_t v = 0; pool->ok && v < count; v++) {
        int32_t value = side->labels[v];
        size_t place = place_of(side, value);
        if (value < 0 || other[v] < 0 || (place < side->count && side->values[place] == value)) {
            continue;
        }
        if (side->count == MOST_CLASSES) {
            return dgc_fail(pool->ctx, DGC_ERROR_INPUT,
                            "a labelling has more than %d distinct labels, too many to compare",
                            MOST_CLASSES);
        }
        memmove(&side->values[place + 1], &side->values[place],
                (side->count++ - place) * sizeof *side->values);
        side->values[place] = value;
    }
    return pool->ok;
}

static double pairs_within(const double *sizes, size_t count) {
    double pairs = 0;
    for (size_t i = 0; i < count; i++) {
        pairs += sizes[i] * (sizes[i] - 1) / 2;
    }
    return pairs;
}

static double entropy(const double *sizes, size_t count, double total) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum -= sizes[i] > 0 ? sizes[i] / total * log(sizes[i] / total) : 0;
    }
    return sum;
}

/* Where an index is 0 / 0, both labellings are the same trivial one, and agree fully. */
static void set_indices(const classes *rows, const classes *columns, const double *table,
                        dgc_agreement *agreement) {
    double total = (double)agreement->compared;
    size_t cells = rows->count * columns->count;
    double in_rows = pairs_within(rows->sizes, rows->count);
    double in_columns = pairs_within(columns->sizes, columns->count);
    double by_chance = total > 1 ? in_rows * in_columns / pairs_within(&total, 1) : 0;
    double room = (in_rows + in_columns) / 2 - by_chance;
    agreement->ari = cells > 1 && room > 0 ? (pairs_within(table, cells) - by_chance) / room : 1;

    double apart =
        entropy(rows->sizes, rows->count, total) + entropy(columns->sizes, columns->count, total);
    double shared = apart - entropy(table, cells, total);
    agreement->nmi = apart > 0 ? fmin(fmax(2 * shared / apart, 0), 1) : 1;
}

static bool compare(dgc_pool *pool, size_t count, const classes *rows, const classes *columns,
                    dgc_agreement *agreement) {
    double *table = dgc_take_zero(pool, rows->count * columns->count, sizeof *table);
    if (!table) {
        return false;
    }
    *agreement = (dgc_agreement){0};
    for (size_t v = 0; v < count; v++) {
        if (rows->labels[v] >= 0 && columns->labels[v] >= 0) {
            size_t row = place_of(rows, rows->labels[v]);
            size_t column = place_of(columns, columns->labels[v]);
            table[row * columns->count + column] += 1;
            rows->sizes[row] += 1;
            columns->sizes[column] += 1;
            agreement->compared++;
        }
    }
    if (agreement->compared == 0) {
        return dgc_fail(pool->ctx, DGC_ERROR_INPUT,
                        "no vertex has both a cluster and a true label; check that the truth "
                        "names the graph's vertices");
    }
    double matched = 0;
    if (!dgc_best_matching(pool->ctx, table, rows->count, columns->count, &matched, NULL)) {
        return false;
    }
    agreement->error = ((double)agreement->compared - matched) / (double)agreement->compared;
    set_indices(rows, columns, table, agreement);
    return true;
}

bool dgc_measure_agreement(dgc_context *ctx, size_t count, const int32_t *labels,
                           const int32_t *truth, dgc_agreement *agreement) {
    dgc_pool pool = dgc_pool_open(ctx);
    classes found = {.labels = labels};
    classes real = {.labels = truth};
    bool ok = list_classes(&pool, count, truth, &found) &&
              list_classes(&pool, count, labels, &real) &&
              (found.count <= real.count ? compare(&pool, count, &found, &real, agreement)
                                         : compare(&pool, count, &real, &found, agreement));
    dgc_pool_close(&pool);
    return ok;
}
