#include "base/resources.h"
#include "platform/cgroup.h"
#include "support/files.h"
#include "support/test.h"

#include <stdlib.h>

TEST(version_2_limits_come_from_the_tightest_ancestor) {
    write_scratch("v2/proc/self/cgroup", "0::/job/task\n");
    write_scratch("v2/sys/fs/cgroup/job/cpu.max", "250000 100000\n");
    write_scratch("v2/sys/fs/cgroup/job/task/cpu.max", "max 100000\n");
    write_scratch("v2/sys/fs/cgroup/job/memory.max", "4096\n");
    write_scratch("v2/sys/fs/cgroup/job/task/memory.max", "8192\n");
    assert_near(dgc_cgroup_cpus(scratch_path("v2")), 2.5, 0);
    assert_near(dgc_cgroup_memory(scratch_path("v2")), 4096, 0);
}

TEST(version_1_limits_come_from_their_controllers) {
    write_scratch("v1/proc/self/cgroup", "4:memory:/a\n2:cpu,cpuacct:/b\n");
    write_scratch("v1/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
    write_scratch("v1/sys/fs/cgroup/cpu,cpuacct/b/cpu.cfs_quota_us", "300000\n");
    write_scratch("v1/sys/fs/cgroup/cpu,cpuacct/b/cpu.cfs_period_us", "100000\n");
    write_scratch("v1/sys/fs/cgroup/memory/a/memory.limit_in_bytes", "1000000\n");
    assert_near(dgc_cgroup_cpus(scratch_path("v1")), 3, 0);
    assert_near(dgc_cgroup_memory(scratch_path("v1")), 1e6, 0);
}

TEST(no_cgroup_is_no_limit) {
    assert_true(isinf(dgc_cgroup_cpus(scratch_path("none"))));
    assert_true(isinf(dgc_cgroup_memory(scratch_path("none"))));
}

TEST(slurm_sets_the_default_thread_count_only) {
    unsetenv("OMP_NUM_THREADS");
    setenv("SLURM_CPUS_PER_TASK", "1", 1);
    assert_int_equal(dgc_thread_count(0), 1);
    assert_int_equal(dgc_thread_count(3), 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(version_2_limits_come_from_the_tightest_ancestor),
        cmocka_unit_test(version_1_limits_come_from_their_controllers),
        cmocka_unit_test(no_cgroup_is_no_limit),
        cmocka_unit_test(slurm_sets_the_default_thread_count_only),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
