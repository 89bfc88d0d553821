#include "io/header_words.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* In order of their claim. */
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
static const char *const fillers[] = {"node", "vertex", "id",   "name",    "index",  "label",
                                      "user", "team",   "deck", "species", "neuron", "country"};

typedef struct word {
    char text[48];
    size_t length;
} word;

static word plain_word(dgc_field field) {
    word plain = {{0}, 0};
    for (size_t i = 0; i < field.length && field.text[i] != '(' && field.text[i] != '['; i++) {
        char c = field.text[i];
        if (plain.length + 1 == sizeof plain.text) {
            return (word){{0}, 0};
        }
        if (dgc_is_letter(c) || dgc_is_digit(c) || c & 0x80) {
            plain.text[plain.length++] = dgc_lower(c);
        }
    }
    return plain;
}

static size_t filler_length(const char *text) {
    for (size_t i = 0; i < COUNT(fillers); i++) {
        if (strncmp(text, fillers[i], strlen(fillers[i])) == 0) {
            return strlen(fillers[i]);
        }
    }
    return 0;
}

static const char *skip_fillers(const char *text) {
    for (size_t length; (length = filler_length(text)) > 0;) {
        text += length;
    }
    return text;
}

static bool means_end(dgc_field field, const char *end) {
    word plain = plain_word(field);
    const char *core = skip_fillers(plain.text);
    return strncmp(core, end, strlen(end)) == 0 && !*skip_fillers(core + strlen(end));
}

static bool means_exactly(dgc_field field, const char *meaning) {
    return strcmp(plain_word(field).text, meaning) == 0;
}

/* As in weight_kg. */
static bool begins_with(dgc_field field, const char *meaning) {
    size_t length = strlen(meaning);
    return dgc_starts_with(field.text, field.length, meaning) && field.length > length &&
           !dgc_is_letter(field.text[length]);
}

typedef bool matcher(dgc_field field, const char *meaning);

static size_t find_word(const dgc_record *row, size_t from, matcher *matches, const char *meaning) {
    const size_t most_columns = 256;
    for (size_t i = from; i < row->count && i < most_columns; i++) {
        if (matches(row->fields[i], meaning)) {
            return i;
        }
    }
    return SIZE_MAX;
}

/* A column called just so beats one such as source_name. */
static size_t claim(const dgc_record *row, matcher *loosely, const char *meaning, size_t *rival) {
    size_t column = find_word(row, 0, means_exactly, meaning);
    if (column == SIZE_MAX) {
        return loosely ? find_word(row, 0, loosely, meaning) : SIZE_MAX;
    }
    size_t second = find_word(row, column + 1, means_exactly, meaning);
    *rival = second != SIZE_MAX ? second : *rival;
    return column;
}

dgc_roles dgc_roles_in(const dgc_record *row) {
    dgc_roles roles = {SIZE_MAX, SIZE_MAX, SIZE_MAX, SIZE_MAX, SIZE_MAX};
    for (size_t i = 0; i < COUNT(end_words) && !dgc_names_both_ends(roles); i++) {
        roles.rival = SIZE_MAX;
        roles.source = claim(row, means_end, end_words[i][0], &roles.rival);
        if (roles.source != SIZE_MAX) {
            roles.target = claim(row, means_end, end_words[i][1], &roles.rival);
        }
    }
    for (size_t i = 0; i < COUNT(weight_words) && roles.weight == SIZE_MAX; i++) {
        roles.weight = claim(row, i == 0 ? begins_with : NULL, weight_words[i], &roles.rival);
    }
    roles.kind = find_word(row, 0, means_exactly, "type");
    return roles;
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
    for (size_t i = 0; i < COUNT(pairs); i++) {
        if (means_end(first, pairs[i][0]) && means_end(second, pairs[i][1])) {
            return true;
        }
    }
    bool has_word = filler_length(plain_word(first).text) > 0;
    return has_word && ((means_end(first, "1") && means_end(second, "2")) ||
                        (means_end(first, "a") && means_end(second, "b")));
}
