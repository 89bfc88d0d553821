#include "cli/values.h"

#include "cli/console.h"
#include "cli/suggest.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

_Static_assert(sizeof(dgc_method) == sizeof(int), "enums are stored as ints");

cli_phrase cli_join_words(const cli_option *option, const char *separator) {
    cli_phrase joined = {""};
    for (const cli_word *word = option->words; word && word->text; word++) {
        size_t used = strlen(joined.text);
        (void)snprintf(joined.text + used, sizeof joined.text - used, "%s%s", used ? separator : "",
                       word->text);
    }
    return joined;
}

static const cli_word *find_word(const cli_option *option, const char *text) {
    for (const cli_word *word = option->words; word && word->text; word++) {
        if (strcmp(word->text, text) == 0) {
            return word;
        }
    }
    return NULL;
}

static const char *nearest_word(const cli_option *option, const char *text) {
    cli_suggestion guess = {.typed = text, .length = strlen(text)};
    for (const cli_word *word = option->words; word && word->text; word++) {
        cli_try_candidate(&guess, word->text);
    }
    return guess.best;
}

/* Prints why `text` is refused. `wanted` describes what the option takes beside its words, and may
 * be empty. */
static bool refuse(const cli_option *option, const char *text, const char *wanted) {
    const char *nearest = nearest_word(option, text);
    return cli_error("%s takes %s%s%s, not '%s'%s%s%s", cli_option_title(option), wanted,
                     *wanted && option->words ? " or " : "", cli_join_words(option, "|").text, text,
                     nearest ? "; did you mean " : "", nearest ? nearest : "", nearest ? "?" : "");
}

static bool refuse_number(const cli_option *option, const char *text, double most) {
    const char *noun = option->kind == CLI_REAL ? "a number" : "a whole number";
    cli_phrase wanted;
    int used = snprintf(wanted.text, sizeof wanted.text, "%s %s %g", noun,
                        option->positive ? "above" : "from", option->least);
    if (isfinite(most)) {
        (void)snprintf(wanted.text + used, sizeof wanted.text - (size_t)used, " up to %.10g", most);
    }
    return refuse(option, text, wanted.text);
}

static bool in_range(const cli_option *option, double value, double most) {
    return value >= option->least && value <= most && (value > 0 || !option->positive);
}

/* Returns what follows the number, or NULL if there is no finite one. */
static const char *scan_real(const char *text, double *value) {
    char *rest = NULL;
    *value = strtod(text, &rest);
    return rest != text && isfinite(*value) ? rest : NULL;
}

/* Reads plain digits exactly, beyond 2^53 too, and also accepts a form such as 1e6. */
static bool scan_whole(const char *text, uint64_t *value) {
    if (*text && text[strspn(text, "0123456789")] == '\0') {
        errno = 0;
        *value = strtoull(text, NULL, 10);
        return errno == 0;
    }
    double real = 0;
    const char *rest = scan_real(text, &real);
    if (!rest || *rest || real < 0 || real > 0x1p53 || real != floor(real)) {
        return false;
    }
    *value = (uint64_t)real;
    return true;
}

static bool set_whole(const cli_option *option, const char *text, void *field) {
    double most = option->most > 0 ? option->most : INFINITY;
    uint64_t value = 0;
    if (!scan_whole(text, &value) || !in_range(option, (double)value, most)) {
        return refuse_number(option, text, most);
    }
    if (option->kind == CLI_UINT64) {
        *(uint64_t *)field = value;
        return true;
    }
    *(int32_t *)field = (int32_t)value;
    return value <= INT32_MAX || refuse_number(option, text, INT32_MAX);
}

static bool set_real(const cli_option *option, const char *text, double *field) {
    double most = option->most > 0 ? option->most : INFINITY;
    const char *rest = scan_real(text, field);
    return (rest && !*rest && in_range(option, *field, most)) || refuse_number(option, text, most);
}

static bool set_bytes(const cli_option *option, const char *text, uint64_t *field) {
    static const char units[] = "KMGT";
    double value = 0;
    const char *rest = scan_real(text, &value);
    const char *unit = rest && *rest ? strchr(units, toupper((unsigned char)*rest)) : NULL;
    if (unit) {
        value = ldexp(value, 10 * (int)(unit - units + 1));
        rest += tolower((unsigned char)rest[1]) == 'i' ? 2 : 1;
    }
    if (!rest || (*rest && strcasecmp(rest, "B") != 0) || !in_range(option, value, 0x1p63)) {
        return refuse(option, text, "a size such as 512M or 4G");
    }
    *field = (uint64_t)value;
    return true;
}

static bool set_character(const cli_option *option, const char *text, char *field) {
    *field = strcmp(text, "\\t") == 0 ? '\t' : text[0];
    return strlen(text) == 1 || *field != text[0] || refuse(option, text, "one character");
}

static bool set_text(const cli_option *option, const char *text, const char **field) {
    *field = text;
    return *text || cli_error("%s was given an empty value", cli_option_title(option));
}

static bool set_meta_file(cli_call *call, const cli_option *option, const char *text) {
    if (access(text, F_OK) != 0 && !strpbrk(text, "./") && nearest_word(option, text)) {
        return refuse(option, text, "a file");
    }
    call->meta_shape = DGC_META_GIVEN;
    return set_text(option, text, &call->meta_file);
}

static void set_word(cli_call *call, const cli_option *option, int value, void *field) {
    if (option->kind == CLI_META) {
        call->meta_shape = (dgc_meta_shape)value;
        call->meta_file = NULL;
    } else if (option->kind == CLI_CHARACTER) {
        *(char *)field = (char)value;
    } else {
        memcpy(field, &value, sizeof value);
    }
}

bool cli_set_option(cli_call *call, const cli_option *option, const char *text) {
    void *field = (char *)call + option->field;
    if (!text) {
        if (option->kind == CLI_FLAG) {
            *(bool *)field = true;
        } else {
            set_word(call, option, (int)option->least, field);
        }
        return true;
    }
    const cli_word *word = find_word(option, text);
    if (word) {
        set_word(call, option, word->value, field);
        return true;
    }
    switch (option->kind) {
    case CLI_INT32:
    case CLI_UINT64:
        return set_whole(option, text, field);
    case CLI_BYTES:
        return set_bytes(option, text, field);
    case CLI_REAL:
        return set_real(option, text, field);
    case CLI_CHOICE:
        return refuse(option, text, "");
    case CLI_CHARACTER:
        return set_character(option, text, field);
    case CLI_META:
        return set_meta_file(call, option, text);
    default:
        return set_text(option, text, field);
    }
}
