#include "digraphclust/files.h"
#include "io/stream/output.h"
#include "platform/platform.h"
#include "support/files.h"
#include "support/reading.h"
#include "support/test.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static void assert_holds(const char *path, const char *expected) {
    char *text = slurp(path, NULL);
    assert_string_equal(text, expected);
    free(text);
}

static size_t files_in(const char *path) {
    DIR *folder = opendir(path);
    size_t count = 0;
    while (folder && readdir(folder)) {
        count++;
    }
    assert_true(folder && closedir(folder) == 0);
    return count - 2;
}

TEST(the_old_file_stays_until_the_new_one_is_whole) {
    const char *path = write_scratch("whole/out", "old");
    assert_int_equal(chmod(path, 0640), 0);
    dgc_context ctx = dgc_context_open(1, NULL);
    for (int keep = 0; keep < 2; keep++) {
        dgc_output *out = dgc_output_open(&ctx, path);
        assert_true(dgc_output_format(out, "%.1f", 0.5));
        assert_holds(path, "old");
        assert_int_equal(dgc_output_close(out, keep), keep);
        assert_int_equal(files_in(scratch_path("whole")), 1);
    }
    assert_holds(path, "0.5");
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    assert_int_equal(status.st_mode & 0777, 0640);
}

TEST(a_kill_while_writing_would_leave_nothing_behind) {
    const char *path = write_scratch("nameless/out", "old");
    int trial = dgc_open_nameless(scratch_path("nameless"), 0600);
    if (trial < 0 || close(trial) != 0) {
        skip();
    }
    dgc_context ctx = dgc_context_open(1, NULL);
    dgc_output *out = dgc_output_open(&ctx, path);
    assert_int_equal(files_in(scratch_path("nameless")), 1);
    assert_true(dgc_output_close(out, true));
}

TEST(a_write_that_fails_midway_changes_nothing) {
    static const char zeros[200000];
    const char *path = write_scratch("limited/out", "old");
    struct rlimit before;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &before), 0);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){100000, before.rlim_max}), 0);
    dgc_status status = dgc_write_file(path, zeros, sizeof zeros, NULL);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &before), 0);
    assert_int_equal(status, DGC_ERROR_IO);
    assert_holds(path, "old");
    assert_int_equal(files_in(scratch_path("limited")), 1);
}

TEST(a_link_is_followed_even_to_a_new_file) {
    const char *link = scratch_path("linked/link");
    assert_int_equal(symlink("real", link), 0);
    assert_int_equal(dgc_write_file(link, "new", 3, NULL), DGC_OK);
    assert_holds(scratch_path("linked/real"), "new");
    struct stat status;
    assert_true(lstat(link, &status) == 0 && S_ISLNK(status.st_mode));
}

TEST(fifos_and_descriptors_are_written_in_place) {
    const char *fifo = scratch_path("fifo");
    assert_int_equal(mkfifo(fifo, 0600), 0);
    assert_int_equal(dgc_check_writable(fifo, NULL), DGC_OK);
    int reader = open(fifo, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    char text[32] = "";
    assert_int_equal(dgc_write_file(fifo, "flow", 4, NULL), DGC_OK);
    assert_int_equal(read(reader, text, sizeof text), 4);
    close(reader);

    const char *log = write_scratch("log", "first ");
    int appender = open(log, O_WRONLY | O_APPEND | O_CLOEXEC);
    (void)snprintf(text, sizeof text, "/dev/fd/%d", appender);
    assert_int_equal(dgc_write_file(text, "second", 6, NULL), DGC_OK);
    close(appender);
    assert_holds(log, "first second");
}

TEST(a_closed_pipe_is_an_error_and_no_signal) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    close(ends[0]);
    char path[32];
    (void)snprintf(path, sizeof path, "/dev/fd/%d", ends[1]);
    dgc_error error;
    assert_int_equal(dgc_write_file(path, "x", 1, &error), DGC_ERROR_IO);
    assert_contains(error.message, "closed the pipe");
    close(ends[1]);
}

TEST(the_check_refuses_early_and_leaves_nothing) {
    const char *path = scratch_path("checked/out");
    assert_int_equal(dgc_check_writable(path, NULL), DGC_OK);
    assert_int_equal(files_in(scratch_path("checked")), 0);
    assert_int_equal(dgc_check_writable(scratch_path("checked"), NULL), DGC_ERROR_IO);
    assert_int_equal(rmdir(scratch_path("checked")), 0);
    assert_int_equal(dgc_check_writable(path, NULL), DGC_ERROR_IO);
    assert_int_equal(dgc_check_writable("", NULL), DGC_ERROR_IO);
    assert_int_equal(dgc_write_options_check(scratch_path("g.gml"), NULL, NULL),
                     DGC_ERROR_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_old_file_stays_until_the_new_one_is_whole),
        cmocka_unit_test(a_kill_while_writing_would_leave_nothing_behind),
        cmocka_unit_test(a_write_that_fails_midway_changes_nothing),
        cmocka_unit_test(a_link_is_followed_even_to_a_new_file),
        cmocka_unit_test(fifos_and_descriptors_are_written_in_place),
        cmocka_unit_test(a_closed_pipe_is_an_error_and_no_signal),
        cmocka_unit_test(the_check_refuses_early_and_leaves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
