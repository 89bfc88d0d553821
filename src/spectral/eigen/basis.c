#include "spectral/eigen/basis.h"

#include "base/cpu.h"
#include "base/parallel.h"

#include <math.h>
#include <string.h>

/* An overlap below this share of a vector's length is single precision's rounding. */
#define ROUNDING 1e-7

/* An entry below this is taken as 0, or its square would be subnormal, and slow. */
#define LEAST_ENTRY 1e-15F

enum {
    MOST_ROUNDS = 4,
    LANES = 8
};

static size_t piece_count(size_t rows) {
    return (rows + DGC_PIECE - 1) / DGC_PIECE;
}

static dgc_blocks piece_blocks(const dgc_basis *basis) {
    return dgc_even_blocks(piece_count(basis->rows), (size_t)DGC_PIECE * 8);
}

static size_t piece_fill(const dgc_basis *basis, size_t piece) {
    size_t left = basis->rows - piece * DGC_PIECE;
    return left < DGC_PIECE ? left : DGC_PIECE;
}

bool dgc_basis_open(dgc_pool *pool, size_t rows, size_t room, dgc_basis *basis) {
    *basis = (dgc_basis){.rows = rows, .room = room};
    basis->pieces = dgc_take_zero(pool, piece_count(rows) * room, sizeof *basis->pieces);
    basis->overlaps = dgc_take(pool, 2 * room, sizeof *basis->overlaps);
    return pool->ok;
}

DGC_INLINE void narrow(dgc_piece *restrict to, const double *restrict from, size_t fill,
                       double scale) {
#pragma omp simd
    for (size_t i = 0; i < fill; i++) {
        float real = (float)(scale * from[2 * i]);
        float imaginary = (float)(scale * from[2 * i + 1]);
        to->real[i] = fabsf(real) < LEAST_ENTRY ? 0 : real;
        to->imaginary[i] = fabsf(imaginary) < LEAST_ENTRY ? 0 : imaginary;
    }
}

DGC_INLINE void scale_and_widen(dgc_piece *restrict piece, float scale, size_t fill,
                                double *restrict to) {
#pragma omp simd
    for (size_t i = 0; i < fill; i++) {
        to[2 * i] = piece->real[i] *= scale;
        to[2 * i + 1] = piece->imaginary[i] *= scale;
    }
}

DGC_INLINE void add_multiple(dgc_piece *restrict to, double complex factor,
                             const dgc_piece *restrict from) {
    float along = (float)creal(factor);
    float across = (float)cimag(factor);
#pragma omp simd
    for (size_t i = 0; i < DGC_PIECE; i++) {
        to->real[i] += along * from->real[i] - across * from->imaginary[i];
        to->imaginary[i] += along * from->imaginary[i] + across * from->real[i];
    }
}

/* Adds a* b to a complex sum. The lanes are spelled out, since one running sum would round several
 * times worse wherever the compiler does not vectorise it. */
DGC_INLINE void add_overlap(double *sum, const dgc_piece *a, const dgc_piece *b) {
    float real[LANES] = {0};
    float imaginary[LANES] = {0};
    for (size_t first = 0; first < DGC_PIECE; first += LANES) {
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

/* A pass over the vector at `index`. It takes these steps in order, each if its array is given. */
typedef struct pass {
    const dgc_basis *basis;
    size_t index;
    const double complex *input; /* sets it, times `scale` */
    const double complex *less;  /* takes these multiples of the vectors before it away */
    double complex *output;      /* multiplies it by `scale`, and gets a copy */
    double scale;
    size_t first_overlap; /* with no output, it sums the overlaps from this vector up to itself */
} pass;

DGC_INLINE void make_pass(const pass *p, const dgc_block *block) {
    for (size_t piece = block->begin; piece < block->end; piece++) {
        dgc_piece *vectors = p->basis->pieces + piece * p->basis->room;
        dgc_piece *own = &vectors[p->index];
        size_t fill = piece_fill(p->basis, piece);
        if (p->input) {
            narrow(own, (const double *)(p->input + piece * DGC_PIECE), fill, p->scale);
        }
        for (size_t j = 0; p->less && j < p->index; j++) {
            if (p->less[j] != 0) {
                add_multiple(own, -p->less[j], &vectors[j]);
            }
        }
        if (p->output) {
            scale_and_widen(own, (float)p->scale, fill, (double *)(p->output + piece * DGC_PIECE));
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

DGC_INLINE void mix_pieces(const mixing *m, const dgc_block *block) {
    dgc_piece *mixed = block->scratch;
    for (size_t piece = block->begin; piece < block->end; piece++) {
        dgc_piece *vectors = m->basis->pieces + piece * m->basis->room;
        memset(mixed, 0, m->count * sizeof *mixed);
        for (size_t j = 0; j < m->count; j++) {
            const double complex *factors = m->mix + j * m->basis->room;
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
DGC_TASK_FOR_EACH_CPU(mixing_task, mix_pieces)

static double squared(double complex z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* Makes the pass, and sets what the next one is to take away: the overlaps that are not rounding.
 * `outside` gets the squared length that will be left then. */
static bool measure(dgc_context *ctx, const pass *p, double *whole, double *outside) {
    const dgc_basis *basis = p->basis;
    double complex *less = basis->overlaps + basis->room;
    dgc_sum overlaps = {(double *)basis->overlaps, 2 * (p->index + 1), 0};
    if (!dgc_sum_blocks(ctx, piece_blocks(basis), pass_task(), p, overlaps)) {
        return false;
    }
    *whole = *outside = creal(basis->overlaps[p->index]);
    for (size_t j = 0; j < p->index; j++) {
        bool matters = squared(basis->overlaps[j]) > ROUNDING * ROUNDING * *whole;
        less[j] = matters ? basis->overlaps[j] : 0;
        *outside -= squared(less[j]);
    }
    return true;
}

/* Gram and Schmidt's method, in rounds until one takes little away and so adds no error. */
bool dgc_basis_extend(dgc_context *ctx, dgc_basis *basis, double complex *vector, double typical,
                      double complex *coordinates) {
    size_t index = basis->count;
    const double complex *less = basis->overlaps + basis->room;
    memset(coordinates, 0, (index + 1) * sizeof *coordinates);
    pass next = {basis, index, .input = vector, .scale = 1 / typical,
                 .first_overlap = index > 2 ? index - 2 : 0};
    for (int round = 0; round < MOST_ROUNDS; round++) {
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
            coordinates[j] += typical * less[j];
        }
        bool is_orthogonal = next.first_overlap == 0 && outside > 0.9 * whole;
        next = (pass){basis, index, .less = less};
        if (is_orthogonal && outside > LEAST_ENTRY * LEAST_ENTRY / (ROUNDING * ROUNDING)) {
            next.output = vector;
            next.scale = 1 / sqrt(outside);
            dgc_for_blocks(ctx, piece_blocks(basis), pass_task(), &next);
            coordinates[basis->count++] = typical * sqrt(outside);
            break;
        }
    }
    return true;
}

bool dgc_basis_recombine(dgc_context *ctx, dgc_basis *basis, const double complex *mix,
                         size_t count) {
    bool ok = dgc_for_blocks_with_scratch(ctx, piece_blocks(basis), mixing_task(),
                                          &(mixing){basis, mix, count}, count * sizeof(dgc_piece));
    basis->count = count;
    return ok;
}

void dgc_basis_copy_out(const dgc_context *ctx, const dgc_basis *basis, size_t index,
                        double complex *vector) {
    pass copy = {basis, index, .scale = 1};
    copy.output = vector;
    dgc_for_blocks(ctx, piece_blocks(basis), pass_task(), &copy);
}
