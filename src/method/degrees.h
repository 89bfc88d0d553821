/* DGC_DEGREES_AUTO. On some graphs the main flow is that some vertices send and others receive, and
 * fitted degrees explain that away. Then the tied model's clusters are kept. So they are where
 * fitted degrees hide a faint pair. */
#ifndef DGC_METHOD_DEGREES_H
#define DGC_METHOD_DEGREES_H

#include "method/starts.h"

typedef bool dgc_starts_maker(dgc_search *search, dgc_starts *starts);

/* After the starts under fitted degrees, tries them under tied ones unless that could not win, and
 * leaves the winner as the search's best offer and in the run's state. */
bool dgc_choose_degrees(dgc_search *search, dgc_starts *starts, dgc_starts_maker *offer);

#endif
