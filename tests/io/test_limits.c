/* Each limit in docs/formats.md holds to the unit, and odd files take little memory. */
#include "base/memory.h"
#include "io/text/record.h"
#include "support/edges.h"
#include "support/files.h"
#include "support/reading.h"
#include "support/test.h"

#include <stdio.h>

enum {
    MIB = 1 << 20
};

static void put_times(FILE *file, const char *part, size_t times) {
    static char block[1 << 16];
    size_t length = strlen(part);
    size_t fit = sizeof block / length;
    for (size_t i = 0; i < fit * length; i++) {
        block[i] = part[i % length];
    }
    for (size_t done = 0; done < times; done += fit) {
        size_t count = times - done < fit ? times - done : fit;
        assert_int_equal(fwrite(block, length, count, file), count);
    }
}

/* `start`, then `part` and `closing` so many times each, and then `end`. */
static const char *nested(const char *start, const char *part, const char *closing, size_t times,
                          const char *end) {
    const char *path = scratch_path("repeated");
    FILE *file = fopen(path, "we");
    assert_non_null(file);
    assert_true(fputs(start, file) >= 0);
    put_times(file, part, times);
    if (closing) {
        put_times(file, closing, times);
    }
    assert_true(fputs(end, file) >= 0);
    assert_int_equal(fclose(file), 0);
    return path;
}

static const char *repeated(const char *start, const char *part, size_t times, const char *end) {
    return nested(start, part, NULL, times, end);
}

static void assert_reads(const char *path, dgc_format format, const char *edges) {
    dgc_graph *graph = read_or_fail(path, &(dgc_graph_options){.format = format, .threads = 2});
    assert_string_equal(spell_graph(graph), edges);
    dgc_graph_free(graph);
}

TEST(nesting_stops_at_256) {
    const struct {
        const char *start, *opening, *closing, *end;
        size_t outer;
    } forms[] = {
        {"graph [ node [ id 1 ", "a [ ", "] ", "] ]", 2},
        {"graph [ node [ id 1 ] ", "a [ ", "] ", "]", 1},
        {"<graphml><graph><node id='1'/>", "<a>", "</a>", "</graph></graphml>", 2},
        {"digraph { 1 ", "{", "}", "}", 1},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(forms); i++) {
        const char *path = nested(forms[i / 2].start, forms[i / 2].opening, forms[i / 2].closing,
                                  256 - forms[i / 2].outer + i % 2, forms[i / 2].end);
        if (i % 2 == 0) {
            assert_reads(path, DGC_FORMAT_AUTO, "1");
        } else {
            assert_contains(refusal_of(path, NULL), "nest deeper");
        }
    }
}

TEST(a_name_stops_at_its_limit) {
    assert_contains(refusal_of(repeated("a ", "x", DGC_MAX_NAME + 1, "\n"), NULL), "longer than");
    dgc_graph_free(read_or_fail(repeated("a ", "x", DGC_MAX_NAME, "\n"), NULL));
}

TEST(a_line_or_tag_stops_at_64_mib) {
    const char *start = "*Vertices 1\n";
    assert_reads(repeated(start, "%", DGC_MAX_LINE, "\r\n"), DGC_FORMAT_AUTO, "1");
    assert_contains(refusal_of(repeated(start, "%", DGC_MAX_LINE + 1, "\n"), NULL),
                    "line 2: the line, or a quote that opens on it, runs past the limit of 64 MiB");
    start = "<graphml><graph><node id='1' a='";
    size_t most = DGC_MAX_LINE - strlen("<node id='1' a=''/>");
    assert_reads(repeated(start, "x", most, "'/></graph></graphml>"), DGC_FORMAT_AUTO, "1");
    assert_contains(refusal_of(repeated(start, "x", most + 1, "'/></graph></graphml>"), NULL),
                    "a tag is longer");
}

TEST(a_row_of_a_table_stops_at_a_million_fields) {
    assert_reads(repeated("1 2", " 1", DGC_MAX_FIELDS - 2, "\n"), DGC_FORMAT_EDGES, "1>2");
    assert_contains(refusal_of(repeated("1 2", " 1", DGC_MAX_FIELDS - 1, "\n"), NULL),
                    "more than the limit of 1048576 fields");
}

TEST(so_does_a_tag_at_a_million_attributes) {
    assert_contains(refusal_of(repeated("<graphml", " a=''", DGC_MAX_FIELDS + 1, "/>"), NULL),
                    "more than the limit of 1048576 attributes");
}

TEST(the_rows_behind_an_open_quote_are_not_held) {
    const char *path = repeated("a,b\n\"", "x,y\n", 2 * (size_t)MIB, "");
    dgc_take_peak_bytes();
    assert_contains(refusal_of(path, &(dgc_graph_options){.threads = 1}), "line 2: a quote");
    assert_in_range(dgc_take_peak_bytes(), 0, 48 * MIB);
}

TEST(a_list_of_targets_has_any_length_and_takes_little_memory) {
    const struct {
        const char *start;
        dgc_format format;
    } forms[] = {
        {"1", DGC_FORMAT_ADJLIST},
        {"1 pd", DGC_FORMAT_SIF},
        {"*Vertices 2\n*Arcslist\n1", DGC_FORMAT_PAJEK},
        {"2 10000\n", DGC_FORMAT_METIS},
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        assert_reads(repeated(forms[i].start, " 2", 10000, "\n"), forms[i].format, "1>2:10000");
    }
    const char *path = repeated("1", " 1", DGC_MAX_FIELDS + 1, " 2\n");
    dgc_take_peak_bytes();
    assert_reads(path, DGC_FORMAT_ADJLIST, "1>2");
    assert_in_range(dgc_take_peak_bytes(), 0, 24 * MIB);
}

TEST(empty_lines_and_comments_are_not_held) {
    const char *const fillers[] = {"\n", "\r\n", "\r", "#       note\n"};
    for (size_t i = 0; i < 2 * COUNT_OF(fillers); i++) {
        const char *filler = fillers[i / 2];
        size_t lines = 12 * (size_t)MIB / strlen(filler);
        const char *path = repeated(i % 2 ? "1 2\n" : "\n", filler, lines, "2 3\n4\n");
        char where[32];
        (void)snprintf(where, sizeof where, "line %zu: \"4\"", lines + 3);
        dgc_take_peak_bytes();
        assert_contains(refusal_of(path, &(dgc_graph_options){.threads = 2}), where);
        assert_in_range(dgc_take_peak_bytes(), 0, 10 * MIB);
    }
}

TEST(subgraphs_cannot_multiply_without_bound) {
    static char text[100000] = "digraph { {";
    char *end = text + strlen(text);
    for (int v = 0; v < 10000; v++) {
        end += sprintf(end, v == 5000 ? "} -> { %d " : "%d ", v);
    }
    stpcpy(end, "} }");
    assert_contains(refusal_of(write_scratch("g", text), NULL), "more than the limit of 16777216");
}

TEST(messages_escape_what_a_terminal_would_obey) {
    const char *message =
        refusal_of(write_scratch("g", "1 2 3\n2 3 \xe2\x80\xaex\xe2\x81\xa6\xd8\x9c\n"), NULL);
    assert_contains(message, "\"\\u202ex\\u2066\\u061c\"");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nesting_stops_at_256),
        cmocka_unit_test(a_name_stops_at_its_limit),
        cmocka_unit_test(a_line_or_tag_stops_at_64_mib),
        cmocka_unit_test(a_row_of_a_table_stops_at_a_million_fields),
        cmocka_unit_test(so_does_a_tag_at_a_million_attributes),
        cmocka_unit_test(the_rows_behind_an_open_quote_are_not_held),
        cmocka_unit_test(a_list_of_targets_has_any_length_and_takes_little_memory),
        cmocka_unit_test(empty_lines_and_comments_are_not_held),
        cmocka_unit_test(subgraphs_cannot_multiply_without_bound),
        cmocka_unit_test(messages_escape_what_a_terminal_would_obey),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
