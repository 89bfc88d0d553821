/* Files for tests. A returned path holds until the program ends. */
#ifndef DGC_TESTS_FILES_H
#define DGC_TESTS_FILES_H

#include <stddef.h>

/* A path in a scratch folder that is removed at exit. Folders in `name` are made. */
const char *scratch_path(const char *name);

const char *write_scratch_bytes(const char *name, const void *bytes, size_t size);
const char *write_scratch(const char *name, const char *text);

/* A file in the folder that DIGRAPHCLUST_DATA names. Skips the test if it is not there. */
const char *real_data(const char *name);

#endif
