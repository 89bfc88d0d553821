/* From too many clusters down to fewer, with sweeps between the merges. Two halves of a true
 * cluster are easily merged, whereas two true clusters that start as one tend to stay so. */
#ifndef DGC_METHOD_DESCENT_H
#define DGC_METHOD_DESCENT_H

#include "refine/posterior.h"

/* Enough sweeps to tell which clusters belong together, after a start and after a merge. */
#define DGC_SKETCH ((dgc_settling){.most_sweeps = 20, .converged = 0.01})
#define DGC_SHORT_SKETCH ((dgc_settling){.most_sweeps = 10, .converged = 0.002})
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

/* What one step of a descent by the evidence hands to the next. All zero begins one. */
typedef struct dgc_stride {
    /* While many cheap merges are left, or too many clusters, the evidence need not be measured. */
    bool far_from_peak;
    double dearest_loss; /* of its merges */
    double gaining_loss; /* of a merge that raised the evidence. One like it counts as cheap. */
} dgc_stride;

/* One such step, within the range: one merge, or half of those that lose little. Unless NULL,
 * `new_label` gets each cluster's number after it. */
bool dgc_merge_cheapest(dgc_posterior *posterior, dgc_k_range range, dgc_label *new_label,
                        dgc_stride *stride);

/* Notes what the last step gained. Among many faint clusters, the halves of one fit so much noise
 * that only this tells how much a merge of them may lose. */
void dgc_note_gain(const dgc_posterior *posterior, double gain, dgc_stride *stride);

/* Merges the clusters that lose little, and then among many those that are confused, in rounds with
 * a few sweeps between them, until none is left. */
bool dgc_merge_without_trials(dgc_posterior *posterior, dgc_k_range range);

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
