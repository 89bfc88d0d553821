/* Which separator a table has: the one that splits its first rows most sensibly. */
#include "io/table/dictionary.h"
#include "io/table/layout.h"

enum {
    TRIAL_ROWS = 64,
    CANDIDATES = sizeof DGC_SEPARATORS - 1,
    TAB = 0,
    COMMA = 2,
    BLANKS = CANDIDATES - 1
};

/* What one separator makes of the rows. Apart from `header`, it concerns their later half, which is
 * past any title. */
typedef struct trial {
    bool header;
    size_t rows;
    size_t split; /* the rows with two fields or more */
    size_t count; /* the fields of each row, or 0 if they differ */
    bool has_gap; /* an empty field before a filled one */
    bool tidy;    /* all are two names with no comma or semicolon, then a weight or nothing */
    bool integers;
    bool ends_in_word; /* some row does */
    bool dangling;     /* all first fields end in a comma */
} trial;

static bool is_plain_name(dgc_field field) {
    return field.quoted || (!memchr(field.text, ',', field.length) &&
                            !memchr(field.text, ';', field.length) && !dgc_field_is(field, "|"));
}

static bool is_tidy(const dgc_record *row) {
    return row->count >= 2 && is_plain_name(row->fields[0]) && is_plain_name(row->fields[1]) &&
           (row->count == 2 || dgc_field_is_number(row->fields[2]) ||
            dgc_is_dictionary(row->fields[2]));
}

/* A quote next to a separator inside a field shows that the row was split at another one. */
static bool splits_cleanly(const dgc_record *row) {
    for (size_t i = 0; i < row->count; i++) {
        dgc_field field = row->fields[i];
        for (size_t at = 1; !field.quoted && !dgc_is_dictionary(field) && at < field.length; at++) {
            if ((field.text[at] == '"' && strchr(",;\t", field.text[at - 1])) ||
                (field.text[0] == '"' && field.text[at - 1] == '"' &&
                 strchr(",;\t", field.text[at]))) {
                return false;
            }
        }
    }
    return row->count >= 2;
}

static trial judge(const dgc_sample *sample) {
    size_t first = sample->count / 2;
    trial result = {.rows = sample->count - first, .tidy = !sample->malformed, .dangling = true};
    for (size_t row = 0; row < sample->count && row < DGC_MOST_TITLE_ROWS && !result.header;
         row++) {
        result.header = dgc_is_edge_header(sample, row);
    }
    result.integers = dgc_has_integer_ends(sample, first, 0);
    for (size_t i = first; i < sample->count; i++) {
        const dgc_record *row = &sample->rows[i];
        dgc_field start = row->fields[0];
        result.split += splits_cleanly(row);
        result.count = i == first || row->count == result.count ? row->count : 0;
        result.ends_in_word =
            result.ends_in_word || !dgc_field_is_number(row->fields[row->count - 1]);
        result.tidy = result.tidy && is_tidy(row);
        result.dangling = result.dangling && start.length > 0 && !start.quoted &&
                          start.text[start.length - 1] == ',';
        for (size_t column = 0; column < row->count; column++) {
            result.has_gap = result.has_gap || row->fields[column].length == 0;
        }
    }
    return result;
}

/* Where blanks split the rows well, tabs alone may still be meant, with spaces inside names. */
static bool tabs_beat_blanks(trial tabs, trial blanks) {
    if (tabs.rows == 0 || tabs.split < tabs.rows) {
        return false;
    }
    if (tabs.has_gap || tabs.count == blanks.count) {
        return tabs.has_gap || tabs.integers || !blanks.integers;
    }
    return !blanks.integers && (blanks.count == 0 || tabs.count >= 3 || tabs.ends_in_word);
}

static size_t best_punctuation(const trial *trials) {
    size_t best = BLANKS;
    size_t most = 0;
    for (size_t i = 0; i < BLANKS; i++) {
        bool splits_most = 2 * trials[i].split >= trials[i].rows &&
                           (2 * trials[i].split > trials[i].rows || trials[BLANKS].split == 0 ||
                            trials[i].split >= trials[BLANKS].split || !trials[BLANKS].count);
        if (splits_most && trials[i].split > most && (i == COMMA || !trials[i].dangling)) {
            best = i;
            most = trials[i].split;
        }
    }
    return best;
}

static size_t choose(const trial *trials) {
    for (size_t i = 0; i < BLANKS; i++) {
        if (trials[i].header) {
            return i;
        }
    }
    if (trials[BLANKS].rows > 0 && trials[BLANKS].tidy) {
        return tabs_beat_blanks(trials[TAB], trials[BLANKS]) ? TAB : BLANKS;
    }
    return best_punctuation(trials);
}

bool dgc_choose_separator(dgc_table *table) {
    trial trials[CANDIDATES];
    dgc_dialect dialect = table->dialect;
    for (size_t i = 0; i < CANDIDATES; i++) {
        dialect.separator = DGC_SEPARATORS[i];
        if (!dgc_sample_take(table->reader->text, &dialect, TRIAL_ROWS, &table->sample)) {
            return false;
        }
        trials[i] = judge(&table->sample);
    }
    table->dialect.separator = DGC_SEPARATORS[choose(trials)];
    return true;
}
