/* A file from which a run goes on exactly as if it had never been stopped. */
#ifndef DGC_CHECKPOINT_CHECKPOINT_H
#define DGC_CHECKPOINT_CHECKPOINT_H

#include "checkpoint/identity.h"
#include "method/run.h"

typedef struct dgc_checkpoint {
    const char *path; /* NULL for none, and then these calls do nothing */
    dgc_identity identity;
} dgc_checkpoint;

/* If the settings' file exists, gives its state to the run, which has just been opened. A file that
 * is damaged or belongs to another run is a failure, and is left as it is. */
bool dgc_checkpoint_open(dgc_run *run, const dgc_graph *graph, const dgc_settings *settings,
                         dgc_checkpoint *checkpoint);

/* Replaces the file, atomically and durably. Only between iterations. */
bool dgc_checkpoint_save(const dgc_checkpoint *checkpoint, const dgc_run *run);

#endif
