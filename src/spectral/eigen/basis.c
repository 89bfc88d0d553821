#include "spectral/eigen/basis.h"

#include "base/cpu.h"
#include "base/parallel.h"

#include <math.h>
#include <string.h>

/* An overlap below this share of a vector's length is single precision's rounding. */
#define ROUNDING 1e-7

/* An entry below this is taken as 0, or its square would be subnormal, and slow. */
#define MIN_ENTRY 1e-15F

enum {
    MAX_ROUNDS = 4,
    LANES = 8
};

static size_t segment_count(size_t rows) {
    return (rows + DGC_SEGMENT - 1) / DGC_SEGMENT;
}

static dgc_blocks segment_blocks(const dgc_basis *basis) {
    return dgc_even_blocks(segment_count(basis->rows), (size_t)DGC_SEGMENT * 8);
}

static size_t segment_fill(const dgc_basis *basis, size_t segment) {
    size_t left = basis->rows - segment * DGC_SEGMENT;
    return left < DGC_SEGMENT ? left : DGC_SEGMENT;
}

bool dgc_basis_open(dgc_pool *pool, size_t rows, size_t capacity, dgc_basis *basis) {
    *basis = (dgc_basis){.rows = rows, .capacity = capacity};
    basis->segments = dgc_take_zero(pool, segment_count(rows) * capacity, sizeof *basis->segments);
    basis->overlaps = dgc_take(pool, 2 * capacity, sizeof *basis->overlaps);
    return pool->ok;
}

DGC_INLINE void narrow(dgc_segment *restrict to, const double *restrict from, size_t fill,
                       double scale) {
#pragma omp simd
    for (size_t i = 0; i < fill; i++) {
        float real = (float)(scale * from[2 * i]);
        float imaginary = (float)(scale * from[2 * i + 1]);
        to->real[i] = fabsf(real) < MIN_ENTRY ? 0 : real;
        to->imaginary[i] = fabsf(imaginary) < MIN_ENTRY ? 0 : imaginary;
    }
}

DGC_INLINE void scale_and_widen(dgc_segment *restrict segment, float scale, size_t fill,
                                double *restrict to) {
#pragma omp simd
    for (size_t i = 0; i < fill; i++) {
        to[2 * i] = segment->real[i] *= scale;
        to[2 * i + 1] = segment->imaginary[i] *= scale;
    }
}

DGC_INLINE void add_multiple(dgc_segment *restrict to, double complex factor,
                             const dgc_segment *restrict from) {
    float re = (float)creal(factor);
    float im = (float)cimag(factor);
#pragma omp simd
    for (size_t i = 0; i < DGC_SEGMENT; i++) {
        to->real[i] += re * from->real[i] - im * from->imaginary[i];
        to->imaginary[i] += re * from->imaginary[i] + im * from->real[i];
    }
}

/* Adds a* b to a complex sum. The lanes are spelled out, since one running sum would round several
 * times worse wherever the compiler does not vectorise it. */
DGC_INLINE void add_overlap(double *sum, const dgc_segment *a, const dgc_segment *b) {
    float real[LANES] = {0};
    float imaginary[LANES] = {0};
    for (size_t first = 0; first < DGC_SEGMENT; first += LANES) {
#pragma omp simd
        for (size_t lane = 0; lane < LANES; lane++) {
            size_t i = first + lane;
            real[lane] += a->real[i] * b->real[i] + a->imaginary[i] * b->imaginary[i];
            imaginary[lane] += a->real[i] * b->imaginary[i] - a->imaginary[i] * b->real[i];
        }
    }
    for (size_t lane = 1; lane < LANES; lane++) {
        real[0] += real[lane];
        imaginary[0] += imaginary[lane];
    }
    sum[0] += real[0];
    sum[1] += imaginary[0];
}

/* One fused pass over the basis vector at `index`. It takes the following steps in order, each only
 * if its array is given. */
typedef struct pass {
    const dgc_basis *basis;
    size_t index;
    const double complex *input;    /* copy this in, times `scale` */
    const double complex *subtract; /* subtract these multiples of the earlier vectors */
    double complex *output;         /* multiply by `scale`, and copy the result here */
    double scale;
    size_t first_overlap; /* without `output`: sum the overlaps with the vectors from this on */
} pass;

DGC_INLINE void make_pass(const pass *p, const dgc_block *block) {
    for (size_t segment = block->begin; segment < block->end; segment++) {
        dgc_segment *vectors = p->basis->segments + segment * p->basis->capacity;
        dgc_segment *own = &vectors[p->index];
        size_t fill = segment_fill(p->basis, segment);
        if (p->input) {
            narrow(own, (const double *)(p->input + segment * DGC_SEGMENT), fill, p->scale);
        }
        for (size_t j = 0; p->subtract && j < p->index; j++) {
            if (p->subtract[j] != 0) {
                add_multiple(own, -p->subtract[j], &vectors[j]);
            }
        }
        if (p->output) {
            scale_and_widen(own, (float)p->scale, fill,
                            (double *)(p->output + segment * DGC_SEGMENT));
        }
        for (size_t j = p->first_overlap; !p->output && j <= p->index; j++) {
            add_overlap(&block->sums[2 * j], &vectors[j], own);
        }
    }
}

typedef struct mixing {
    const dgc_basis *basis;
    const double complex *mix;
    size_t count;
} mixing;

DGC_INLINE void mix_segments(const mixing *m, const dgc_block *block) {
    dgc_segment *mixed = block->scratch;
    for (size_t segment = block->begin; segment < block->end; segment++) {
        dgc_segment *vectors = m->basis->segments + segment * m->basis->capacity;
        memset(mixed, 0, m->count * sizeof *mixed);
        for (size_t j = 0; j < m->count; j++) {
            const double complex *factors = m->mix + j * m->basis->capacity;
            for (size_t i = 0; i < m->basis->count; i++) {
                if (fabs(creal(factors[i])) + fabs(cimag(factors[i])) > ROUNDING / 16) {
                    add_multiple(&mixed[j], factors[i], &vectors[i]);
                }
            }
        }
        memcpy(vectors, mixed, m->count * sizeof *mixed);
    }
}

DGC_TASK_FOR_EACH_CPU(pass_task, make_pass)
DGC_TASK_FOR_EACH_CPU(mixing_task, mix_segments)

static double squared(double complex z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* Runs the pass, and stores the overlaps that exceed rounding for the next pass to subtract.
 * `whole` gets the vector's squared length now, and `outside` what it will be after that. */
static bool measure(dgc_context *ctx, const pass *p, double *whole, double *outside) {
    const dgc_basis *basis = p->basis;
    double complex *subtract = basis->overlaps + basis->capacity;
    dgc_sum overlaps = {(double *)basis->overlaps, 2 * (p->index + 1), 0};
    if (!dgc_sum_blocks(ctx, segment_blocks(basis), pass_task(), p, overlaps)) {
        return false;
    }
    *whole = *outside = creal(basis->overlaps[p->index]);
    for (size_t j = 0; j < p->index; j++) {
        bool matters = squared(basis->overlaps[j]) > ROUNDING * ROUNDING * *whole;
        subtract[j] = matters ? basis->overlaps[j] : 0;
        *outside -= squared(subtract[j]);
    }
    return true;
}

/* Classical Gram-Schmidt with reorthogonalisation (Daniel, Gragg, Kaufman and Stewart 1976). It
 * repeats until a round keeps 0.9 of the squared length, a stricter form of their test. The first
 * round takes only the last two vectors, which by the Lanczos recurrence hold nearly all of the
 * overlap. */
bool dgc_basis_extend(dgc_context *ctx, dgc_basis *basis, double complex *vector, double typical,
                      double complex *coordinates) {
    size_t index = basis->count;
    const double complex *subtract = basis->overlaps + basis->capacity;
    memset(coordinates, 0, (index + 1) * sizeof *coordinates);
    pass next = {basis, index, .input = vector, .scale = 1 / typical,
                 .first_overlap = index > 2 ? index - 2 : 0};
    for (int round = 0; round < MAX_ROUNDS; round++) {
        double whole = 0;
        double outside = 0;
        if (!measure(ctx, &next, &whole, &outside)) {
            return false;
        }
        if (!isfinite(whole)) {
            coordinates[index] = whole;
            return true;
        }
        for (size_t j = 0; j < index; j++) {
            coordinates[j] += typical * subtract[j];
        }
        bool is_orthogonal = next.first_overlap == 0 && outside > 0.9 * whole;
        next = (pass){basis, index, .subtract = subtract};
        if (is_orthogonal && outside > MIN_ENTRY * MIN_ENTRY / (ROUNDING * ROUNDING)) {
            next.output = vector;
            next.scale = 1 / sqrt(outside);
            dgc_for_blocks(ctx, segment_blocks(basis), pass_task(), &next);
            coordinates[basis->count++] = typical * sqrt(outside);
            break;
        }
    }
    return true;
}

bool dgc_basis_recombine(dgc_context *ctx, dgc_basis *basis, const double complex *mix,
                         size_t count) {
    bool ok =
        dgc_for_blocks_with_scratch(ctx, segment_blocks(basis), mixing_task(),
                                    &(mixing){basis, mix, count}, count * sizeof(dgc_segment));
    basis->count = count;
    return ok;
}

void dgc_basis_copy_out(const dgc_context *ctx, const dgc_basis *basis, size_t index,
                        double complex *vector) {
    pass copy = {basis, index, .scale = 1};
    copy.output = vector;
    dgc_for_blocks(ctx, segment_blocks(basis), pass_task(), &copy);
}
