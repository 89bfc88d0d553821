/* A run's state as bytes. The labels are those of all ranks, so any number of them can resume. */
#ifndef DGC_CHECKPOINT_STATE_H
#define DGC_CHECKPOINT_STATE_H

#include "checkpoint/envelope.h"
#include "method/run.h"

bool dgc_pack_state(dgc_packer *packer, const dgc_run *run);

/* Restores the state into a run that has just been opened. */
bool dgc_unpack_state(dgc_unpacker *unpacker, dgc_run *run);

#endif
