#include "io/table/header_words.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* The words for a source and its target. An earlier pair takes priority. */
static const char *const end_words[][2] = {
    {"source", "target"},
    {"source", "destination"},
    {"source", "dest"},
    {"source", "sink"},
    {"src", "dst"},
    {"src", "dest"},
    {"src", "tgt"},
    {"src", "trg"},
    {"src", "target"},
    {"from", "to"},
    {"winner", "loser"},
    {"winning", "losing"},
    {"sender", "receiver"},
    {"sender", "recipient"},
    {"origin", "destination"},
    {"origin", "dest"},
    {"orig", "dest"},
    {"prey", "predator"},
    {"resource", "consumer"},
    {"presynaptic", "postsynaptic"},
    {"pre", "post"},
    {"citing", "cited"},
    {"follower", "followee"},
    {"follower", "followed"},
    {"exporter", "importer"},
    {"caller", "callee"},
    {"payer", "payee"},
    {"donor", "recipient"},
    {"regulator", "target"},
    {"parent", "child"},
    {"ego", "alter"},
    {"quelle", "ziel"},
    {"von", "nach"},
    {"origen", "destino"},
    {"source", "cible"},
};

static const char *const weight_words[] = {
    "weight", "weights", "edgeweight", "wt",     "w",       "value", "count",     "counts",
    "flow",   "flux",    "strength",   "amount", "volume",  "freq",  "frequency", "capacity",
    "wins",   "games",   "synapses",   "n",      "gewicht", "poids", "peso",
};

/* What may stand before or after the word for an end. */
static const char *const affixes[] = {"node", "vertex", "id",   "name",    "index",  "label",
                                      "user", "team",   "deck", "species", "neuron", "country"};

enum {
    MOST_COLUMNS = 256
};

/* A field's letters and digits, in lower case. */
typedef struct word {
    char text[48];
    size_t core;  /* where it goes on after any affixes */
    size_t first; /* the length of the field's first word */
} word;

typedef struct words {
    word at[MOST_COLUMNS];
    size_t count;
} words;

/* What follows `start` in a text that begins with it, or NULL. */
static const char *after(const char *text, const char *start) {
    while (*start && *text == *start) {
        text++;
        start++;
    }
    return *start ? NULL : text;
}

static const char *skip_affixes(const char *text) {
    for (size_t i = 0; i < COUNT(affixes);) {
        const char *rest = after(text, affixes[i]);
        text = rest ? rest : text;
        i = rest ? 0 : i + 1;
    }
    return text;
}

static word word_of(dgc_field field) {
    word plain = {{0}, 0, 0};
    size_t length = 0;
    for (size_t i = 0; i < field.length && field.text[i] != '(' && field.text[i] != '['; i++) {
        char c = field.text[i];
        if (length + 1 == sizeof plain.text) {
            return (word){{0}, 0, 0};
        }
        plain.first += plain.first == i && dgc_is_letter(c);
        if (dgc_is_letter(c) || dgc_is_digit(c) || c & 0x80) {
            plain.text[length++] = dgc_lower(c);
        }
    }
    plain.core = (size_t)(skip_affixes(plain.text) - plain.text);
    return plain;
}

static bool means_end(const word *plain, const char *end) {
    const char *rest = after(plain->text + plain->core, end);
    return rest && !*skip_affixes(rest);
}

static bool means_exactly(const word *plain, const char *meaning) {
    const char *rest = after(plain->text, meaning);
    return rest && !*rest;
}

/* As in weight_kg. */
static bool begins_with(const word *plain, const char *meaning) {
    return after(plain->text, meaning) == plain->text + plain->first;
}

typedef bool matcher(const word *plain, const char *meaning);

static size_t find_word(const words *row, size_t from, matcher *matches, const char *meaning) {
    for (size_t i = from; i < row->count; i++) {
        if (matches(&row->at[i], meaning)) {
            return i;
        }
    }
    return SIZE_MAX;
}

/* A column called just so beats one such as source_name. */
static size_t claim(const words *row, matcher *loosely, const char *meaning, size_t *duplicate) {
    size_t column = find_word(row, 0, means_exactly, meaning);
    if (column == SIZE_MAX) {
        return loosely ? find_word(row, 0, loosely, meaning) : SIZE_MAX;
    }
    size_t second = find_word(row, column + 1, means_exactly, meaning);
    *duplicate = second != SIZE_MAX ? second : *duplicate;
    return column;
}

static dgc_roles roles_of(const words *row) {
    dgc_roles roles = {SIZE_MAX, SIZE_MAX, SIZE_MAX, SIZE_MAX, SIZE_MAX};
    for (size_t i = 0; i < COUNT(end_words) && !dgc_names_both_ends(roles); i++) {
        roles.duplicate = SIZE_MAX;
        roles.source = claim(row, means_end, end_words[i][0], &roles.duplicate);
        if (roles.source != SIZE_MAX) {
            roles.target = claim(row, means_end, end_words[i][1], &roles.duplicate);
        }
    }
    for (size_t i = 0; i < COUNT(weight_words) && roles.weight == SIZE_MAX; i++) {
        roles.weight = claim(row, i == 0 ? begins_with : NULL, weight_words[i], &roles.duplicate);
    }
    roles.kind = find_word(row, 0, means_exactly, "type");
    return roles;
}

dgc_roles dgc_roles_in(const dgc_record *row) {
    words plain;
    for (plain.count = 0; plain.count < row->count && plain.count < MOST_COLUMNS; plain.count++) {
        plain.at[plain.count] = word_of(row->fields[plain.count]);
    }
    return roles_of(&plain);
}

bool dgc_is_generic_pair(dgc_field first, dgc_field second, size_t *stem) {
    static const char *const pairs[][2] = {
        {"u", "v"},     {"i", "j"},       {"v1", "v2"},     {"x1", "x2"},
        {"row", "col"}, {"start", "end"}, {"head", "tail"}, {"tail", "head"},
    };
    *stem = 0;
    while (*stem < first.length && *stem < second.length &&
           first.text[*stem] == second.text[*stem]) {
        ++*stem;
    }
    word a = word_of(first);
    word b = word_of(second);
    for (size_t i = 0; i < COUNT(pairs); i++) {
        if (means_end(&a, pairs[i][0]) && means_end(&b, pairs[i][1])) {
            return true;
        }
    }
    return a.core > 0 && ((means_end(&a, "1") && means_end(&b, "2")) ||
                          (means_end(&a, "a") && means_end(&b, "b")));
}
