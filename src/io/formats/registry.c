#include "io/formats/registry.h"

#include "io/dgc/binary.h"
#include "io/lexical/chars.h"

#include <string.h>

#define SPACE " \t\r\n"

dgc_format dgc_format_of_name(const char *path) {
    static const struct {
        const char *extension;
        dgc_format format;
    } known[] = {
        {".dgc", DGC_FORMAT_DGC},          {".mtx", DGC_FORMAT_MATRIX_MARKET},
        {".mm", DGC_FORMAT_MATRIX_MARKET}, {".graphml", DGC_FORMAT_GRAPHML},
        {".xml", DGC_FORMAT_GRAPHML},      {".gml", DGC_FORMAT_GML},
        {".net", DGC_FORMAT_PAJEK},        {".paj", DGC_FORMAT_PAJEK},
    };
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        if (dgc_has_extension(path, known[i].extension)) {
            return known[i].format;
        }
    }
    return DGC_FORMAT_AUTO;
}

bool dgc_is_binary(const dgc_source *source, dgc_format stated) {
    size_t size = 0;
    const char *head = dgc_source_head(source, &size);
    return stated == DGC_FORMAT_DGC ||
           (stated == DGC_FORMAT_AUTO &&
            (strncmp(head, DGC_BINARY_MAGIC, strlen("\211DGC")) == 0 ||
             (size > 0 && dgc_format_of_name(dgc_source_name(source)) == DGC_FORMAT_DGC)));
}

/* The window ends in zeros, which no word matches. */
static bool begins(const char *at, const char *word) {
    return dgc_starts_with(at, strlen(word), word);
}

static const char *skip_comments(const char *at) {
    for (at += strspn(at, SPACE); *at == '#' || *at == '%'; at += strspn(at, SPACE)) {
        at += strcspn(at, "\r\n");
    }
    return at;
}

/* "graph [", perhaps after pairs such as Creator "igraph" or Version 1. */
static bool is_gml(const char *at) {
    const int most_pairs = 8;
    for (int pairs = 0; pairs < most_pairs && dgc_is_letter(*at); pairs++) {
        const char *key = at;
        at += strcspn(at, SPACE "[");
        bool is_graph = dgc_is_word(key, (size_t)(at - key), "graph");
        at = skip_comments(at);
        if (is_graph && *at == '[') {
            return true;
        }
        const char *closing = *at == '"' ? strchr(at + 1, '"') : NULL;
        at = skip_comments(closing ? closing + 1 : at + strcspn(at, SPACE));
    }
    return false;
}

static bool is_xml(const char *at) {
    return begins(at, "<?xml") || begins(at, "<graphml") || begins(at, "<!") ||
           begins(at, "<gexf") || begins(at, "<html");
}

static const char *foreign_format(const char *at) {
    const char *second = *at ? at + 1 + strspn(at + 1, SPACE) : at;
    size_t line = strcspn(at, "\r\n");
    if ((*at == '{' || *at == '[') && *second && strchr("\"{[", *second)) {
        return "JSON";
    }
    if ((begins(at, "digraph") || begins(at, "strict digraph") || begins(at, "graph ")) &&
        (memchr(at, '{', line) || at[line + strspn(at + line, SPACE)] == '{')) {
        return "Graphviz DOT";
    }
    if (begins(at, "dl n=") || begins(at, "dl n =") || (line == 2 && begins(at, "dl"))) {
        return "UCINET DL";
    }
    return begins(at, "nodedef>") ? "GDF" : begins(at, "```") ? "Markdown" : NULL;
}

bool dgc_detect_format(const dgc_input *text, dgc_format *format) {
    const char *start = text->data + strspn(text->data, SPACE);
    const char *body = skip_comments(start);
    dgc_format named = dgc_format_of_name(text->name);
    if (*start == '%' && begins(start + strspn(start, "% \t"), "MatrixMarket")) {
        *format = DGC_FORMAT_MATRIX_MARKET;
    } else if (begins(body, "*vertices") || begins(body, "*network") || begins(body, "*arcs") ||
               begins(body, "*edges")) {
        *format = DGC_FORMAT_PAJEK;
    } else if (is_xml(start)) {
        *format = DGC_FORMAT_GRAPHML;
    } else if (is_gml(body)) {
        *format = DGC_FORMAT_GML;
    } else if (foreign_format(body)) {
        return dgc_input_fail(text, 0,
                              "this looks like %s, which is not read; export the graph as an edge "
                              "list or GraphML, or if it is one pass `format = DGC_FORMAT_EDGES`",
                              foreign_format(body));
    } else {
        /* Plain edge lists are called .net too. */
        *format = named == DGC_FORMAT_PAJEK || !*body ? DGC_FORMAT_AUTO : named;
    }
    return true;
}
