#include "spectral/eigen/arnoldi.h"

#include "spectral/eigen/chebyshev.h"
#include "spectral/eigen/krylov_coordinates.h"
#include "spectral/eigen/long_call.h"

#include <arpack.h>
#include <string.h>

enum {
    MAX_RESTARTS = 300, /* the limit that ARPACK's own example drivers set */
    FILTER_DEGREE = 12, /* a chosen limit on the products that prepare the start vector */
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

/* A product shorter than this share of the operator's norm is mostly single precision's rounding.
 * The operator then has a low rank, and ARPACK would wait for noise to converge. The value is a
 * margin of about a thousand over a float's epsilon. */
#define NEGLIGIBLE_PRODUCT 1e-4

/* How much noise is added to a guess. It is a chosen value: small beside the guess's unit vectors.
 */
#define GUESS_NOISE 0.02

typedef struct solver {
    dgc_context *ctx;
    const dgc_problem *problem;
    const double complex *start;
    dgc_arnoldi run;
    dgc_long_call call; /* of ARPACK, on that */
    bool precise;       /* if not, ARPACK works on coordinates in the Krylov basis */
    dgc_krylov krylov;
    bool falls_back; /* the solve on coordinates is abandoned, for one in double precision */
    uint64_t starts;
    uint64_t products;
    uint64_t start_products;
    double bound; /* on the operator's norm */
} solver;

/* A step costs in proportion to the basis, and a larger basis saves steps only at a tight
 * tolerance. The sizes are empirical, and smaller at loose tolerances than ARPACK's advice of twice
 * the count. */
size_t dgc_basis_size(const dgc_eigen_request *request) {
    double count = (double)request->count;
    float tolerance = dgc_nominal_tolerance(request);
    double extra = tolerance > 0.02F   ? fmax(4, 2 * count / 3)
                   : tolerance > 2e-3F ? fmax(7, count)
                                       : fmax(15, count);
    return (size_t)(count + extra);
}

/* The basis goes in a pool of its own, since it ends up holding the eigenvectors. */
static bool take_workspace(dgc_pool *basis_pool, dgc_pool *pool, solver *s) {
    const dgc_problem *problem = s->problem;
    dgc_arnoldi *run = &s->run;
    size_t nev = problem->request.count;
    size_t ncv = dgc_basis_size(&problem->request);
    /* PARPACK needs ncv rows on every rank. The operator is zero on those that are added. */
    size_t n = problem->component->row_count > ncv ? problem->component->row_count : ncv;
    if (!s->precise) {
        if (!dgc_krylov_open(basis_pool, problem, ncv, &s->krylov)) {
            return false;
        }
        n = s->krylov.length;
    }
    *run = (dgc_arnoldi){
        .channel = s->ctx->team ? s->ctx->team->solver_channel : 0,
        .n = (int)n,
        .nev = (int)nev,
        .ncv = (int)ncv,
        .lworkl = (int)(3 * ncv * ncv + 5 * ncv),
        .which = problem->request.by_value ? "LR" : "LM",
    };
    run->select = dgc_take_zero(pool, ncv, sizeof *run->select);
    run->resid = dgc_take_complex(pool, n);
    run->v = dgc_take_complex(basis_pool, n * ncv);
    run->workd = dgc_take_complex(pool, 3 * n);
    run->workl = dgc_take_complex(pool, (size_t)run->lworkl + ncv);
    run->d = dgc_take_complex(pool, ncv);
    run->workev = dgc_take_complex(pool, 2 * ncv);
    run->rwork = dgc_take_complex(pool, ncv);
    return basis_pool->ok && pool->ok;
}

static void call_znaupd(void *arguments) {
    dgc_arnoldi *r = arguments;
    znaupd_c(&r->ido, "I", r->n, r->which, r->nev, r->tol, r->resid, r->ncv, r->v, r->n, r->iparam,
             r->ipntr, r->workd, r->workl, r->lworkl, r->rwork, &r->info);
}

/* Asks for the Schur vectors ("P"), because the Ritz vectors ("A") of a repeated eigenvalue are not
 * orthogonal. For a Hermitian operator the Schur vectors are eigenvectors. */
static void call_zneupd(void *arguments) {
    dgc_arnoldi *r = arguments;
    zneupd_c(1, "P", r->select, r->d, r->v, r->n, 0, r->workev, "I", r->n, r->which, r->nev, r->tol,
             r->resid, r->ncv, r->v, r->n, r->iparam, r->ipntr, r->workd, r->workl, r->lworkl,
             r->rwork, &r->info);
}

static bool step(solver *s) {
    s->call.run = s->ctx->team ? s->ctx->team->arnoldi_step : call_znaupd;
    return dgc_make_long_call(s->ctx, s->call);
}

static bool finish(solver *s) {
    s->call.run = s->ctx->team ? s->ctx->team->arnoldi_finish : call_zneupd;
    return dgc_make_long_call(s->ctx, s->call);
}

static bool answer_with_vectors(solver *s, const double complex *x, double complex *y) {
    const dgc_problem *problem = s->problem;
    size_t rows = problem->component->row_count;
    memset(y + rows, 0, ((size_t)s->run.n - rows) * sizeof *y);
    if (s->run.ido == WANTS_START) {
        dgc_random_vector(s->ctx, problem, dgc_random_fork(problem->request.random, s->starts), y);
        return true;
    }
    double squares = 0;
    return problem->op.apply(s->ctx, problem->op.self,
                             &(dgc_apply){problem->component, true, x, y}) &&
           (s->products > (uint64_t)s->run.ncv || dgc_squared_norm(s->ctx, problem, y, &squares)) &&
           (isfinite(squares) || dgc_fail_by_overflow(s->ctx));
}

static bool answer_with_coordinates(solver *s, const double complex *x, double complex *y) {
    if (s->run.ido == WANTS_START) {
        dgc_krylov_new_direction(&s->krylov, y);
        return true;
    }
    size_t column = 0;
    if (!dgc_krylov_find_column(&s->krylov, s->run.v, x, &column)) {
        s->falls_back = true;
        return true;
    }
    if (!dgc_krylov_apply(&s->krylov, s->run.v, column, x, y)) {
        return false;
    }
    s->falls_back = s->products <= (uint64_t)s->run.ncv &&
                    s->krylov.product_length < NEGLIGIBLE_PRODUCT * s->bound;
    return true;
}

/* Answers one request of ARPACK's reverse communication. With ido = -1 it asks for the product with
 * a start vector, but accepts any vector. The first start is returned as it is, since multiplying
 * would remove its part along an eigenvalue 0. Later ones follow a breakdown and come from a
 * generator that remembers earlier solves, so we supply our own. */
static bool answer(solver *s) {
    const double complex *x = s->run.workd + s->run.ipntr[0] - 1;
    double complex *y = s->run.workd + s->run.ipntr[1] - 1;
    s->starts += s->run.ido == WANTS_START;
    s->products += s->run.ido == WANTS_PRODUCT;
    if (s->starts == 1 && s->products == 0) {
        memcpy(y, x, (size_t)s->run.n * sizeof *y);
        return true;
    }
    return s->precise ? answer_with_vectors(s, x, y) : answer_with_coordinates(s, x, y);
}

/* Adds the guess to a little noise, which lets the solver find an eigenvector that the guess lacks.
 */
static void mix_in_guess(const solver *s, double complex *vector) {
    const dgc_component *component = s->problem->component;
    double noise = GUESS_NOISE / sqrt(s->problem->csr->total_rows);
#pragma omp parallel for num_threads(dgc_threads_for(s->ctx, component->row_count))
    for (size_t i = 0; i < component->row_count; i++) {
        vector[i] = noise * vector[i] + s->problem->request.guess[dgc_component_row(component, i)];
    }
}

/* Makes the start vector. Without a guess it is noise, put through a Chebyshev filter that
 * amplifies both ends of the spectrum. The filter stops at a growth of 1e4, so that single
 * precision still holds the weaker eigenvectors beside the strongest. */
static bool make_start(solver *s, double complex *vector) {
    const dgc_problem *problem = s->problem;
    if (s->start) {
        memcpy(vector, s->start, problem->component->row_count * sizeof *s->start);
        return true;
    }
    dgc_random_vector(s->ctx, problem, problem->request.random, vector);
    if (problem->request.guess) {
        mix_in_guess(s, vector);
        return true;
    }
    dgc_filter filter = {.most_products = FILTER_DEGREE, .most_growth = 1e4};
    bool ok = dgc_filter_vector(s->ctx, problem, &filter, vector);
    s->start_products += filter.products;
    return ok;
}

static bool iterate(solver *s) {
    dgc_arnoldi *r = &s->run;
    if (!make_start(s, s->precise ? r->resid : s->krylov.newest) ||
        (!s->precise && !dgc_krylov_start(&s->krylov, r->resid))) {
        return false;
    }
    r->ido = 0;
    r->info = START_GIVEN;
    r->tol = s->problem->request.tolerance;
    r->iparam[SHIFTS] = r->iparam[BLOCK_SIZE] = r->iparam[MODE] = 1;
    r->iparam[RESTARTS] = MAX_RESTARTS;
    s->starts = s->products = 0;
    s->falls_back = false;
    while (!s->falls_back) {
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
                                        "ARPACK's %s failed with code %d; try another `seed` or "
                                        "`tolerance`",
                                        routine, s->run.info);
}

static bool conclude(solver *s, dgc_solution *solution) {
    dgc_arnoldi *r = &s->run;
    solution->converged = r->info != OUT_OF_RESTARTS && r->info != NO_SHIFTS;
    if (!solution->converged) {
        /* zneupd returns only the pairs that meet the tolerance, so loosen it to get them all. */
        r->info = 0;
        r->iparam[CONVERGED] = r->nev;
        r->tol = 1e100;
    }
    if (!check(s, "znaupd") || !finish(s) || !check(s, "zneupd")) {
        return false;
    }
    solution->count = (size_t)(r->iparam[CONVERGED] < r->nev ? r->iparam[CONVERGED] : r->nev);
    for (size_t j = 0; j < solution->count; j++) {
        solution->values[j] = creal(r->d[j]);
    }
    solution->products = s->start_products + s->products;
    solution->vectors = s->precise ? r->v : s->krylov.newest;
    solution->stride = (size_t)r->n;
    bool ok = s->precise || dgc_krylov_recombine(&s->krylov, r->v, solution->count);
    solution->basis = s->precise ? (dgc_basis){0} : s->krylov.basis;
    return ok;
}

static bool solve(dgc_pool *pool, solver *s, dgc_solution *solution) {
    *solution = (dgc_solution){0};
    solution->values = dgc_take(pool, s->problem->request.count, sizeof *solution->values);
    dgc_pool work = dgc_pool_open(s->ctx);
    bool ok = take_workspace(pool, &work, s);
    if (ok) {
        dgc_blas_lock held_lock = dgc_blas_acquire(s->ctx, (size_t)s->run.n);
        s->call = (dgc_long_call){NULL,          &s->run,  sizeof s->run, (size_t)s->run.ncv,
                                  {pool, &work}, held_lock};
        ok = dgc_await_long_call(s->ctx) && iterate(s) && (s->falls_back || conclude(s, solution));
        dgc_blas_release(held_lock);
    }
    dgc_pool_close(&work);
    return ok;
}

bool dgc_solve_by_arnoldi(dgc_pool *pool, const dgc_problem *problem, const double complex *start,
                          dgc_solution *solution) {
    solver s = {.ctx = pool->ctx, .problem = problem, .start = start};
    s.precise = dgc_needs_precision(&problem->request);
    s.bound = problem->op.bound(problem->op.self, problem->component);
    bool ok = solve(pool, &s, solution);
    if (ok && s.falls_back) {
        dgc_pool_close(pool);
        s.ctx->solver_fallbacks++;
        s.precise = true;
        ok = solve(pool, &s, solution);
    }
    return ok;
}
