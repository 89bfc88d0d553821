/* DGC_K_AUTO: the number of clusters with the most evidence under fitted degrees. The evidence may
 * have several peaks in k, so it is searched from above. */
#ifndef DGC_METHOD_CHOOSE_K_H
#define DGC_METHOD_CHOOSE_K_H

#include "method/starts.h"

/* Offers the best clustering that it finds, and leaves the values tried in the run's state. It goes
 * on from where that state says, and tells the run's observer after each descent. */
bool dgc_choose_k(dgc_search *search, dgc_starts *starts);

#endif
