/* The ways to begin a search's candidate. */
#ifndef DGC_METHOD_CANDIDATES_H
#define DGC_METHOD_CANDIDATES_H

#include "method/search_state.h"

/* Lloyd's algorithm starts from the clusters of `from` unless that is
 * NULL, and adds centres of its own up to k. A vertex then leaves its cluster only for a new one.
 */
bool dgc_search_from_points(dgc_search *search, const dgc_points *points,
                            const dgc_clustering *from, size_t k);
void dgc_search_from_random(dgc_search *search, size_t k);
void dgc_search_from_labels(dgc_search *search, const dgc_label *labels, size_t k);
void dgc_search_from(dgc_search *search, const dgc_clustering *clustering);

/* Halves each cluster. */
bool dgc_search_from_halves(dgc_search *search, const dgc_clustering *clustering, bool tied);

/* Cuts into thirds those clusters whose edges go round inside them, if any. */
bool dgc_search_from_thirds(dgc_search *search, const dgc_clustering *clustering);

/* With fewer edges a vertex, labels alone are too noisy to pay for a split that the beliefs would.
 */
#define DGC_SPARSE_DEGREE 16

/* Halves those of the candidate's clusters whose vertices have fewer edges on average, if any. */
bool dgc_halve_below_degree(dgc_search *search, double degree, bool tied);

/* Sets the candidate's flow with the weights ignored. */
bool dgc_count_candidate_edges(dgc_search *search);

#endif
