#include "io/ingest/name_checks.h"

#include "io/lexical/missing.h"
#include "io/lexical/number.h"
#include "io/text/sample.h"

#include <inttypes.h>
#include <math.h>

/* The first name of each kind, or an empty field. */
typedef struct survey {
    size_t others; /* than integers */
    size_t floats; /* among those */
    dgc_field odd; /* not an integer */
    dgc_field missing;
    dgc_field total;
    dgc_field rounded;   /* a float past 2^53 */
    dgc_field shortened; /* a float such as 1.23457E+11 */
} survey;

static void keep_first(dgc_field *first, dgc_field name, bool applies) {
    *first = applies && first->length == 0 ? name : *first;
}

/* Hashes and gene names may read as 12e34, so a float needs a decimal mark or a signed exponent. */
static void survey_float(survey *seen, dgc_field name) {
    double value = 0;
    if (!strpbrk(name.text, ".,+") ||
        dgc_parse_number(name.text, name.length, 0, &value) != DGC_NUMBER) {
        return;
    }
    seen->floats++;
    const double least_shortened = 1e11; /* where a spreadsheet turns to six digits */
    keep_first(&seen->rounded, name, fabs(value) >= dgc_exact_bound(sizeof value));
    keep_first(&seen->shortened, name, strchr(name.text, 'E') && fabs(value) >= least_shortened);
}

static survey survey_names(const dgc_graph *graph) {
    survey seen = {0};
    for (size_t v = 0; graph->names.text && v < graph->vertices; v++) {
        dgc_name spelled = dgc_names_at(&graph->names, v, NULL);
        dgc_field name = {.text = spelled.text, .length = spelled.length};
        char first = name.text[0];
        if (dgc_is_digit(first) || first == '-') {
            if (dgc_field_is_integer(name)) {
                continue;
            }
            survey_float(&seen, name);
        } else if (name.length <= strlen("Grand Total")) {
            keep_first(&seen.missing, name, dgc_is_missing_mark(name.text, name.length));
            keep_first(&seen.total, name,
                       (first == 'T' || first == 'G') &&
                           dgc_field_is_any(name, DGC_WORDS("Total", "Grand Total")));
        }
        keep_first(&seen.odd, name, seen.others++ == 0);
    }
    return seen;
}

/* Names are text, so 7.0 is not 7. Among integers, that is seldom meant. */
static void mention_odd_name(const dgc_reader *reader, const survey *seen) {
    size_t vertices = reader->graph->vertices;
    /* A stray header gives two such names, and gaps in the data seldom reach one in a hundred. */
    bool few = seen->others <= 2 + vertices / 100 && 2 * seen->others < vertices;
    if (seen->others > 0 && seen->others < vertices &&
        (few || dgc_field_is_number(seen->odd) ||
         (dgc_is_digit(seen->odd.text[0]) && strpbrk(seen->odd.text, ",;")))) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "%zu of the names are integers, but %s is not; it is a vertex of its own",
                       vertices - seen->others, dgc_show_field(seen->odd).text);
    }
}

bool dgc_reader_name_vertices(const dgc_reader *reader) {
    dgc_graph *graph = reader->graph;
    if (!dgc_collector_name_vertices(reader->collector, &graph->names, &graph->vertices, NULL)) {
        return false;
    }
    survey seen = survey_names(graph);
    bool has_numeric_ids = 2 * (seen.others - seen.floats) < graph->vertices;
    if (has_numeric_ids && seen.rounded.length > 0) {
        return dgc_input_fail(reader->text, 0, "the id %s " DGC_ROUNDED_ID,
                              dgc_show_field(seen.rounded).text);
    }
    if (has_numeric_ids && seen.shortened.length > 0) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "the id %s is written as a float, as a spreadsheet rounds long ids, so "
                       "different vertices may have become one",
                       dgc_show_field(seen.shortened).text);
    } else if (seen.missing.length > 0) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "%s is read as a vertex; if it marks a missing value, remove its rows",
                       dgc_show_field(seen.missing).text);
    } else {
        mention_odd_name(reader, &seen);
    }
    if (seen.total.length > 0) {
        dgc_input_tell(reader->text, DGC_WARNING, 0,
                       "%s is read as a vertex; if it is a sum over the others, remove its rows",
                       dgc_show_field(seen.total).text);
    }
    return true;
}

void dgc_reader_mention_missing(const dgc_reader *reader, uint64_t line, uint64_t rows) {
    if (rows > 0) {
        dgc_input_tell(reader->text, DGC_WARNING, line,
                       "%" PRIu64 " edge(s) are left out, since an end is a missing value such as "
                       "NA where the other ids are numbers",
                       rows);
    }
}
