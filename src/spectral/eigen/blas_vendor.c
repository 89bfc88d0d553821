#include "spectral/eigen/blas_vendor.h"

#include "config.h"

#include <dlfcn.h>
#include <omp.h>
#include <stddef.h>

enum {
    OPENBLAS_ON_OPENMP = 2 /* as openblas_get_parallel's answer */
};

/* Each is NULL unless that BLAS is loaded. */
typedef struct vendor_calls {
    int (*openblas_parallel)(void);
    int (*openblas_get)(void);
    void (*openblas_set)(int);
    int (*flexiblas_get)(void);
    void (*flexiblas_set)(int);
    int (*mkl_swap)(int);
    int64_t (*blis_get)(void);
    void (*blis_set)(int64_t);
} vendor_calls;

int openblas_get_parallel(void);
int openblas_get_num_threads(void);
void openblas_set_num_threads(int threads);
int flexiblas_get_num_threads(void);
void flexiblas_set_num_threads(int threads);
int MKL_Set_Num_Threads_Local(int threads);
int64_t bli_thread_get_num_threads(void);
void bli_thread_set_num_threads(int64_t threads);

/* The BLAS of the build is named outright, since dlsym does not see into a static link. */
#define FIND(is_linked, name)                                                                      \
    __builtin_choose_expr(is_linked, name, (__typeof__(name) *)dlsym(RTLD_DEFAULT, #name))

static const vendor_calls *vendors(void) {
    static vendor_calls calls;
    static bool are_found;
    if (!are_found) {
        calls = (vendor_calls){
            .openblas_parallel = FIND(DGC_BLAS_OPENBLAS, openblas_get_parallel),
            .openblas_get = FIND(DGC_BLAS_OPENBLAS, openblas_get_num_threads),
            .openblas_set = FIND(DGC_BLAS_OPENBLAS, openblas_set_num_threads),
            .flexiblas_get = FIND(DGC_BLAS_FLEXIBLAS, flexiblas_get_num_threads),
            .flexiblas_set = FIND(DGC_BLAS_FLEXIBLAS, flexiblas_set_num_threads),
            .mkl_swap = FIND(DGC_BLAS_MKL, MKL_Set_Num_Threads_Local),
            .blis_get = FIND(DGC_BLAS_BLIS, bli_thread_get_num_threads),
            .blis_set = FIND(DGC_BLAS_BLIS, bli_thread_set_num_threads),
        };
        are_found = true;
    }
    return &calls;
}

/* OpenMP's count is read first and set last, since some versions of OpenBLAS change it. Others,
 * such as 0.3.30, follow that count and not their own. */
static dgc_blas_threads swap(dgc_blas_threads wanted) {
    const vendor_calls *calls = vendors();
    dgc_blas_threads before = {.openmp = omp_get_max_threads()};
    before.openblas = dgc_openblas_threads();
    if (calls->flexiblas_get && calls->flexiblas_set) {
        before.flexiblas = calls->flexiblas_get();
        calls->flexiblas_set(wanted.flexiblas);
    }
    if (calls->openblas_set) {
        calls->openblas_set(wanted.openblas);
    }
    if (calls->mkl_swap) {
        before.mkl = calls->mkl_swap(wanted.mkl);
    }
    if (calls->blis_get && calls->blis_set) {
        before.blis = calls->blis_get();
        calls->blis_set(wanted.blis);
    }
    omp_set_num_threads(wanted.openmp);
    return before;
}

dgc_blas_threads dgc_blas_set_threads(int threads) {
    return swap((dgc_blas_threads){threads, threads, threads, threads, threads});
}

void dgc_blas_adopt_thread(int threads) {
    if (vendors()->mkl_swap) {
        vendors()->mkl_swap(threads);
    }
    omp_set_num_threads(threads);
}

void dgc_blas_restore_threads(dgc_blas_threads before) {
    swap(before);
}

/* The build links MKL's layer for this compiler's OpenMP. Beside MKL or BLIS, ARPACK may load an
 * OpenBLAS that is never called. */
bool dgc_blas_shares_threads(void) {
    enum {
        IS_ANOTHER = DGC_BLAS_MKL + DGC_BLAS_BLIS + DGC_BLAS_FLEXIBLAS
    };
    int (*parallel)(void) = vendors()->openblas_parallel;
    return IS_ANOTHER ? DGC_BLAS_MKL : parallel && parallel() == OPENBLAS_ON_OPENMP;
}

int dgc_openblas_threads(void) {
    return vendors()->openblas_get ? vendors()->openblas_get() : 0;
}
