/* A point for each of this rank's rows. They are stored in tiles of DGC_TILE points, coordinate by
 * coordinate, so that a kernel handles a tile with whole vectors. */
#ifndef DGC_SPECTRAL_KMEANS_POINTS_H
#define DGC_SPECTRAL_KMEANS_POINTS_H

#include "spectral/spmv/kernels.h"

#include <math.h>

typedef struct dgc_points {
    size_t count;
    size_t dimensions;
    uint64_t first; /* where they start among all ranks' points */
    float *tiles;
} dgc_points;

/* All zero at first. */
dgc_points dgc_take_points(dgc_pool *pool, size_t count, uint64_t first, size_t dimensions);

/* Rounds to a float, and flushes it to 0 if its square would be subnormal, since arithmetic on
 * those is very slow. */
static inline float dgc_as_coordinate(double value) {
    float single = (float)value;
    return fabsf(single) > 1e-15F ? single : 0;
}

static inline size_t dgc_tile_count(const dgc_points *points) {
    return (points->count + DGC_TILE - 1) / DGC_TILE;
}

static inline float *dgc_tile(const dgc_points *points, size_t tile) {
    return points->tiles + tile * points->dimensions * DGC_TILE;
}

/* The points in a tile: DGC_TILE, except in the last. */
static inline size_t dgc_tile_fill(const dgc_points *points, size_t tile) {
    size_t left = points->count - tile * DGC_TILE;
    return left < DGC_TILE ? left : DGC_TILE;
}

static inline float *dgc_coordinate(const dgc_points *points, size_t point, size_t dimension) {
    return dgc_tile(points, point / DGC_TILE) + dimension * DGC_TILE + point % DGC_TILE;
}

/* Blocks of tiles, for a pass that compares each point with so many centres. */
static inline dgc_blocks dgc_tile_blocks(const dgc_points *points, size_t centres) {
    return dgc_even_blocks(dgc_tile_count(points), 2 * points->dimensions * centres + DGC_TILE);
}

/* Every `step`-th tile, in `pool`. */
dgc_points dgc_sample_points(dgc_pool *pool, const dgc_points *points, size_t step);

/* Scales so many of each point's coordinates, from the `first`, to length 1 unless all are 0. */
void dgc_normalise_points(const dgc_context *ctx, const dgc_points *points, size_t first,
                          size_t count);

/* The sum of the coordinates' variances, over all ranks. */
bool dgc_points_variance(dgc_context *ctx, const dgc_points *points, double *variance);

#endif
