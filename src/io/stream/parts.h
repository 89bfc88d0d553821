/* The part files of a folder, as Spark, Hadoop, Dask and Beam write one table. */
#ifndef DGC_IO_STREAM_PARTS_H
#define DGC_IO_STREAM_PARTS_H

#include "base/context.h"

typedef struct dgc_part {
    char *path;
    uint64_t first_line; /* among the lines of all parts, once reading has reached it */
} dgc_part;

/* Zeroed, it is empty. */
typedef struct dgc_parts {
    dgc_part *all; /* in the order of their names */
    size_t count;
    size_t capacity;
} dgc_parts;

/* Passes over hidden files and markers such as _SUCCESS. Fails if anything else is not a part,
 * since it would be read as edges. Release the parts also after a failure. */
bool dgc_list_parts(dgc_context *ctx, const char *folder, dgc_parts *parts);

void dgc_parts_release(dgc_parts *parts);

#endif
