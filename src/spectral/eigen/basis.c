#include "spectral/eigen/basis.h"

#include "base/lanes.h"
#include "base/parallel.h"

#include <math.h>
#include <string.h>

/* An overlap below this share of a vector's length is single precision's rounding. */
#define ROUNDING 1e-7

/* An entry below this is taken as 0, or its square would be subnormal, and slow. */
#define MIN_ENTRY 1e-15F

enum {
    MAX_ROUNDS = 4,
    LINE = 16, /* floats in a cache line */
    STRIP = 32 /* entries whose sums stay in registers */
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
    basis->terms = dgc_take(pool, capacity * (capacity + 1), sizeof *basis->terms);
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

/* A segment is too short a stream for the CPU to learn, so whoever reads a line of one asks for
 * that line of the next. */
DGC_INLINE void fetch_line(const dgc_segment *next, size_t first) {
    __builtin_prefetch(&next->real[first]);
    __builtin_prefetch(&next->imaginary[first]);
}

/* How far on in `segments` the vectors' next segments are, or 0 for the last. */
DGC_INLINE size_t step_to_next(const dgc_basis *basis, size_t segment) {
    return segment + 1 < segment_count(basis->rows) ? basis->capacity : 0;
}

/* Lists the factors above `negligible`, and ends the list with an index of -1. */
static void list_terms(const double complex *factors, size_t count, float sign, double negligible,
                       dgc_term *terms) {
    for (size_t i = 0; i < count; i++) {
        if (fabs(creal(factors[i])) + fabs(cimag(factors[i])) > negligible) {
            *terms++ = (dgc_term){(int32_t)i, sign * (float)creal(factors[i]),
                                  sign * (float)cimag(factors[i])};
        }
    }
    terms->index = -1;
}

/* Adds the terms' multiples of `vectors`, in order. `step` is as from step_to_next, or 0. */
DGC_INLINE void add_terms(dgc_segment *to, const dgc_term *terms, const dgc_segment *vectors,
                          size_t step) {
    for (size_t first = 0; first < DGC_SEGMENT; first += STRIP) {
        dgc_lanes real[STRIP / DGC_LANE_COUNT];
        dgc_lanes imaginary[STRIP / DGC_LANE_COUNT];
        for (size_t v = 0; v < STRIP / DGC_LANE_COUNT; v++) {
            real[v] = DGC_LANES_AT(&to->real[first + v * DGC_LANE_COUNT]);
            imaginary[v] = DGC_LANES_AT(&to->imaginary[first + v * DGC_LANE_COUNT]);
        }
        for (const dgc_term *term = terms; term->index >= 0; term++) {
            const dgc_segment *from = &vectors[term->index];
            for (size_t line = 0; step > 0 && line < STRIP; line += LINE) {
                fetch_line(from + step, first + line);
            }
            for (size_t v = 0; v < STRIP / DGC_LANE_COUNT; v++) {
                dgc_lanes x = DGC_LANES_AT(&from->real[first + v * DGC_LANE_COUNT]);
                dgc_lanes y = DGC_LANES_AT(&from->imaginary[first + v * DGC_LANE_COUNT]);
                real[v] += term->real * x - term->imaginary * y;
                imaginary[v] += term->real * y + term->imaginary * x;
            }
        }
        for (size_t v = 0; v < STRIP / DGC_LANE_COUNT; v++) {
            DGC_LANES_AT(&to->real[first + v * DGC_LANE_COUNT]) = real[v];
            DGC_LANES_AT(&to->imaginary[first + v * DGC_LANE_COUNT]) = imaginary[v];
        }
    }
}

/* Adds a* b to a complex sum. The lanes are spelled out, since one running sum would round several
 * times worse wherever the compiler does not vectorise it. */
DGC_INLINE void add_overlap(double *sum, const dgc_segment *a, const dgc_segment *b, size_t step) {
    dgc_lanes real = {0};
    dgc_lanes imaginary = {0};
    for (size_t first = 0; first < DGC_SEGMENT; first += LINE) {
        fetch_line(a + step, first);
        for (size_t i = first; i < first + LINE; i += DGC_LANE_COUNT) {
            dgc_lanes a_real = DGC_LANES_AT(&a->real[i]);
            dgc_lanes a_imaginary = DGC_LANES_AT(&a->imaginary[i]);
            dgc_lanes b_real = DGC_LANES_AT(&b->real[i]);
            dgc_lanes b_imaginary = DGC_LANES_AT(&b->imaginary[i]);
            real += a_real * b_real + a_imaginary * b_imaginary;
            imaginary += a_real * b_imaginary - a_imaginary * b_real;
        }
    }
    for (size_t lane = 1; lane < DGC_LANE_COUNT; lane++) {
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
    const double complex *input; /* copy this in, times `scale` */
    const dgc_term *terms;       /* add these multiples of the earlier vectors */
    double complex *output;      /* multiply by `scale`, and copy the result here */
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
        size_t step = step_to_next(p->basis, segment);
        if (p->terms) {
            add_terms(own, p->terms, vectors, step);
        }
        if (p->output) {
            scale_and_widen(own, (float)p->scale, fill,
                            (double *)(p->output + segment * DGC_SEGMENT));
        }
        for (size_t j = p->first_overlap; !p->output && j <= p->index; j++) {
            add_overlap(&block->sums[2 * j], &vectors[j], own, step);
        }
    }
}

typedef struct mixing {
    const dgc_basis *basis;
    const dgc_term *terms; /* capacity + 1 for each new vector */
    size_t count;
} mixing;

DGC_INLINE void mix_segments(const mixing *m, const dgc_block *block) {
    dgc_segment *mixed = block->scratch;
    for (size_t segment = block->begin; segment < block->end; segment++) {
        dgc_segment *vectors = m->basis->segments + segment * m->basis->capacity;
        memset(mixed, 0, m->count * sizeof *mixed);
        for (size_t j = 0; j < m->count; j++) {
            for (size_t i = j; i < m->basis->count; i += m->count) {
                for (size_t first = 0; first < DGC_SEGMENT; first += LINE) {
                    fetch_line(&vectors[i + step_to_next(m->basis, segment)], first);
                }
            }
            add_terms(&mixed[j], m->terms + j * (m->basis->capacity + 1), vectors, 0);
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
        list_terms(subtract, index, -1, 0, basis->terms);
        next = (pass){basis, index, .terms = basis->terms};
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
    for (size_t j = 0; j < count; j++) {
        list_terms(mix + j * basis->capacity, basis->count, 1, ROUNDING / 16,
                   basis->terms + j * (basis->capacity + 1));
    }
    bool ok = dgc_for_blocks_with_scratch(ctx, segment_blocks(basis), mixing_task(),
                                          &(mixing){basis, basis->terms, count},
                                          count * sizeof(dgc_segment));
    basis->count = count;
    return ok;
}

void dgc_basis_copy_out(const dgc_context *ctx, const dgc_basis *basis, size_t index,
                        double complex *vector) {
    pass copy = {basis, index, .scale = 1};
    copy.output = vector;
    dgc_for_blocks(ctx, segment_blocks(basis), pass_task(), &copy);
}
