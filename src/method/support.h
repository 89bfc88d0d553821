/* How many of a clustering's clusters the evidence tells apart. */
#ifndef DGC_METHOD_SUPPORT_H
#define DGC_METHOD_SUPPORT_H

#include "method/assess.h"

/* Merges an assessed posterior down for as long as its evidence rises, which uses it up. Sets the
 * number of clusters at the peak, or 1 if the evidence is nowhere positive, and the one of them
 * that each cluster ends in. */
bool dgc_find_support(dgc_posterior *posterior, dgc_assessment assessed, size_t *supported,
                      dgc_label *groups);

#endif
