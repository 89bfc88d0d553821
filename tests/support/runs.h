/* Runs through the public API, and what every result must satisfy. */
#ifndef DGC_TESTS_RUNS_H
#define DGC_TESTS_RUNS_H

#include "digraphclust/digraphclust.h"

/* The defaults otherwise, with the library's messages kept for messages_told. */
dgc_settings settings_for(dgc_method method, int32_t k);

/* The notes and warnings of the last run_well. */
const char *messages_told(void);

/* Asserts that the run succeeds with k clusters, none empty, that are scored as dgc_score scores
 * them and numbered from sources to sinks. */
dgc_result *run_well(const dgc_graph *graph, const dgc_settings *settings);

void assert_same_labels(const dgc_graph *graph, const dgc_result *a, const dgc_result *b);

/* Runs twice and asserts the same labels. */
void assert_repeatable(const dgc_graph *graph, const dgc_settings *settings);

double error_against(const dgc_graph *graph, const dgc_result *result, const int32_t *truth);

/* The generator's defaults otherwise, with a mean degree in + out of `degree`. */
dgc_model model_of(int32_t k, uint64_t size, uint64_t degree, uint64_t seed);
dgc_planted *plant(const dgc_model *model);

/* Draws from the model, runs well, and gives the error against the truth. */
double planted_error(const dgc_model *model, const dgc_settings *settings);

/* A graph from DIGRAPHCLUST_DATA, or the test is skipped. */
dgc_graph *real_graph(const char *name, dgc_reciprocal reciprocal);

#endif
