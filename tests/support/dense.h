/* Dense matrices straight from the definitions, as a second route to the library's results. All are
 * n by n, row by row, and the caller frees them. */
#ifndef DGC_TESTS_DENSE_H
#define DGC_TESTS_DENSE_H

#include "graph/flow.h"
#include "graph/graph.h"

#include <complex.h>

/* Zeroed, and never NULL. */
void *zeros(size_t count, size_t size);

/* W, in the CSR's units. */
double *dense_weights(const dgc_graph *graph);

/* In plus out. */
double dense_degree(const double *weights, size_t n, size_t u);

/* F, k by k. */
double *dense_flow(const double *weights, size_t n, const dgc_label *labels, size_t k);

/* The paper's M^S, or M_P^S if `charge_inside`. */
double complex *dense_paper_matrix(const double *weights, size_t n, const dgc_label *labels,
                                   size_t k, bool charge_inside);

/* M becomes D^-½ M D^-½. */
void dense_normalise(double complex *matrix, const double *weights, size_t n);

/* By LAPACK, in order of falling magnitude or, if `by_value`, falling value. */
double *dense_eigenvalues(const double complex *matrix, size_t n, bool by_value);

#endif
