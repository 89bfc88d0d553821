#include "spectral/kmeans/kmeans.h"

#include "spectral/kmeans/kmeans_start.h"

#include <math.h>
#include <string.h>

/* The limits are scikit-learn's, so that the two can be compared: a run ends once the centres'
 * squared moves add up to less than this share of a coordinate's mean variance. */
#define CONVERGED_SHIFT 1e-4
enum {
    MAX_PASSES = 300,
    UNASSIGNED = 0xffff
};

typedef struct lloyd {
    dgc_context *ctx;
    const dgc_points *points;
    size_t k;
    dgc_nearest_kernel *find_nearest;
    float *centres;
    dgc_label *labels; /* these two are padded to whole tiles */
    float *distances;
    double *totals;  /* for each cluster, the sums of its points' coordinates and then its size */
    double *changes; /* to the totals in one pass, and then the sum of squares */
    double squares;
} lloyd;

static size_t totals_width(const lloyd *run) {
    return run->k * (run->points->dimensions + 1);
}

static double size_of(const lloyd *run, size_t cluster) {
    return run->totals[(cluster + 1) * (run->points->dimensions + 1) - 1];
}

static bool take_lloyd(dgc_pool *pool, const dgc_points *points, size_t k, lloyd *run) {
    size_t padded = dgc_tile_count(points) * DGC_TILE;
    *run = (lloyd){pool->ctx, points, k, dgc_best_kernels().find_nearest, .squares = 0};
    run->centres = dgc_take(pool, k * points->dimensions, sizeof *run->centres);
    run->labels = dgc_take(pool, padded, sizeof *run->labels);
    run->distances = dgc_take(pool, padded, sizeof *run->distances);
    run->totals = dgc_take(pool, totals_width(run), sizeof *run->totals);
    run->changes = dgc_take(pool, totals_width(run) + 1, sizeof *run->changes);
    return pool->ok;
}

static void add_point(const lloyd *run, size_t point, size_t cluster, double sign, double *totals) {
    size_t dimensions = run->points->dimensions;
    const float *coordinates = dgc_coordinate(run->points, point, 0);
    double *sums = totals + cluster * (dimensions + 1);
    for (size_t d = 0; d < dimensions; d++) {
        sums[d] += sign * coordinates[d * DGC_TILE];
    }
    sums[dimensions] += sign;
}

static void move_point(const lloyd *run, size_t point, dgc_label to, double *changes) {
    if (run->labels[point] != UNASSIGNED) {
        add_point(run, point, run->labels[point], -1, changes);
    }
    add_point(run, point, to, 1, changes);
    run->labels[point] = to;
}

/* Only the points that move touch the totals, and after the first passes they are few. */
static void assign_tiles(const void *job, const dgc_block *block) {
    const lloyd *run = job;
    const dgc_points *points = run->points;
    for (size_t tile = block->begin; tile < block->end; tile++) {
        size_t first = tile * DGC_TILE;
        size_t fill = dgc_tile_fill(points, tile);
        dgc_label nearest[DGC_TILE];
        run->find_nearest(dgc_tile(points, tile), points->dimensions, run->centres, run->k, nearest,
                          run->distances + first);
        bool any_moved = memcmp(nearest, run->labels + first, sizeof nearest) != 0;
        for (size_t p = 0; any_moved && p < fill; p++) {
            if (nearest[p] != run->labels[first + p]) {
                move_point(run, first + p, nearest[p], block->sums);
            }
        }
        float squares = 0;
#pragma omp simd reduction(+ : squares)
        for (size_t p = first; p < first + fill; p++) {
            squares += run->distances[p];
        }
        block->sums[totals_width(run)] += squares;
    }
}

static void apply_changes(lloyd *run) {
    for (size_t i = 0; i < totals_width(run); i++) {
        run->totals[i] += run->changes[i];
    }
}

/* Gives an empty cluster the point farthest from its centre, of those that are not alone. */
static bool fill_empty_cluster(lloyd *run, size_t empty) {
    /* The key packs the distance's leading bits above the point's index, within a double's 53 bits,
     * so that one maximum over all ranks picks the point. */
    enum {
        INDEX_BITS = 30
    };
    const dgc_points *points = run->points;
    double farthest = -1;
#pragma omp parallel for num_threads(dgc_threads_for(run->ctx, points->count))                     \
    reduction(max                                                                                  \
              : farthest)
    for (size_t p = 0; p < points->count; p++) {
        uint32_t bits;
        memcpy(&bits, &run->distances[p], sizeof bits);
        double key = (double)((uint64_t)(bits >> 8) << INDEX_BITS | (points->first + p));
        farthest = key > farthest && size_of(run, run->labels[p]) > 1 ? key : farthest;
    }
    if (!dgc_team_max(run->ctx, &farthest, 1)) {
        return false;
    }
    uint64_t point = ((uint64_t)farthest & ((1U << INDEX_BITS) - 1)) - points->first;
    memset(run->changes, 0, totals_width(run) * sizeof *run->changes);
    if (point < points->count) {
        move_point(run, point, (dgc_label)empty, run->changes);
    }
    bool ok = dgc_team_sum(run->ctx, run->changes, totals_width(run));
    apply_changes(run);
    return ok;
}

static bool assign(lloyd *run) {
    dgc_sum changes = {run->changes, totals_width(run) + 1, 0};
    bool ok =
        dgc_keep_going(run->ctx) &&
        dgc_sum_blocks(run->ctx, dgc_tile_blocks(run->points, run->k), assign_tiles, run, changes);
    if (ok) {
        run->squares = run->changes[totals_width(run)];
        apply_changes(run);
    }
    for (size_t c = 0; ok && c < run->k; c++) {
        ok = size_of(run, c) > 0 || fill_empty_cluster(run, c);
    }
    return ok;
}

/* Returns the sum of their squared moves. */
static double move_centres(lloyd *run) {
    size_t dimensions = run->points->dimensions;
    double moved = 0;
    for (size_t c = 0; c < run->k; c++) {
        for (size_t d = 0; d < dimensions; d++) {
            float *centre = &run->centres[c * dimensions + d];
            float mean = dgc_as_coordinate(run->totals[c * (dimensions + 1) + d] / size_of(run, c));
            moved += (double)(mean - *centre) * (mean - *centre);
            *centre = mean;
        }
    }
    return moved;
}

static bool assign_afresh(lloyd *run) {
    memset(run->labels, 0xff, dgc_tile_count(run->points) * DGC_TILE * sizeof *run->labels);
    memset(run->totals, 0, totals_width(run) * sizeof *run->totals);
    return assign(run);
}

static bool converge(lloyd *run, int most_passes, double converged_shift) {
    bool ok = assign_afresh(run);
    for (int pass = 1; ok && pass < most_passes && move_centres(run) > converged_shift; pass++) {
        ok = assign(run);
    }
    return ok;
}

typedef struct centroid_pass {
    const lloyd *run;
    const dgc_label *labels;
} centroid_pass;

static void add_tiles(const void *job, const dgc_block *block) {
    const centroid_pass *pass = job;
    for (size_t tile = block->begin; tile < block->end; tile++) {
        size_t first = tile * DGC_TILE;
        for (size_t p = first; p < first + dgc_tile_fill(pass->run->points, tile); p++) {
            add_point(pass->run, p, pass->labels[p], 1, block->sums);
        }
    }
}

/* Sets the first centres to the centroids of these clusters, of which none is empty. */
static bool find_centroids(lloyd run, const dgc_clustering *from) {
    run.k = from->flow.k;
    memset(run.centres, 0, run.k * run.points->dimensions * sizeof *run.centres);
    bool ok = dgc_sum_blocks(run.ctx, dgc_tile_blocks(run.points, 1), add_tiles,
                             &(centroid_pass){&run, from->labels},
                             (dgc_sum){run.totals, totals_width(&run), 0});
    if (ok) {
        move_centres(&run);
    }
    return ok;
}

/* `centres` holds the given ones at first. */
static bool find_centres(dgc_pool *pool, const dgc_points *points,
                         const dgc_kmeans_request *request, float *centres) {
    lloyd run;
    double variance = 0;
    if (!take_lloyd(pool, points, request->k, &run) ||
        !dgc_points_variance(run.ctx, points, &variance)) {
        return false;
    }
    int most_passes = request->most_passes > 0 ? request->most_passes : MAX_PASSES;
    double least = INFINITY;
    size_t given = request->from ? request->from->flow.k : 0;
    for (int start = 0; start < request->starts; start++) {
        memcpy(run.centres, centres, given * points->dimensions * sizeof *centres);
        if (!dgc_choose_centres(run.ctx, points, given, run.k,
                                dgc_random_fork(request->random, (uint64_t)start), run.centres) ||
            !converge(&run, most_passes,
                      CONVERGED_SHIFT * fmax(variance, 0) / (double)points->dimensions)) {
            return false;
        }
        if (start == 0 || run.squares < least) {
            least = run.squares;
            memcpy(centres, run.centres, run.k * points->dimensions * sizeof *centres);
        }
    }
    return true;
}

bool dgc_kmeans(dgc_context *ctx, const dgc_points *points, const dgc_kmeans_request *request,
                dgc_label *labels) {
    double began = dgc_phase_begin(ctx);
    dgc_pool pool = dgc_pool_open(ctx);
    dgc_points sample =
        request->sample_step > 1 ? dgc_sample_points(&pool, points, request->sample_step) : *points;
    lloyd last;
    bool ok = take_lloyd(&pool, points, request->k, &last) &&
              (!request->from || find_centroids(last, request->from)) &&
              find_centres(&pool, &sample, request, last.centres) && assign_afresh(&last);
    if (ok) {
        memcpy(labels, last.labels, points->count * sizeof *labels);
    }
    dgc_pool_close(&pool);
    dgc_phase_end(ctx, DGC_PHASE_KMEANS, began);
    return ok;
}
