/* cmocka, with what it needs before it and the assertions that it lacks. */
#ifndef DGC_TESTS_TEST_H
#define DGC_TESTS_TEST_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(__attribute__((unused)) void **state)

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline void check_between(double value, double low, double high, const char *file,
                                 int line) {
    if (!(value >= low && value <= high)) {
        print_error("%.17g is not in [%.17g, %.17g]\n", value, low, high);
        _fail(file, line);
    }
}

static inline void check_contains(const char *text, const char *part, const char *file, int line) {
    if (!strstr(text, part)) {
        print_error("\"%s\" is not in \"%s\"\n", part, text);
        _fail(file, line);
    }
}

#define assert_between(value, low, high) check_between(value, low, high, __FILE__, __LINE__)
#define assert_near(value, expected, slack)                                                        \
    assert_between(value, (expected) - (slack), (expected) + (slack))
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)

#endif
