#include "io/table/dictionary.h"

/* The first `stop` that is outside quotes and brackets, or `end`. */
static const char *find_outside(const char *at, const char *end, char stop) {
    char quote = 0;
    for (int depth = 0; at < end; at++) {
        if (quote) {
            quote = (char)(*at == quote ? 0 : quote);
            at += *at == '\\' && at + 1 < end;
        } else if (*at == stop && depth == 0) {
            break;
        } else if (*at == '\'' || *at == '"') {
            quote = *at;
        } else {
            depth +=
                (*at == '(' || *at == '[' || *at == '{') - (*at == ')' || *at == ']' || *at == '}');
        }
    }
    return at;
}

static dgc_field unwrap(const char *at, const char *end) {
    while (at < end && dgc_is_blank(*at)) {
        at++;
    }
    while (end > at && dgc_is_blank(end[-1])) {
        end--;
    }
    const char *bracket = memchr(at, '(', (size_t)(end - at));
    if (bracket && end[-1] == ')' && dgc_starts_with(at, (size_t)(end - at), "np.")) {
        at = bracket + 1;
        end--;
    }
    at += end - at > 1 && at[0] == 'u' && at[1] == '\'';
    if (end - at > 2 && (*at == '\'' || *at == '"') && end[-1] == *at) {
        at++;
        end--;
    }
    return (dgc_field){.text = at, .length = (size_t)(end - at)};
}

bool dgc_dictionary_next(dgc_field dictionary, const char **at, dgc_field *key, dgc_field *value) {
    const char *end = dictionary.text + dictionary.length - 1;
    for (*at = *at ? *at : dictionary.text + 1; *at < end;) {
        const char *start = *at;
        const char *comma = find_outside(start, end, ',');
        const char *colon = find_outside(start, comma, ':');
        *at = comma + 1;
        if (colon < comma) {
            *key = unwrap(start, colon);
            *value = unwrap(colon + 1, comma);
            return true;
        }
    }
    return false;
}

dgc_field dgc_dictionary_value(dgc_field dictionary, const char *key) {
    dgc_field name;
    dgc_field value;
    for (const char *at = NULL; dgc_dictionary_next(dictionary, &at, &name, &value);) {
        if (dgc_field_is(name, key)) {
            return value;
        }
    }
    return (dgc_field){.text = ""};
}
