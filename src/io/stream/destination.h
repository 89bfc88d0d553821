/* The file system's side of an output: where the bytes go, and how they are put in place. */
#ifndef DGC_IO_STREAM_DESTINATION_H
#define DGC_IO_STREAM_DESTINATION_H

#include "base/context.h"

#include <limits.h>

typedef struct dgc_destination {
    int fd;
    const char *shown;        /* its name in messages */
    char target[PATH_MAX];    /* with links followed */
    bool staged;              /* else it is written in place */
    char temporary[PATH_MAX]; /* empty while the staged file has no name */
} dgc_destination;

bool dgc_destination_check(dgc_context *ctx, const char *path);
bool dgc_destination_open(dgc_context *ctx, const char *path, dgc_destination *file);

/* Returns whether the file was kept. Also for one that failed to open. */
bool dgc_destination_close(dgc_context *ctx, dgc_destination *file, bool keep);

/* Copies the folder in which `path` would be made; false if it is written in place. */
bool dgc_destination_folder(const char *path, char folder[PATH_MAX]);

#endif
