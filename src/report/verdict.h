/* How far to trust a result, in plain words. All of them are ASCII, and safe in HTML. */
#ifndef DGC_REPORT_VERDICT_H
#define DGC_REPORT_VERDICT_H

#include "report/view.h"

/* Says how many clusters the edges support, how sure the labels are, and what other seeds found.
 * `between` parts the sentences. */
void dgc_add_verdict(dgc_text *out, const dgc_result *result, const char *between);

/* Whether the verdict finds nothing to beware of. */
bool dgc_is_trustworthy(const dgc_result *result);

/* What becomes of a cluster under other seeds, by its entry in dgc_result_recurrence. */
const char *dgc_recurrence_word(double recurrence);

#endif
