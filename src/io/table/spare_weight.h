/* An attribute of the edges that holds numbers, but is not read as their weight because of its
 * name. */
#ifndef DGC_IO_TABLE_SPARE_WEIGHT_H
#define DGC_IO_TABLE_SPARE_WEIGHT_H

#include "io/ingest/reader.h"
#include "io/table/header_words.h"

/* Zeroed, it is none. */
typedef struct dgc_spare_weight {
    dgc_shown name;
    dgc_weight_claim claim;
    uint64_t offers;
} dgc_spare_weight;

/* Keeps the likeliest of the attributes that it is offered. */
void dgc_offer_weight(dgc_spare_weight *spare, dgc_field name, dgc_field value);

/* For a file in which no edge has a weight. `ends` is what `columns` calls the source and target.
 */
void dgc_mention_spare_weight(const dgc_reader *reader, const dgc_spare_weight *spare,
                              const char *ends);

#endif
