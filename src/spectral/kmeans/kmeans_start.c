#include "spectral/kmeans/kmeans_start.h"

#include <math.h>
#include <string.h>

/* 2 + log k candidates are drawn for each centre, as in scikit-learn. */
enum {
    MAX_CANDIDATES = 10
};

typedef struct seeding {
    dgc_context *ctx;
    const dgc_points *points;
    dgc_nearest_kernel *find_nearest;
    dgc_blocks blocks;
    float *distances; /* squared, to the nearest centre; padded to whole tiles */
    double *block_totals;
    double *rank_totals;
    double *drawn;     /* the candidates' coordinates, as the team adds them up */
    float *candidates; /* and as the kernel takes them */
    size_t candidate_count;
    const float *newest; /* the centre chosen last, or NULL before the first */
} seeding;

/* Sets each of a tile's distances to what it would be with one more centre, and sums them. */
static float distances_with(const seeding *s, size_t tile, const float *centre, float *distances) {
    dgc_label unused[DGC_TILE];
    float to_centre[DGC_TILE];
    s->find_nearest(dgc_tile(s->points, tile), s->points->dimensions, centre, 1, unused, to_centre);
    const float *before = s->distances + tile * DGC_TILE;
    float total = 0;
#pragma omp simd reduction(+ : total)
    for (size_t p = 0; p < DGC_TILE; p++) {
        distances[p] = to_centre[p] < before[p] ? to_centre[p] : before[p];
        total += distances[p];
    }
    return total;
}

/* Before the first centre all points are equally far. The last tile's spare points stay at 0. */
static void update_distances(const void *job, const dgc_block *block) {
    const seeding *s = job;
    const float far = 1e30F;
    double total = 0;
    for (size_t tile = block->begin; tile < block->end; tile++) {
        float *distances = s->distances + tile * DGC_TILE;
        if (s->newest) {
            total += distances_with(s, tile, s->newest, distances);
            continue;
        }
        for (size_t p = 0; p < dgc_tile_fill(s->points, tile); p++) {
            distances[p] = far;
            total += far;
        }
    }
    s->block_totals[block->index] = total;
}

static void add_potentials(const void *job, const dgc_block *block) {
    const seeding *s = job;
    for (size_t tile = block->begin; tile < block->end; tile++) {
        for (size_t c = 0; c < s->candidate_count; c++) {
            float distances[DGC_TILE];
            block->sums[c] +=
                distances_with(s, tile, s->candidates + c * s->points->dimensions, distances);
        }
    }
}

/* Returns the item in whose range of the cumulative totals `*mass` falls, and subtracts the earlier
 * items from it. An item with a total of 0 is never picked, whatever the rounding. */
static size_t pick(const double *totals, size_t count, double *mass) {
    size_t picked = 0;
    double before = 0;
    double passed = 0;
    for (size_t i = 0; i < count && passed <= *mass; i++) {
        if (totals[i] > 0) {
            picked = i;
            before = passed;
            passed += totals[i];
        }
    }
    *mass -= before;
    return picked;
}

static void copy_point_at(const seeding *s, double mass, double *coordinates) {
    size_t block = pick(s->block_totals, s->blocks.count, &mass);
    size_t point = dgc_block_start(s->blocks, block) * DGC_TILE;
    size_t end = dgc_block_start(s->blocks, block + 1) * DGC_TILE;
    for (size_t p = point; p < end && mass >= 0; p++) {
        point = s->distances[p] > 0 ? p : point;
        mass -= s->distances[p];
    }
    for (size_t d = 0; point < s->points->count && d < s->points->dimensions; d++) {
        coordinates[d] = *dgc_coordinate(s->points, point, d);
    }
}

static bool draw_candidates(seeding *s, dgc_random random) {
    size_t ranks = (size_t)dgc_team_size(s->ctx);
    size_t width = s->candidate_count * s->points->dimensions;
    double mine = 0;
    double total = 0;
    dgc_for_blocks(s->ctx, s->blocks, update_distances, s);
    for (size_t block = 0; block < s->blocks.count; block++) {
        mine += s->block_totals[block];
    }
    if (!dgc_team_gather(s->ctx, &mine, sizeof mine, s->rank_totals)) {
        return false;
    }
    for (size_t rank = 0; rank < ranks; rank++) {
        total += s->rank_totals[rank];
    }
    memset(s->drawn, 0, width * sizeof *s->drawn);
    for (size_t c = 0; c < s->candidate_count; c++) {
        double mass = total * dgc_random_unit(random, c);
        if (pick(s->rank_totals, ranks, &mass) == (size_t)dgc_team_rank(s->ctx)) {
            copy_point_at(s, mass, s->drawn + c * s->points->dimensions);
        }
    }
    bool ok = dgc_team_sum(s->ctx, s->drawn, width);
    for (size_t i = 0; i < width; i++) {
        s->candidates[i] = (float)s->drawn[i];
    }
    return ok;
}

static bool choose_centre(seeding *s, dgc_random random, float *centre) {
    double potentials[MAX_CANDIDATES] = {0};
    dgc_sum sum = {potentials, s->candidate_count, 0};
    if (!dgc_keep_going(s->ctx) || !draw_candidates(s, random) ||
        (s->newest && !dgc_sum_blocks(s->ctx, s->blocks, add_potentials, s, sum))) {
        return false;
    }
    size_t best = 0;
    for (size_t c = 1; c < s->candidate_count; c++) {
        best = potentials[c] < potentials[best] ? c : best;
    }
    size_t dimensions = s->points->dimensions;
    s->newest = memcpy(centre, s->candidates + best * dimensions, dimensions * sizeof *centre);
    return true;
}

bool dgc_choose_centres(dgc_context *ctx, const dgc_points *points, size_t given, size_t k,
                        dgc_random random, float *centres) {
    seeding s = {.ctx = ctx, .points = points, .find_nearest = dgc_best_kernels().find_nearest};
    s.candidate_count = (size_t)fmin(2 + log((double)k), MAX_CANDIDATES);
    s.blocks = dgc_tile_blocks(points, s.candidate_count);
    dgc_pool pool = dgc_pool_open(ctx);
    s.distances = dgc_take_zero(&pool, dgc_tile_count(points) * DGC_TILE, sizeof *s.distances);
    s.block_totals = dgc_take(&pool, s.blocks.count, sizeof *s.block_totals);
    s.rank_totals = dgc_take(&pool, (size_t)dgc_team_size(ctx), sizeof *s.rank_totals);
    s.drawn = dgc_take(&pool, s.candidate_count * points->dimensions, sizeof *s.drawn);
    s.candidates = dgc_take(&pool, s.candidate_count * points->dimensions, sizeof *s.candidates);
    bool ok = pool.ok;
    for (size_t c = 0; ok && c < given; c++) {
        dgc_for_blocks(ctx, s.blocks, update_distances, &s);
        s.newest = centres + c * points->dimensions;
    }
    for (size_t c = given; ok && c < k; c++) {
        ok = choose_centre(&s, dgc_random_fork(random, c), centres + c * points->dimensions);
    }
    dgc_pool_close(&pool);
    return ok;
}
