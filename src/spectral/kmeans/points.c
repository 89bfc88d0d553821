#include "spectral/kmeans/points.h"

#include <math.h>
#include <string.h>

dgc_points dgc_take_points(dgc_pool *pool, size_t count, uint64_t first, size_t dimensions) {
    dgc_points points = {count, dimensions, first, NULL};
    points.tiles =
        dgc_take_zero(pool, dgc_tile_count(&points) * DGC_TILE * dimensions, sizeof(float));
    return points;
}

dgc_points dgc_sample_points(dgc_pool *pool, const dgc_points *points, size_t step) {
    size_t tiles = (points->count / DGC_TILE + step - 1) / step;
    dgc_points sample = dgc_take_points(pool, tiles * DGC_TILE, points->first, points->dimensions);
    for (size_t tile = 0; sample.tiles && tile < tiles; tile++) {
        memcpy(dgc_tile(&sample, tile), dgc_tile(points, tile * step),
               DGC_TILE * points->dimensions * sizeof(float));
    }
    return sample;
}

void dgc_normalise_points(const dgc_context *ctx, const dgc_points *points, size_t first,
                          size_t count) {
#pragma omp parallel for num_threads(dgc_threads_for(ctx, points->count *count))
    for (size_t tile = 0; tile < dgc_tile_count(points); tile++) {
        float *runs = dgc_tile(points, tile) + first * DGC_TILE;
        double factors[DGC_TILE] = {0};
        for (size_t d = 0; d < count; d++) {
            for (size_t p = 0; p < DGC_TILE; p++) {
                factors[p] += (double)runs[d * DGC_TILE + p] * runs[d * DGC_TILE + p];
            }
        }
        for (size_t p = 0; p < DGC_TILE; p++) {
            factors[p] = factors[p] > 0 ? 1 / sqrt(factors[p]) : 0;
        }
        for (size_t d = 0; d < count; d++) {
            for (size_t p = 0; p < DGC_TILE; p++) {
                runs[d * DGC_TILE + p] = (float)(factors[p] * runs[d * DGC_TILE + p]);
            }
        }
    }
}

/* The count, the sum of squares, then each coordinate's sum. The last tile's spare points are 0. */
static void add_moments(const void *job, const dgc_block *block) {
    const dgc_points *points = job;
    for (size_t tile = block->begin; tile < block->end; tile++) {
        block->sums[0] += (double)dgc_tile_fill(points, tile);
        for (size_t d = 0; d < points->dimensions; d++) {
            const float *run = dgc_tile(points, tile) + d * DGC_TILE;
            double sum = 0;
            double squares = 0;
#pragma omp simd reduction(+ : sum, squares)
            for (size_t p = 0; p < DGC_TILE; p++) {
                sum += run[p];
                squares += (double)run[p] * run[p];
            }
            block->sums[1] += squares;
            block->sums[2 + d] += sum;
        }
    }
}

bool dgc_points_variance(dgc_context *ctx, const dgc_points *points, double *variance) {
    size_t width = 2 + points->dimensions;
    double *moments = dgc_alloc(ctx, width, sizeof *moments);
    bool ok = moments && dgc_sum_blocks(ctx, dgc_tile_blocks(points, 8), add_moments, points,
                                        (dgc_sum){moments, width, 0});
    if (ok) {
        *variance = moments[1] / moments[0];
        for (size_t d = 2; d < width; d++) {
            *variance -= moments[d] * moments[d] / (moments[0] * moments[0]);
        }
    }
    dgc_free(moments);
    return ok;
}
