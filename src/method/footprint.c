#include "method/footprint.h"

#include "method/memberships.h"
#include "method/refined_points.h"
#include "model/sparse_flow.h"
#include "refine/stage.h"
#include "spectral/eigen/arnoldi.h"
#include "spectral/spmv/sell.h"

#include <math.h>

typedef struct sizes {
    double vertices;
    double all_rows;
    double rows;
    double columns;
    double entries;
} sizes;

static double array(double count, double size) {
    return dgc_block_bytes(count * size);
}

static double names_bytes(const dgc_names *names, size_t count) {
    return (names->text ? array((double)names->starts[count], 1) : 0) +
           (names->text || names->numbers ? array((double)count, sizeof(uint64_t)) : 0);
}

/* A rank sends about as many values as it gets. */
static double exchange_bytes(sizes n, double row_bytes) {
    return array(n.columns - n.rows, row_bytes);
}

static double weights_bytes(sizes n) {
    return array(n.entries, sizeof(double));
}

static double graph_bytes(const dgc_graph *graph, sizes n) {
    return array(2 * n.rows, sizeof(uint64_t)) + array(n.entries, sizeof(uint32_t)) +
           (graph->csr.weights ? weights_bytes(n) : 0) + array(n.rows, sizeof(double)) +
           (graph->vertex_of_row ? array(n.all_rows, sizeof(uint32_t)) : 0) +
           exchange_bytes(n, sizeof(uint32_t)) + names_bytes(&graph->names, graph->vertices) +
           names_bytes(&graph->titles, graph->vertices);
}

static double clustering_bytes(sizes n, double k) {
    return array(n.columns, sizeof(dgc_label)) + array(k * k, sizeof(double));
}

static double points_bytes(sizes n, size_t vectors) {
    return array(n.rows * (double)vectors, sizeof(float complex));
}

static bool is_precise(double tolerance) {
    return dgc_needs_precision(&(dgc_eigen_request){.tolerance = tolerance});
}

/* As many runs as if the columns were at random, which is the worst that graphs commonly do. */
static double slices_bytes(const dgc_csr *csr, sizes n) {
    double stripes = (double)dgc_stripe_count(csr->columns);
    double places = fmax(n.rows, 1) * stripes;
    double runs = places * -expm1(-n.entries / places) + n.entries / DGC_LONGEST_RUN;
    double padded = n.entries + 2 * DGC_LONGEST_RUN * stripes * (double)csr->blocks.count;
    return array(runs, sizeof(uint16_t)) + array(runs / DGC_LANES, 1) +
           array(padded, sizeof(uint16_t)) + 2 * array(padded / DGC_LANES, sizeof(uint16_t)) +
           (csr->weights ? array(padded, sizeof(float)) : 0) + array(n.rows, sizeof(float complex));
}

static double product_bytes(const dgc_csr *csr, sizes n, const dgc_plan *plan) {
    bool precise = is_precise(plan->tolerance) || plan->method == DGC_METHOD_TROPHIC;
    return array(n.entries, 1) + array(n.columns, sizeof(float complex)) +
           array(n.columns, sizeof(double complex)) +
           (!precise && dgc_sell_is_faster(csr) ? slices_bytes(csr, n) : 0);
}

static double solver_bytes(sizes n, size_t vectors, double tolerance) {
    double basis = (double)dgc_basis_size(&(dgc_eigen_request){vectors, .tolerance = tolerance});
    double vector = array(n.rows, sizeof(double complex));
    if (n.all_rows <= 2 * basis) {
        return 3 * array(n.all_rows * n.all_rows, sizeof(double complex));
    }
    if (!is_precise(tolerance)) {
        return array(n.rows * (basis + 1), sizeof(float complex)) + vector +
               array(6.75 * basis * basis, sizeof(double complex));
    }
    return array(n.rows * basis, sizeof(double complex)) + vector +
           array(3 * n.rows, sizeof(double complex)) +
           array(3 * basis * basis, sizeof(double complex));
}

static size_t vectors_solved(dgc_method method, size_t k) {
    switch (method) {
    case DGC_METHOD_REFINED:
        return dgc_refined_vectors(k);
    case DGC_METHOD_CLSZ:
        return k / 2;
    case DGC_METHOD_SIMPLEHERM:
        return 1;
    default:
        return k;
    }
}

/* The operator's scales, the solver and the vectors found. */
static double spectral_bytes(sizes n, const dgc_plan *plan, size_t k) {
    dgc_method method = plan->method;
    size_t vectors = vectors_solved(method, k);
    bool two_sided = method == DGC_METHOD_DISIM || method == DGC_METHOD_BIBLIOMETRIC;
    double reals = array(n.rows, sizeof(double));
    double held = (two_sided ? 5 : 1) * reals + points_bytes(n, vectors);
    double solver = solver_bytes(n, vectors, plan->tolerance);
    if (method == DGC_METHOD_REFINED) {
        bool tight = plan->may_tighten;
        size_t density = dgc_density_vectors(k, tight);
        double direction =
            solver_bytes(n, dgc_direction_vectors(k, tight, true), plan->tolerance / 3);
        solver = tight ? solver_bytes(n, density, plan->tight_tolerance) : solver;
        return 2 * reals + points_bytes(n, density) + fmax(solver, direction);
    }
    double search_for_copies = 2 * reals;
    double warm_start = method == DGC_METHOD_PAPER ? reals : 0;
    return held + solver + search_for_copies + warm_start;
}

static double start_points_bytes(sizes n, const dgc_plan *plan, size_t k) {
    return points_bytes(n, dgc_density_vectors(k, plan->may_tighten) +
                               dgc_direction_vectors(k, plan->may_tighten, true));
}

/* The tempered weights, the factors and the schedule. */
static double observed_bytes(const dgc_graph *graph, sizes n) {
    double tempered = weights_bytes(n) + array(n.rows, sizeof(double));
    return (graph->csr.weights ? tempered + array(n.entries, sizeof(dgc_strength)) : 0) +
           (graph->info.reciprocated > 0 ? array(n.entries, sizeof(uint32_t)) : 0) +
           array(DGC_FACTOR_KINDS * n.rows, sizeof(uint64_t)) +
           array(n.rows, sizeof(dgc_strength)) + array(n.entries, 1) + array(n.rows, 1);
}

/* A merge frees the fields before it holds the beliefs twice, and the model at two sizes. */
static double posterior_bytes(const dgc_csr *csr, sizes n, size_t k) {
    dgc_beliefs layout = dgc_beliefs_layout(k);
    double record = (double)(layout.stride + 1) * sizeof(uint16_t);
    double beliefs = array(n.columns, record) + array(n.rows / DGC_ROW_PARTS, record);
    double fields = array(dgc_fields_bytes(n.entries, layout.width), 1) +
                    array(n.rows, sizeof(uint64_t)) + array(n.rows, sizeof(bool));
    double tables = array(DGC_LAW_TABLES * 4.0 * DGC_WHOLE_KNOTS * (double)k, sizeof(float));
    return beliefs + fmax(fields, beliefs) +
           2 * exchange_bytes(n, record / DGC_ROW_PARTS + sizeof(uint32_t)) + tables +
           array(1.6 * (double)(k * k), sizeof(double) + 2 * sizeof(float)) +
           dgc_sum_bytes(csr->blocks, dgc_stage_sums_width(k));
}

/* Beside a posterior, for as many nonzeros of F as there are edges. */
static double planning_bytes(const dgc_csr *csr, size_t k) {
    return DGC_FLOW_SIDES *
           array(fmin((double)(k * k), (double)csr->total_edges), sizeof(dgc_flow_entry));
}

static double step_bytes(const dgc_csr *csr, sizes n, const dgc_plan *plan, size_t k) {
    if (plan->method == DGC_METHOD_TROPHIC) {
        return 7 * array(n.rows, sizeof(double)); /* CHOLMOD's factor cannot be foreseen */
    }
    double spectral = spectral_bytes(n, plan, k) + exchange_bytes(n, sizeof(double complex));
    if (plan->method != DGC_METHOD_REFINED) {
        return spectral;
    }
    double start_points = start_points_bytes(n, plan, k);
    double refining = fmax(start_points + posterior_bytes(csr, n, k + (k + 1) / 2),
                           posterior_bytes(csr, n, 2 * k));
    double bisecting = dgc_has_shortlists(k) ? start_points : 0;
    return 2 * clustering_bytes(n, (double)k) + fmax(fmax(spectral, 2 * start_points + bisecting),
                                                     refining + planning_bytes(csr, 2 * k));
}

/* The refined method has observed the graph already. */
static double trust_bytes(const dgc_graph *graph, sizes n, const dgc_plan *plan, size_t k) {
    double kept = (double)(k < DGC_KEPT_BELIEFS ? k : DGC_KEPT_BELIEFS) * sizeof(dgc_kept_belief);
    return (plan->method == DGC_METHOD_REFINED ? 0 : observed_bytes(graph, n)) +
           posterior_bytes(&graph->csr, n, k) + array(n.vertices, kept) +
           array(n.columns, sizeof(dgc_strength));
}

/* To resume, each rank takes the whole file, and rank 0 reads it into a growing block first. */
static double checkpoint_bytes(sizes n, const dgc_plan *plan) {
    size_t start_vector = plan->method == DGC_METHOD_PAPER ? sizeof(float complex) : 0;
    return 3 * array(n.all_rows, (double)(2 * sizeof(dgc_label) + start_vector));
}

/* Every rank ends with all the labels and coordinates, and gathers them first. */
static double result_bytes(sizes n, size_t vectors) {
    return array(n.vertices, sizeof(int32_t)) + array(n.all_rows, sizeof(dgc_label)) +
           array((n.vertices + n.all_rows) * (double)vectors, sizeof(float complex)) +
           3 * points_bytes(n, vectors);
}

dgc_footprint dgc_find_footprint(const dgc_graph *graph, const dgc_plan *plan, size_t k,
                                 const dgc_settings *settings) {
    const dgc_csr *csr = &graph->csr;
    sizes n = {graph->vertices, csr->total_rows, csr->rows, csr->columns,
               (double)dgc_entry_count(csr)};
    size_t sides = plan->method == DGC_METHOD_DISIM ? 2 : 1;
    size_t vectors_kept = settings->keep_embedding ? sides * vectors_solved(plan->method, k) : 0;
    double outputs = fmax(result_bytes(n, vectors_kept) + trust_bytes(graph, n, plan, k),
                          settings->checkpoint ? checkpoint_bytes(n, plan) : 0);
    return (dgc_footprint){
        .graph = graph_bytes(graph, n),
        .run = 2 * clustering_bytes(n, (double)plan->k) + array(n.rows, sizeof(uint32_t)) +
               (plan->method == DGC_METHOD_REFINED ? observed_bytes(graph, n) : 0),
        .work = product_bytes(csr, n, plan) + fmax(step_bytes(csr, n, plan, k), outputs),
        .untouched = array(2 * n.rows, sizeof(double complex)) +
                     (plan->method == DGC_METHOD_REFINED ? start_points_bytes(n, plan, k) : 0),
    };
}
