#include "support/dense.h"

#include "support/test.h"

#include <stdlib.h>

/* LAPACK's QR iteration, where the library uses divide and conquer. */
void zheev_(const char *job, const char *triangle, const int *n, double complex *matrix,
            const int *stride, double *values, double complex *work, const int *work_size,
            double *reals, int *info, size_t job_length, size_t triangle_length);

void *zeros(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory) {
        abort();
    }
    return memory;
}

double *dense_weights(const dgc_graph *graph) {
    size_t n = dgc_graph_vertices(graph);
    size_t m = dgc_graph_edges(graph);
    uint32_t *ends = zeros(2 * m, sizeof *ends);
    double *listed = zeros(m, sizeof *listed);
    double *weights = zeros(n * n, sizeof *weights);
    dgc_graph_copy_edges(graph, ends, ends + m, listed);
    for (size_t e = 0; e < m; e++) {
        weights[ends[e] * n + ends[m + e]] = listed[e] / graph->csr.unit;
    }
    free(ends);
    free(listed);
    return weights;
}

double dense_degree(const double *weights, size_t n, size_t u) {
    double degree = 0;
    for (size_t v = 0; v < n; v++) {
        degree += weights[u * n + v] + weights[v * n + u];
    }
    return degree;
}

double *dense_flow(const double *weights, size_t n, const dgc_label *labels, size_t k) {
    double *flow = zeros(k * k, sizeof *flow);
    for (size_t u = 0; u < n; u++) {
        for (size_t v = 0; v < n; v++) {
            flow[labels[u] * k + labels[v]] += weights[u * n + v];
        }
    }
    return flow;
}

double complex *dense_paper_matrix(const double *weights, size_t n, const dgc_label *labels,
                                   size_t k, bool charge_inside) {
    double *flow = dense_flow(weights, n, labels, k);
    double complex *matrix = zeros(n * n, sizeof *matrix);
    for (size_t u = 0; u < n; u++) {
        for (size_t v = 0; v < n; v++) {
            size_t i = labels[u];
            size_t j = labels[v];
            bool follows =
                i == j ? !charge_inside : flow[i * k + j] > flow[j * k + i] * (1 + 1e-12);
            double angle =
                2 * M_PI * ((double)i - (double)j) / (double)k + (follows ? 0 : M_PI / 3);
            matrix[u * n + v] += weights[u * n + v] * cexp(I * angle);
            matrix[v * n + u] += weights[u * n + v] * cexp(-I * angle);
        }
    }
    free(flow);
    return matrix;
}

void dense_normalise(double complex *matrix, const double *weights, size_t n) {
    for (size_t u = 0; u < n; u++) {
        double root = sqrt(dense_degree(weights, n, u));
        for (size_t v = 0; v < n; v++) {
            matrix[u * n + v] /= root;
            matrix[v * n + u] /= root;
        }
    }
}

static int by_falling_value(const void *left, const void *right) {
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a < b) - (a > b);
}

static int by_falling_magnitude(const void *left, const void *right) {
    return by_falling_value(&(double){fabs(*(const double *)left)},
                            &(double){fabs(*(const double *)right)});
}

double *dense_eigenvalues(const double complex *matrix, size_t n, bool by_value) {
    double complex *copy = zeros(n * (n + 1), sizeof *copy); /* zgemv reads past the end */
    double complex *work = zeros(4 * n, sizeof *work);
    double *values = zeros(4 * n, sizeof *values);
    memcpy(copy, matrix, n * n * sizeof *copy);
    int rows = (int)n;
    int info = -1;
    zheev_("N", "L", &rows, copy, &rows, values, work, &(int){2 * rows}, values + n, &info, 1, 1);
    assert_int_equal(info, 0);
    qsort(values, n, sizeof *values, by_value ? by_falling_value : by_falling_magnitude);
    free(copy);
    free(work);
    return values;
}
