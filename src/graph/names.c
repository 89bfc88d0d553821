#include "graph/names.h"

#include "base/memory.h"

#include <string.h>

enum {
    MAX_DIGITS = 18
};

dgc_name dgc_name_of(const char *text, size_t length) {
    dgc_name as_text = {.text = text, .length = length};
    size_t sign = length > 0 && text[0] == '-';
    if (length == sign || length - sign > MAX_DIGITS || (text[sign] == '0' && length > 1)) {
        return as_text;
    }
    int64_t number = 0;
    for (size_t i = sign; i < length; i++) {
        if (text[i] < '0' || text[i] > '9') {
            return as_text;
        }
        number = 10 * number + (text[i] - '0');
    }
    return dgc_name_of_number(sign ? -number : number);
}

dgc_name dgc_name_spelled(dgc_name name, dgc_name_buffer *buffer) {
    if (name.text) {
        return name;
    }
    char *end = buffer->text + sizeof buffer->text - 1;
    *end = '\0';
    const char *at = dgc_spell_before(end, name.number);
    return (dgc_name){.text = at, .length = (size_t)(end - at)};
}

dgc_name dgc_names_at(const dgc_names *names, size_t vertex, dgc_name_buffer *buffer) {
    if (names->text) {
        return (dgc_name){.text = names->text + names->starts[vertex],
                          .length = names->starts[vertex + 1] - names->starts[vertex] - 1};
    }
    return dgc_name_spelled(dgc_name_of_number(dgc_number_at(names, vertex)), buffer);
}

bool dgc_names_copy(dgc_context *ctx, size_t count, const char *const *texts, dgc_names *names) {
    uint64_t *starts = names->starts = dgc_alloc(ctx, count + 1, sizeof *starts);
    if (!starts) {
        return false;
    }
    starts[0] = 0;
    for (size_t v = 0; v < count; v++) {
        starts[v + 1] = starts[v] + (texts[v] ? strlen(texts[v]) : 0) + 1;
    }
    names->text = dgc_alloc(ctx, starts[count], 1);
    for (size_t v = 0; names->text && v < count; v++) {
        memcpy(names->text + starts[v], texts[v] ? texts[v] : "", starts[v + 1] - starts[v]);
    }
    return names->text != NULL;
}

void dgc_names_release(dgc_names *names) {
    dgc_free(names->numbers);
    dgc_free(names->starts);
    dgc_free(names->text);
    *names = (dgc_names){0};
}
