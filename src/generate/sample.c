/* Draws the edges in time proportional to their number. It skips from one candidate pair to the
 * next by geometric gaps (Batagelj and Brandes 2005), and where propensities differ it rejects some
 * candidates (Miller and Hagberg 2011). It runs twice on the same random numbers, first to count
 * the edges and then to write them, so that their arrays have the exact size. */
#include "generate/sample.h"

#include "base/parallel.h"
#include "base/team.h"

#include <math.h>

enum {
    DRAW_COST = 8,     /* in the steps of base/parallel.h */
    FEW_CANDIDATES = 8 /* a tile with so few is not worth splitting */
};

typedef struct sampling {
    const dgc_blueprint *plan;
    const uint32_t *ids; /* the vertex in each position */
    size_t *offsets;     /* each block's first edge; while counting, its number of edges */
    uint32_t *sources;   /* NULL while counting */
    uint32_t *targets;
} sampling;

typedef struct walker {
    const sampling *job;
    dgc_random stream;
    uint64_t draws;
    size_t edge;
} walker;

/* The pairs (u, v) of positions with top <= u < bottom, left <= v < right, and u < v. */
typedef struct tile {
    size_t top, bottom, left, right;
    double p;
    double forward; /* the share of the edges that go from u to v, at equal propensities */
} tile;

static double next_unit(walker *walk) {
    return dgc_random_unit(walk->stream, walk->draws++);
}

/* The pair's probability or, in a lopsided model, a bound on it. */
static double chance_of(const dgc_blueprint *plan, double p, size_t u, size_t v) {
    double chance = p * dgc_propensity_at(plan, u) * dgc_propensity_at(plan, v);
    return chance < 1 ? chance : 1;
}

static void emit(walker *walk, size_t u, size_t v, bool forward) {
    const sampling *job = walk->job;
    if (job->sources) {
        job->sources[walk->edge] = job->ids[forward ? u : v];
        job->targets[walk->edge] = job->ids[forward ? v : u];
    }
    walk->edge++;
}

/* Rejection sampling: the pair was proposed with probability `bound`, which is at least its own. */
static void try_pair(walker *walk, const tile *area, double bound, size_t u, size_t v) {
    const dgc_blueprint *plan = walk->job->plan;
    if (plan->lopsided) {
        double ahead = area->forward * plan->lopsided[u].out * plan->lopsided[v].in;
        double both = ahead + (1 - area->forward) * plan->lopsided[v].out * plan->lopsided[u].in;
        if (next_unit(walk) * bound < area->p * both) {
            emit(walk, u, v, next_unit(walk) * both < ahead);
        }
    } else if (!plan->propensities || next_unit(walk) * bound < chance_of(plan, area->p, u, v)) {
        emit(walk, u, v, next_unit(walk) < area->forward);
    }
}

/* No pair of the tile has a chance above `bound`. */
static void skip_through(walker *walk, tile area, double bound) {
    size_t width = area.right - area.left;
    size_t pairs = (area.bottom - area.top) * width;
    double gap_scale = 1 / log1p(-bound);
    for (size_t pair = 0;; pair++) {
        double gap = log(1 - next_unit(walk)) * gap_scale;
        if (!(gap < (double)(pairs - pair))) {
            return;
        }
        pair += (size_t)gap;
        size_t u = area.top + pair / width;
        size_t v = area.left + pair % width;
        if (u < v) {
            try_pair(walk, &area, bound, u, v);
        }
    }
}

static double spread_of(const dgc_blueprint *plan, size_t begin, size_t end) {
    return dgc_propensity_at(plan, begin) / dgc_propensity_at(plan, end - 1);
}

/* The position inside a range where the propensities fall to the geometric mean of its ends. */
static size_t middle_of(const dgc_blueprint *plan, size_t begin, size_t end) {
    double mean = sqrt(plan->propensities[begin] * plan->propensities[end - 1]);
    size_t low = begin + 1;
    size_t high = end - 1;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (plan->propensities[middle] > mean) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* Probabilities fall along a row and down a column, so the first pair's is a bound on the tile. If
 * that bound would reject more than half of some pair's candidates, the tile is split in two. */
static void walk_tile(walker *walk, tile area) {
    const dgc_blueprint *plan = walk->job->plan;
    double bound = chance_of(plan, area.p, area.top, area.left);
    double candidates = bound * (double)(area.bottom - area.top) * (double)(area.right - area.left);
    if (candidates <= FEW_CANDIDATES ||
        bound <= 2 * chance_of(plan, area.p, area.bottom - 1, area.right - 1)) {
        skip_through(walk, area, bound);
        return;
    }
    tile rest = area;
    if (spread_of(plan, area.top, area.bottom) > spread_of(plan, area.left, area.right)) {
        area.bottom = rest.top = middle_of(plan, area.top, area.bottom);
    } else {
        area.right = rest.left = middle_of(plan, area.left, area.right);
    }
    walk_tile(walk, area);
    walk_tile(walk, rest);
}

/* The pairs that join the positions from `top` to `bottom`, all in cluster i, to later positions.
 */
static void walk_rows(walker *walk, size_t i, size_t top, size_t bottom) {
    const dgc_blueprint *plan = walk->job->plan;
    for (size_t j = i; j < plan->k; j++) {
        if (dgc_link_between(plan, i, j) != DGC_LINK_NONE) {
            size_t left = j == i ? top : plan->starts[j];
            double p = j == i ? plan->p : plan->p_between;
            walk_tile(walk, (tile){top, bottom, left, plan->starts[j + 1], p,
                                   dgc_forward_share(plan, i, j)});
        }
    }
}

static void walk_block(const void *data, const dgc_block *block) {
    const sampling *job = data;
    const dgc_blueprint *plan = job->plan;
    walker walk = {
        .job = job,
        .stream = dgc_random_fork(dgc_random_fork(plan->random, DGC_DRAW_EDGES), block->index),
        .edge = job->sources ? job->offsets[block->index] : 0,
    };
    for (size_t i = 0; i < plan->k; i++) {
        size_t top = plan->starts[i] > block->begin ? plan->starts[i] : block->begin;
        size_t bottom = plan->starts[i + 1] < block->end ? plan->starts[i + 1] : block->end;
        if (top < bottom) {
            walk_rows(&walk, i, top, bottom);
        }
    }
    if (!job->sources) {
        job->offsets[block->index] = walk.edge;
    }
}

static void shuffle_ids(const dgc_blueprint *plan, uint32_t *ids, int32_t *labels) {
    dgc_random stream = dgc_random_fork(plan->random, DGC_DRAW_IDS);
    for (uint32_t position = 0; position < plan->vertices; position++) {
        uint32_t other = dgc_random_below(stream, position, position + 1);
        ids[position] = other == position ? position : ids[other];
        ids[other] = position;
    }
    for (uint32_t i = 0; i < plan->k; i++) {
        for (size_t position = plan->starts[i]; position < plan->starts[i + 1]; position++) {
            labels[ids[position]] = (int32_t)i;
        }
    }
}

static size_t counts_to_offsets(size_t *counts, size_t blocks) {
    size_t total = 0;
    for (size_t block = 0; block < blocks; block++) {
        size_t count = counts[block];
        counts[block] = total;
        total += count;
    }
    return total;
}

bool dgc_sample_edges(dgc_pool *pool, const dgc_blueprint *plan, int32_t *labels,
                      dgc_sample *sample) {
    dgc_context *ctx = pool->ctx;
    size_t draws = 1 + (size_t)(plan->expected_edges / plan->vertices);
    dgc_blocks blocks = dgc_even_blocks(plan->vertices, DRAW_COST * draws);
    uint32_t *ids = dgc_take(pool, plan->vertices, sizeof *ids);
    sampling job = {.plan = plan, .ids = ids};
    job.offsets = dgc_take(pool, blocks.count, sizeof *job.offsets);
    if (!pool->ok) {
        return false;
    }
    shuffle_ids(plan, ids, labels);
    dgc_for_blocks(ctx, blocks, walk_block, &job);
    size_t count = counts_to_offsets(job.offsets, blocks.count);
    job.sources = dgc_take(pool, count, sizeof *job.sources);
    job.targets = dgc_take(pool, count, sizeof *job.targets);
    if (!pool->ok || !dgc_keep_going(ctx)) {
        return false;
    }
    dgc_for_blocks(ctx, blocks, walk_block, &job);
    *sample = (dgc_sample){count, job.sources, job.targets};
    return dgc_keep_going(ctx);
}
