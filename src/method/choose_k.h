/* The number of clusters that describes the graph in the fewest nats. */
#ifndef DGC_METHOD_CHOOSE_K_H
#define DGC_METHOD_CHOOSE_K_H

#include "method/search.h"

/* Leaves the best clustering found as the candidate, and lists each k tried in the run's state. */
bool dgc_choose_k(dgc_search *search);

#endif
