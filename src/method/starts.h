/* The refined method's starts. Effort follows doubt: a clear graph gets one, and a faint one gets
 * tighter solves and more views of them. */
#ifndef DGC_METHOD_STARTS_H
#define DGC_METHOD_STARTS_H

#include "method/refined_points.h"
#include "method/search.h"

/* The spectral coordinates that the starts share, whatever their k or degree model. */
typedef struct dgc_starts {
    size_t k; /* that the vectors are enough for */
    dgc_pool pool;
    dgc_start_points points; /* with no tiles until they are first needed */
    bool is_tight;
} dgc_starts;

dgc_starts dgc_starts_open(dgc_context *ctx, size_t k);
void dgc_starts_close(dgc_starts *starts);

/* Solves again at the tight tolerance, unless that could show nothing new. */
bool dgc_tighten_starts(dgc_search *search, dgc_starts *starts);

/* Begins a candidate of k clusters from a view of the coordinates. */
bool dgc_start_from_view(dgc_search *search, dgc_starts *starts, dgc_view view, size_t k);

/* Offers candidates of k clusters until the plan's restarts are made, of which `made` are already.
 */
bool dgc_try_starts(dgc_search *search, dgc_starts *starts, size_t k, int32_t made);

#endif
