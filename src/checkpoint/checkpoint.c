#include "checkpoint/checkpoint.h"

#include "checkpoint/state.h"

#include <inttypes.h>

/* The thread count and the like, which change the rounding. They need not match on resuming,
 * because a requeued job may land on another node. */
typedef struct workforce {
    uint64_t ranks;
    uint64_t threads;
} workforce;

static workforce workforce_of(const dgc_context *ctx) {
    return (workforce){(uint64_t)dgc_team_size(ctx), (uint64_t)ctx->threads};
}

static void announce(const dgc_run *run, const char *path, uint64_t version, workforce then) {
    const dgc_context *ctx = run->ctx;
    workforce now = workforce_of(ctx);
    if (run->state.history.count > 0) {
        dgc_tell(ctx, DGC_NOTE, "resuming from %s, after iteration %d", path,
                 run->state.history.count - 1);
    } else {
        dgc_tell(ctx, DGC_NOTE, "resuming from %s, in the choice of k; the best so far is %zu",
                 path, run->state.best.flow.k);
    }
    if (version == 1 && run->plan.method == DGC_METHOD_REFINED) {
        dgc_tell(ctx, DGC_NOTE,
                 "it was saved before the method used belief propagation, so the run has resumed "
                 "from its best "
                 "labels, with tied degrees; a fresh run may do better");
    }
    if (then.ranks != now.ranks || (then.threads != now.threads && !ctx->deterministic)) {
        dgc_tell(ctx, DGC_NOTE,
                 "it was saved by %" PRIu64 " x %" PRIu64 " ranks and threads, not %" PRIu64
                 " x %" PRIu64 ", so the result may differ from that of an unbroken run",
                 then.ranks, then.threads, now.ranks, now.threads);
    }
}

static bool resume(const dgc_checkpoint *checkpoint, dgc_unpacker *unpacker, dgc_run *run) {
    dgc_identity saved = {0};
    size_t words = unpacker->version == 1 ? DGC_IDENTITY_WORDS_IN_VERSION_1 : DGC_IDENTITY_WORDS;
    workforce then = {0};
    bool ok = dgc_unpack(unpacker, &saved, words * sizeof *saved.words) &&
              dgc_check_identity(run->ctx, checkpoint->path, &saved, &checkpoint->identity) &&
              dgc_unpack(unpacker, &then, sizeof then) && dgc_unpack_state(unpacker, run) &&
              (unpacker->at == unpacker->end || dgc_unpacker_fail(unpacker, "it is too long"));
    if (ok) {
        announce(run, checkpoint->path, unpacker->version, then);
    }
    return ok;
}

bool dgc_checkpoint_open(dgc_run *run, const dgc_graph *graph, const dgc_settings *settings,
                         dgc_checkpoint *checkpoint) {
    *checkpoint = (dgc_checkpoint){.path = settings->checkpoint};
    if (!checkpoint->path) {
        return true;
    }
    dgc_unpacker unpacker = {0};
    bool ok = dgc_envelope_check_path(run->ctx, checkpoint->path) &&
              dgc_identify(run->ctx, graph, settings, &checkpoint->identity) &&
              dgc_unpacker_open(run->ctx, checkpoint->path, &unpacker) &&
              (!unpacker.file.data || resume(checkpoint, &unpacker, run));
    dgc_unpacker_close(&unpacker);
    return ok;
}

bool dgc_checkpoint_save(const dgc_checkpoint *checkpoint, const dgc_run *run) {
    if (!checkpoint->path) {
        return true;
    }
    dgc_packer packer;
    if (!dgc_packer_open(run->ctx, checkpoint->path, &packer)) {
        return false;
    }
    workforce now = workforce_of(run->ctx);
    dgc_pack(&packer, &checkpoint->identity, sizeof checkpoint->identity);
    dgc_pack(&packer, &now, sizeof now);
    return dgc_packer_close(&packer, dgc_pack_state(&packer, run));
}
