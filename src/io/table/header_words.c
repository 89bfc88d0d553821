#include "io/table/header_words.h"

#include "io/table/heading.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* clang-format off */
/* The words for a source and its target. An earlier pair takes priority. */
static const char *const end_words[][2] = {
    {"source", "target"}, {"source", "destination"}, {"source", "dest"}, {"source", "sink"},
    {"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "trg"}, {"src", "target"},
    {"from", "to"}, {"winner", "loser"}, {"winning", "losing"}, {"sender", "receiver"},
    {"sender", "recipient"}, {"origin", "destination"}, {"origin", "dest"}, {"orig", "dest"},
    {"prey", "predator"}, {"resource", "consumer"}, {"presynaptic", "postsynaptic"},
    {"pre", "post"}, {"citing", "cited"}, {"follower", "followee"}, {"follower", "followed"},
    {"exporter", "importer"}, {"caller", "callee"}, {"payer", "payee"}, {"donor", "recipient"},
    {"regulator", "target"}, {"parent", "child"}, {"ego", "alter"}, {"quelle", "ziel"},
    {"von", "nach"}, {"origen", "destino"}, {"source", "cible"},
    {"source", "dst"}, {"source", "tgt"}, {"source", "to"}, {"src", "destination"},
    {"origin", "target"}, {"from", "target"}, {"from", "recipient"}, {"sender", "to"},
    {"sending", "receiving"}, {"originator", "beneficiary"}, {"presyn", "postsyn"},
    {"follower", "following"}, {"tf", "target"}, {"tf", "gene"}, {"factor", "target"},
    {"mirna", "target"}, {"regulator", "regulated"}, {"ligand", "receptor"},
    {"kinase", "substrate"}, {"upstream", "downstream"}, {"predecessor", "successor"},
    {"supplier", "customer"}, {"lender", "borrower"}, {"departure", "arrival"},
    {"pickup", "dropoff"}, {"subject", "object"}, {"origem", "destino"},
};

/* These more often bound a time or a range, so they name ends only beside a word such as "id". */
static const char *const weak_end_words[][2] = {
    {"start", "end"}, {"start", "stop"}, {"pu", "do"}, {"dep", "arr"},
};

static const char *const weight_words[] = {
    "weight", "weights", "edgeweight", "wt", "w", "value", "count", "counts", "flow", "flux",
    "strength", "amount", "volume", "freq", "frequency", "capacity", "wins", "games", "synapses",
    "n", "gewicht", "poids", "peso", NULL,
};

/* What may stand beside a word for a weight and leave no doubt. */
static const char *const weight_qualifiers[] = {
    "syn", "synapse", "edge", "link", "total", "sum", "num", "number", "of", "trip", "trips",
    "tx", "transaction", "transfer", "trade", "message", "call", "interaction", "usd", "eur",
    "int", "long", "float", "double", NULL,
};

/* What may stand before or after the word for an end, even with nothing between them. */
static const char *const affixes[] = {
    "node", "vertex", "id", "name", "index", "label", "user", "team", "deck", "species", "neuron",
    "country", NULL,
};

/* Further words which say that a column holds vertices. */
static const char *const vertex_words[] = {
    "address", "addr", "ip", "account", "acct", "station", "airport", "gene", "protein", "symbol",
    "genesymbol", "page", "url", "email", "code", "key", "idx", "body", "cell", "root", "paper",
    "doi", "host", "domain", "zone", "city", "state", "county", "region", "fips", "iso", "wallet",
    "player", "title", "subreddit", "taxon", "uuid", "skid", "location", NULL,
};

/* Words which say that a column describes an end or an edge, and holds neither vertices nor
 * weights. */
static const char *const attribute_words[] = {
    "timestamp", "datetime", "date", "ts", "epoch", "at", "x", "y", "z", "lat", "latitude", "lon",
    "lng", "longitude", "position", "pos", "port", "type", "class", "category", "color", "colour",
    NULL,
};

/* The same, but such a column might serve as a weight. */
static const char *const measure_words[] = {
    "time", "year", "month", "day", "hour", "size", "score", "degree", "age", "rank", "bytes",
    "balance", "population", "delay", "length", NULL,
};
/* clang-format on */

enum {
    MOST_COLUMNS = 256
};

typedef struct headings {
    dgc_heading at[MOST_COLUMNS];
    size_t count;
} headings;

static void split_headings(const dgc_record *row, headings *all) {
    for (all->count = 0; all->count < row->count && all->count < MOST_COLUMNS; all->count++) {
        all->at[all->count] = dgc_heading_of(row->fields[all->count]);
    }
}

/* What follows `start` in a text that begins with it, or NULL. */
static const char *after(const char *text, const char *start) {
    while (*start && *text == *start) {
        text++;
        start++;
    }
    return *start ? NULL : text;
}

static const char *skip_affixes(const char *text) {
    for (size_t i = 0; affixes[i];) {
        const char *rest = after(text, affixes[i]);
        text = rest ? rest : text;
        i = rest ? 0 : i + 1;
    }
    return text;
}

static bool means_end(const dgc_heading *heading, const char *end) {
    const char *rest = strstr(heading->text, end) ? after(skip_affixes(heading->text), end) : NULL;
    return rest && !*skip_affixes(rest);
}

/* The first column that is called just so. A second one is a duplicate. */
static size_t find_exactly(const headings *row, const char *text, size_t *duplicate) {
    size_t found = SIZE_MAX;
    for (size_t i = 0; i < row->count; i++) {
        if (strcmp(row->at[i].text, text) == 0) {
            if (found != SIZE_MAX) {
                *duplicate = i;
                break;
            }
            found = i;
        }
    }
    return found;
}

/* A column called just so beats one such as source_name. */
static size_t find_plain_end(const headings *row, const char *end, size_t *duplicate) {
    size_t column = find_exactly(row, end, duplicate);
    for (size_t i = 0; i < row->count && column == SIZE_MAX; i++) {
        column = means_end(&row->at[i], end) ? i : SIZE_MAX;
    }
    return column;
}

static bool describes_something(const dgc_heading *heading) {
    return dgc_heading_count(heading, attribute_words) + dgc_heading_count(heading, measure_words) +
               dgc_heading_count(heading, weight_words) >
           0;
}

/* A column whose heading has the word for an end. */
typedef struct claim {
    dgc_heading rest; /* its other words */
    int rank;         /* how surely they say that it holds vertices; negative if it has no claim */
} claim;

enum {
    UNMARKED,
    MARKED,
    AN_ID,
    A_ROOT_ID, /* a whole neuron's, where a connectome has those of its supervoxels too */
    BARE
};

static int rank_of(const dgc_heading *rest) {
    if (rest->words == 0) {
        return BARE;
    }
    if (dgc_heading_count(rest, DGC_WORDS("id", "ids")) > 0) {
        return dgc_heading_count(rest, DGC_WORDS("root")) > 0 ? A_ROOT_ID
               : dgc_heading_count(rest, attribute_words) > 0 ? -1
                                                              : AN_ID;
    }
    if (describes_something(rest)) {
        return -1;
    }
    bool is_marked = !*skip_affixes(rest->text) || dgc_heading_count(rest, affixes) > 0 ||
                     dgc_heading_count(rest, vertex_words) > 0;
    return is_marked ? MARKED : UNMARKED;
}

static claim claim_of(const dgc_heading *heading, const char *end) {
    for (size_t i = 0; i < heading->words; i++) {
        if (dgc_field_is(dgc_heading_word(heading, i), end)) {
            dgc_heading rest = dgc_heading_without(heading, i);
            return (claim){rest, rank_of(&rest)};
        }
    }
    /* As in srcip and fromnodeid, where nothing shows the words' bounds. */
    const char *tail = heading->words == 1 ? after(heading->text, end) : NULL;
    claim glued = {dgc_heading_of(dgc_field_of(tail)), -1};
    int rank = tail ? rank_of(&glued.rest) : -1;
    glued.rank = rank > UNMARKED ? rank : -1;
    return glued;
}

typedef struct pairing {
    size_t ends[2];
    int rank;   /* the lower of the two claims' */
    bool alike; /* the headings differ in the word for the end alone */
} pairing;

typedef struct contest {
    const size_t *taken; /* two columns that are out of the running, or NULL */
    pairing best;
    bool found;
    bool tied;
} contest;

static int score_of(pairing pair) {
    return pair.rank + (pair.alike ? BARE + 1 : 0);
}

static void enter(contest *state, pairing pair) {
    for (size_t i = 0; state->taken && i < 4; i++) {
        if (pair.ends[i / 2] == state->taken[i % 2]) {
            return;
        }
    }
    if (!state->found || score_of(pair) > score_of(state->best)) {
        *state = (contest){state->taken, pair, .found = true};
    } else if (score_of(pair) == score_of(state->best)) {
        state->tied = state->tied || memcmp(pair.ends, state->best.ends, sizeof pair.ends) != 0;
    }
}

/* Headings that are not alike must be short or have no blanks, or else prose would match. */
static bool is_terse(const claim *end) {
    return !end->rest.has_blank || end->rest.words <= 1 || end->rank > UNMARKED;
}

static void enter_pairs(const headings *row, const char *const words[2], bool weak,
                        contest *state) {
    for (size_t i = 0; i < row->count; i++) {
        claim source = strstr(row->at[i].text, words[0]) ? claim_of(&row->at[i], words[0])
                                                         : (claim){.rank = -1};
        for (size_t j = 0; source.rank >= 0 && j < row->count; j++) {
            if (j == i || !strstr(row->at[j].text, words[1])) {
                continue;
            }
            claim target = claim_of(&row->at[j], words[1]);
            pairing pair = {{i, j},
                            source.rank < target.rank ? source.rank : target.rank,
                            strcmp(source.rest.text, target.rest.text) == 0};
            bool stands = weak ? pair.alike && pair.rank > UNMARKED && pair.rank < BARE
                               : pair.alike || (is_terse(&source) && is_terse(&target));
            if (target.rank >= 0 && stands) {
                enter(state, pair);
            }
        }
    }
}

static contest match_words(const headings *row, const size_t *taken) {
    contest state = {.taken = taken};
    for (size_t i = 0; i < COUNT(end_words); i++) {
        enter_pairs(row, end_words[i], false, &state);
    }
    for (size_t i = 0; i < COUNT(weak_end_words); i++) {
        enter_pairs(row, weak_end_words[i], true, &state);
    }
    return state;
}

/* Among source_name, source_id and target_id, the two ids go together. */
static int pair_alike(const headings *row, const char *const words[2], dgc_roles *roles) {
    claim source = claim_of(&row->at[roles->source], words[0]);
    claim target = claim_of(&row->at[roles->target], words[1]);
    contest state = {0};
    if (strcmp(source.rest.text, target.rest.text) != 0) {
        enter_pairs(row, words, false, &state);
    }
    if (!state.found || !state.best.alike || state.best.rank == UNMARKED) {
        return source.rank < target.rank ? source.rank : target.rank;
    }
    roles->source = state.best.ends[0];
    roles->target = state.best.ends[1];
    return state.best.rank;
}

/* Returns the rank of the ends. */
static int find_ends(const headings *row, dgc_roles *roles) {
    for (size_t i = 0; i < COUNT(end_words); i++) {
        size_t duplicate = SIZE_MAX;
        size_t source = find_plain_end(row, end_words[i][0], &duplicate);
        size_t target =
            source == SIZE_MAX ? SIZE_MAX : find_plain_end(row, end_words[i][1], &duplicate);
        if (target != SIZE_MAX) {
            roles->source = source;
            roles->target = target;
            roles->duplicate = duplicate;
            return pair_alike(row, end_words[i], roles);
        }
    }
    contest state = match_words(row, NULL);
    roles->naming = state.tied                    ? DGC_NAMED_TWICE_OVER
                    : state.best.rank == UNMARKED ? DGC_NAMED_LOOSELY
                                                  : DGC_NAMED_WITH_IDS;
    if (state.found && !state.tied) {
        roles->source = state.best.ends[0];
        roles->target = state.best.ends[1];
    }
    return state.best.rank;
}

static size_t find_weight(const headings *row, size_t *duplicate) {
    size_t column = find_exactly(row, "weight", duplicate);
    for (size_t i = 0; i < row->count && column == SIZE_MAX; i++) { /* as in weight_kg */
        const dgc_heading *heading = &row->at[i];
        bool begins = heading->words > 0 && dgc_field_is(dgc_heading_word(heading, 0), "weight");
        column = begins ? i : SIZE_MAX;
    }
    for (size_t i = 1; weight_words[i] && column == SIZE_MAX; i++) {
        column = find_exactly(row, weight_words[i], duplicate);
    }
    return column;
}

dgc_roles dgc_roles_in(const dgc_record *row) {
    headings all;
    split_headings(row, &all);
    dgc_roles roles = {SIZE_MAX, SIZE_MAX, .duplicate = SIZE_MAX, .rivals = {SIZE_MAX, SIZE_MAX}};
    int rank = find_ends(&all, &roles);
    if (dgc_names_both_ends(roles) && rank < BARE && all.count >= 4) {
        contest others = match_words(&all, (size_t[]){roles.source, roles.target});
        if (others.found && others.best.alike) {
            memcpy(roles.rivals, others.best.ends, sizeof roles.rivals);
            roles.rivals_are_close = rank < AN_ID || others.best.rank >= rank;
        }
    }
    size_t second_kind = SIZE_MAX;
    roles.weight = find_weight(&all, &roles.duplicate);
    roles.kind = find_exactly(&all, "type", &second_kind);
    return roles;
}

static bool has_end_word(const dgc_heading *heading, size_t side) {
    for (size_t i = 0; i < COUNT(end_words); i++) {
        if (dgc_heading_count(heading, DGC_WORDS(end_words[i][side])) > 0) {
            return true;
        }
    }
    return false;
}

bool dgc_heading_names_side(dgc_field field, size_t side) {
    dgc_heading heading = dgc_heading_of(field);
    return has_end_word(&heading, side) &&
           dgc_heading_count(&heading, vertex_words) < heading.words;
}

static bool is_listed_pair(const dgc_heading *a, const dgc_heading *b) {
    static const char *const pairs[][2] = {
        {"u", "v"},     {"i", "j"},       {"v1", "v2"},     {"x1", "x2"},
        {"row", "col"}, {"start", "end"}, {"head", "tail"}, {"tail", "head"},
    };
    for (size_t i = 0; i < COUNT(pairs); i++) {
        if (means_end(a, pairs[i][0]) && means_end(b, pairs[i][1])) {
            return true;
        }
    }
    return false;
}

bool dgc_is_generic_pair(dgc_field first, dgc_field second, size_t *stem) {
    *stem = 0;
    while (*stem < first.length && *stem < second.length &&
           first.text[*stem] == second.text[*stem]) {
        ++*stem;
    }
    dgc_heading a = dgc_heading_of(first);
    dgc_heading b = dgc_heading_of(second);
    return is_listed_pair(&a, &b) ||
           (skip_affixes(a.text) > a.text && ((means_end(&a, "1") && means_end(&b, "2")) ||
                                              (means_end(&a, "a") && means_end(&b, "b"))));
}

static bool is_numbered_pair(const dgc_heading *a, const dgc_heading *b) {
    static const char *const marks[][2] = {{"1", "2"}, {"a", "b"}, {"i", "j"}, {"u", "v"}};
    for (size_t i = 0; i < COUNT(marks) && a->words > 1 && a->words == b->words; i++) {
        claim first = claim_of(a, marks[i][0]);
        claim second = claim_of(b, marks[i][1]);
        if (first.rank >= 0 && second.rank >= 0 && strcmp(first.rest.text, second.rest.text) == 0) {
            return true;
        }
    }
    return false;
}

size_t dgc_find_generic_pairs(const dgc_record *header, size_t ends[2]) {
    headings all;
    split_headings(header, &all);
    size_t count = 0;
    for (size_t j = 1; j < all.count; j++) {
        for (size_t i = 0; i < j; i++) {
            const dgc_heading *a = &all.at[i];
            const dgc_heading *b = &all.at[j];
            /* Later in a row, "start" and "end" are more often times. */
            bool is_range = strcmp(a->text, "start") == 0 || strcmp(b->text, "start") == 0;
            bool may_pair = !is_range || i == 0 || (i == 1 && all.at[0].words == 0);
            bool forward = may_pair && (is_listed_pair(a, b) || is_numbered_pair(a, b));
            bool backward = may_pair && (is_listed_pair(b, a) || is_numbered_pair(b, a));
            if ((forward || backward) && count++ == 0) {
                ends[!forward] = i;
                ends[forward] = j;
            }
        }
    }
    return count;
}

dgc_weight_claim dgc_weight_claim_of(dgc_field field) {
    dgc_heading heading = dgc_heading_of(field);
    size_t weighty = dgc_heading_count(&heading, weight_words);
    size_t qualifiers = dgc_heading_count(&heading, weight_qualifiers);
    if (dgc_is_any_word(heading.text, strlen(heading.text), weight_words) ||
        (weighty > 0 && weighty + qualifiers >= heading.words)) {
        return DGC_CALLED_WEIGHT;
    }
    if (dgc_heading_count(&heading, attribute_words) > 0 ||
        dgc_heading_count(&heading, DGC_WORDS("id", "key", "index", "unnamed")) > 0) {
        return DGC_NEVER_A_WEIGHT;
    }
    if (weighty == 0 &&
        dgc_heading_count(&heading, DGC_WORDS("year", "month", "day", "hour")) > 0) {
        return DGC_HARDLY_A_WEIGHT;
    }
    bool is_statistic = dgc_heading_count(&heading, DGC_WORDS("p", "q", "t", "e")) > 0;
    bool is_of_an_end = has_end_word(&heading, 0) || has_end_word(&heading, 1);
    return weighty > dgc_heading_count(&heading, DGC_WORDS("n", "w")) && !is_statistic &&
                   !is_of_an_end
               ? DGC_PERHAPS_A_WEIGHT
               : DGC_NOT_CALLED_WEIGHT;
}
