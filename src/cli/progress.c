#include "cli/progress.h"

#include "cli/console.h"

#include <stdio.h>

enum {
    BAR_WIDTH = 16,
    MAX_SIZES = 8,          /* with more clusters, show only the range of sizes */
    UNTHROTTLED_LINES = 12, /* after these, a log gets one line a second */
    MAX_LINE = 320
};

static void describe_sizes(const dgc_progress *progress, bool briefly, char *out, size_t capacity) {
    uint64_t least = UINT64_MAX;
    uint64_t most = 0;
    size_t used = 0;
    for (int32_t i = 0; i < progress->k; i++) {
        uint64_t size = progress->sizes[i];
        least = size < least ? size : least;
        most = size > most ? size : most;
        if (i < MAX_SIZES) {
            used += (size_t)snprintf(out + used, capacity - used, " %s", cli_count_of(size).text);
        }
    }
    if (briefly || progress->k > MAX_SIZES) {
        (void)snprintf(out, capacity, " %s to %s", cli_count_of(least).text,
                       cli_count_of(most).text);
    }
}

/* Delta means little without the sizes, so they come first: a narrow terminal cuts off delta. */
static void show_bar(const dgc_progress *progress, int width) {
    char bar[BAR_WIDTH + 1] = "";
    int64_t limit = progress->iteration_limit;
    for (int64_t i = 0; i < BAR_WIDTH; i++) {
        bar[i] = (i + 1) * limit <= (int64_t)progress->iteration * BAR_WIDTH ? '#' : '.';
    }
    char sizes[MAX_LINE / 2] = "";
    char line[MAX_LINE];
    describe_sizes(progress, true, sizes, sizeof sizes);
    (void)snprintf(line, sizeof line, "[%s] %d/%d  %.0f s  k %d  sizes%s  delta %.4f", bar,
                   progress->iteration, progress->iteration_limit, progress->seconds, progress->k,
                   sizes, progress->record->scores.delta);
    if (width < MAX_LINE) {
        line[width - 1] = '\0';
    }
    cli_show_transient(line);
}

static void show_line(const dgc_progress *progress) {
    char sizes[MAX_LINE / 2] = "";
    describe_sizes(progress, false, sizes, sizeof sizes);
    const dgc_scores *scores = &progress->record->scores;
    cli_say("iteration %d/%d  %.2f s  k %d  delta %.4f  delta_p %.4f  sizes%s", progress->iteration,
            progress->iteration_limit, progress->seconds, progress->k, scores->delta,
            scores->delta_p, sizes);
}

bool cli_show_progress(const dgc_progress *progress, void *data) {
    cli_progress *state = data;
    int width = cli_console_width();
    bool due = progress->seconds - state->shown_at >= (width > 0 ? 0.05 : 1);
    if (due || state->shown < UNTHROTTLED_LINES ||
        progress->iteration == progress->iteration_limit) {
        if (width > 0) {
            show_bar(progress, width);
        } else {
            show_line(progress);
        }
        state->shown++;
        state->shown_at = progress->seconds;
    }
    return true;
}
