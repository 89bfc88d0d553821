/* From any format to .dgc, a range of rows at a time. */
#ifndef DGC_IO_CONVERT_H
#define DGC_IO_CONVERT_H

#include "base/context.h"
#include "digraphclust/files.h"

/* Keeps within `writing->memory_budget`, if there is one. */
bool dgc_convert_to_binary(dgc_context *ctx, const char *input, const dgc_graph_options *reading,
                           const char *output, const dgc_write_options *writing);

#endif
