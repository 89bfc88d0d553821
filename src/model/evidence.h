/* The evidence for a block model: its log-likelihood with the labels summed out, less a charge for
 * its parameters, less the same for the graph as one cluster. docs/method.md gives the formula. */
#ifndef DGC_MODEL_EVIDENCE_H
#define DGC_MODEL_EVIDENCE_H

#include "model/block_model.h"
#include "model/flow_summary.h"

/* The graph as one cluster. */
typedef struct dgc_null_model {
    dgc_degree_law law;
    double likelihood; /* that of the out-degrees under the law. The edges add nothing at R = 1. */
    double lopsidedness;
    double description_length; /* of the edges given the degrees, in nats */
} dgc_null_model;

bool dgc_fit_null_model(dgc_context *ctx, const dgc_factors *factors, dgc_null_model *null);

/* `likelihood` is the Bethe estimate, in the terms of the null model's. */
double dgc_evidence(const dgc_block_model *model, const dgc_null_model *null, double likelihood);

/* It leaves F's margins in the model's. */
dgc_flow_summary dgc_summarise_flow(const dgc_block_model *model);

/* All the charge but that for misfit, if the model had such an F. */
double dgc_charge_for_flow(const dgc_block_model *model, const dgc_flow_summary *summary);

/* Gives a fitted model one rate between all clusters, if that has the more evidence. Many clusters
 * would otherwise use their k^2 rates to fit noise, and hold on to the labels that fit it. */
void dgc_share_rate_if_it_pays(dgc_block_model *model);

/* The part of the charge that k clusters pay even if they are empty. */
double dgc_charge_for_clusters(const dgc_block_model *model, size_t k);

/* The part that fitted degrees pay because no beta law is quite right. */
double dgc_charge_for_misfit(const dgc_block_model *model, const dgc_null_model *null);

/* About how much less the charge is with one cluster less. */
double dgc_charge_for_one_cluster(const dgc_block_model *model);

#endif
