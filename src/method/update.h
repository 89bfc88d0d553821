/* Carries the labels of an earlier state of the graph over to this one, with no search. */
#ifndef DGC_METHOD_UPDATE_H
#define DGC_METHOD_UPDATE_H

#include "method/search.h"

/* Places the new vertices, settles, and offers that. */
bool dgc_offer_update(dgc_search *search);

/* Warns if the best offer shows that the earlier clusters no longer fit. */
bool dgc_review_update(dgc_search *search);

#endif
