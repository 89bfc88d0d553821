/* What the library calls in BLAS and LAPACK. The routines are declared as Fortran exports them,
 * which is the one interface that every BLAS has. Each text argument adds its length at the end. */
#ifndef DGC_SPECTRAL_EIGEN_BLAS_ROUTINES_H
#define DGC_SPECTRAL_EIGEN_BLAS_ROUTINES_H

#include <complex.h>
#include <stddef.h>

void zgemv_(const char *transpose, const int *rows, const int *columns, const double complex *alpha,
            const double complex *matrix, const int *stride, const double complex *x,
            const int *x_stride, const double complex *beta, double complex *y, const int *y_stride,
            size_t transpose_length);
void zheevd_(const char *job, const char *triangle, const int *n, double complex *matrix,
             const int *stride, double *values, double complex *work, const int *work_size,
             double *reals, const int *real_size, int *integers, const int *integer_size, int *info,
             size_t job_length, size_t triangle_length);

#endif
