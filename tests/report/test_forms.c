#include "base/memory.h"
#include "digraphclust/digraphclust.h"
#include "method/result.h"
#include "report/text.h"
#include "support/test.h"

#include <jansson.h>
#include <stdlib.h>

typedef dgc_status renderer(const dgc_graph *, const dgc_result *, const dgc_report_options *,
                            char **, dgc_error *);

static renderer *const renderers[] = {dgc_report_json, dgc_report_text, dgc_report_html,
                                      dgc_report_svg, dgc_report_dot};

static dgc_planted *plant(int32_t k, uint64_t size, double p) {
    dgc_model model;
    dgc_model_init(&model);
    model.k = k;
    model.size = size;
    model.p = p;
    model.gamma = 1;
    model.degree_tail = 2;
    dgc_planted *planted = NULL;
    assert_int_equal(dgc_generate(&model, &planted, NULL), DGC_OK);
    return planted;
}

static dgc_result *score_truth(const dgc_planted *planted) {
    dgc_result *result = NULL;
    assert_int_equal(
        dgc_score(dgc_planted_graph(planted), dgc_planted_labels(planted), 0, &result, NULL),
        DGC_OK);
    return result;
}

static void check_escape(dgc_syntax syntax, const char *raw, size_t most, const char *expected) {
    dgc_context ctx = dgc_context_open(1, NULL);
    dgc_text text = dgc_text_open(&ctx);
    dgc_add_escaped(&text, syntax, raw, most);
    char *escaped = dgc_text_close(&text);
    assert_string_equal(escaped, expected);
    dgc_free(escaped);
}

TEST(text_is_escaped_mended_and_cut_between_characters) {
    check_escape(DGC_SYNTAX_XML, "<a b=\"&\">\\", 99, "&lt;a b=&quot;&amp;&quot;&gt;\\");
    check_escape(DGC_SYNTAX_DOT, "<\"&\\\n", 99, "<\\\"&amp;\\\\ ");
    check_escape(DGC_SYNTAX_XML, "\x1b|\xff|\xe2\x82", 99, "\uFFFD|\uFFFD|\uFFFD\uFFFD");
    check_escape(DGC_SYNTAX_XML, "a\xe2\x80\xae|\xd8\x9c|\xe2\x81\xa7", 99,
                 "a\\u202e|\\u061c|\\u2067");
    check_escape(DGC_SYNTAX_DOT, "a\xe2\x80\x8f", 99, "a\\\\u200f");
    check_escape(DGC_SYNTAX_XML, "ééé", 3, "ééé");
    check_escape(DGC_SYNTAX_XML, "éééé", 3, "éé…");
}

TEST(numerals_are_short_and_grouped) {
    assert_string_equal(dgc_numeral_of(999).text, "999");
    assert_string_equal(dgc_numeral_of(-1234567.4).text, "-1,234,567");
    assert_string_equal(dgc_numeral_of(0.123456).text, "0.1235");
    assert_string_equal(dgc_numeral_of(1e300).text, "1e+300");
}

TEST(the_page_stays_under_five_megabytes) {
    static char longest[1000];
    memset(longest, '"', sizeof longest - 1);
    const struct {
        int32_t k;
        uint64_t size;
        double p;
    } cases[] = {{2, 2000, 0.01},
                 {64, 40, 0.05},
                 {48, 5, 0.5},
                 {1000, 3, 0.03},
                 {DGC_MAX_CLUSTERS, 6, 0.001}};
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        dgc_planted *planted = plant(cases[c].k, cases[c].size, cases[c].p);
        dgc_result *result = score_truth(planted);
        const char **texts = calloc(result->vertices, sizeof *texts);
        for (size_t u = 0; u < result->vertices; u++) {
            texts[u] = longest + u % 13;
        }
        dgc_report_options options = {.names = texts, .groups = texts, .title = longest};
        char *page = NULL;
        assert_int_equal(dgc_report_html(dgc_planted_graph(planted), result, &options, &page, NULL),
                         DGC_OK);
        assert_in_range(strlen(page), 10000, cases[c].k <= 48 ? 2000000 : 5000000);
        dgc_text_free(page);
        free(texts);
        dgc_result_free(result);
        dgc_planted_free(planted);
    }
}

TEST(numbers_that_are_not_finite_spoil_neither_json_nor_drawings) {
    dgc_planted *planted = plant(3, 10, 0.5);
    dgc_result *result = score_truth(planted);
    result->scores.fit = NAN;
    result->flow[1] = result->flow[2] = result->flow[3] = result->flow[6] = INFINITY;
    result->volumes[0] = INFINITY;
    char *text = NULL;
    assert_int_equal(dgc_report_json(NULL, result, NULL, &text, NULL), DGC_OK);
    json_t *summary = json_loads(text, 0, NULL);
    assert_true(json_is_null(json_object_get(summary, "fit")));
    assert_near(json_real_value(json_object_get(summary, "delta")), result->scores.delta, 0);
    json_decref(summary);
    dgc_text_free(text);
    assert_int_equal(dgc_report_svg(NULL, result, NULL, &text, NULL), DGC_OK);
    assert_null(strstr(text, "nan"));
    dgc_text_free(text);
    dgc_result_free(result);
    dgc_planted_free(planted);
}

TEST(the_callers_locale_changes_nothing_and_is_left_alone) {
    if (!setlocale(LC_NUMERIC, "de_DE.UTF-8")) {
        skip();
    }
    dgc_planted *planted = plant(3, 10, 0.5);
    dgc_result *result = score_truth(planted);
    for (size_t r = 0; r < COUNT_OF(renderers); r++) {
        char *texts[2] = {NULL};
        for (size_t plain = 0; plain < 2; plain++) {
            assert_non_null(setlocale(LC_NUMERIC, plain ? "C" : "de_DE.UTF-8"));
            assert_int_equal(
                renderers[r](dgc_planted_graph(planted), result, NULL, &texts[plain], NULL),
                DGC_OK);
            assert_string_equal(localeconv()->decimal_point, plain ? "." : ",");
        }
        assert_string_equal(texts[0], texts[1]);
        dgc_text_free(texts[0]);
        dgc_text_free(texts[1]);
    }
    dgc_result_free(result);
    dgc_planted_free(planted);
}

TEST(a_wrong_call_is_refused) {
    dgc_planted *planted = plant(3, 10, 0.5);
    dgc_planted *other = plant(3, 11, 0.5);
    dgc_result *result = score_truth(planted);
    const dgc_report_options low = {.threshold = 0.2};
    char *text = NULL;
    for (size_t r = 0; r < COUNT_OF(renderers); r++) {
        assert_int_equal(renderers[r](dgc_planted_graph(other), result, NULL, &text, NULL),
                         DGC_ERROR_ARGUMENT);
        assert_int_equal(renderers[r](dgc_planted_graph(planted), result, &low, &text, NULL),
                         DGC_ERROR_ARGUMENT);
        assert_int_equal(renderers[r](NULL, NULL, NULL, &text, NULL), DGC_ERROR_ARGUMENT);
    }
    assert_int_equal(dgc_report_html(NULL, result, NULL, &text, NULL), DGC_ERROR_ARGUMENT);
    assert_null(text);
    dgc_result_free(result);
    dgc_planted_free(other);
    dgc_planted_free(planted);
}

static void fail_each_allocation(const dgc_graph *graph, const dgc_result *result) {
    const char *texts[100] = {"a", "b", NULL, "a"};
    const dgc_report_options options = {.names = texts, .groups = texts};
    long live = dgc_live_allocations();
    for (size_t r = 0; r < COUNT_OF(renderers); r++) {
        bool finished = false;
        for (long allowed = 0; !finished; allowed++) {
            char *text = NULL;
            dgc_fail_allocation_after(allowed);
            dgc_status status = renderers[r](graph, result, &options, &text, NULL);
            finished = dgc_fail_allocation_after(-1);
            assert_int_equal(status, finished ? DGC_OK : DGC_ERROR_MEMORY);
            assert_int_equal(text != NULL, finished);
            dgc_text_free(text);
            assert_int_equal(dgc_live_allocations(), live);
        }
    }
}

TEST(any_allocation_may_fail) {
    dgc_planted *planted = plant(3, 4, 1);
    const dgc_graph *graph = dgc_planted_graph(planted);
    dgc_settings settings;
    dgc_settings_init(&settings);
    settings.k = 3;
    settings.method = DGC_METHOD_PAPER;
    dgc_result *result = NULL;
    assert_int_equal(dgc_cluster(graph, &settings, &result, NULL), DGC_OK);
    fail_each_allocation(graph, result);
    dgc_result_free(result);
    dgc_planted_free(planted);
    planted = plant(49, 2, 1);
    result = score_truth(planted);
    fail_each_allocation(dgc_planted_graph(planted), result);
    dgc_result_free(result);
    dgc_planted_free(planted);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_is_escaped_mended_and_cut_between_characters),
        cmocka_unit_test(numerals_are_short_and_grouped),
        cmocka_unit_test(the_page_stays_under_five_megabytes),
        cmocka_unit_test(numbers_that_are_not_finite_spoil_neither_json_nor_drawings),
        cmocka_unit_test(the_callers_locale_changes_nothing_and_is_left_alone),
        cmocka_unit_test(a_wrong_call_is_refused),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
