#include "report/verdict.h"

#include "digraphclust/trust.h"

#include <math.h>

/* The stability below which a run warns. */
#define STABLE 0.8
/* Hennig's (2007) bounds on a cluster's mean Jaccard index. */
#define RECURS 0.75
#define DISSOLVES 0.5

/* Labels that are scored may skip some numbers. */
static int32_t count_clusters(const dgc_result *result) {
    int32_t count = 0;
    for (int32_t c = 0; c < result->k; c++) {
        count += result->sizes[c] > 0;
    }
    return count;
}

static void add_support(dgc_text *out, int32_t supported, int32_t clusters) {
    if (supported < clusters) {
        dgc_add(out, "The edges support only %d of the %d clusters", supported, clusters);
    } else if (clusters == 2) {
        dgc_add(out, "The edges support both clusters");
    } else {
        dgc_add(out, "The edges support all %d clusters", clusters);
    }
}

static void add_expected_error(dgc_text *out, double error) {
    if (error < 0.001) {
        dgc_add(out, "under 0.1%% of the labels are expected to be wrong.");
    } else {
        dgc_add(out, "%.*f%% of the labels are expected to be wrong.", error < 0.1 ? 1 : 0,
                100 * error);
    }
}

void dgc_add_verdict(dgc_text *out, const dgc_result *result, const char *between) {
    int32_t supported = dgc_result_supported_k(result);
    int32_t clusters = count_clusters(result);
    bool is_weighed = dgc_result_confidence(result) != NULL;
    if (!is_weighed) {
        dgc_add(out, "%s, so how far to trust it is not known.",
                result->stopped ? "The run was stopped early" : "The clustering was not weighed");
    } else if (clusters == 1) {
        dgc_add(out, "There is one cluster, and so nothing to tell apart.");
    } else if (supported == 1) {
        dgc_add(out, "No structure was found: the edges do not tell these %d clusters apart.",
                clusters);
    } else {
        add_support(out, supported, clusters);
        dgc_add(out, ", and ");
        add_expected_error(out, dgc_result_expected_error(result));
    }
    double stability = dgc_result_stability(result);
    if (!isnan(stability)) {
        dgc_add(out, "%sOther seeds %s, at a mean ARI of %.2f.", between,
                stability < STABLE ? "find other clusters" : "agree", stability);
    } else if (result->stopped && is_weighed) {
        dgc_add(out, "%sThe run was stopped before the other seeds were done.", between);
    }
}

bool dgc_is_trustworthy(const dgc_result *result) {
    int32_t supported = dgc_result_supported_k(result);
    return supported > 1 && supported >= count_clusters(result) &&
           !(dgc_result_stability(result) < STABLE);
}

const char *dgc_recurrence_word(double recurrence) {
    if (recurrence > RECURS) {
        return "recurs";
    }
    return recurrence < DISSOLVES ? "dissolves" : "varies";
}
