/* From too many clusters down to fewer, with sweeps between the merges. Two halves of a true
 * cluster are easily merged, whereas two true clusters that start as one tend to stay so. */
#ifndef DGC_METHOD_DESCENT_H
#define DGC_METHOD_DESCENT_H

#include "refine/posterior.h"

/* Enough sweeps to tell which clusters belong together, after a start and after a merge. */
#define DGC_SKETCH ((dgc_settling){.most_sweeps = 20, .converged = 0.01})
#define DGC_RESETTLE ((dgc_settling){.most_sweeps = 5, .converged = 0.01})

enum {
    DGC_PAST_THE_PEAK =
        2, /* a descent by the evidence ends after so many worse values of k in a row */
    /* Two clusters that are not confused are taken as distinct, with no test, if merging them loses
     * so many times a cluster's charge. It is a chosen margin: halves of noise mostly lose one or
     * two. */
    DGC_BEYOND_DOUBT = 20
};

/* The most sweeps before the first merge, and between merges. With 0 all are made at once. */
typedef struct dgc_pace {
    int sketch_sweeps;
    int merge_sweeps;
} dgc_pace;

/* Sweeps a fresh posterior and merges it down to k clusters, which are not yet settled. Sets the
 * most that one of the merges lost. */
bool dgc_descend(dgc_posterior *posterior, size_t k, dgc_pace pace, double *worst_loss);

typedef struct dgc_k_range {
    size_t least;
    size_t most;
    bool is_given; /* the most is the caller's k */
} dgc_k_range;

/* The same from the labels alone, with greedy sweeps, and on through the range while the merges
 * pay. It is several times quicker, since no vertex is in doubt between the halves of a cluster,
 * but right only where the clusters are clear. */
bool dgc_descend_greedily(dgc_posterior *posterior, dgc_k_range range, double *worst_loss);

/* Makes one sweep after that, to see whether they are. */
bool dgc_came_out_clear(dgc_posterior *posterior, bool *clear);

bool dgc_is_faint(dgc_certainty certainty);

/* Whether one more merge would lose far more than that. Then no other merges came into question. */
bool dgc_was_plain(const dgc_posterior *posterior, double worst_loss, bool *plain);

/* One step of a descent by the evidence, to no fewer than `least_k` clusters: one merge, or half of
 * those that lose little. While many of those are left, or more than `most_k` clusters, the
 * evidence is `far_from_peak`. Unless NULL, `new_label` gets each cluster's number after it. */
bool dgc_merge_cheapest(dgc_posterior *posterior, size_t least_k, size_t most_k,
                        dgc_label *new_label, bool *far_from_peak);

/* Settles after a merge, fully or for a few sweeps, and measures the evidence. */
bool dgc_resettle(dgc_posterior *posterior, bool fully, double *evidence);

/* Whether any merge would lose so much that there is no need to try it. A posterior that `is_fresh`
 * from labels has not shed the noise that they fit, and gets their margin. */
bool dgc_is_beyond_doubt(const dgc_posterior *posterior, bool is_fresh, bool *beyond);

bool dgc_has_confused(const dgc_posterior *posterior, bool *confused);

/* For a settled posterior with this evidence: merges clusters that the beliefs confuse, for as long
 * as the evidence is no lower for it. The charge stays that of the clusters that there were. Sets
 * `confused` if there were any such. */
bool dgc_merge_confused(dgc_posterior *posterior, dgc_label *labels, size_t *k, double *evidence,
                        bool *confused);

#endif
