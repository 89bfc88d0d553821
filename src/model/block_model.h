/* The directed, degree-corrected block model (Karrer and Newman 2011). An edge u -> v is expected
 * to weigh out(u) in(v) R[c(u)][c(v)] / m, so R is 1 throughout in a graph with no clusters. Each
 * cluster also has a law for how its vertices divide their degree into out and in. */
#ifndef DGC_MODEL_BLOCK_MODEL_H
#define DGC_MODEL_BLOCK_MODEL_H

#include "model/degree_prior.h"

/* R stays between this and its inverse, so that products of a few rates fit in a float. */
#define DGC_HIGHEST_RATE 0x1p14

/* Which parameters are free. */
typedef struct dgc_model_form {
    bool tied;            /* binomial degree laws, which is one degree a vertex */
    dgc_meta_shape shape; /* see dgc_rate_rule. Under DGC_META_NONE all clusters share one law. */
    /* Under DGC_META_NONE, each rate inside is taken halfway, by its log, to their common one. Else
     * a few dense cores take the sparser communities over, and fewer than k are left. */
    bool shrinks;
    bool must_share; /* one rate between all clusters, whether or not that pays yet */
} dgc_model_form;

static inline bool dgc_is_directed_family(dgc_meta_shape shape) {
    return shape != DGC_META_ANY && shape != DGC_META_NONE;
}

typedef struct dgc_block_model {
    dgc_model_form form;
    const dgc_factors *factors;
    dgc_degree_law overall; /* the fitted law of the graph as one cluster */
    const dgc_degree_census *census;
    const int8_t *orientations; /* under a family of directed meta-graphs; see dgc_orient_pairs */

    /* What the beliefs expect, in the factors' weights. */
    dgc_flow flow;
    dgc_degree_sums *sums;

    /* Fitted to that. */
    float *rates; /* R, k by k */
    dgc_degree_law *laws;
    dgc_degree_tilt *tilts;
    bool shares_a_rate; /* between all clusters, by dgc_share_one_rate */
    double *shares;     /* of the vertices */
    double occupied;    /* the cells of F that have an edge */
    double *margins;    /* working space */
} dgc_block_model;

/* With room for k clusters, and binomial laws. */
dgc_block_model dgc_take_block_model(dgc_pool *pool, const dgc_factors *factors, size_t k);

/* Sets the rates, laws and shares from the flow and the sums. O(k^2). */
void dgc_fit_block_model(const dgc_context *ctx, dgc_block_model *model);

/* Replaces the rates between the clusters by their common one, until the next fit. The model's
 * margins must be F's. */
void dgc_share_one_rate(dgc_block_model *model);

/* Sets the laws alone, with fitted degrees. */
void dgc_fit_degree_laws(dgc_block_model *model);

/* Sets, for each cluster, the weight that the rates expect at one of its vertices for each unit of
 * its out-degree and of its in-degree. `sums` say what each cluster sends and receives. */
void dgc_expect_weights(const dgc_block_model *model, const dgc_degree_sums *sums, double *per_out,
                        double *per_in);

/* With less of it than this, tied degrees are nearly the fitted ones. */
#define DGC_LEAST_LOPSIDEDNESS 0.2

/* The mean over the vertices of dgc_lopsidedness in their cluster. */
double dgc_lopsidedness_within(const dgc_block_model *model);

#endif
