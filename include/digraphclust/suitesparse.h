/* Graphs from SuiteSparse's matrices, for SuiteSparse 5 and 7. digraphclust.h leaves this header
 * out. Its functions are inline, so they follow the caller's SuiteSparse and call none of it.
 *
 * Entry (i, j) is an edge from i to j, and a matrix with no values is unweighted. The rest is as
 * for dgc_graph_from_edges. The matrix is neither changed nor kept. While a call runs, it holds a
 * copy of 16 bytes an edge. */
#ifndef DIGRAPHCLUST_SUITESPARSE_H
#define DIGRAPHCLUST_SUITESPARSE_H

#include "graph.h"

#include <stdio.h>
#include <stdlib.h>

#if !defined(CHOLMOD_H) && __has_include(<cholmod.h>)
#include <cholmod.h>
#elif !defined(CHOLMOD_H) && __has_include(<suitesparse/cholmod.h>)
#include <suitesparse/cholmod.h>
#endif

#if !defined(_CXS_H) && !defined(_CS_H) && __has_include(<cs.h>)
#include <cs.h>
#elif !defined(_CXS_H) && !defined(_CS_H) && __has_include(<suitesparse/cs.h>)
#include <suitesparse/cs.h>
#endif

/* Names that begin with dgc_private are no part of the API. */
typedef struct dgc_private_entries {
    size_t order;
    size_t count;
    uint32_t *rows;
    uint32_t *columns;
    double *values;
    dgc_status status;
    const char *fault;
} dgc_private_entries;

static inline dgc_private_entries dgc_private_refuse(dgc_status status, const char *fault) {
    dgc_private_entries entries = {0, 0, NULL, NULL, NULL, status, fault};
    return entries;
}

static inline dgc_private_entries dgc_private_open(size_t rows, size_t columns, size_t room) {
    if (rows != columns) {
        return dgc_private_refuse(DGC_ERROR_INPUT, "an adjacency matrix must be square");
    }
    dgc_private_entries entries = dgc_private_refuse(DGC_OK, NULL);
    entries.order = rows;
    entries.values = (double *)calloc(room ? room : 1, sizeof(double) + 2 * sizeof(uint32_t));
    if (!entries.values) {
        return dgc_private_refuse(DGC_ERROR_MEMORY, "out of memory while copying the matrix");
    }
    entries.rows = (uint32_t *)(void *)(entries.values + room);
    entries.columns = entries.rows + room;
    return entries;
}

static inline void dgc_private_add(dgc_private_entries *entries, int64_t row, int64_t column,
                                   double value) {
    if ((uint64_t)row >= entries->order || (uint64_t)column >= entries->order) {
        entries->status = DGC_ERROR_INPUT;
        entries->fault = "an entry lies outside the matrix";
        return;
    }
    entries->rows[entries->count] = (uint32_t)row;
    entries->columns[entries->count] = (uint32_t)column;
    entries->values[entries->count++] = value;
}

static inline dgc_status dgc_private_close(dgc_private_entries entries,
                                           const dgc_graph_options *options, dgc_graph **graph,
                                           dgc_error *error) {
    if (entries.status == DGC_OK) {
        entries.status =
            dgc_graph_from_edges(entries.order, entries.count, entries.rows, entries.columns,
                                 entries.values, options, graph, error);
    } else {
        if (graph) {
            *graph = NULL;
        }
        if (error) {
            error->status = entries.status;
            (void)snprintf(error->message, sizeof error->message, "%s", entries.fault);
        }
    }
    free(entries.values);
    return entries.status;
}

#ifdef CHOLMOD_H

static inline int64_t dgc_private_index(const cholmod_sparse *matrix, const void *array,
                                        int64_t at) {
    return matrix->itype == CHOLMOD_INT ? ((const int32_t *)array)[at]
                                        : ((const int64_t *)array)[at];
}

static inline int64_t dgc_private_length(const cholmod_sparse *matrix, int64_t column) {
    return matrix->packed ? dgc_private_index(matrix, matrix->p, column + 1) -
                                dgc_private_index(matrix, matrix->p, column)
                          : dgc_private_index(matrix, matrix->nz, column);
}

static inline void dgc_private_add_column(dgc_private_entries *entries,
                                          const cholmod_sparse *matrix, int64_t j) {
    int64_t begin = dgc_private_index(matrix, matrix->p, j);
    int64_t end = begin + dgc_private_length(matrix, j);
    for (int64_t at = begin; at < end; at++) {
        int64_t i = dgc_private_index(matrix, matrix->i, at);
        double value = matrix->xtype == CHOLMOD_PATTERN  ? 1
                       : matrix->dtype == CHOLMOD_DOUBLE ? ((const double *)matrix->x)[at]
                                                         : (double)((const float *)matrix->x)[at];
        bool mirrored = matrix->stype > 0 ? i < j : matrix->stype < 0 && i > j;
        if (mirrored || matrix->stype == 0 || i == j) {
            dgc_private_add(entries, i, j, value);
        }
        if (mirrored) {
            dgc_private_add(entries, j, i, value);
        }
    }
}

static inline dgc_private_entries dgc_private_of_cholmod(const cholmod_sparse *matrix) {
    if (!matrix || (matrix->itype != CHOLMOD_INT && matrix->itype != CHOLMOD_LONG)) {
        return dgc_private_refuse(DGC_ERROR_ARGUMENT, "the matrix is NULL, or of an unknown itype");
    }
    if (matrix->xtype != CHOLMOD_PATTERN && matrix->xtype != CHOLMOD_REAL) {
        return dgc_private_refuse(DGC_ERROR_INPUT, "the matrix is complex, but weights are real");
    }
    size_t room = 0;
    for (int64_t j = 0; j < (int64_t)matrix->ncol; j++) {
        int64_t length = dgc_private_length(matrix, j);
        if (length < 0) {
            return dgc_private_refuse(DGC_ERROR_INPUT, "a column ends before it begins");
        }
        room += (size_t)length * (matrix->stype ? 2 : 1);
    }
    dgc_private_entries entries = dgc_private_open(matrix->nrow, matrix->ncol, room);
    for (int64_t j = 0; entries.status == DGC_OK && j < (int64_t)matrix->ncol; j++) {
        dgc_private_add_column(&entries, matrix, j);
    }
    return entries;
}

/* Takes either index width and precision, packed or not. A symmetric matrix (stype) gives both
 * directions of the triangle in use. */
static inline dgc_status dgc_graph_from_cholmod(const cholmod_sparse *matrix,
                                                const dgc_graph_options *options, dgc_graph **graph,
                                                dgc_error *error) {
    return dgc_private_close(dgc_private_of_cholmod(matrix), options, graph, error);
}

#endif

#ifdef _CXS_H

static inline dgc_private_entries dgc_private_of_cs_dl(const cs_dl *matrix) {
    if (!matrix) {
        return dgc_private_refuse(DGC_ERROR_ARGUMENT, "the matrix is NULL");
    }
    bool triplets = matrix->nz >= 0;
    int64_t count = triplets ? matrix->nz : matrix->p[matrix->n];
    dgc_private_entries entries =
        dgc_private_open((size_t)matrix->m, (size_t)matrix->n, (size_t)count);
    for (int64_t at = 0, column = 0; entries.status == DGC_OK && at < count; at++) {
        while (!triplets && at >= matrix->p[column + 1]) {
            column++;
        }
        dgc_private_add(&entries, matrix->i[at], triplets ? matrix->p[at] : column,
                        matrix->x ? matrix->x[at] : 1);
    }
    return entries;
}

/* Takes compressed columns or triplets. */
static inline dgc_status dgc_graph_from_cs_dl(const cs_dl *matrix, const dgc_graph_options *options,
                                              dgc_graph **graph, dgc_error *error) {
    return dgc_private_close(dgc_private_of_cs_dl(matrix), options, graph, error);
}

#endif

#endif
