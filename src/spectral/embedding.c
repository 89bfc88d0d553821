#include "spectral/embedding.h"

/* Keeps squared distances inside a float's range where a degree is next to nothing. */
#define MOST_ROW_SCALE 0x1p40

typedef struct embedding_job {
    const dgc_embedding *embedding;
    const dgc_points *points;
} embedding_job;

static double vector_scale(const dgc_embedding *embedding, size_t j) {
    return embedding->by_eigenvalue ? fabs(embedding->spectrum->pairs[j].value) : 1;
}

static double row_scale(const dgc_embedding *embedding, size_t u) {
    if (!embedding->unit_rows) {
        return embedding->row_scale ? fmin(embedding->row_scale[u], MOST_ROW_SCALE) : 1;
    }
    double squares = 0;
    for (size_t j = 0; j < embedding->spectrum->count; j++) {
        double complex entry = vector_scale(embedding, j) * embedding->spectrum->pairs[j].vector[u];
        squares += creal(entry) * creal(entry) + cimag(entry) * cimag(entry);
    }
    return squares > 0 ? 1 / sqrt(squares) : 0;
}

static void embed_tiles(const void *job, const dgc_block *block) {
    const dgc_embedding *embedding = ((const embedding_job *)job)->embedding;
    const dgc_points *points = ((const embedding_job *)job)->points;
    const dgc_clustering *rotated = embedding->rotated;
    size_t count = embedding->spectrum->count;
    for (size_t u = block->begin * DGC_TILE; u < block->end * DGC_TILE && u < points->count; u++) {
        double complex factor = row_scale(embedding, u);
        if (rotated) {
            double angle = 2 * M_PI * rotated->labels[u] / (double)rotated->flow.k;
            factor = creal(factor) * dgc_complex(cos(angle), sin(angle));
        }
        float *point = dgc_coordinate(points, u, embedding->first_dimension);
        for (size_t j = 0; j < count; j++) {
            double complex entry =
                factor * (vector_scale(embedding, j) * embedding->spectrum->pairs[j].vector[u]);
            point[j * DGC_TILE] = (float)creal(entry);
            point[(count + j) * DGC_TILE] = (float)cimag(entry);
        }
    }
}

void dgc_embed(const dgc_context *ctx, const dgc_embedding *embedding, const dgc_points *points) {
    dgc_for_blocks(ctx, dgc_tile_blocks(points, 16), embed_tiles,
                   &(embedding_job){embedding, points});
}
