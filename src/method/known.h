/* Labels that the caller knows already: a start, pins, and those of an earlier graph. */
#ifndef DGC_METHOD_KNOWN_H
#define DGC_METHOD_KNOWN_H

#include "method/run.h"

/* Sets the run's given labels, pins and earlier labels from the settings, or fails with the reason
 * why they cannot hold. In the last two, a row with no label has DGC_IN_DOUBT. */
bool dgc_load_known_labels(dgc_run *run, const dgc_graph *graph, const dgc_settings *settings);

/* Sets the rows' likeliest labels, renumbered to agree with as many pins as can be, and then puts
 * each pinned row in its cluster. */
bool dgc_label_by_pins(dgc_context *ctx, const dgc_csr *csr, const dgc_beliefs *beliefs,
                       const dgc_label *pins, dgc_label *labels);

#endif
