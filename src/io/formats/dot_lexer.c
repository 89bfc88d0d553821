#include "io/formats/dot_lexer.h"

#define PUNCTUATION "{}[];,=:"
#define ENDS_OF_WORD DGC_SPACE PUNCTUATION "\"<>-+/#"

static void consume(dgc_input *text, size_t size) {
    dgc_input_consume(text, size, dgc_count_lines(text->data, size));
}

static bool fail_unclosed(const dgc_input *text, uint64_t line, const char *what) {
    return dgc_input_fail(text, line, "the %s that opens here is never closed; it may be cut off",
                          what);
}

static bool skip_block_comment(dgc_input *text) {
    uint64_t line = text->line;
    consume(text, strlen("/*"));
    for (bool closed = false; !closed;) {
        size_t length = 0;
        if (!dgc_input_measure(text, 0, "*", &length)) {
            return false;
        }
        if (length == text->size) {
            return fail_unclosed(text, line, "comment");
        }
        closed = text->data[length + 1] == '/';
        consume(text, length + 1 + closed);
    }
    return true;
}

static bool skip_space(dgc_input *text) {
    for (bool ok = true; ok && dgc_input_skip_space(text);) {
        const char *at = text->data;
        if (at[0] == '#' || (at[0] == '/' && at[1] == '/')) {
            ok = dgc_input_skip_line(text);
        } else if (at[0] == '/' && at[1] == '*') {
            ok = skip_block_comment(text);
        } else {
            return true;
        }
    }
    return false;
}

static bool keep(dgc_input *text, dgc_dot_token *token, size_t length) {
    bool ok = dgc_input_check_length(text, token->storage.size + length) &&
              dgc_bytes_append(text->ctx, &token->storage, text->data, length);
    consume(text, length);
    return ok;
}

/* Keeps the text up to the next of `stops`, which must come. */
static bool keep_until(dgc_input *text, dgc_dot_token *token, const char *stops) {
    size_t length = 0;
    return dgc_input_measure(text, 0, stops, &length) &&
           (length < text->size || fail_unclosed(text, token->line, "string")) &&
           keep(text, token, length);
}

/* A backslash hides a quote or a line end, and stays before anything else. */
static bool take_string(dgc_input *text, dgc_dot_token *token) {
    consume(text, 1);
    while (keep_until(text, token, "\"\\")) {
        if (text->data[0] == '"') {
            consume(text, 1);
            return true;
        }
        char next = text->data[1];
        consume(text, next == '"');
        if (!(dgc_is_line_end(next) ? dgc_input_skip_line(text)
                                    : keep(text, token, next == '\\' ? 2 : 1))) {
            return false;
        }
    }
    return false;
}

static bool take_strings(dgc_input *text, dgc_dot_token *token) {
    bool ok = take_string(text, token) && skip_space(text);
    while (ok && text->data[0] == '+') {
        consume(text, 1);
        ok = skip_space(text) &&
             (text->data[0] == '"' || dgc_input_fail(text, text->line, "a + joins no string")) &&
             take_string(text, token) && skip_space(text);
    }
    return ok;
}

static bool take_html(dgc_input *text, dgc_dot_token *token) {
    consume(text, 1);
    for (size_t depth = 1; keep_until(text, token, "<>");) {
        depth = text->data[0] == '<' ? depth + 1 : depth - 1;
        if (depth == 0) {
            consume(text, 1);
            return true;
        }
        if (!keep(text, token, 1)) {
            return false;
        }
    }
    return false;
}

static bool take_word(dgc_input *text, dgc_dot_token *token) {
    size_t length = 0;
    if (!dgc_input_measure(text, 1, ENDS_OF_WORD, &length)) {
        return false;
    }
    const char *at = text->data;
    length++;
    bool has_signed_exponent = strspn(at, "-.0123456789") == length - 1 && length > 1 &&
                               dgc_lower(at[length - 1]) == 'e' && at[length] &&
                               strchr("+-", at[length]) && dgc_is_digit(at[length + 1]);
    if (has_signed_exponent) {
        size_t digits = 0;
        return dgc_input_measure(text, length + 1, ENDS_OF_WORD, &digits) &&
               keep(text, token, length + 1 + digits);
    }
    if (memmem(at, length, DGC_NO_BREAK_SPACE, 2)) {
        return dgc_input_fail(text, text->line,
                              "%s has a no-break space; replace it, or put the name in quotes",
                              dgc_show(at, length).text);
    }
    /* Graphviz would read a-1 as the two vertices a and -1. */
    if (at[length] == '-' && at[length + 1] != '-' && at[length + 1] != '>') {
        return dgc_input_fail(text, text->line, "%s goes on with a hyphen; put the name in quotes",
                              dgc_show(at, length).text);
    }
    return keep(text, token, length);
}

static bool take_token(dgc_input *text, dgc_dot_token *token) {
    const char *at = text->data;
    token->kind = at[0];
    if (at[0] == '\0' || strchr(PUNCTUATION, at[0])) {
        return keep(text, token, at[0] != '\0');
    }
    if (at[0] == '-' && (at[1] == DGC_DOT_ARROW || at[1] == DGC_DOT_DASHES)) {
        token->kind = at[1];
        return keep(text, token, 2);
    }
    if (at[0] == '"' || at[0] == '<') {
        token->kind = at[0] == '"' ? DGC_DOT_STRING : DGC_DOT_HTML;
        return (at[0] == '"' ? take_strings : take_html)(text, token);
    }
    token->kind = DGC_DOT_WORD;
    bool is_negative = at[0] == '-' && (dgc_is_digit(at[1]) || at[1] == '.');
    return is_negative || !strchr(ENDS_OF_WORD, at[0])
               ? take_word(text, token)
               : dgc_input_fail(text, text->line, "%s means nothing in DOT", dgc_show(at, 1).text);
}

bool dgc_dot_next(dgc_input *text, dgc_dot_token *token) {
    token->storage.size = 0;
    bool ok = skip_space(text);
    token->line = text->line;
    ok = ok && take_token(text, token);
    token->field = (dgc_field){.text = token->storage.size ? token->storage.data : "",
                               .length = token->storage.size};
    return ok;
}
