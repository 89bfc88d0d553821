/* Binary files that are known but not read. */
#ifndef DGC_IO_STREAM_FOREIGN_H
#define DGC_IO_STREAM_FOREIGN_H

#include "base/context.h"

/* Fails, with what the file is and what to do, if its first bytes show one. */
bool dgc_refuse_foreign(dgc_context *ctx, const char *name, const char *head, size_t size);

#endif
