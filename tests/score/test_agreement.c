#include "base/random.h"
#include "digraphclust/result.h"
#include "support/test.h"

enum {
    COUNT = 60,
    MOST = 5
};

/* Tries every map from labels to true labels (or to none) that uses no true label twice. */
static double error_by_brute_force(const int32_t *labels, const int32_t *truth) {
    int most = 0;
    for (int code = 0; code < (int)pow(MOST + 1, MOST); code++) {
        int map[MOST];
        int used = 0;
        bool one_to_one = true;
        for (int label = 0, rest = code; label < MOST; label++, rest /= MOST + 1) {
            map[label] = rest % (MOST + 1);
            one_to_one &= map[label] == MOST || !(used >> map[label] & 1);
            used |= 1 << map[label];
        }
        int right = 0;
        for (int v = 0; one_to_one && v < COUNT; v++) {
            right += map[labels[v]] == truth[v];
        }
        most = right > most ? right : most;
    }
    return 1 - (double)most / COUNT;
}

static double ari_by_pairs(const int32_t *labels, const int32_t *truth) {
    double pairs[2][2] = {0};
    for (int u = 0; u < COUNT; u++) {
        for (int v = 0; v < u; v++) {
            pairs[labels[u] == labels[v]][truth[u] == truth[v]]++;
        }
    }
    return 2 * (pairs[0][0] * pairs[1][1] - pairs[0][1] * pairs[1][0]) /
           ((pairs[0][0] + pairs[0][1]) * (pairs[0][1] + pairs[1][1]) +
            (pairs[0][0] + pairs[1][0]) * (pairs[1][0] + pairs[1][1]));
}

TEST(the_error_and_ari_match_brute_force) {
    for (uint64_t seed = 0; seed < 64; seed++) {
        int32_t labels[COUNT];
        int32_t truth[COUNT];
        for (size_t v = 0; v < COUNT; v++) {
            labels[v] = (int32_t)dgc_random_below(dgc_random_seeded(seed), v, 2 + seed % 4);
            truth[v] = (int32_t)dgc_random_below(dgc_random_seeded(~seed), v, 2 + seed / 4 % 4);
        }
        dgc_agreement agreement;
        assert_int_equal(dgc_compare_labels(COUNT, labels, truth, &agreement, NULL), DGC_OK);
        assert_near(agreement.error, error_by_brute_force(labels, truth), 1e-12);
        assert_near(agreement.ari, ari_by_pairs(labels, truth), 1e-12);
    }
}

TEST(nmi_of_a_refinement_and_of_independent_labels) {
    dgc_agreement agreement;
    const int32_t halves[] = {7, 7, 1000000, 1000000, -1, 3};
    assert_int_equal(
        dgc_compare_labels(6, halves, (int32_t[]){0, 1, 2, 3, 0, -1}, &agreement, NULL), DGC_OK);
    assert_int_equal(agreement.compared, 4);
    assert_near(agreement.nmi, 1 / 1.5, 1e-12); /* one bit shared, of one and two */
    assert_int_equal(dgc_compare_labels(4, halves, (int32_t[]){0, 1, 0, 1}, &agreement, NULL),
                     DGC_OK);
    assert_near(agreement.nmi, 0, 1e-12);
}

TEST(trivial_labellings_agree_with_themselves) {
    const int32_t trivial[][3] = {{4, 4, 4}, {0, 1, 2}};
    for (size_t i = 0; i < COUNT_OF(trivial); i++) {
        dgc_agreement agreement;
        assert_int_equal(dgc_compare_labels(3, trivial[i], trivial[i], &agreement, NULL), DGC_OK);
        assert_near(agreement.error, 0, 0);
        assert_near(agreement.ari, 1, 1e-12);
        assert_near(agreement.nmi, 1, 1e-12);
    }
}

TEST(nothing_in_common_is_an_error) {
    dgc_agreement agreement;
    assert_int_equal(
        dgc_compare_labels(2, (int32_t[]){0, -1}, (int32_t[]){-1, 0}, &agreement, NULL),
        DGC_ERROR_INPUT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_error_and_ari_match_brute_force),
        cmocka_unit_test(nmi_of_a_refinement_and_of_independent_labels),
        cmocka_unit_test(trivial_labellings_agree_with_themselves),
        cmocka_unit_test(nothing_in_common_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
