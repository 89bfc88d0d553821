#include "cli/options.h"

#include <string.h>

#define AT(field) offsetof(cli_call, field)
#define WORDS(...) ((const cli_word[]){__VA_ARGS__, {0}})
#define HEADING(title)                                                                             \
    { .kind = CLI_HEADING, .help = (title) }

/* Sets of commands that share options. */
enum {
    READ_GRAPH = CLI_CLUSTER | CLI_COARSEN | CLI_SCORE | CLI_REPORT | CLI_INFO | CLI_CONVERT,
    DRAW_FIGURES = CLI_CLUSTER | CLI_COARSEN | CLI_REPORT,
    GIVE_SCORES = CLI_CLUSTER | CLI_COARSEN | CLI_SCORE | CLI_REPORT,
    ALL = READ_GRAPH | CLI_GENERATE,
    MAX_THREADS = 4096
};

#define META_SHAPES                                                                                \
    {"acyclic", DGC_META_ACYCLIC}, {"path", DGC_META_PATH}, {                                      \
        "cycle", DGC_META_CYCLE                                                                    \
    }

/* The library lists the formats. The last entry stays empty. */
static cli_word formats[32];

__attribute__((constructor)) static void list_formats(void) {
    for (int i = 0; i + 1 < (int)COUNT_OF(formats); i++) {
        formats[i] = (cli_word){dgc_format_name((dgc_format)i), i};
    }
}

/* clang-format off */
static const cli_option options[] = {
    HEADING("Clustering"),
    {"--clusters", "K", CLI_INT32, AT(k), CLI_CLUSTER,
     .help = "the number of clusters, from 2; auto chooses it by the evidence",
     .letter = "-k", .words = WORDS({"auto", DGC_K_AUTO}), .least = 2, .most = DGC_MAX_CLUSTERS,
     .required = true, .unless = "--update"},
    {"--clusters", "K", CLI_INT32, AT(k), CLI_INFO,
     .help = "also estimate the memory that clustering into K takes, as memory_bytes",
     .letter = "-k", .words = WORDS({"auto", DGC_K_AUTO}), .least = 2, .most = DGC_MAX_CLUSTERS},
    {"--clusters", "K", CLI_INT32, AT(k), CLI_COARSEN,
     .help = "the number of groups, up to that of the clusters",
     .letter = "-k", .least = 1, .most = DGC_MAX_CLUSTERS, .required = true},
    {"--method", "NAME", CLI_CHOICE, AT(settings.method), CLI_CLUSTER | CLI_INFO,
     .help = "the algorithm; paper is Algorithm 1 as published (default refined)",
     .words = WORDS({"refined", DGC_METHOD_REFINED}, {"paper", DGC_METHOD_PAPER},
                    {"clsz", DGC_METHOD_CLSZ}, {"simpleherm", DGC_METHOD_SIMPLEHERM},
                    {"disim", DGC_METHOD_DISIM}, {"bibliometric", DGC_METHOD_BIBLIOMETRIC},
                    {"trophic", DGC_METHOD_TROPHIC})},
    {"--objective", "NAME", CLI_CHOICE, AT(settings.objective), CLI_CLUSTER,
     .help = "what makes a clustering the best (default fit; delta under paper)",
     .words = WORDS({"fit", DGC_OBJECTIVE_FIT}, {"delta", DGC_OBJECTIVE_DELTA},
                    {"delta-p", DGC_OBJECTIVE_DELTA_P}, {"imbalance", DGC_OBJECTIVE_IMBALANCE})},
    {"--meta", "FILE", CLI_META, AT(meta_file), CLI_CLUSTER,
     .help = "fit the meta-graph from this family, or to an edge list on 0 to K-1; "
             "none finds communities",
     .words = WORDS(META_SHAPES, {"none", DGC_META_NONE})},
    {"--degrees", "MODEL", CLI_CHOICE, AT(settings.degrees), CLI_CLUSTER,
     .help = "tied parts senders from receivers; fitted lets a cluster hold both (default auto)",
     .words = WORDS({"auto", DGC_DEGREES_AUTO}, {"fitted", DGC_DEGREES_FITTED},
                    {"tied", DGC_DEGREES_TIED})},
    {"--min-share", "S", CLI_REAL, AT(settings.min_share), CLI_CLUSTER,
     .help = "each cluster's least volume, as a share of the mean (default 0.25; under fit 0.05, or 0 with -k auto)",
     .most = 1},
    {"--max-k", "K", CLI_INT32, AT(settings.max_k), CLI_CLUSTER | CLI_INFO,
     .help = "the most clusters that -k auto tries (default 2048)",
     .least = 2, .most = DGC_MAX_CLUSTERS},
    {"--stability", "N", CLI_INT32, AT(settings.stability), CLI_CLUSTER,
     .help = "also run N other seeds, and say how far they agree with the labels"},

    HEADING("Known labels"),
    {"--init", "LABELS", CLI_INPUT, AT(init), CLI_CLUSTER,
     .help = "start from these labels"},
    {"--pin", "LABELS", CLI_INPUT, AT(pin), CLI_CLUSTER,
     .help = "keep these vertices in these clusters, numbered from 0; the others are free"},
    {"--update", "LABELS", CLI_INPUT, AT(update), CLI_CLUSTER,
     .help = "carry an earlier graph's labels over to this one, with their numbers and with no "
             "search; -k is then optional"},

    HEADING("The model"),
    {"--clusters", "K", CLI_INT32, AT(k), CLI_GENERATE,
     .help = "the number of clusters, from 2",
     .letter = "-k", .least = 2, .most = DGC_MAX_CLUSTERS, .required = true},
    {"--size", "N", CLI_UINT64, AT(model.size), CLI_GENERATE,
     .help = "the vertices in each cluster; their mean under --size-ratio",
     .least = 1, .required = true},
    {"--p", "P", CLI_REAL, AT(model.p), CLI_GENERATE,
     .help = "the probability of an edge", .most = 1, .positive = true},
    {"--edges", "M", CLI_UINT64, AT(model.edges), CLI_GENERATE,
     .help = "set P so that M edges are expected", .least = 1},
    {"--gamma", "G", CLI_REAL, AT(model.gamma), CLI_GENERATE,
     .help = "the probability that the meta-graph joins two clusters (default 0.5)", .most = 1},
    {"--meta", "FILE", CLI_META, AT(meta_file), CLI_GENERATE,
     .help = "the meta-graph: a shape, or an edge list on 0 to K-1; acyclic is drawn by --gamma",
     .words = WORDS(META_SHAPES)},
    {"--successors", "D", CLI_INT32, AT(model.successors), CLI_GENERATE,
     .help = "the meta-graph in which each cluster sends to D others, drawn at random", .least = 1},
    {"--groups", "G", CLI_INT32, AT(model.groups), CLI_GENERATE,
     .help = "G groups of clusters, each with such a meta-graph and sending to the next on a cycle",
     .least = 3},
    {"--eta", "E", CLI_REAL, AT(model.eta), CLI_GENERATE,
     .help = "the probability that an edge follows the meta-graph (default 0.9)",
     .least = 0.5, .most = 1},
    {"--size-ratio", "R", CLI_REAL, AT(model.size_ratio), CLI_GENERATE,
     .help = "the largest cluster's size over the smallest's (default 1)", .least = 1},
    {"--degree-tail", "A", CLI_REAL, AT(model.degree_tail), CLI_GENERATE,
     .help = "heavy-tailed degrees, from Pareto propensities of exponent A", .least = 1},
    {"--lopsided", "S", CLI_REAL, AT(model.lopsided), CLI_GENERATE,
     .help = "independent out- and in-degrees, from log-normal(0, S) propensities", .most = 10},
    {"--inside", "SHARE", CLI_REAL, AT(model.inside), CLI_GENERATE,
     .help = "the share of the edges that lie inside clusters; P then holds only there",
     .most = 1, .positive = true},
    {"--background", NULL, CLI_FLAG, AT(model.background), CLI_GENERATE,
     .help = "join the other pairs of clusters too, each edge directed by a fair coin"},

    HEADING("Outputs"),
    {"--output", "LABELS", CLI_OUTPUT, AT(output), CLI_CLUSTER | CLI_COARSEN,
     .help = "the labels, with commas if the name ends in .csv (default standard output)",
     .letter = "-o"},
    {"--output", "JSON", CLI_OUTPUT, AT(output), CLI_SCORE | CLI_INFO,
     .help = "where to write (default standard output)", .letter = "-o"},
    {"--output", "HTML", CLI_OUTPUT, AT(html), CLI_REPORT,
     .help = "the page", .letter = "-o", .required = true},
    {"--output", "GRAPH", CLI_OUTPUT, AT(output), CLI_GENERATE,
     .help = "the graph, in the format that its name gives", .letter = "-o", .required = true},
    {"--truth", "LABELS", CLI_OUTPUT, AT(truth_output), CLI_GENERATE,
     .help = "the planted labels"},
    {"--summary", "JSON", CLI_OUTPUT, AT(summary), CLI_CLUSTER,
     .help = "the scores, flows, iterations and times"},
    {"--summary", "JSON", CLI_OUTPUT, AT(summary), CLI_COARSEN,
     .help = "the groups' scores and flows"},
    {"--memberships", "FILE", CLI_OUTPUT, AT(memberships), CLI_CLUSTER | CLI_SCORE,
     .help = "each vertex's cluster and its runner-up, with their probabilities"},
    {"--report", "HTML", CLI_OUTPUT, AT(html), CLI_CLUSTER | CLI_COARSEN,
     .help = "a page of figures"},
    {"--svg", "FILE", CLI_OUTPUT, AT(svg), DRAW_FIGURES,
     .help = "the meta-graph's figure alone"},
    {"--dot", "FILE", CLI_OUTPUT, AT(dot), DRAW_FIGURES,
     .help = "the meta-graph, for Graphviz"},
    {"--graphml", "FILE", CLI_OUTPUT, AT(graphml), DRAW_FIGURES,
     .help = "the graph with each vertex's cluster, for Gephi and Cytoscape"},
    {"--embedding", "FILE", CLI_OUTPUT, AT(embedding), CLI_CLUSTER,
     .help = "each vertex's spectral coordinates"},
    {"--to", "NAME", CLI_CHOICE, AT(writing.format), CLI_CONVERT | CLI_GENERATE,
     .help = "the graph's format, whatever its name",
     .words = WORDS({"edges", DGC_FORMAT_EDGES}, {"mtx", DGC_FORMAT_MATRIX_MARKET},
                    {"graphml", DGC_FORMAT_GRAPHML}, {"dgc", DGC_FORMAT_DGC})},
    {"--memory", "SIZE", CLI_BYTES, AT(writing.memory_budget), CLI_CONVERT,
     .help = "write a .dgc file within this much memory, such as 512M or 4G", .least = 1},
    {"--scratch", "DIR", CLI_FOLDER, AT(writing.scratch_folder), CLI_CONVERT,
     .help = "where edges wait under --memory (default beside OUT)"},

    HEADING("Scores"),
    {"--truth", "LABELS", CLI_INPUT, AT(truth.path), GIVE_SCORES,
     .help = "compare with these labels: error, ARI and NMI"},
    {"--truth-column", "COLUMN", CLI_TEXT, AT(truth.column), GIVE_SCORES,
     .help = "by heading or number (default the one headed cluster, community or the like)"},
    {"--labels-column", "COLUMN", CLI_TEXT, AT(labels.column), GIVE_SCORES,
     .help = "the same for the labels that are scored, merged, started from, pinned or updated"},
    {"--pairs", "N", CLI_INT32, AT(settings.pairs), GIVE_SCORES,
     .help = "how many of the strongest net flows the imbalance averages (default K)", .least = 1},

    HEADING("Figures"),
    {"--names", "FILE", CLI_INPUT, AT(names.path), DRAW_FIGURES,
     .help = "a table of vertices and the names to show for them"},
    {"--names-column", "COLUMN", CLI_TEXT, AT(names.column), DRAW_FIGURES,
     .help = "by heading or number (default the one headed name, else 2)"},
    {"--groups", "FILE", CLI_INPUT, AT(groups.path), DRAW_FIGURES,
     .help = "a table of vertices and their groups; each cluster becomes a pie of them"},
    {"--groups-column", "COLUMN", CLI_TEXT, AT(groups.column), DRAW_FIGURES,
     .help = "by heading or number (default the one headed group, else 2)"},
    {"--threshold", "SHARE", CLI_REAL, AT(report.threshold), DRAW_FIGURES,
     .help = "show an arrow if more than this share of the weight follows it (default 0.8, or "
             "0.5 where that would hide most of the flow)", .least = 0.5, .most = 0.99},
    {"--title", "TEXT", CLI_TEXT, AT(report.title), DRAW_FIGURES,
     .help = "the page's title (default the graph's file name)"},

    HEADING("Effort"),
    {"--iterations", "T", CLI_INT32, AT(settings.iterations), CLI_CLUSTER,
     .help = "at most T iterations, and exactly T under paper (default 50)"},
    {"--restarts", "N", CLI_INT32, AT(settings.restarts), CLI_CLUSTER,
     .help = "the starts that refined tries (default more on smaller graphs)", .least = 1},
    {"--kmeans-starts", "N", CLI_INT32, AT(settings.kmeans_starts), CLI_CLUSTER,
     .help = "the k-means++ starts for each embedding (default 1; 10 under a one-shot method)",
     .least = 1},
    {"--tol", "X", CLI_REAL, AT(settings.tolerance), CLI_CLUSTER,
     .help = "an eigenpair's largest residual, relative to its eigenvalue", .positive = true},
    {"--root", "Q", CLI_INT32, AT(settings.root), CLI_CLUSTER,
     .help = "simpleherm's root of unity (default 2 pi K, rounded up)", .least = 2},

    HEADING("Batch jobs"),
    {"--checkpoint", "FILE", CLI_OUTPUT, AT(settings.checkpoint), CLI_CLUSTER,
     .help = "save here after each iteration; the same command again resumes"},
    {"--time-limit", "SECONDS", CLI_REAL, AT(settings.time_limit), CLI_CLUSTER,
     .help = "stop so long after the process began, with the best labels so far",
     .positive = true},

    HEADING("Reading the graph"),
    {"--reciprocal", "MODE", CLI_CHOICE, AT(reading.reciprocal), READ_GRAPH,
     .help = "for a pair joined both ways by a > b: both edges (the default), one of a-b, "
             "neither, or one of (a-b)/(a+b)",
     .words = WORDS({"keep", DGC_RECIPROCAL_KEEP}, {"net", DGC_RECIPROCAL_NET},
                    {"drop", DGC_RECIPROCAL_DROP}, {"margin", DGC_RECIPROCAL_MARGIN})},
    {"--weights", "MODE", CLI_CHOICE, AT(reading.weights), READ_GRAPH,
     .help = "take a weight w as it is (the default), as 1, or as log(1+w)",
     .words = WORDS({"keep", DGC_WEIGHTS_KEEP}, {"ignore", DGC_WEIGHTS_IGNORE},
                    {"log", DGC_WEIGHTS_LOG})},
    {"--negative", "MODE", CLI_CHOICE, AT(reading.negative), READ_GRAPH,
     .help = "drop or reverse an edge of negative weight, which is otherwise an error",
     .words = WORDS({"drop", DGC_NEGATIVE_DROP}, {"flip", DGC_NEGATIVE_FLIP})},
    {"--format", "NAME", CLI_CHOICE, AT(reading.format), READ_GRAPH,
     .help = "the format (default auto: by content and name)",
     .words = formats},
    {"--columns", "LIST", CLI_TEXT, AT(reading.columns), READ_GRAPH,
     .help = "SOURCE,TARGET[,WEIGHT], as headings or numbers from 1"},
    {"--header", NULL, CLI_CONSTANT, AT(reading.text.header), READ_GRAPH,
     .help = "the first row is a header", .least = DGC_HEADER_YES},
    {"--no-header", NULL, CLI_CONSTANT, AT(reading.text.header), READ_GRAPH,
     .help = "the first row is data", .least = DGC_HEADER_NO},
    {"--separator", "CHAR", CLI_CHARACTER, AT(reading.text.separator), READ_GRAPH,
     .help = "what stands between the fields",
     .words = WORDS({"tab", '\t'}, {"space", ' '}, {"comma", ','}, {"semicolon", ';'})},
    {"--decimal", "CHAR", CLI_CHARACTER, AT(reading.text.decimal), READ_GRAPH,
     .help = "the decimal mark", .words = WORDS({"point", '.'}, {"comma", ','})},
    {"--comments", "CHARS", CLI_TEXT, AT(reading.text.comments), READ_GRAPH,
     .help = "the characters that start a comment line, or none"},
    {"--skip", "N", CLI_INT32, AT(reading.text.skip), READ_GRAPH,
     .help = "pass over the first N lines"},
    {"--encoding", "NAME", CLI_TEXT, AT(reading.text.encoding), READ_GRAPH,
     .help = "the text's encoding, as iconv names it"},
    {"--use-titles", NULL, CLI_FLAG, AT(reading.use_titles), READ_GRAPH,
     .help = "name the vertices of Pajek, GML, GraphML or DOT by their labels, not their ids"},
    {"--network", "NAME", CLI_TEXT, AT(reading.network), READ_GRAPH,
     .help = "which graph of a Pajek or .npz file that has several, by name or number from 1"},

    HEADING("General"),
    {"--seed", "S", CLI_UINT64, AT(seed), CLI_CLUSTER | CLI_GENERATE,
     .help = "the random seed (default 0)"},
    {"--threads", "N", CLI_INT32, AT(threads), ALL,
     .help = "the threads to run (default as many as the environment allows)",
     .most = MAX_THREADS},
    {"--deterministic", NULL, CLI_FLAG, AT(settings.deterministic), CLI_CLUSTER,
     .help = "give the same bytes at any thread count"},
    {"--quiet", NULL, CLI_FLAG, AT(quiet), ALL,
     .help = "print only warnings and errors", .letter = "-q"},
};
/* clang-format on */

_Static_assert(COUNT_OF(options) <= CLI_MAX_OPTIONS, "cli_call.given is too short");

const cli_option *cli_next_option(const cli_command *command, const cli_option *previous) {
    const cli_option *end = options + COUNT_OF(options);
    for (const cli_option *option = previous ? previous + 1 : options; option < end; option++) {
        if (option->commands & command->bit) {
            return option;
        }
    }
    return NULL;
}

const char *cli_option_heading(const cli_option *option) {
    while (option->kind != CLI_HEADING) {
        option--;
    }
    return option->help;
}

static bool spells(const char *form, const char *name, size_t length) {
    return form && strlen(form) == length && strncmp(form, name, length) == 0;
}

const cli_option *cli_find_option(const cli_command *command, const char *name, size_t length) {
    for (const cli_option *option = NULL; (option = cli_next_option(command, option));) {
        if (spells(option->name, name, length) || spells(option->letter, name, length)) {
            return option;
        }
    }
    return NULL;
}

void cli_mark_given(cli_call *call, const cli_option *option) {
    call->given[option - options] = true;
}

bool cli_was_given(const cli_call *call, const char *name) {
    const cli_option *option = cli_find_option(call->command, name, strlen(name));
    return option && call->given[option - options];
}
