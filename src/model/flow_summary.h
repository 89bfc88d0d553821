/* The few sums over F on which a model's charge depends. A merge changes O(k) of their terms. */
#ifndef DGC_MODEL_FLOW_SUMMARY_H
#define DGC_MODEL_FLOW_SUMMARY_H

#include <math.h>
#include <stddef.h>

typedef struct dgc_flow_terms {
    double weight;
    double x_log_x;
    double charge;   /* half the log of the edges behind each rate, as in Schwarz's criterion */
    double occupied; /* a cell with less than one edge counts in part */
} dgc_flow_terms;

typedef struct dgc_flow_summary {
    size_t k;
    dgc_flow_terms inside;
    dgc_flow_terms between;
    double margin_logs;     /* over the cells between, F[i][j] log(sent[i] received[j]) */
    double margin_products; /* sent[i] received[i] */
} dgc_flow_summary;

/* A `sign` of 1 adds the terms, and -1 takes them out. */
static inline void dgc_count_cell(dgc_flow_terms *sums, double weight, double sign) {
    if (weight > 0) {
        sums->weight += sign * weight;
        sums->x_log_x += sign * weight * log(weight);
        sums->charge += sign * 0.5 * log1p(weight);
        sums->occupied += sign * (weight < 1 ? weight : 1);
    }
}

static inline void dgc_count_cluster(dgc_flow_summary *summary, double sent, double received,
                                     double inside, double sign) {
    dgc_count_cell(&summary->inside, inside, sign);
    summary->margin_logs += sent > 0 ? sign * (sent - inside) * log(sent) : 0;
    summary->margin_logs += received > 0 ? sign * (received - inside) * log(received) : 0;
    summary->margin_products += sign * sent * received;
}

#endif
