#include "spectral/embedding.h"

/* Keeps squared distances inside a float's range where a degree is next to nothing. */
#define MOST_ROW_SCALE 0x1p40

typedef struct embedding_job {
    const dgc_embedding *embedding;
    const dgc_points *points;
} embedding_job;

static void embed_tiles(const void *job, const dgc_block *block) {
    const dgc_embedding *embedding = ((const embedding_job *)job)->embedding;
    const dgc_points *points = ((const embedding_job *)job)->points;
    const dgc_clustering *rotated = embedding->rotated;
    size_t count = embedding->spectrum->count;
    for (size_t u = block->begin * DGC_TILE; u < block->end * DGC_TILE && u < points->count; u++) {
        double scale = embedding->row_scale ? fmin(embedding->row_scale[u], MOST_ROW_SCALE) : 1;
        double angle = rotated ? 2 * M_PI * rotated->labels[u] / (double)rotated->flow.k : 0;
        double complex factor = rotated ? scale * dgc_complex(cos(angle), sin(angle)) : scale;
        float *point = dgc_coordinate(points, u, embedding->first_dimension);
        for (size_t j = 0; j < count; j++) {
            double complex entry = factor * embedding->spectrum->pairs[j].vector[u];
            entry *= embedding->vector_scale ? embedding->vector_scale[j] : 1;
            point[j * DGC_TILE] = dgc_as_coordinate(creal(entry));
            point[(count + j) * DGC_TILE] = dgc_as_coordinate(cimag(entry));
        }
    }
}

void dgc_embed(const dgc_context *ctx, const dgc_embedding *embedding, const dgc_points *points) {
    dgc_for_blocks(ctx, dgc_tile_blocks(points, 16), embed_tiles,
                   &(embedding_job){embedding, points});
}
