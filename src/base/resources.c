#include "base/resources.h"

#include "base/cgroup.h"

#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

/* Beyond any machine, yet few enough for OpenMP to start without aborting. */
enum {
    MOST_THREADS = 1024
};

static double cpu_quota;

static void read_cpu_quota(void) {
    cpu_quota = dgc_cgroup_cpus("");
}

int dgc_thread_count(int requested) {
    if (requested > 0) {
        return requested < MOST_THREADS ? requested : MOST_THREADS;
    }
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, read_cpu_quota);

    double threads = fmin(omp_get_max_threads(), fmin(omp_get_num_procs(), ceil(cpu_quota)));
    const char *slurm = getenv("SLURM_CPUS_PER_TASK");
    if (slurm && !getenv("OMP_NUM_THREADS")) {
        long cpus = strtol(slurm, NULL, 10);
        threads = cpus > 0 ? fmin(threads, (double)cpus) : threads;
    }
    return (int)fmax(threads, 1);
}

static void tighten(dgc_memory_limit *limit, double bytes, const char *source) {
    if (bytes > 0 && bytes < (double)limit->bytes) {
        *limit = (dgc_memory_limit){(uint64_t)bytes, source};
    }
}

static double process_limit(int resource) {
    struct rlimit limit;
    bool limited = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return limited ? (double)limit.rlim_cur : INFINITY;
}

dgc_memory_limit dgc_find_memory_limit(void) {
    dgc_memory_limit limit = {INT64_MAX, "the address space"};
    tighten(&limit, (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE),
            "this machine's memory");
    tighten(&limit, dgc_cgroup_memory(""), "the cgroup's limit");
    tighten(&limit, process_limit(RLIMIT_AS), "the address-space limit (ulimit -v)");
    tighten(&limit, process_limit(RLIMIT_DATA), "the data limit (ulimit -d)");
    return limit;
}
