/* Whole reads and writes on file descriptors. They return 0 or an errno. */
#ifndef DGC_IO_STREAM_DESCRIPTOR_H
#define DGC_IO_STREAM_DESCRIPTOR_H

#include "base/context.h"

/* A file that ends too soon gives ENODATA. */
int dgc_read_at(int fd, void *bytes, size_t size, uint64_t offset);
int dgc_write_at(int fd, const void *bytes, size_t size, uint64_t offset);

/* A closed pipe or a file-size limit gives an errno and raises no signal. */
int dgc_write_all(int fd, const void *bytes, size_t size);

/* Fails with DGC_ERROR_IO and "cannot ACTION PATH: REASON". */
bool dgc_fail_system(dgc_context *ctx, int code, const char *action, const char *path);

/* Opens a file with no name in `folder`, or in TMPDIR if that is NULL. -1 on failure. */
int dgc_open_scratch(dgc_context *ctx, const char *folder);

#endif
