#include "cli/spelling.h"

#include "cli/options.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* The fields, values and whole settings whose flags do not follow the rules below. */
static const char *const irregular[][2] = {
    {"k", "-k"},
    {"tolerance", "--tol"},
    {"initial_labels", "--init"},
    {"pinned_labels", "--pin"},
    {"earlier_labels", "--update"},
    {"meta.shape", "--meta"},
    {"column", "--truth-column or --labels-column"},
    {"memory_budget", "--memory"},
    {"scratch_folder", "--scratch"},
    {"','", "comma"},
    {"'.'", "point"},
    {"text.header = DGC_HEADER_YES", "--header"},
    {"text.header = DGC_HEADER_NO", "--no-header"},
};

static bool spell_irregular(const char *text, cli_flag *spelled) {
    for (size_t i = 0; i < COUNT_OF(irregular); i++) {
        if (strcmp(text, irregular[i][0]) == 0) {
            (void)snprintf(spelled->text, sizeof spelled->text, "%s", irregular[i][1]);
            return true;
        }
    }
    return false;
}

static cli_flag with_hyphens(const char *prefix, const char *word) {
    cli_flag spelled;
    (void)snprintf(spelled.text, sizeof spelled.text, "%s%.100s", prefix, word);
    for (char *c = spelled.text; *c; c++) {
        *c = (char)(*c == '_' ? '-' : tolower((unsigned char)*c));
    }
    return spelled;
}

/* text.skip is --skip, and max_k is --max-k. */
static cli_flag spell_field(const char *field) {
    const char *dot = strrchr(field, '.');
    cli_flag spelled = with_hyphens("--", dot ? dot + 1 : field);
    spell_irregular(field, &spelled);
    return spelled;
}

/* DGC_OBJECTIVE_DELTA_P is delta-p. A string keeps quotes only if a shell needs them. */
static cli_flag spell_value(const char *value) {
    const char *word = strncmp(value, "DGC_", 4) == 0 ? strchr(value + 4, '_') : NULL;
    cli_flag spelled = with_hyphens("", word ? word + 1 : value);
    if (!spell_irregular(value, &spelled) && *value == '"') {
        int length = (int)strcspn(value + 1, "\"");
        const char *quote = strpbrk(value, " #$&()*;<>?[\\]{|}") ? "'" : "";
        (void)snprintf(spelled.text, sizeof spelled.text, "%s%.*s%s", quote, length, value + 1,
                       quote);
    }
    return spelled;
}

static bool spell_setting(const char *text, size_t length, cli_flag *flag) {
    char setting[128];
    if (length >= sizeof setting) {
        return false;
    }
    (void)snprintf(setting, sizeof setting, "%.*s", (int)length, text);
    if (spell_irregular(setting, flag)) {
        return flag->text[0] == '-';
    }
    char *equals = strstr(setting, " = ");
    if (equals) {
        *equals = '\0';
    }
    cli_flag name = spell_field(setting);
    (void)snprintf(flag->text, sizeof flag->text, "%.120s%s%.130s", name.text, equals ? " " : "",
                   equals ? spell_value(equals + 3).text : "");
    return cli_find_option(&(cli_command){.bit = ~0U}, name.text, strlen(name.text)) != NULL;
}

const char *cli_find_mention(const char *text, size_t *length, cli_flag *flag) {
    for (const char *at = text; (at = strchr(at, '`')); at++) {
        const char *closing = strchr(at + 1, '`');
        if (closing && spell_setting(at + 1, (size_t)(closing - at - 1), flag)) {
            *length = (size_t)(closing + 1 - at);
            return at;
        }
    }
    return NULL;
}
