#include "checkpoint/state.h"

#include <math.h>

/* The flow is stored, not measured again: its last bits depend on the order of its sums. */
static size_t cells_of(const dgc_flow *flow) {
    return flow->k * flow->k + 2 * flow->k;
}

static void pack_record(dgc_packer *packer, const dgc_iteration *record) {
    const dgc_scores *s = &record->scores;
    double scores[] = {s->delta, s->delta_p, s->fit, s->imbalance};
    dgc_pack(packer, scores, sizeof scores);
    dgc_pack_word(packer, record->products);
    dgc_pack_word(packer, record->eigenvalue_count);
    dgc_pack(packer, record->eigenvalues, record->eigenvalue_count * sizeof(double));
}

static bool unpack_record(dgc_unpacker *unpacker, dgc_run *run) {
    double scores[4] = {0};
    dgc_iteration record = {.eigenvalues = run->eigenvalues};
    bool ok = dgc_unpack(unpacker, scores, sizeof scores) &&
              dgc_unpack(unpacker, &record.products, sizeof record.products) &&
              dgc_unpack_count(unpacker, 0, run->plan.k, &record.eigenvalue_count) &&
              dgc_unpack(unpacker, run->eigenvalues, record.eigenvalue_count * sizeof(double));
    record.scores = (dgc_scores){scores[0], scores[1], scores[2], scores[3]};
    return ok && dgc_history_add(run->ctx, &run->state.history, &record);
}

static void pack_course(dgc_packer *packer, const dgc_run_state *state) {
    dgc_pack_word(packer, (uint64_t)state->history.count);
    dgc_pack_word(packer, (uint64_t)state->history.best);
    dgc_pack_word(packer, (uint64_t)state->last_gain);
    dgc_pack_word(packer, state->unconverged);
    dgc_pack_word(packer, dgc_bits_of(state->best_cost.shortfall));
    dgc_pack_word(packer, dgc_bits_of(state->best_cost.value));
    for (int32_t t = 0; t < state->history.count; t++) {
        pack_record(packer, &state->history.records[t]);
    }
}

static bool unpack_course(dgc_unpacker *unpacker, dgc_run *run) {
    dgc_run_state *state = &run->state;
    size_t count = 0;
    size_t best = 0;
    size_t last_gain = 0;
    size_t unconverged = 0;
    size_t least =
        !run->plan.choose_k || unpacker->version == 1; /* else the start may be under way */
    bool ok = dgc_unpack_count(unpacker, least, INT32_MAX, &count) &&
              dgc_unpack_count(unpacker, 0, count - (count > 0), &best) &&
              dgc_unpack_count(unpacker, 0, count - (count > 0), &last_gain) &&
              dgc_unpack_count(unpacker, 0, 1, &unconverged) &&
              dgc_unpack(unpacker, &state->best_cost.shortfall, sizeof(double)) &&
              dgc_unpack(unpacker, &state->best_cost.value, sizeof(double));
    for (size_t t = 0; ok && t < count; t++) {
        ok = unpack_record(unpacker, run);
    }
    state->history.best = (int32_t)best;
    state->last_gain = (int32_t)last_gain;
    state->unconverged = unconverged;
    return ok;
}

static void pack_search(dgc_packer *packer, const dgc_run *run) {
    const dgc_run_state *state = &run->state;
    const dgc_k_search *search = &state->k_search;
    bool flags[] = {state->tied,      state->is_sound,  state->is_clear,
                    search->is_faint, search->is_tight, state->is_rich};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) {
        dgc_pack_word(packer, flags[i]);
    }
    dgc_pack_word(packer, search->step);
    dgc_pack_word(packer, search->round);
    dgc_pack_word(packer, search->descents);
    dgc_pack_word(packer, dgc_bits_of(search->null_length));
    dgc_pack(packer, search->evidences, (run->plan.k + 1) * sizeof *search->evidences);
}

static bool unpack_search(dgc_unpacker *unpacker, dgc_run *run) {
    dgc_run_state *state = &run->state;
    dgc_k_search *search = &state->k_search;
    bool *flags[] = {&state->tied,      &state->is_sound,  &state->is_clear,
                     &search->is_faint, &search->is_tight, &state->is_rich};
    bool ok = true;
    for (size_t i = 0; ok && i < sizeof flags / sizeof *flags; i++) {
        size_t flag = 0;
        ok = dgc_unpack_count(unpacker, 0, 1, &flag);
        *flags[i] = flag;
    }
    return ok && dgc_unpack_count(unpacker, 0, DGC_K_CHOSEN, &search->step) &&
           dgc_unpack_count(unpacker, 0, DGC_MAX_CLUSTERS, &search->round) &&
           dgc_unpack_count(unpacker, 0, INT32_MAX, &search->descents) &&
           dgc_unpack(unpacker, &search->null_length, sizeof search->null_length) &&
           dgc_unpack(unpacker, search->evidences, (run->plan.k + 1) * sizeof *search->evidences);
}

/* Version 1 listed each k that was tried with its description length, k = 1 first. Its block model
 * had tied degrees, and its cost under `fit` was no evidence, so that has to be measured anew. */
static bool unpack_trials_of_version_1(dgc_unpacker *unpacker, dgc_run *run) {
    dgc_k_search *search = &run->state.k_search;
    size_t count = 0;
    bool ok = dgc_unpack_count(unpacker, 0, run->plan.k, &count);
    for (size_t i = 0; ok && i < count; i++) {
        size_t k = 0;
        double length = 0;
        ok = dgc_unpack_count(unpacker, 1, run->plan.k, &k) &&
             dgc_unpack(unpacker, &length, sizeof length);
        search->null_length = i == 0 ? length : search->null_length;
        search->evidences[k] = search->null_length - length;
    }
    search->step = DGC_K_CHOSEN;
    run->state.tied = true;
    if (run->plan.goal.objective == DGC_OBJECTIVE_FIT) {
        run->state.best_cost.value = INFINITY;
    }
    return ok;
}

static bool pack_clustering(dgc_packer *packer, const dgc_run *run,
                            const dgc_clustering *clustering) {
    dgc_label *all = dgc_alloc(run->ctx, run->csr->total_rows, sizeof *all);
    bool ok =
        all && dgc_team_gather(run->ctx, clustering->labels, run->csr->rows * sizeof *all, all);
    if (ok) {
        dgc_pack_word(packer, clustering->flow.k);
        dgc_pack(packer, clustering->flow.between, cells_of(&clustering->flow) * sizeof(double));
        dgc_pack(packer, all, run->csr->total_rows * sizeof *all);
    }
    dgc_free(all);
    return ok;
}

static bool is_sound(const dgc_flow *flow, const char *labels, size_t rows) {
    uint32_t sizes[DGC_MAX_CLUSTERS] = {0};
    for (size_t row = 0; row < rows; row++) {
        dgc_label label = 0;
        memcpy(&label, labels + row * sizeof label, sizeof label);
        if (label >= flow->k) {
            return false;
        }
        sizes[label]++;
    }
    bool sound = true;
    for (size_t c = 0; c < flow->k; c++) {
        sound &= flow->sizes[c] == sizes[c];
    }
    for (size_t cell = 0; cell < cells_of(flow); cell++) {
        sound &= isfinite(flow->between[cell]) && flow->between[cell] >= 0;
    }
    return sound;
}

static bool unpack_clustering(dgc_unpacker *unpacker, const dgc_run *run,
                              dgc_clustering *clustering) {
    const dgc_csr *csr = run->csr;
    const dgc_plan *plan = &run->plan;
    size_t k = 0;
    if (!dgc_unpack_count(unpacker, plan->choose_k ? plan->least_k : plan->k, plan->k, &k)) {
        return false;
    }
    dgc_flow *flow = &clustering->flow;
    dgc_flow_set_k(flow, k);
    const char *labels = dgc_unpack(unpacker, flow->between, cells_of(flow) * sizeof(double))
                             ? dgc_unpack_in_place(unpacker, csr->total_rows * sizeof(dgc_label))
                             : NULL;
    if (!labels || !is_sound(flow, labels, csr->total_rows)) {
        return dgc_unpacker_fail(unpacker, "its labels and their flows disagree");
    }
    memcpy(clustering->labels, labels + csr->first_row * sizeof(dgc_label),
           csr->rows * sizeof(dgc_label));
    return dgc_team_exchange(run->ctx, csr->halo, clustering->labels, sizeof(dgc_label));
}

static bool pack_warm_start(dgc_packer *packer, const dgc_run *run) {
    const float complex *mine = run->state.warm_start;
    size_t count = mine ? run->csr->total_rows : 0;
    dgc_pack_word(packer, count);
    if (!mine) {
        return true;
    }
    float complex *all = dgc_alloc(run->ctx, count, sizeof *all);
    bool ok = all && dgc_team_gather(run->ctx, mine, run->csr->rows * sizeof *all, all);
    if (ok) {
        dgc_pack(packer, all, count * sizeof *all);
    }
    dgc_free(all);
    return ok;
}

static bool unpack_warm_start(dgc_unpacker *unpacker, dgc_run *run) {
    const dgc_csr *csr = run->csr;
    float complex *mine = run->state.warm_start;
    size_t count = 0;
    const char *all =
        dgc_unpack_count(unpacker, mine ? csr->total_rows : 0, csr->total_rows, &count)
            ? dgc_unpack_in_place(unpacker, count * sizeof *mine)
            : NULL;
    if (!all || !mine) {
        return all != NULL;
    }
    memcpy(mine, all + csr->first_row * sizeof *mine, csr->rows * sizeof *mine);
    bool sound = true;
    for (uint32_t u = 0; u < csr->rows; u++) {
        sound &= isfinite(crealf(mine[u])) && isfinite(cimagf(mine[u]));
    }
    return sound || dgc_unpacker_fail(unpacker, "its start vector is not finite");
}

bool dgc_pack_state(dgc_packer *packer, const dgc_run *run) {
    pack_course(packer, &run->state);
    pack_search(packer, run);
    return pack_warm_start(packer, run) && pack_clustering(packer, run, &run->state.current) &&
           pack_clustering(packer, run, &run->state.best);
}

bool dgc_unpack_state(dgc_unpacker *unpacker, dgc_run *run) {
    run->has_best =
        unpack_course(unpacker, run) &&
        (unpacker->version == 1 ? unpack_trials_of_version_1 : unpack_search)(unpacker, run) &&
        unpack_warm_start(unpacker, run) && unpack_clustering(unpacker, run, &run->state.current) &&
        unpack_clustering(unpacker, run, &run->state.best);
    return run->has_best;
}
