/* What both linux.c and posix.c must do. */
#include "platform/platform.h"
#include "support/files.h"
#include "support/test.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <omp.h>
#include <stdio.h>
#include <unistd.h>

TEST(the_allowed_cpus_include_those_of_openmp) {
    bool allowed[DGC_MAX_CPUS];
    assert_true(dgc_find_allowed_cpus(allowed));
    int count = 0;
    for (int cpu = 0; cpu < DGC_MAX_CPUS; cpu++) {
        count += allowed[cpu];
    }
    assert_in_range(count, omp_get_num_procs(), sysconf(_SC_NPROCESSORS_ONLN));
}

static bool is_pending(int number) {
    sigset_t pending;
    sigpending(&pending);
    return sigismember(&pending, number) == 1;
}

TEST(only_a_signal_that_is_asked_for_is_discarded_and_none_is_waited_for) {
    sigset_t first;
    sigset_t second;
    sigemptyset(&first);
    sigemptyset(&second);
    sigaddset(&first, SIGUSR1);
    sigaddset(&second, SIGUSR2);
    pthread_sigmask(SIG_BLOCK, &first, NULL);
    pthread_sigmask(SIG_BLOCK, &second, NULL);
    assert_int_equal(raise(SIGUSR1), 0);
    dgc_discard_pending_signal(&second);
    assert_true(is_pending(SIGUSR1));
    dgc_discard_pending_signal(&first);
    assert_false(is_pending(SIGUSR1));
}

TEST(a_unique_file_is_not_inherited) {
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s", scratch_path("XXXXXX"));
    int fd = dgc_open_unique(path);
    assert_int_equal(fcntl(fd, F_GETFD), FD_CLOEXEC);
    assert_int_equal(access(path, F_OK), 0);
    close(fd);
}

TEST(a_nameless_file_takes_only_a_free_name) {
    int fd = dgc_open_nameless(scratch_path("."), 0600);
#if DGC_PLATFORM_LINUX
    int trial = open(scratch_path("."), O_WRONLY | O_TMPFILE, 0600);
    assert_int_equal(fd >= 0, trial >= 0);
    close(trial);
#endif
    if (fd < 0) {
        skip();
    }
    assert_int_equal(dgc_name_nameless(fd, scratch_path("named")), 0);
    assert_int_equal(access(scratch_path("named"), F_OK), 0);
    assert_int_equal(dgc_name_nameless(fd, scratch_path("named")), EEXIST);
    close(fd);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_allowed_cpus_include_those_of_openmp),
        cmocka_unit_test(only_a_signal_that_is_asked_for_is_discarded_and_none_is_waited_for),
        cmocka_unit_test(a_unique_file_is_not_inherited),
        cmocka_unit_test(a_nameless_file_takes_only_a_free_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
