/* The loop that every method runs in: a start, then iterations, keeping the best clustering. */
#ifndef DGC_METHOD_RUN_H
#define DGC_METHOD_RUN_H

#include "graph/components.h"
#include "method/history.h"
#include "method/plan.h"
#include "model/temper.h"
#include "refine/posterior.h"
#include "spectral/kmeans/points.h"
#include "spectral/spmv/product.h"

typedef enum dgc_k_step {
    DGC_K_GROWING,
    DGC_K_FIRST_VIEW, /* and a step for each of the other two */
    DGC_K_SPLITTING = DGC_K_FIRST_VIEW + 3,
    DGC_K_BY_DIRECTION,
    DGC_K_CHOSEN
} dgc_k_step;

/* How far the choice of k has come. */
typedef struct dgc_k_search {
    double *evidences;  /* for each k up to the plan's, the most that was found, or -infinity */
    double null_length; /* the description length of k = 1 */
    size_t step;        /* a dgc_k_step */
    size_t round;       /* of growing */
    size_t descents;
    bool is_faint; /* the best clustering is */
    bool is_tight; /* the starts are */
} dgc_k_search;

/* All that one iteration hands to the next. Random numbers come from the seed and the iteration's
 * number, so a run that is given this state back goes on exactly as it would have. */
typedef struct dgc_run_state {
    dgc_history history;
    dgc_clustering current;
    dgc_clustering best;
    dgc_cost best_cost;
    int32_t last_gain; /* the last iteration that improved on the best by a fair margin */
    dgc_k_search k_search;
    bool tied; /* the block model's degrees */
    /* Of a large graph whose leading eigenvalues all stand out of the noise. Its clusters take
     * shape in a few sweeps, and any k of them are one fair summary among many. */
    bool is_rich;
    /* The start of a large graph confused no clusters, so there is no need to split them. */
    bool is_sound;
    bool is_clear;             /* The labels alone are enough to judge merges. */
    float complex *warm_start; /* for each row, the next solve's guess; under the paper's method */
    bool unconverged;          /* some solve ran out of restarts */
} dgc_run_state;

typedef struct dgc_run dgc_run;

/* Returning false from either call fails the run. */
typedef struct dgc_observer {
    bool (*see)(const dgc_run *run, void *data);  /* after the start and each iteration */
    bool (*save)(const dgc_run *run, void *data); /* whenever the state could be resumed from */
    void *data;
} dgc_observer;

struct dgc_run {
    dgc_context *ctx;
    const dgc_csr *csr;
    dgc_plan plan;
    /* The caller's labels, each NULL unless it gave them. See known.h for the last two. */
    dgc_clustering given;
    const dgc_label *pins;
    const dgc_label *earlier;

    bool has_best; /* state.best is worth giving to a caller who stops the run */
    bool is_trial; /* the offers are of another model than state.best, and must not replace it */
    dgc_run_state state;
    dgc_observer observer;

    dgc_pool pool; /* for what lasts as long as the run */
    dgc_components components;
    dgc_tempered tempered; /* for the refined method */
    dgc_observed observed; /* that graph, for the block model; see dgc_run_observe */
    dgc_product product;   /* with that graph; see dgc_run_product */
    dgc_iteration record;  /* of the iteration under way */
    double *eigenvalues;   /* room for the record's */
};

/* A method. `start` and `iterate` leave a clustering in state.current, and its cost in `cost`. */
typedef struct dgc_method_steps {
    bool (*start)(dgc_run *run, dgc_cost *cost);
    bool (*iterate)(dgc_run *run, dgc_cost *cost);
    /* The coordinates behind a clustering, in `pool`. */
    bool (*embed)(dgc_run *run, dgc_pool *pool, const dgc_clustering *clustering,
                  dgc_points *points);
} dgc_method_steps;

extern const dgc_method_steps dgc_paper_steps;
extern const dgc_method_steps dgc_one_shot_steps;
extern const dgc_method_steps dgc_refined_steps;

/* Close the run whether or not this succeeds. */
bool dgc_run_open(dgc_context *ctx, const dgc_csr *csr, const dgc_plan *plan, dgc_run *run);
void dgc_run_close(dgc_run *run);

/* Runs what is left. */
bool dgc_run_to_end(dgc_run *run, dgc_observer observer);

/* Sets run->observed, unless it is set. */
bool dgc_run_observe(dgc_run *run);

/* Lets the observer save the state. */
bool dgc_run_save(const dgc_run *run);

/* Whether a cost is lower than another by more than two searches that agree would differ. */
bool dgc_is_gain(const dgc_run *run, dgc_cost cost, dgc_cost before);

/* Whether it is by enough to earn another round. */
bool dgc_earns_more_search(const dgc_run *run, dgc_cost cost, dgc_cost before);

/* Makes the current clustering, of this cost, the best. */
void dgc_run_keep_best(dgc_run *run, dgc_cost cost);

/* The coordinates behind the best clustering, in `pool`. It costs a solve. */
bool dgc_run_embed(dgc_run *run, dgc_pool *pool, dgc_points *points);

/* The random numbers of the iteration under way. */
static inline dgc_random dgc_run_random(const dgc_run *run) {
    return dgc_random_fork(dgc_random_seeded(run->plan.seed), (uint64_t)run->state.history.count);
}

#endif
