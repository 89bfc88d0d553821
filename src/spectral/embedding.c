#include "spectral/embedding.h"

/* Keeps squared distances inside a float's range where a degree is next to nothing. */
#define MAX_ROW_SCALE 0x1p40

typedef struct embedding_job {
    const dgc_embedding *embedding;
    const dgc_points *points;
} embedding_job;

/* What multiplies each of a tile's rows. */
typedef struct tile_factors {
    double real[DGC_TILE];
    double imaginary[DGC_TILE];
} tile_factors;

DGC_INLINE void find_factors(const dgc_embedding *embedding, size_t first, size_t fill,
                             tile_factors *factors) {
    const dgc_clustering *rotated = embedding->rotated;
    for (size_t p = 0; p < fill; p++) {
        double scale = embedding->row_scale ? embedding->row_scale[first + p] : 1;
        scale = scale < MAX_ROW_SCALE ? scale : MAX_ROW_SCALE;
        double angle =
            rotated ? 2 * M_PI * rotated->labels[first + p] / (double)rotated->flow.k : 0;
        factors->real[p] = rotated ? scale * cos(angle) : scale;
        factors->imaginary[p] = rotated ? scale * sin(angle) : 0;
    }
}

DGC_INLINE void embed_tiles(const embedding_job *job, const dgc_block *block) {
    const dgc_embedding *embedding = job->embedding;
    size_t count = embedding->spectrum->count;
    for (size_t tile = block->begin; tile < block->end; tile++) {
        size_t first = tile * DGC_TILE;
        size_t fill = dgc_tile_fill(job->points, tile);
        tile_factors by;
        find_factors(embedding, first, fill, &by);
        for (size_t j = 0; j < count; j++) {
            const float *x = (const float *)(embedding->spectrum->pairs[j].vector + first);
            float *real = dgc_coordinate(job->points, first, embedding->first_dimension + j);
            float *imaginary = real + count * DGC_TILE;
            double scale = embedding->vector_scale ? embedding->vector_scale[j] : 1;
#pragma omp simd
            for (size_t p = 0; p < fill; p++) {
                real[p] = dgc_as_coordinate(
                    scale * (by.real[p] * x[2 * p] - by.imaginary[p] * x[2 * p + 1]));
                imaginary[p] = dgc_as_coordinate(
                    scale * (by.real[p] * x[2 * p + 1] + by.imaginary[p] * x[2 * p]));
            }
        }
    }
}

DGC_TASK_FOR_EACH_CPU(embedding_task, embed_tiles)

void dgc_embed(const dgc_context *ctx, const dgc_embedding *embedding, const dgc_points *points) {
    dgc_for_blocks(ctx, dgc_tile_blocks(points, 16), embedding_task(),
                   &(embedding_job){embedding, points});
}
