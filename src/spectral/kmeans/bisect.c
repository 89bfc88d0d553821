#include "spectral/kmeans/bisect.h"

#include "base/lanes.h"
#include "base/team.h"

#include <stdlib.h>
#include <string.h>

enum {
    PASSES = 4 /* after a random cut, each is like a step of power iteration */
};

/* How a cluster is cut: by the sign of a point's product with its normal. */
typedef struct cut {
    double scatter; /* the sum of the squared distances from the centroid */
    size_t cluster;
} cut;

typedef struct bisection {
    dgc_context *ctx;
    const dgc_points *points;
    size_t k;
    size_t width; /* of a row: the coordinates, then 1, their squared length, and padding */
    float *rows;
    dgc_label *labels;
    dgc_label *halves; /* each cluster's new half; 0 if it is not being cut */
    float *normals;    /* a row for each cluster */
    double *wholes;    /* the sum of each cluster's rows */
    double *parts;     /* and of those on the far side of its cut */
    cut *cuts;
} bisection;

static void copy_rows(const void *job, const dgc_block *block) {
    const bisection *b = job;
    size_t dimensions = b->points->dimensions;
    for (size_t u = block->begin; u < block->end; u++) {
        const float *coordinates = dgc_coordinate(b->points, u, 0);
        float *row = b->rows + u * b->width;
        float squares = 0;
        for (size_t d = 0; d < dimensions; d++) {
            row[d] = coordinates[d * DGC_TILE];
            squares += row[d] * row[d];
        }
        row[dimensions] = 1;
        row[dimensions + 1] = squares;
    }
}

DGC_INLINE bool is_beyond(const bisection *b, size_t u) {
    const float *row = b->rows + u * b->width;
    const float *normal = b->normals + b->labels[u] * b->width;
    dgc_lanes product = {0};
    for (size_t i = 0; i < b->width; i += DGC_LANE_COUNT) {
        product += DGC_LANES_AT(row + i) * DGC_LANES_AT(normal + i);
    }
    return dgc_lanes_sum(product) > 0;
}

DGC_INLINE void add_row(const bisection *b, size_t u, double *sums) {
    const float *row = b->rows + u * b->width;
    sums += b->labels[u] * b->width;
#pragma omp simd
    for (size_t i = 0; i < b->width; i++) {
        sums[i] += row[i];
    }
}

static void add_wholes(const void *job, const dgc_block *block) {
    for (size_t u = block->begin; u < block->end; u++) {
        add_row(job, u, block->sums);
    }
}

DGC_INLINE void add_parts(const void *job, const dgc_block *block) {
    const bisection *b = job;
    for (size_t u = block->begin; u < block->end; u++) {
        if (b->halves[b->labels[u]] != 0 && is_beyond(b, u)) {
            add_row(b, u, block->sums);
        }
    }
}

DGC_TASK_FOR_EACH_CPU(parts_task, add_parts)

DGC_INLINE void move_parts(const void *job, const dgc_block *block) {
    const bisection *b = job;
    for (size_t u = block->begin; u < block->end; u++) {
        if (b->halves[b->labels[u]] != 0 && is_beyond(b, u)) {
            b->labels[u] = b->halves[b->labels[u]];
        }
    }
}

DGC_TASK_FOR_EACH_CPU(move_task, move_parts)

static dgc_blocks blocks_of(const bisection *b) {
    return dgc_even_blocks(b->points->count, b->width / 4);
}

static bool sum_rows(const bisection *b, dgc_task *task, double *totals) {
    return dgc_keep_going(b->ctx) && dgc_sum_by_label(b->ctx, blocks_of(b), b->labels, b->k, task,
                                                      b, (dgc_sum){totals, b->k * b->width, 0});
}

static int by_falling_scatter(const void *left, const void *right) {
    const cut *a = left;
    const cut *b = right;
    return a->scatter != b->scatter ? (a->scatter < b->scatter) * 2 - 1
                                    : (a->cluster > b->cluster) * 2 - 1;
}

/* Chooses so many clusters, and cuts each through its centroid at random. */
static void choose_cuts(const bisection *b, size_t count, dgc_random random) {
    size_t dimensions = b->points->dimensions;
    for (size_t c = 0; c < b->k; c++) {
        const double *whole = b->wholes + c * b->width;
        float *normal = b->normals + c * b->width;
        double size = fmax(whole[dimensions], 1);
        double offset = 0;
        b->cuts[c] = (cut){whole[dimensions + 1], c};
        for (size_t d = 0; d < dimensions; d++) {
            b->cuts[c].scatter -= whole[d] * whole[d] / size;
            normal[d] = (float)(dgc_random_unit(random, c * dimensions + d) - 0.5);
            offset += normal[d] * whole[d] / size;
        }
        normal[dimensions] = (float)-offset;
    }
    qsort(b->cuts, b->k, sizeof *b->cuts, by_falling_scatter);
    for (size_t i = 0; i < b->k; i++) {
        b->halves[b->cuts[i].cluster] = (dgc_label)(i < count ? b->k + i : 0);
    }
}

/* Moves a cut to halfway between the centroids of its two sides. */
static void move_cut(const bisection *b, size_t c) {
    size_t dimensions = b->points->dimensions;
    const double *whole = b->wholes + c * b->width;
    const double *part = b->parts + c * b->width;
    float *normal = b->normals + c * b->width;
    double rest = whole[dimensions] - part[dimensions];
    if (part[dimensions] == 0 || rest == 0) {
        return;
    }
    double offset = 0;
    for (size_t d = 0; d < dimensions; d++) {
        double far = part[d] / part[dimensions];
        double near = (whole[d] - part[d]) / rest;
        normal[d] = dgc_as_coordinate(far - near);
        offset += normal[d] * (far + near) / 2;
    }
    normal[dimensions] = (float)-offset;
}

static bool cut_level(bisection *b, size_t count, dgc_random random) {
    choose_cuts(b, count, random);
    for (int pass = 0; pass < PASSES; pass++) {
        for (size_t i = 0; pass > 0 && i < count; i++) {
            move_cut(b, b->cuts[i].cluster);
        }
        if (!sum_rows(b, parts_task(), b->parts)) {
            return false;
        }
    }
    dgc_for_blocks(b->ctx, blocks_of(b), move_task(), b);
    for (size_t i = 0; i < count; i++) {
        size_t first = b->cuts[i].cluster * b->width;
        for (size_t d = 0; d < b->width; d++) {
            b->wholes[(b->k + i) * b->width + d] = b->parts[first + d];
            b->wholes[first + d] -= b->parts[first + d];
        }
    }
    b->k += count;
    return true;
}

bool dgc_bisect_clusters(dgc_context *ctx, const dgc_points *points, size_t given, size_t k,
                         dgc_random random, dgc_label *labels) {
    double began = dgc_phase_begin(ctx);
    dgc_pool pool = dgc_pool_open(ctx);
    bisection b = {ctx, points, given,
                   .width = (points->dimensions + 2 + DGC_LANE_COUNT - 1) / DGC_LANE_COUNT *
                            DGC_LANE_COUNT};
    b.labels = labels;
    b.rows = dgc_take_zero(&pool, points->count, b.width * sizeof *b.rows);
    b.halves = dgc_take(&pool, k, sizeof *b.halves);
    b.normals = dgc_take_zero(&pool, k, b.width * sizeof *b.normals);
    b.wholes = dgc_take(&pool, k, b.width * sizeof *b.wholes);
    b.parts = dgc_take(&pool, k, b.width * sizeof *b.parts);
    b.cuts = dgc_take(&pool, k, sizeof *b.cuts);
    bool ok = pool.ok;
    if (ok) {
        dgc_for_blocks(ctx, blocks_of(&b), copy_rows, &b);
        ok = sum_rows(&b, add_wholes, b.wholes);
    }
    while (ok && b.k < k) {
        size_t half = (b.k + 1) / 2;
        ok = cut_level(&b, half < k - b.k ? half : k - b.k, dgc_random_fork(random, b.k));
    }
    dgc_pool_close(&pool);
    dgc_phase_end(ctx, DGC_PHASE_KMEANS, began);
    return ok;
}
