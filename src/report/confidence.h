/* The vertices' confidence, cluster by cluster. */
#ifndef DGC_REPORT_CONFIDENCE_H
#define DGC_REPORT_CONFIDENCE_H

#include "report/members.h"

/* A vertex is sure from this confidence on, and doubtful below it. */
#define DGC_SURE 0.9

enum {
    DGC_MOST_EXAMPLES = 4
};

/* The vertices of lowest key, in order. */
typedef struct dgc_examples {
    size_t count;
    size_t vertices[DGC_MOST_EXAMPLES];
    double keys[DGC_MOST_EXAMPLES];
} dgc_examples;

typedef struct dgc_cluster_confidence {
    double mean;
    uint64_t sure;     /* how many of its vertices are */
    uint64_t unlikely; /* how many are more likely elsewhere than here */
    dgc_examples typical;
    dgc_examples doubtful;
} dgc_cluster_confidence;

/* An entry for each cluster, or NULL on failure or if the result has no confidence. Among equally
 * sure vertices the `leading` ones, which may be NULL, are the typical ones. */
dgc_cluster_confidence *dgc_sum_up_confidence(const dgc_view *view, const dgc_members *leading);

#endif
