#include "spectral/arnoldi.h"

#include "spectral/blas.h"
#include "spectral/chebyshev.h"

#include <arpack.h>
#include <string.h>

enum {
    MOST_RESTARTS = 300,
    FILTER_DEGREE = 12,
    /* Entries of iparam, and values of ido and info. */
    SHIFTS = 0,
    RESTARTS = 2,
    BLOCK_SIZE = 3,
    CONVERGED = 4,
    MODE = 6,
    WANTS_START = -1,
    WANTS_PRODUCT = 1,
    START_GIVEN = 1,
    OUT_OF_RESTARTS = 1,
    NO_SHIFTS = 3
};

/* A product this much shorter than the longest possible is single precision's rounding: the
 * operator's range is used up, and ARPACK would wait for that noise to converge. */
#define VANISHED 1e-4

#define GUESS_NOISE 0.02

typedef struct solver {
    dgc_context *ctx;
    const dgc_problem *problem;
    const double complex *start;
    dgc_arnoldi run;
    bool precise;
    bool lacks_precision;
    uint64_t starts;
    uint64_t products;
    uint64_t start_products;
    double bound; /* on the operator's norm */
} solver;

/* A step costs in proportion to the basis, and a larger basis saves steps only as the tolerance
 * tightens. */
size_t dgc_basis_size(const dgc_eigen_request *request) {
    double count = (double)request->count;
    double extra = request->tolerance > 0.02   ? fmax(4, 2 * count / 3)
                   : request->tolerance > 2e-3 ? fmax(7, count)
                                               : fmax(15, count);
    return (size_t)(count + extra);
}

/* The basis outlasts the rest, since it ends as the eigenvectors. */
static bool take_workspace(dgc_pool *lasting, dgc_pool *pool, const dgc_problem *problem,
                           dgc_arnoldi *run) {
    size_t nev = problem->request.count;
    size_t ncv = dgc_basis_size(&problem->request);
    /* PARPACK needs ncv rows on every rank. The operator is zero on those that are added. */
    size_t n = problem->component->row_count > ncv ? problem->component->row_count : ncv;
    *run = (dgc_arnoldi){
        .n = (int)n,
        .nev = (int)nev,
        .ncv = (int)ncv,
        .lworkl = (int)(3 * ncv * ncv + 5 * ncv),
        .which = problem->request.by_value ? "LR" : "LM",
    };
    run->select = dgc_take_zero(pool, ncv, sizeof *run->select);
    run->resid = dgc_take_complex(pool, n);
    run->v = dgc_take_complex(lasting, n * ncv);
    run->workd = dgc_take_complex(pool, 3 * n);
    run->workl = dgc_take_complex(pool, (size_t)run->lworkl + ncv);
    run->d = dgc_take_complex(pool, ncv);
    run->workev = dgc_take_complex(pool, 2 * ncv);
    run->rwork = dgc_take_complex(pool, ncv);
    return lasting->ok && pool->ok;
}

static bool step(solver *s) {
    dgc_arnoldi *r = &s->run;
    if (s->ctx->team) {
        return s->ctx->team->arnoldi_step(s->ctx, r);
    }
    znaupd_c(&r->ido, "I", r->n, r->which, r->nev, r->tol, r->resid, r->ncv, r->v, r->n, r->iparam,
             r->ipntr, r->workd, r->workl, r->lworkl, r->rwork, &r->info);
    return true;
}

/* "P", since the vectors of "A" overlap where an eigenvalue is repeated. For a Hermitian operator
 * the Schur vectors are eigenvectors. */
static bool finish(solver *s) {
    dgc_arnoldi *r = &s->run;
    if (s->ctx->team) {
        return s->ctx->team->arnoldi_finish(s->ctx, r);
    }
    zneupd_c(1, "P", r->select, r->d, r->v, r->n, 0, r->workev, "I", r->n, r->which, r->nev, r->tol,
             r->resid, r->ncv, r->v, r->n, r->iparam, r->ipntr, r->workd, r->workl, r->lworkl,
             r->rwork, &r->info);
    return true;
}

static bool watch_length(solver *s, const double complex *y) {
    double length = 0;
    if (!dgc_squared_norm(s->ctx, s->problem, y, &length)) {
        return false;
    }
    s->lacks_precision = !s->precise && sqrt(length) < VANISHED * s->bound;
    return isfinite(length) ||
           dgc_fail(s->ctx, DGC_ERROR_NUMERIC,
                    "the operator overflows on these weights; try --weights log");
}

static bool answer(solver *s) {
    const dgc_problem *problem = s->problem;
    size_t rows = problem->component->row_count;
    const double complex *x = s->run.workd + s->run.ipntr[0] - 1;
    double complex *y = s->run.workd + s->run.ipntr[1] - 1;
    memset(y + rows, 0, ((size_t)s->run.n - rows) * sizeof *y);
    /* ARPACK wants its start multiplied, which would lose an eigenvalue 0. After a breakdown it
     * offers one from a generator that remembers earlier solves. Any vector will do as an answer.
     */
    if (s->run.ido == WANTS_START) {
        if (s->starts++ == 0 && s->products == 0) {
            memcpy(y, x, rows * sizeof *y);
        } else {
            dgc_random_vector(s->ctx, problem, dgc_random_fork(problem->request.random, s->starts),
                              y);
        }
        return true;
    }
    s->products++;
    dgc_apply call = {problem->component, s->precise, x, y};
    return problem->op.apply(s->ctx, problem->op.self, &call) &&
           (s->products > (uint64_t)s->run.ncv || watch_length(s, y));
}

/* The noise keeps a vector that the guess lacks within reach. */
static void mix_in_guess(const solver *s) {
    const dgc_component *component = s->problem->component;
    double noise = GUESS_NOISE / sqrt(s->problem->csr->total_rows);
#pragma omp parallel for num_threads(dgc_threads_for(s->ctx, component->row_count))
    for (size_t i = 0; i < component->row_count; i++) {
        s->run.resid[i] =
            noise * s->run.resid[i] + s->problem->request.guess[dgc_component_row(component, i)];
    }
}

/* Without a guess it is noise, filtered towards the ends of the spectrum for as long as single
 * precision can hold the weaker eigenvectors beside the strongest. */
static bool make_start(solver *s) {
    const dgc_problem *problem = s->problem;
    if (s->start) {
        memcpy(s->run.resid, s->start, problem->component->row_count * sizeof *s->start);
        return true;
    }
    dgc_random_vector(s->ctx, problem, problem->request.random, s->run.resid);
    if (problem->request.guess) {
        mix_in_guess(s);
        return true;
    }
    dgc_filter filter = {.most_products = FILTER_DEGREE, .most_growth = 1e4};
    bool ok = dgc_filter_vector(s->ctx, problem, &filter, s->run.resid);
    s->start_products += filter.products;
    return ok;
}

static bool iterate(solver *s) {
    dgc_arnoldi *r = &s->run;
    size_t rows = s->problem->component->row_count;
    memset(r->resid + rows, 0, ((size_t)r->n - rows) * sizeof *r->resid);
    if (!make_start(s)) {
        return false;
    }
    r->ido = 0;
    r->info = START_GIVEN;
    r->tol = s->problem->request.tolerance;
    r->iparam[SHIFTS] = r->iparam[BLOCK_SIZE] = r->iparam[MODE] = 1;
    r->iparam[RESTARTS] = MOST_RESTARTS;
    s->starts = s->products = 0;
    s->lacks_precision = false;
    while (!s->lacks_precision) {
        if (!dgc_keep_going(s->ctx) || !step(s)) {
            return false;
        }
        if (r->ido != WANTS_START && r->ido != WANTS_PRODUCT) {
            break;
        }
        if (!answer(s)) {
            return false;
        }
    }
    return true;
}

static bool check(const solver *s, const char *routine) {
    return s->run.info == 0 || dgc_fail(s->ctx, DGC_ERROR_NUMERIC,
                                        "ARPACK's %s failed with code %d; try another --seed or "
                                        "--tol",
                                        routine, s->run.info);
}

static bool solve(solver *s, bool *converged) {
    dgc_arnoldi *r = &s->run;
    bool ok = iterate(s);
    if (ok && s->lacks_precision) {
        s->precise = true;
        ok = iterate(s);
    }
    *converged = r->info != OUT_OF_RESTARTS && r->info != NO_SHIFTS;
    if (ok && !*converged) {
        /* zneupd returns the pairs that meet its tolerance, so let all of them. */
        r->info = 0;
        r->iparam[CONVERGED] = r->nev;
        r->tol = 1e100;
    }
    return ok && check(s, "znaupd") && finish(s) && check(s, "zneupd");
}

bool dgc_solve_by_arnoldi(dgc_pool *pool, const dgc_problem *problem, const double complex *start,
                          dgc_solution *solution) {
    solver s = {.ctx = pool->ctx, .problem = problem, .start = start};
    s.precise = dgc_needs_precision(&problem->request);
    s.bound = problem->op.bound(problem->op.self, problem->component);
    *solution = (dgc_solution){0};
    solution->values = dgc_take(pool, problem->request.count, sizeof *solution->values);
    dgc_pool work = dgc_pool_open(s.ctx);
    bool ok = take_workspace(pool, &work, problem, &s.run);
    if (ok) {
        dgc_blas_turn turn = dgc_blas_begin(s.ctx, (size_t)s.run.n);
        ok = solve(&s, &solution->converged);
        dgc_blas_end(turn);
    }
    if (ok) {
        int found = s.run.iparam[CONVERGED];
        solution->count = (size_t)(found < s.run.nev ? found : s.run.nev);
        for (size_t j = 0; j < solution->count; j++) {
            solution->values[j] = creal(s.run.d[j]);
        }
        solution->vectors = s.run.v;
        solution->stride = (size_t)s.run.n;
        solution->products = s.start_products + s.products;
    }
    dgc_pool_close(&work);
    return ok;
}
