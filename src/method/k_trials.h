/* The descents by which choose_k.c tries values of k. The best clustering of all is kept in the
 * run's state. */
#ifndef DGC_METHOD_K_TRIALS_H
#define DGC_METHOD_K_TRIALS_H

#include "method/search.h"

/* Minus infinity before the first trial. */
double dgc_best_evidence(const dgc_search *search);

/* Opens the candidate's posterior under fitted degrees. */
bool dgc_believe_fitted(dgc_search *search);

/* Notes the open posterior's evidence for its k. */
bool dgc_note_evidence(dgc_search *search, double evidence);

/* From the candidate down through the values of k, until the evidence has peaked. One that has
 * `spare` clusters is not tried as it is. If the open posterior has one rate between all clusters,
 * so has the descent. */
bool dgc_descend_by_evidence(dgc_search *search, bool spare, double *peak);

/* Tries the cheapest merges of the open posterior's many clear clusters. The labels alone may pay
 * for one that only gathers the others' outliers. */
bool dgc_prune_clear(dgc_search *search);

#endif
