/* Run while configuring: solves a small problem with ARPACK and LAPACK, and says if both are
 * right. Libraries with 64-bit integers, or with another way to return a complex number, link
 * without complaint and fail only here. */
#include "spectral/eigen/blas_routines.h"

#include <arpack.h>
#include <math.h>
#include <unistd.h>

enum {
    ROWS = 12,
    BASIS = 6,
    WORK = 3 * BASIS * BASIS + 5 * BASIS
};

/* The largest eigenvalue of diag(1, ..., ROWS). */
static double by_arpack(void) {
    static double complex resid[ROWS], v[ROWS * (BASIS + 1)], workd[4 * ROWS], workl[2 * WORK],
        values[BASIS], workev[2 * BASIS];
    static double rwork[2 * BASIS];
    static a_int ido, info, ipntr[28], select[2 * BASIS];
    a_int iparam[22] = {[0] = 1, [2] = 100, [6] = 1};
    do {
        znaupd_c(&ido, "I", ROWS, "LM", 1, 1e-10, resid, BASIS, v, ROWS, iparam, ipntr, workd,
                 workl, WORK, (void *)rwork, &info);
        for (int i = 0; (ido == 1 || ido == -1) && i < ROWS; i++) {
            workd[ipntr[1] - 1 + i] = (i + 1) * workd[ipntr[0] - 1 + i];
        }
    } while (ido == 1 || ido == -1);
    zneupd_c(0, "P", select, values, v, ROWS, 0, workev, "I", ROWS, "LM", 1, 1e-10, resid, BASIS, v,
             ROWS, iparam, ipntr, workd, workl, WORK, (void *)rwork, &info);
    return creal(values[0]);
}

/* The largest eigenvalue of a matrix whose eigenvalues are 1 and 3. */
static double by_lapack(void) {
    double complex matrix[8] = {2, I, -I, 2};
    double complex work[WORK];
    double values[2] = {0};
    double reals[WORK];
    int integers[2 * WORK];
    /* A library with 64-bit integers reads the -1 too. */
    const int two[] = {2, -1};
    const int size[] = {WORK, -1};
    int info[2];
    zheevd_("N", "L", two, matrix, two, values, work, size, reals, size, integers, size, info, 1,
            1);
    return values[1];
}

int main(void) {
    alarm(60);
    /* The status is not enough: the reference LAPACK exits with 0 on a bad argument. */
    (void)!write(STDOUT_FILENO, "loaded ", 7);
    if (fabs(by_lapack() - 3) < 1e-8 && fabs(by_arpack() - ROWS) < 1e-8) {
        (void)!write(STDOUT_FILENO, "right", 5);
    }
    return 0;
}
