/* The adjacency matrix in cluster order, shrunk to a grid. */
#ifndef DGC_REPORT_GRID_H
#define DGC_REPORT_GRID_H

#include "report/view.h"

/* A graph with more rows than this shares each cell of the heat map among several vertices. */
enum {
    DGC_MAX_EXACT_ROWS = 250
};

typedef struct dgc_grid {
    size_t side;
    double *cells;  /* side by side: the mean weight of a pair of vertices, in the CSR's unit */
    double *starts; /* where each cluster or coarse group starts, from 0, and then 1 */
} dgc_grid;

/* In a cluster, high degrees come first. */
bool dgc_fill_grid(const dgc_view *view, dgc_grid *grid);

#endif
