#include "base/random.h"
#include "io/lexical/number.h"
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>

static double parsed(const char *text) {
    double value = 0;
    assert_int_equal(dgc_parse_number(text, strlen(text), '.', &value), DGC_NUMBER);
    return value;
}

TEST(parsing_agrees_with_the_c_library) {
    dgc_random stream = dgc_random_seeded(1);
    for (uint64_t i = 0; i < 200000; i++) {
        char text[64];
        unsigned long long digits = dgc_random_bits(stream, 2 * i) >> i % 24;
        (void)snprintf(text, sizeof text, "%llue%d", digits,
                       (int)dgc_random_below(stream, 2 * i + 1, 50) - 25);
        assert_true(parsed(text) == strtod(text, NULL));
    }
    const char *const hard[] = {"9007199254740993", "9007199254740993.0000000000000000001",
                                "4.9e-324", "1.7976931348623157e308",
                                "0.000000000000000000000000000001"};
    for (size_t i = 0; i < COUNT_OF(hard); i++) {
        assert_true(parsed(hard[i]) == strtod(hard[i], NULL));
    }
}

TEST(formatting_is_short_and_reads_back) {
    assert_string_equal(dgc_format_double(0.1).text, "0.1");
    assert_string_equal(dgc_format_float(0.1F).text, "0.1");
    dgc_random stream = dgc_random_seeded(2);
    for (uint64_t i = 0; i < 5000; i++) {
        double value = ldexp(dgc_random_unit(stream, i), (int)(i % 2000) - 1000);
        assert_true(strtod(dgc_format_double(value).text, NULL) == value);
    }
}

TEST(malformed_numbers_are_refused) {
    const char *const texts[] = {"",         "-",   ".",  "e5",  "1e", "1.2.3",
                                 "12,34,56", "1 2", "1x", "--1", "5%"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        double value = 0;
        assert_int_equal(dgc_parse_number(texts[i], strlen(texts[i]), 0, &value), DGC_NOT_A_NUMBER);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parsing_agrees_with_the_c_library),
        cmocka_unit_test(formatting_is_short_and_reads_back),
        cmocka_unit_test(malformed_numbers_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
